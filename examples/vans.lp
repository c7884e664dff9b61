% Try: xexplain examples/vans.lp
% Each order goes on one van, and there is too little room.
#const orders=10.
#const vans=3.
order(1..orders).
van(1..vans).

1 { load(O,V) : van(V) } 1 :- order(O).
:- van(V), #count { O : load(O,V) } > 3.

#show load/2.
