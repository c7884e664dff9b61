% Try: xexplain examples/timetable.lp examples/timetable-week.lp examples/timetable-mistake.lp
%
% Carl can no longer come on Wednesday. Monday is still open for his guitar course, so this looks harmless,
% but now there is no timetable.

away(carl,3).
