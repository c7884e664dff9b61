guest(ann). guest(bo).
1 { sits(G,1) } 1 :- guest(G).
:- sits(G,S), sits(H,S), G < H.
