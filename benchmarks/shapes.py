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
