% Try: xexplain examples/paper/light.lp --explain=light
%
% Negation gives no edges. The light is on because of the switch; the faults that did not happen stay out of it.

%!label l1
switch.
%!label l2
light :- switch, not ab.
%!label l3
ab :- blown_fuse.
%!label l4
ab :- broken_bulb.
%!label l5
ab :- blackout, not generator.

#defined blown_fuse/0.
#defined broken_bulb/0.
#defined blackout/0.
#defined generator/0.
