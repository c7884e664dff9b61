% An application that policy.lp refuses, on four grounds.

applicant(bo). resident(bo). age(bo,34).
income(bo,salary,2000). income(bo,bonus,400).
debt(bo,car,450). debt(bo,card,200).
request(bo,12000,36). score(bo,590). employed_months(bo,8).
default_event(bo,phone,2024). default_amount(bo,phone,180).
