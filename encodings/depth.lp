% --prefer=depth: the fewest nodes on the longest path. D, K and H are numbers of nodes.
% In:   _xleast(A,K)  no proof of A is less than K deep.
%       _xhorizon(H)  an optimal explanation is at most H deep.
% The two bounds change no result, and keep the ground program small.
#defined _xleast/2. #defined _xhorizon/1.

% A waits for its premise B.
_xuses(A,B) :- f(L,A), pos(L,B), not _xlate(L,B).

% Some path has A as its Dth node.
_xat(A,1)   :- query(A).
_xat(B,1)   :- f(L,A), _xlate(L,B).
_xat(B,D+1) :- _xat(A,D), _xuses(A,B), _xleast(B,K), _xhorizon(H), D+K <= H.
            :- _xat(A,D), _xuses(A,B), _xleast(B,K), _xhorizon(H), D+K >  H.

% Some path has at least D nodes.
_xdeep(D+K-1) :- _xat(A,D), _xleast(A,K).
_xdeep(D-1)   :- _xdeep(D), D > 1.

#minimize { 1@0,D : _xdeep(D) }.
