% Try: xexplain examples/timetable.lp examples/timetable-week.lp --why-not='assign(pottery,1)'
%
% One week of the evening school in timetable.lp. Slots 1 to 4 are the evenings from Monday to Thursday.

slot(1..4).
rooms(2).

course(french).   teaches(amal,french).
course(spanish).  teaches(amal,spanish).
course(pottery).  teaches(bea,pottery).
course(drawing).  teaches(bea,drawing).
course(guitar).   teaches(carl,guitar).
course(cooking).  teaches(dora,cooking).

away(amal,3).  away(amal,4).
away(bea,1).
away(carl,2).  away(carl,4).

dislikes(bea,4).
dislikes(carl,3).
dislikes(dora,1).

attends(eli,french).   attends(eli,guitar).
attends(fay,spanish).  attends(fay,guitar).   attends(fay,pottery).
attends(gus,french).   attends(gus,drawing).  attends(gus,cooking).
