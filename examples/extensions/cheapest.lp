% The cheapest evidence: the least total price of the atoms that the proof uses.

#minimize { W,A : f(A), as(price(A,W)) }.
