% Try: xexplain examples/timetable.lp examples/timetable-week.lp examples/errors/rooms.lp
%
% A first draft of ../timetable-rooms.lp, with two slips for which clingo refuses it.

room(hall,12).  room(studio,6).

size(C,N) :- course(C), N = #count { P : attends(P,C) }
fits(C,R) :- size(C,N), room(R,seats), N >= Seats.
1 { in(C,R) : fits(C,R) } 1 :- course(C).
