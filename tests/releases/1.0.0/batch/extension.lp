:- f(L,_), name(L,"hearsay").
