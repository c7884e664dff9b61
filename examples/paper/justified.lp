% Try: xexplain examples/paper/justified.lp --semantics=justified -n 0 -x 0
%
% A justified model need not be stable. Of {a}, {b,c}, {a,b} and {a,c}, only the first two are.

%!label l1
a ; b.
%!label l2
a ; c.
