% --prefer=facts: the fewest nodes that are facts.

#minimize { 1@0,A : f(L,A), kind(L,fact) }.
