% Try: xexplain examples/paper/two-explanations.lp -n 0 -x 0
%
% Example 1 of the paper. The answer set {b} has one explanation, and {a,d} has two.

%!label l1
a ; b.
%!label l2
d :- a, not c.
%!label l3
d :- not b.

#defined c/0.
