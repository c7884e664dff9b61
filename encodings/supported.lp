% A support graph may be cyclic (Definition 1 without its third condition): no rule waits for its premises.

_xlate(L,B) :- pos(L,B).
