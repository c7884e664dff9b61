% Try: xexplain examples/bike.lp --test=examples/tests/bike.lp

%!test the customer's wishes are met
%!always {electric, pick(brakes,disc), not pick(gears,single)}.
%!impossible {pick(motor,rear), pick(gears,hub)}.

%!test the cheapest bike is light enough
%!optimal {pick(frame,alu), pick(motor,rear)}.
%!cost {1110, 19}.
