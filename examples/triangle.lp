% Try: xexplain examples/triangle.lp
%
% Two colours are too few for a triangle, though no single requirement says so.

node(1..4). edge(1,2). edge(2,3). edge(1,3). edge(3,4).
1 { paint(N,red); paint(N,blue) } 1 :- node(N).

%!trace_rule {"% and % cannot both be %", A, B, C}.
:- edge(A,B), paint(A,C), paint(B,C).
