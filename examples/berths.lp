% Try: xexplain examples/berths.lp --why-allowed='moored(_,1,_)'
% Try: xexplain examples/berths.lp --why-not='tide(5,3)'
%
% A harbour with a mistake: two boats get the same berth, although a constraint is meant to forbid that.

boat(ada;bea).  berth(1).  side(port;starboard).

{ moored(B,P,S) : berth(P), side(S) } = 1 :- boat(B).
:- moored(B1,P,Side), moored(B2,P,Side), B1 != B2.

% In each hour the tide rises by one, or stays.

hour(1..3).  tide(0,0).
{ rises(T) } :- hour(T).
tide(H+1,T) :- tide(H,T-1), rises(T).
tide(H,T) :- tide(H,T-1), not rises(T), hour(T).

#show moored/3.
