% Try: xexplain examples/paper/firing-squads.lp --explain='signal(3)' --count
%
% Example 3 of the paper. On each of n hills, two riflemen fire at their captain's signal, and either shot
% makes the next captain signal. The only answer set has 3n+1 atoms and 2^n explanations.

#const n = 3.

%!label s
signal(0).
%!label a
fireA(I) :- signal(I), I < n.
%!label b
fireB(I) :- signal(I), I < n.
%!label a'
signal(I+1) :- fireA(I).
%!label b'
signal(I+1) :- fireB(I).
