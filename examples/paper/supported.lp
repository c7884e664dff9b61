% Try: xexplain examples/paper/supported.lp --semantics=supported -n 0
%
% A supported model need not be justified. Besides the empty model there is {b,c}, whose only graph is a cycle.

%!label l1
a ; b :- c.
%!label l2
c :- b.
