% No step may use the rule that `%!label hearsay` names.

:- f(L,_), name(L,"hearsay").
