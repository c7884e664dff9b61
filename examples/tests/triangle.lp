% Try: xexplain examples/triangle.lp --test=examples/tests/triangle.lp

%!test two colours are too few
%!impossible {}.
