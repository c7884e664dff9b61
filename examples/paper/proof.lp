% Try: xexplain examples/paper/proof.lp --explain=r
%
% Example 2 of the paper. The proof of r uses p twice, with the same subproof both times.

%!label l1
p.
%!label l2
q :- p.
%!label l3
r :- p, q.
