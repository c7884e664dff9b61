"""Write the benchmark programs: workloads.py DIR [SCALE] [SEED].

Each program names the atom to explain in a `%!show_trace` comment, so clingo,
xclingo and xexplain all run the same file. SCALE multiplies the number of
ground rules (1 is the usual size, 10 the growth check).
"""

import random
import sys
from pathlib import Path


def graph(nodes: int, edges: int, rng: random.Random) -> str:
    """A strongly connected random digraph, as facts."""
    pairs = {(i, i % nodes + 1) for i in range(1, nodes + 1)}
    while len(pairs) < edges:
        pairs.add((rng.randint(1, nodes), rng.randint(1, nodes)))
    return "".join(f"edge({a},{b}).\n" for a, b in sorted(pairs))


def squads(scale: float, rng: random.Random) -> tuple[str, str]:
    """A very deep proof, with 2^n alternatives."""
    n = int(5000 * scale)
    return (
        f"signal({n})",
        f"""\
signal(0).
hill(0..{n - 1}).
fire_a(I) :- signal(I), hill(I).
fire_b(I) :- signal(I), hill(I).
signal(I+1) :- fire_a(I).
signal(I+1) :- fire_b(I).
""",
    )


def closure(scale: float, rng: random.Random) -> tuple[str, str]:
    """A large answer set of which the query needs a small part."""
    n = int(400 * scale**0.5)
    return (
        f"reach(1,{n // 2})",
        graph(n, 5 * n, rng)
        + """\
reach(X,Y) :- edge(X,Y).
reach(X,Z) :- reach(X,Y), edge(Y,Z).
""",
    )


def network(scale: float, rng: random.Random) -> tuple[str, str]:
    """A large file of facts, and one large positive loop."""
    n = int(20000 * scale)
    return (
        f"reach({n // 2})",
        graph(n, 3 * n, rng)
        + """\
start(1).
reach(X) :- start(X).
reach(Y) :- reach(X), edge(X,Y).
""",
    )


def robot(scale: float, rng: random.Random) -> tuple[str, str]:
    """A large ground program with a small answer set."""
    n = 2 * int(40 * scale)
    return (
        "goal",
        f"""\
time(1..{n}).
cell(1..30,1..30).
dir(0,1;1,0;0,-1;-1,0).
at(1,1,0).
1 {{ move(A,B,T) : dir(A,B) }} 1 :- time(T).
at(X+A,Y+B,T) :- at(X,Y,T-1), move(A,B,T), cell(X+A,Y+B).
goal :- at(5,5,{n}).
:- not goal.
""",
    )


def ledger(scale: float, rng: random.Random) -> tuple[str, str]:
    """Sums over many facts, and heads that arithmetic cannot invert."""
    n = int(2000 * scale)
    payments = "".join(f"paid({i},{1 + i % n},{rng.randint(1, 90)}).\n" for i in range(10 * n))
    return (
        "closed",
        payments
        + f"""\
day(1..{n}).
income(D,S) :- day(D), S = #sum {{ V,I : paid(I,D,V) }}.
balance(0,0).
balance(D,B+S) :- balance(D-1,B), income(D,S).
closed :- balance({n},B), B > 0.
""",
    )


def crafting(scale: float, rng: random.Random) -> tuple[str, str]:
    """Many mutually recursive ways to derive each atom."""
    n = int(120 * scale**0.5)
    return (
        f"have({n})",
        f"""\
size(1..{n}).
have(1).
have(Z) :- have(X), have(Y), Z = X+Y, size(Z).
have(Z) :- have(X), have(Y), Z = X-Y, size(Z).
""",
    )


WORKLOADS = (squads, closure, network, robot, ledger, crafting)


def main(folder: str, scale: str = "1", seed: str = "1") -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    for workload in WORKLOADS:
        query, program = workload(float(scale), random.Random(int(seed)))
        text = f"{program}%!show_trace {{{query}}}.\n"
        Path(folder, f"{workload.__name__}.lp").write_text(text)


if __name__ == "__main__":
    main(*sys.argv[1:])
