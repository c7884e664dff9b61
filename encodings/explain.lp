% x(P), from Cabalar and Muñiz, "Model Explanation via Support Graphs", section 3.
% Each answer set is one explanation. A and B are atoms, and L is a label: a ground rule.
%
% In:   as(A)       A is in the answer set.       query(A)   A is to be explained.
%       sup(L)      the body of L is true.        head(L,A)  L has A in its head.
%       pos(L,B)    B is a premise of L.          _xlate(L,B) L may be fired before B is proved.
%       _xdisjunct(I,K,L,A)  to fire L for A is to pick disjunct K of the disjunction I.
% Out:  f(L,A)      L is fired for A.             f(A)       A is a node of the explanation.
#defined as/1. #defined query/1. #defined sup/1. #defined head/2. #defined pos/2.
#defined _xlate/2. #defined _xdisjunct/4. #defined kind/2. #defined name/2. #defined source/3.

% A supported rule may label its head once its premises are proved, which no cycle achieves.
{ _xlabel(L,A) } :- sup(L), head(L,A), as(A), _xproved(B) : pos(L,B), not _xlate(L,B).
_xproved(A)      :- _xlabel(L,A).

% The explanation is the part of the labelling that the query reaches.
f(A)   :- query(A).
f(B)   :- f(L,A), pos(L,B).
f(L,A) :- f(A), _xlabel(L,A).

% Each of its atoms has one label, and no more.
:- f(A), not _xproved(A).
:- as(A), #count { L : _xlabel(L,A) } > 1.

% A disjunction is fired for one disjunct.
:- _xdisjunct(I,_,_,_), #count { K : f(L,A), _xdisjunct(I,K,L,A) } > 1.
