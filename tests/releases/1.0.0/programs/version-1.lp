n(1..2).
{ pick(X) : n(X) }.
%!trace_rule {"the total is %", S}.
total(S) :- S = #sum { X : pick(X) }, not void.
:- not pick(2).
big :- total(S), S > 2.
never :- pick(1), not n(1).
:~ pick(1). [1]
#show total/1.
