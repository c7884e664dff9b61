% Try: xexplain examples/diagnosis.lp --explain='dark(desk_lamp)'
% Try: xexplain examples/diagnosis.lp --why-not='broken(main_fuse)'
%
% Two things in a house have stopped working. Which part is broken? The program has no annotations.

% The wiring: feeds(A,B) says that B gets its power from A.
source(mains).
feeds(mains,main_fuse).
feeds(main_fuse,kitchen_fuse).  feeds(kitchen_fuse,fridge).  feeds(kitchen_fuse,kettle).
feeds(main_fuse,study_fuse).    feeds(study_fuse,ceiling_light).
feeds(study_fuse,power_strip).  feeds(power_strip,desk_lamp).  feeds(power_strip,printer).

% What we see.
seen(fridge,on).  seen(ceiling_light,on).
seen(desk_lamp,off).  seen(printer,off).

% Any part may be broken.
part(P) :- feeds(_,P).
{ broken(P) } :- part(P).

% Power flows from the source through the parts that are not broken.
live(P) :- source(P).
live(P) :- feeds(Q,P), live(Q), not broken(P).

% A part is dark if it is broken, or if all that feeds it is dark.
dark(P) :- broken(P).
dark(P) :- part(P), dark(Q) : feeds(Q,P).

% A diagnosis agrees with what we see, and blames as few parts as it can.
:- seen(P,on), not live(P).
:- seen(P,off), not dark(P).
#minimize { 1,P : broken(P) }.

#show broken/1.
