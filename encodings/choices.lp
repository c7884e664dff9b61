% --prefer=choices: the fewest nodes that were chosen, by a choice rule or a disjunction.

#minimize { 1@0,A : f(L,A), kind(L,(choice;disjunction)) }.
