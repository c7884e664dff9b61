% Try: xexplain examples/roster.lp --near examples/roster-plan.lp
% The published roster for roster.lp.
works(ada,1,early). works(cem,1,late).
works(bea,2,early). works(dov,2,late).
works(ada,3,early). works(cem,3,late).
works(bea,4,early). works(dov,4,late).
