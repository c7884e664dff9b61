item(fig,3). item(nut,4). item(gem,90). secret(fig).
#external open. [true]
#external sale.
1 { buy(I) : item(I,_) } 2 :- open.
:- not buy(fig).
:- not buy(nut), not buy(gem).
%!trace_rule {"% is beyond the budget", I}.
:- buy(I), item(I,P), P > 50.
cash ; card :- buy(fig).
:- card.
{ bag }.
carried :- bag, buy(fig).
%!label sum
%!trace_rule {"the total is %", S}.
total(S) :-
    S = #sum { P,I : buy(I), item(I,P), not free(I) }, S > 5, not void,
    not 3 <= #count { I : buy(I) }.
%!trace_not {void, "the sale stands"}.
%!mute {secret(I)}.
%!mute_body.
tipped :- secret(fig).
free(I) :- item(I,_), sale.
void :- refund, not cash.
refund :- void.
rich :- buy(gem).
receipt :- total(_), cash, tipped.
receipt :- total(_), cash, open.
:~ bag. [2]
:~ cash. [1]
