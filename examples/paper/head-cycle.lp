% Try: xexplain examples/paper/head-cycle.lp -x 0
%
% Example 4 of the paper. The only answer set, {p,q}, has two explanations: the disjunction gives either atom,
% and the other one follows.

%!label l1
p ; q.
%!label l2
q :- p.
%!label l3
p :- q.
