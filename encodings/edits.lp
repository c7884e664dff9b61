% --how, and --repairs over inputs: which way comes next. An extension's part `edits` is added to this one.
% I is the number of an input, and A an atom of the program.
% In:   input(I)    I can be edited.
%       atom(I,A)   It is the fact, external or assumption A, or a number in the fact A.
%       kind(I,K)   Its edit K is add, remove or set.
%       fact(A)     A is true whatever is chosen, before the edits.
% Out:  edited(I)   The way edits I.
#program edits.

% The solver decides what is edited, on the program itself.
#external edited(I) : input(I).
% A way with fewer edits comes first. A level above -1 outranks this, and one below it breaks ties.
#minimize { 1@-1,I : edited(I) }.
