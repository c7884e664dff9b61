% Try: xexplain examples/timetable.lp examples/timetable-week.lp examples/timetable-rooms.lp
%
% Each course is to get a room with enough seats. One of these rules has a mistake, so there is no timetable.

room(hall,12).  room(studio,6).

size(C,N) :- course(C), N = #count { P : attends(P,C) }.
fits(C,R) :- size(C,N), room(R,Seats), N >= Seats.
1 { in(C,R) : fits(C,R) } 1 :- course(C).
