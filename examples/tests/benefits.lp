% Try: xexplain examples/benefits.lp --test=examples/tests/benefits.lp

%!test the three applications
%!answer {award(ana,350), refused(bo), refused(cyd)}.

%!test a minor is refused
applied(dee). age(dee,17). rent(dee,400).
%!always {refused(dee), not award(dee,_)}.
