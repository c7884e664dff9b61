% Try: xexplain examples/versions/new.lp examples/versions/kim.lp --against=examples/versions/old.lp
%!input {age(P,10..80)}.
%!input {licence(P)} :- member(P).
#defined licence/1.

minor(P) :- age(P,A), A <= 18.
barred(P) :- minor(P), not licence(P).
may_sail(P) :- member(P), not barred(P).
#show may_sail/1.
