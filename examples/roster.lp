% Try: xexplain examples/roster.lp --near=examples/roster-plan.lp --what-if='sick(bea,2)'
% Four nurses cover the early and the late shift for four days. roster-plan.lp is the published roster.
nurse(ada; bea; cem; dov).
day(1..4).
shift(early; late).
dislikes(ada,late). dislikes(cem,early).
#defined sick/2.

%!trace {works(P,D,S), "% works the % shift of day %", P, S, D}.
%!trace_rule {"one nurse is needed for the % shift of day %", S, D}.
1 { works(P,D,S) : nurse(P) } 1 :- day(D), shift(S).

%!trace_rule {"% may work only one shift on day %", P, D}.
:- works(P,D,early), works(P,D,late).

%!trace_rule {"% must rest after the late shift of day %", P, D}.
:- works(P,D,late), works(P,D+1,early).

%!trace_rule {"% may work at most 2 shifts", P}.
:- nurse(P), #count { D,S : works(P,D,S) } > 2.

%!trace {sick(P,D), "% is sick on day %", P, D}.
%!trace_rule {"% cannot work while sick on day %", P, D}.
:- works(P,D,_), sick(P,D).

%!trace_rule {"% dislikes the % shift of day %", P, S, D}.
:~ works(P,D,S), dislikes(P,S). [1,P,D]

#show works/3.
