% If a model is not stable, or its recursion is not convex, a proof of the query need not extend to the whole model.
% So every atom is labelled (Definition 1), and the answer sets are projected on f/2.

% These are the paper's (8) and (6), which explain.lp asks only of the part that the query reaches.
:- as(A), not _xproved(A).
:- _xdisjunct(I,_,_,_), not _xoverlap(I), #count { K : _xlabel(L,A), _xdisjunct(I,K,L,A) } > 1.
:- _xoverlap(I), #count { K : _xdisjunct(I,K,_,_) } = N, #count { K : _xlabel(L,A), _xlacks(I,K,L,A) } = N.
