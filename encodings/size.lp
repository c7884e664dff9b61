% --prefer=size: the fewest nodes.

#minimize { 1@0,A : f(A) }.
