% For a stable model with convex recursion, any proof of the query extends to the whole model. So the atoms that the
% query does not reach need no search: they keep a known label, which also spares the solver from proving them anew.
% In:   _xfirst(L,A)  a known labelling.          _xkeep     that labelling is closed under premises.
#defined _xkeep/0.

:- not f(A), _xlabel(L,A), not _xfirst(L,A).
:- not f(A), _xlabel(L,A), not _xkeep.
:- not f(A), not _xlabel(L,A), _xfirst(L,A), _xkeep.
