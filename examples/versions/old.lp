% Who may borrow a boat. new.lp is the same club's next set of rules.
%!input {age(P,10..80)}.
%!input {licence(P)} :- member(P).
#defined licence/1.

adult(P) :- age(P,A), A >= 18.
may_sail(P) :- member(P), adult(P).
may_sail(P) :- member(P), licence(P).
#show may_sail/1.
