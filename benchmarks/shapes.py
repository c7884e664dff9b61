"""Programs for the benchmarks beyond the six workloads."""

from __future__ import annotations

import random


def variable_free(rules: int, seed: int) -> str:
    """Rules over earlier atoms, some with negation, so that nearly all atoms hold and the proof is large."""
    rng = random.Random(seed)
    lines = [f"a({i})." for i in range(10)]
    for i in range(10, rules):
        body = [f"a({rng.randrange(max(0, i - 50), i)})" for _ in range(rng.randint(1, 3))]
        body += [f"not b({i})"] * (rng.random() < 0.2)
        lines.append(f"a({i}) :- {', '.join(body)}.")
    return "\n".join([*lines, f"%!show_trace {{a({rules - 1})}}.", ""])


MANY_ANSWERS = """\
node(1..300).
link(X,X+1) :- node(X), node(X+1).
reach(1).
reach(Y) :- reach(X), link(X,Y).
{ pick(1..10) }.
score(N) :- N = #count { X : pick(X) }, reach(300).
#show score/1.
"""
"""A large part that is the same in every answer, under a small part that varies."""

DECISION = """\
income(P,S) :- person(P), S = #sum { A,K : earns(P,K,A) }.
limit(P,1000+300*N) :- person(P), N = #count { C : child(P,C) }.
low(P) :- income(P,S), limit(P,L), S <= L.
granted(P) :- low(P), not wealthy(P).
wealthy(P) :- savings(P,S), S > 16000.
refused(P) :- person(P), not granted(P).
#show granted/1. #show refused/1.
"""


def application(seed: int) -> str:
    """One case for DECISION."""
    rng = random.Random(seed)
    facts = ["person(p).", f"savings(p,{rng.randrange(20000)})."]
    facts += [f"earns(p,{kind},{rng.randrange(900)})." for kind in range(rng.randint(1, 3))]
    return " ".join([*facts, *[f"child(p,{child})." for child in range(rng.randint(0, 3))]]) + "\n"


NON_LINEAR = """\
e(X,X+1) :- X = 1..129.
p(X,Y) :- e(X,Y).
p(X,Z) :- p(X,Y), p(Y,Z).
%!show_trace {p(1,130)}.
"""
"""Few atoms, with very many ways to derive each."""

_SHOP = "order(1..1000,shop). staff(1..1000,shop). site(shop).\n"
ANONYMOUS_PROOF = _SHOP + "open(S) :- site(S), order(_,S), staff(_,S).\n#show open/1.\n"
ANONYMOUS_CONFLICT = _SHOP + ":- site(S), order(_,S), staff(_,S).\n"

HIDDEN_FACTS = "e(1..100000). { a(1..8) }. b(X) :- a(X), e(X). #show b/1.\n"

GRID = """\
c(1..8,1..8). r(1,1).
r(X+A,Y+B) :- r(X,Y), (A,B) = (0,1;1,0;0,-1;-1,0), c(X+A,Y+B).
g :- r(8,8). #show g/0.
"""


def with_variables(rules: int) -> str:
    """A chain of rules, each with a predicate of its own, which the proof uses all."""
    chain = [f"p{i}(X) :- p{i - 1}(X), d(X)." for i in range(1, rules)]
    return "\n".join(["d(1..3).", "p0(X) :- d(X).", *chain, f"%!show_trace {{p{rules - 1}(1)}}.", ""])


def aggregate(elements: int) -> str:
    """One sum, whose elements are all premises."""
    return f"v(1..{elements}).\ntotal(S) :- S = #sum {{ I\\7,I : v(I) }}.\n#show total/1.\n"


def externals(number: int) -> str:
    declared = [f"#external e({i}). [true]" for i in range(number)]
    return "\n".join([*declared, "q :- #count { X : e(X) } > 1. #show q/0.", ""])


def traces(number: int) -> str:
    steps = [f'%!trace {{p({i}), "step {i}"}}.\np({i}) :- p({i - 1}).' for i in range(1, number + 1)]
    return "\n".join([*steps, f"p(0). g :- p({number}). #show g/0.", ""])
