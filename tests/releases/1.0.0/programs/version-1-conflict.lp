p(1).
{ a }.
:- a, p(X).
:- not a.
