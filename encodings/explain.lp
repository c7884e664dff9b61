% x(P), from Cabalar and Muñiz, "Model Explanation via Support Graphs", section 3. Numbers are the paper's equations.
% Each answer set is one explanation. A and B are atoms, and L is a label: a ground rule.
%
%                                                                            in the paper
% In:   as(A)         A is in the answer set.                                as(A)
%       sup(L)        the body of L is true.                                 sup(l), derived by (3)-(4); here a fact
%       head(L,A)     L has A in its head.                                   the p_i of rule (1)
%       pos(L,B)      B is a premise of L.                                   the q_i of rule (1)
%       query(A)      A is to be explained.                                  every A with as(A)
%       _xlate(L,B)   L may be fired before B is proved.                     never
%       _xdisjunct(I,K,L,A)  to fire L for A can be disjunct K of I.         the p_i of a disjunctive rule (1)
% Own:  _xlabel(L,A)  L is fired for A.                                      f(L,A)
%       _xproved(A)   some rule is fired for A.                              f(A)
%       _xoverlap(I)  two disjuncts of I give the same atom.                 never
%       _xlacks(I,K,L,A)  in such an I, to fire L for A rules out K.         never
% Out:  f(L,A), f(A)  the same two, for the atoms that the query reaches.    equal to them if every atom is queried
#defined as/1. #defined query/1. #defined sup/1. #defined head/2. #defined pos/2.
#defined _xlate/2. #defined _xdisjunct/4. #defined kind/2. #defined name/2. #defined source/3.

% (5) A supported rule may label its head once its premises are proved, which no cycle achieves.
{ _xlabel(L,A) } :- sup(L), head(L,A), as(A), _xproved(B) : pos(L,B), not _xlate(L,B).
% (7) An atom with a label is proved.
_xproved(A)      :- _xlabel(L,A).

% Not in the paper: the explanation is the part of the labelling that the query reaches.
f(A)   :- query(A).
f(B)   :- f(L,A), pos(L,B).
f(L,A) :- f(A), _xlabel(L,A).

% (8) Each atom of that part has a label. justified.lp asks it of every atom, as the paper does.
:- f(A), not _xproved(A).
% (9) No atom has two labels. This and (6) count, since over pairs they would be quadratic.
:- as(A), #count { L : _xlabel(L,A) } > 1.

% (6) A disjunction is fired for one disjunct, so that the labelling is injective.
:- _xdisjunct(I,_,_,_), not _xoverlap(I), #count { K : f(L,A), _xdisjunct(I,K,L,A) } > 1.

% Disjuncts can overlap, as in `p(1..2):t ; p(2..3):t.` Then one of them must give every atom that the rule is fired for.
_xoverlap(I) :- _xdisjunct(I,K,L,A), _xdisjunct(I,J,L,A), K < J.
_xlacks(I,K,L,A) :- _xoverlap(I), _xdisjunct(I,K,_,_), _xdisjunct(I,_,L,A), not _xdisjunct(I,K,L,A).
:- _xoverlap(I), #count { K : _xdisjunct(I,K,_,_) } = N, #count { K : f(L,A), _xlacks(I,K,L,A) } = N.
