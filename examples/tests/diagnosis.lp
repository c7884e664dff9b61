% Try: xexplain examples/diagnosis.lp --test=examples/tests/diagnosis.lp

%!test one broken part explains both faults
%!optimal {broken(power_strip)}.
%!cost {1}.

%!test a part that feeds a working one is sound
%!impossible {broken(study_fuse)}.
