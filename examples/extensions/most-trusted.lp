% The most trusted source: a proof is as good as its weakest evidence, on a scale from 0 to 10.

% The proof has a doubt of D if some evidence in it is trusted D short of 10, or less.
doubt(1..10-T) :- f(A), as(trust(A,T)).

#minimize { 1,D : doubt(D) }.
