% Try: xexplain examples/hints/slips.lp --check
parent(ann,bob). parent(bob,cy).
person(bob). age("bob",20). gift(ann,5). gift(cy,5).

ancestor(X,Y) :- parent(X,Y).
ancestor(X,Z) :- parnet(X,Y), ancestor(Y,Z).
adult(P) :- person(P), age(P,A), A >= 18.
senior(P) :- age(P,A), A > retirement.
generous(P) :- gift(P).
total(T) :- T = #sum { W : gift(P,W) }.
