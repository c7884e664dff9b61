% --why, --why-not and --near: which other answer set is nearest. An extension's part `nearest` is added to this one.
% A is an atom of the program. Under --near the plan stands for the answer set that is asked about, the chosen atoms are
% those of its predicates, and the program's own cost ranks between the levels -1 and -2.
% In:   open(A)     Some answer sets may have A, and others lack it.
%       chosen(A)   A choice, a disjunction or a free external can derive it.
%       as(A)       The answer set that is asked about has it.
% Out:  changed(A)  Just one of the two answer sets has it.
#program nearest.

% The solver decides what changes, on the program itself.
#external changed(A) : open(A).
% The fewest choices change. A level above -1 outranks this. The witness of a why-not leaves this level out.
#minimize { 1@-1,A : changed(A), chosen(A) }.
% Among those, the fewest atoms change.
#minimize { 1@-2,A : changed(A) }.
