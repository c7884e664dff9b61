% Try: xexplain examples/timetable.lp examples/timetable-week.lp --explain='assign(C,3)'
%
% An evening school gives each course one of the week's slots. assign(C,S) says that course C is in slot S.
% The courses, teachers and students of one week are in timetable-week.lp.

% A course can be in a slot unless its teacher is away.
open(C,S) :- teaches(T,C), slot(S), not away(T,S).

% Each course gets exactly one of its open slots.
1 { assign(C,S) : open(C,S) } 1 :- course(C).

%!trace_rule {"% cannot teach both % and % in slot %", T, C, D, S}.
:- teaches(T,C), teaches(T,D), C < D, assign(C,S), assign(D,S).

%!trace_rule {"% cannot attend both % and % in slot %", P, C, D, S}.
:- attends(P,C), attends(P,D), C < D, assign(C,S), assign(D,S).

%!trace_rule {"slot % cannot hold more courses than the % rooms", S, N}.
:- slot(S), rooms(N), #count { C : assign(C,S) } > N.

% As few courses as possible are in a slot that their teacher dislikes.
unwelcome(C) :- assign(C,S), teaches(T,C), dislikes(T,S).
#minimize { 1,C : unwelcome(C) }.

#show assign/2.
