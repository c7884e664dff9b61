guest(ann). banned(ann).
welcome(G) :- guest(G), not banned(G).
%!trace_rule {"% must be welcome", G}.
:- guest(G), not welcome(G).
