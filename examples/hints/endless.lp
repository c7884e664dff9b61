% Try: xexplain examples/hints/endless.lp --time-limit=2
level(5,0). tick(0..3).
{ drain(T) } :- tick(T).
level(V,T+1) :- level(V,T), not drain(T).
