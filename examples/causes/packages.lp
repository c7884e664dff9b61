% The viewer must run on a Mac, but a library that it needs does not.
os(linux; mac).
needs(viewer,gl).
runs(viewer,linux). runs(viewer,mac). runs(gl,linux).

1 { target(O) : os(O) } 1.
install(viewer).
install(Q) :- install(P), needs(P,Q).
broken(P) :- install(P), target(O), not runs(P,O).
:- broken(P).
:- not target(mac).
