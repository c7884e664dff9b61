% Try: xexplain examples/hints/terms.lp
time(1). direction(left;right;up).
{ move(D,T) : direction(D) } = 1 :- time(T).
:- move(left,1).
:- move(right,1).
#show.
#show occurs(move(D),T) : move(D,T).
