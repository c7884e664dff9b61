% --diverse: the explanation with the most labels that no earlier one has shown (after Erdem and Öztok).
% L is a ground rule, A an atom, and N the number of a label. One label can stand for several ground rules.
% In:   _xnumber(L,A,N)  to fire L for A shows label N.
%       _xshown(n)       a part to ground for each label that has been shown.
% Out:  _xnovel(N)       the explanation has label N, and no earlier one had.
#defined _xnumber/3.

% A label in use may count as novel.
{ _xnovel(N) } :- f(L,A), _xnumber(L,A,N).
% Some label must, so the explanations end when all have been shown.
:- not _xnovel(_).
% As many as possible do. This comes after every preference, also those of extensions.
#maximize { 1@-2147483647,N : _xnovel(N) }.

% A label that has been shown never counts again.
#program _xshown(n).
:- _xnovel(n).
#program base.
