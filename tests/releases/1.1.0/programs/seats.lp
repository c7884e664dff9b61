guest(ann;bo;cy). seat(1..2).
%!trace_rule {"% needs a seat", G}.
1 { sits(G,S) : seat(S) } 1 :- guest(G).
taken(S,G) :- sits(G,S).
:- taken(S,G), taken(S,H), G < H.
