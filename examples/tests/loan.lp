% Try: xexplain examples/loan/policy.lp --test=examples/tests/loan.lp

applicant(al). resident(al). age(al,40). income(al,salary,3000). request(al,6000,24).

%!test a good score gets the low rate
score(al,760). employed_months(al,12).
%!answer {approved(al), rate(al,5)}.

%!test a guarantor makes up for a fair score
score(al,560). guarantor(al,cy). score(cy,700). self_employed(al). accounts_years(al,2).
%!answer {approved(al), rate(al,9)}.

%!test a recent default is a bar
score(al,760). employed_months(al,12). default_event(al,rent,2024).
%!always {bad_history(al), refused(al)}.

%!test a small default that was settled is excused
score(al,700). income(al,pension,100).
default_event(al,phone,2024). default_amount(al,phone,180). settled(al,phone).
%!always {approved(al)}.

%!test the least score is a constant
#const min_score=800.
score(al,760). employed_months(al,12).
%!answer {refused(al)}.
