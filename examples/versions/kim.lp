% One member of the club in new.lp.
member(kim). age(kim,30).
