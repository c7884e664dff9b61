% Starts the search from a known explanation, and reports how each answer set differs from it.
% In:   _xfirst(L,A)  the known explanation labels A with L.
% Out:  _xchange(L,A) this answer set labels A with L, and the known explanation does not.
#defined _xfirst/2.

#heuristic _xlabel(L,A) : _xfirst(L,A). [1,true]

#show.
#show _xchange(L,A) : f(L,A), not _xfirst(L,A).
