% Try: xexplain examples/berths.lp --test=examples/tests/berths.lp
%
% The first case fails, because of the harbour's mistake.

%!test one boat to a berth
%!impossible {moored(ada,1,_), moored(bea,1,_)}.

%!test the tide rises by one in an hour
%!possible {tide(3,3)}.
%!impossible {tide(2,1)}.
