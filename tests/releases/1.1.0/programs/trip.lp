price(bus,20). price(rail,45). price(air,120).
income(900). age(30).
#external strike.
%!trace_rule {"you go by %", M}.
1 { go(M) : price(M,_) } 1.
{ meal }.
%!trace_rule {"% is beyond your means", M}.
:- go(M), price(M,P), income(I), 10*P > I.
:- go(rail), not meal.
fed :- meal.
%!trace {discount, "you get a discount"}.
discount :- age(A), A >= 65, not baned.
banned :- strike.
away :- go(_), income(I), I > 100.
%!mute {income(I)}.
%!input {age(0..120)}.
%!input {strike}.
#minimize { P,M : go(M), price(M,P) }.
:~ meal. [3]
#show go/1. #show meal/0. #show discount/0. #show away/0.
#show fare(P) : go(M), price(M,P).
