% Try: xexplain examples/wishes.lp --repairs=0
% A customer's wishes for a bike, which cannot all be met.

want(motor). want(rim). want(light). want(cheap).
%!input {want(_)}.
%!trace {want(X), "%", X}.

{ motor; disc; rim; carbon }.
:- want(motor), not motor.
:- want(rim), not rim.
:- motor, not disc.
:- disc, rim.
:- want(light), motor, not carbon.
:- want(cheap), carbon.
