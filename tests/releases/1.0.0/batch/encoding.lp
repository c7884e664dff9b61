#const adult = 18.
#include "common.lp".
granted(P) :- applied(P), age(P,A), A >= adult.
granted(P) :- applied(P), invited(P).
:- applied(P), banned(P).
#show granted/1.
