% Try: xexplain examples/benefits.lp
% Try: xexplain examples/benefits.lp --why-not='granted(bo)'
%
% Who gets help with the rent? The scheme and the people are invented. Amounts are per month, except savings.

% The applications.

applied(ana).  age(ana,34).  rent(ana,700).  savings(ana,2000).
income(ana,wages,900).  income(ana,maintenance,250).
child(ana,leo).  child(ana,mia).

applied(bo).  age(bo,45).  rent(bo,900).  savings(bo,500).
income(bo,wages,2100).  income(bo,lodger,400).

applied(cyd).  age(cyd,71).  rent(cyd,550).  savings(cyd,30000).
income(cyd,pension,800).

% The rules of the scheme.

%!trace_rule {"% is an adult, aged %", P, Age}.
adult(P) :- age(P,Age), Age >= 18.

%!trace_rule {"% has a total income of %", P, Total}.
total_income(P,Total) :- applied(P), Total = #sum { Amount,Source : income(P,Source,Amount) }.

%!trace_rule {"the income limit for % is %: 1000, plus 300 for each of % children", P, 1000+300*Children, Children}.
income_limit(P,1000+300*Children) :- applied(P), Children = #count { C : child(P,C) }.

%!trace_rule {"% has a low income: % is within the limit of %", P, Total, Limit}.
low_income(P) :- total_income(P,Total), income_limit(P,Limit), Total <= Limit.

%!trace_rule {"% has too much in savings: % is over 16000", P, Amount}.
wealthy(P) :- savings(P,Amount), Amount > 16000.

%!trace_rule {"% qualifies for help with the rent", P}.
granted(P) :- applied(P), adult(P), low_income(P), not wealthy(P).

%!trace_rule {"% is awarded %, half of the rent", P, Rent/2}.
award(P,Rent/2) :- granted(P), rent(P,Rent).

%!trace_rule {"% is refused because of income: % is over the limit of %", P, Total, Limit}.
refused(P) :- total_income(P,Total), income_limit(P,Limit), Total > Limit.

%!trace_rule {"% is refused because of savings", P}.
refused(P) :- applied(P), wealthy(P).

%!trace_rule {"% is refused because of age", P}.
refused(P) :- applied(P), not adult(P).

#show award/2.
#show refused/1.

% How to say what the applications state, and what is not the case.

%!trace {income(P,Source,Amount), "% gets % from %", P, Amount, Source}.
%!trace {child(P,C), "% cares for %", P, C}.
%!trace {rent(P,Rent), "% pays a rent of %", P, Rent}.
%!trace_not {wealthy(P), "% has no more than 16000 in savings", P}.
%!trace_not {low_income(P), "% does not have a low income", P}.
%!trace_not {granted(P), "% does not qualify for help with the rent", P}.

% The decisions to explain.

%!show_trace {award(P,Amount)}.
%!show_trace {refused(P)}.
