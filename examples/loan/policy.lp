% A policy for personal loans. Try, from the repository's root:
%   xexplain examples/loan/policy.lp examples/loan/bo.lp --how='approved(bo)'
%
% An application has these facts, where P is the applicant and money is by the month:
%   applicant(P)  resident(P)  age(P,Years)  score(P,Score)  request(P,Amount,Months)
%   income(P,Kind,Amount)  debt(P,Kind,Amount)  guarantor(P,G)
%   employed_months(P,Months)  self_employed(P)  accounts_years(P,Years)
%   default_event(P,Bill,Year)  default_amount(P,Bill,Amount)  settled(P,Bill)

#const min_score=620.
#const max_share=40.
#const this_year=2026.
#defined resident/1. #defined debt/3. #defined guarantor/2. #defined self_employed/1. #defined accounts_years/2.
#defined employed_months/2. #defined default_event/3. #defined default_amount/3. #defined settled/2.

% The decision.

%!trace_rule {"your loan is approved"}.
approved(P) :- applicant(P), resident(P), age_ok(P), affordable(P), credit_ok(P), stable(P), not bad_history(P).
%!trace_rule {"we cannot offer you this loan"}.
refused(P) :- applicant(P), not approved(P).

%!trace_rule {"your rate is 5 per cent, as your credit score is at least 750"}.
rate(P,5) :- approved(P), score(P,S), S >= 750.
%!trace_rule {"your rate is 9 per cent"}.
rate(P,9) :- approved(P), not rate(P,5).

#show approved/1. #show refused/1. #show rate/2.

% Age.

%!trace_rule {"you are between 18 and 75 years old"}.
age_ok(P) :- age(P,A), 18 <= A, A <= 75.
%!trace_not {age_ok(P), "we lend only to people between 18 and 75 years old"}.
%!trace_not {resident(P), "we lend only to residents"}.

% Whether the repayments can be afforded.

weight(salary,100). weight(pension,100). weight(rental,70). weight(bonus,50).
%!trace_rule {"we count % of your %, which is % per cent of it", X*W/100, K, W}.
counted(P,K,X*W/100) :- income(P,K,X), weight(K,W).
%!trace_rule {"we count your income as % a month", T}.
total_income(P,T) :- applicant(P), T = #sum { X,K : counted(P,K,X) }.

%!trace_rule {"the new loan would cost % a month", A/M}.
instalment(P,A/M) :- request(P,A,M).
%!trace_rule {"your repayments would come to % a month", T}.
total_debt(P,T) :- applicant(P), T = #sum { X,K : debt(P,K,X); X,new : instalment(P,X) }.

%!trace_rule {"your repayments would take % per cent of your income", D*100/I}.
share(P,D*100/I) :- total_debt(P,D), total_income(P,I), I > 0.
%!trace_rule {"you can afford the loan, as we allow repayments of up to % per cent of income", max_share}.
affordable(P) :- share(P,R), R <= max_share.
%!trace_not {affordable(P), "your repayments would be above our limit of % per cent of income", max_share}.

% Credit.

%!trace_rule {"your credit score meets our minimum of %", min_score}.
credit_ok(P) :- score(P,S), S >= min_score.
%!trace_rule {"your credit score is enough with % as your guarantor", G}.
credit_ok(P) :- score(P,S), S >= 550, guarantor(P,G), score(G,T), T >= 700.
%!trace_not {credit_ok(P), "your credit score is below our minimum of %", min_score}.
%!trace_not {guarantor(P,G), "you named no guarantor"}.

% A steady income.

%!trace_rule {"you have been in work for at least a year"}.
stable(P) :- employed_months(P,M), M >= 12.
%!trace_rule {"you have at least two years of accounts"}.
stable(P) :- self_employed(P), accounts_years(P,Y), Y >= 2.
%!trace_rule {"you have a pension"}.
stable(P) :- income(P,pension,_).
%!trace_not {stable(P), "we ask for a year in work, two years of accounts, or a pension"}.

% Defaults.

%!trace_rule {"we overlook the % default, as it was small and is settled", D}.
excused(P,D) :- default_event(P,D,_), settled(P,D), default_amount(P,D,X), X < 500.
%!trace_rule {"you defaulted on your % bill in %, within the last five years", D, Y}.
bad_history(P) :- default_event(P,D,Y), this_year-Y < 5, not excused(P,D).
%!trace_not {bad_history(P), "you have no recent default that counts against you"}.
%!trace_not {excused(P,D), "we overlook a default only if it is under 500 and settled"}.
%!trace_not {settled(P,D), "the % default is not settled", D}.

% The facts of an application. Each is a noun phrase, so that it reads well both as a ground ("a credit score of 590")
% and as something that is needed ("a credit score of at least 620").

%!trace {age(P,A), "an age of %", A}.
%!trace {score(P,S), "a credit score of %", S} :- applicant(P).
%!trace {score(G,S), "a credit score of % for %", S, G} :- guarantor(_,G).
%!trace {income(P,K,X), "a % of %", K, X} :- K != rental.
%!trace {income(P,rental,X), "a rental income of %", X}.
%!trace {debt(P,K,X), "% a month for your %", X, K}.
%!trace {request(P,A,M), "a loan of %", A}.
%!trace {employed_months(P,M), "% months in work", M}.
%!trace {accounts_years(P,Y), "% years of accounts", Y}.
%!trace {default_amount(P,D,X), "a % default of %", D, X}.
%!trace {settled(P,D), "the % default settled", D}.

% What an applicant can change. Age, residence and past defaults are not among it.

%!input {score(P,300..850)} :- applicant(P).
%!input {employed_months(P,0..60)}.
%!input {settled(P,D)} :- default_event(P,D,_).
%!input {income(P,salary,0..10000)}.
%!input {request(P,0..A,M)} :- request(P,A,M).
