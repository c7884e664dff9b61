% --distinct=text: explanations are one if they print the same atoms, sentences and edges.
% In:   _xsays(L,A,T)  with L, A prints the text T.      _xsilent(L,A)  with L, A prints nothing.
%       _xcuts(L,A)    L hides the premises of A.        _xmuted(A)     A is hidden.
% Out:  _xedge(P,A)    A is printed under P.             _xtext(A,T)    A is printed, with the text T.
#defined _xsays/3. #defined _xsilent/2. #defined _xcuts/2. #defined _xmuted/1.

% A comes under P: a printed atom, or the top of a tree. A silent atom hands its premises up.
_xunder(top(A),A)  :- query(A), not _xmuted(A).
_xunder(atom(A),B) :- _xtext(A,_),  f(L,A), _xsays(L,A,_), not _xcuts(L,A), pos(L,B), not _xmuted(B).
_xunder(P,B)       :- _xunder(P,A), f(L,A), _xsilent(L,A), not _xcuts(L,A), pos(L,B), not _xmuted(B).

_xtext(A,T) :- _xunder(_,A), f(L,A), _xsays(L,A,T).
_xedge(P,A) :- _xunder(P,A), _xtext(A,_).

#project _xedge/2. #show _xedge/2.
#project _xtext/2. #show _xtext/2.

% After the first explanation, decide what is printed before how it is proved. To show that nothing else can be
% printed would otherwise take a visit to every look-alike.
#program _xothers.
#heuristic _xedge(P,A). [2,level]
#heuristic _xtext(A,T). [2,level]
#program base.
