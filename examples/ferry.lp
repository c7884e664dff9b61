% Try: xexplain examples/ferry.lp --input=horizon=1..20 --repairs=1
% A farmer must take a wolf, a goat and a cabbage across a river. The horizon is too short for that.
#const horizon=4.
step(1..horizon).
item(wolf; goat; cabbage).
eats(wolf,goat). eats(goat,cabbage).

% In each step the farmer may cross, with one item at most from the bank that he is on.
{ cross(T) } :- step(T).
{ carry(I,T) : item(I) } 1 :- cross(T).
moves(farmer,T) :- cross(T).
moves(I,T) :- carry(I,T).
:- carry(I,T), apart(I,T-1).

over(X,T) :- moves(X,T), not over(X,T-1).
over(X,T) :- over(X,T-1), step(T), not moves(X,T).
apart(I,T) :- item(I), over(I,T), not over(farmer,T).
apart(I,T) :- item(I), over(farmer,T), not over(I,T).
:- eats(A,B), apart(A,T), apart(B,T).

delivered(I) :- item(I), over(I,horizon).
:- item(I), not delivered(I).

#show carry/2.
