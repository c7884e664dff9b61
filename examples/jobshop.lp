% Try: xexplain examples/jobshop.lp --theory=clingo-dl --minimize-variable=end --why='start(b)'
% Four tasks, of which b and d need the same machine.
task(a,3). task(b,4). task(c,2). task(d,1).
before(a,b). before(b,c).
{ before(b,d); before(d,b) } = 1.
&diff { 0 - start(T) } <= 0 :- task(T,_).
&diff { start(A) - start(B) } <= -D :- before(A,B), task(A,D).
&diff { start(T) - end } <= -D :- task(T,D).
&diff { end - 0 } <= 12.

#show.
