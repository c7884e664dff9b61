% Try: xexplain examples/timetable.lp --test=examples/tests/timetable.lp
%
% What stands before the first case belongs to all cases.
slot(1..2).
course(french;pottery).

%!test a teacher gives one course at a time
rooms(2). teaches(amal,french). teaches(amal,pottery).
%!answer {assign(french,1), assign(pottery,2)}.
%!answer {assign(french,2), assign(pottery,1)}.

%!test a student attends one course at a time
rooms(2). teaches(amal,french). teaches(bea,pottery).
attends(eli,french). attends(eli,pottery).
%!possible {assign(french,1), assign(pottery,2)}.
%!impossible {assign(french,1), assign(pottery,1)}.

%!test a room holds one course
rooms(1). teaches(amal,french). teaches(bea,pottery). away(amal,1).
%!always {assign(french,2), assign(pottery,1)}.

%!test a slot that the teacher dislikes is the last resort
rooms(2). teaches(amal,french). teaches(bea,pottery). dislikes(bea,2).
%!possible {assign(pottery,2)}.
%!optimal {assign(pottery,1)}.
%!cost {0}.
