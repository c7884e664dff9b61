% --repairs: which repair comes next. An extension's part `repairs` is added to this one.
% R is the number of a ground requirement.
% In:   requirement(R)       R can be dropped.
%       kind(R,K)            K is constraint, bound, edge, theory, rule or complement.
%       name(R,Name)         Name is its %!label, else "file:line".
%       source(R,File,Line)  It is written there.
%       binding(R,"X",V)     Its variable X has the value V.
%       fact(A)              The program's atom A is true whatever is chosen.
% Out:  broken(R)            The repair drops R.
#program repairs.

% The solver decides what is broken, on the program itself.
#external broken(R) : requirement(R).
% A repair with fewer members comes first. A level above -1 outranks this, and one below it breaks ties.
#minimize { 1@-1,R : broken(R) }.
