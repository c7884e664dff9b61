"""The ways to prove some atoms in, bounds on the number of explanations out, for where they cannot be counted."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection
from math import prod

from .._trace.support import Support, SupportMap
from .problem import Problem


def bounds(problem: Problem) -> tuple[int, int | None]:
    """At least and at most how many explanations the roots have."""
    ways, whole = problem.ways(16)
    most = prod([len(own) for own in ways.values() if own]) if whole else None
    if problem.contests(ways) or problem.repaired or not problem.local:
        return 1, most
    orders = list(ways), sorted(ways), list(ways)[::-1]
    return max([at_least(set(problem.roots), ways, order) for order in orders]), most


def at_least(roots: Collection[str], ways: SupportMap, among: Collection[str]) -> int:
    """A lower bound on the proofs of the roots that differ in atoms `among`. Other atoms are taken to be proved.

    In any order of the atoms, the supports that look only backwards close no cycle. With just those, an atom has at
    least as many proofs as each support's richest premise gives, summed. To go depth first, and to leave the roots for
    last, makes long chains, and so keeps many.
    """
    waiting: dict[str, list[Support]] = {atom: [] for atom in among}
    ready: deque[str] = deque()
    proofs: dict[str, int] = {}

    def advance(support: Support) -> None:
        premise = next((atom for atom in support.premises if atom in waiting and atom not in proofs), None)
        if premise is not None:
            waiting[premise].append(support)
        elif support.head not in proofs:
            (ready.appendleft if support.head in roots else ready.append)(support.head)

    for atom in among:
        deque(map(advance, ways[atom]), 0)
    while ready:
        if (atom := ready.pop()) not in proofs:
            each = [[proofs.get(p, 0) for p in support.premises if p in waiting] or [1] for support in ways[atom]]
            proofs[atom] = sum([max(numbers) for numbers in each if all(numbers)])
            deque(map(advance, waiting[atom]), 0)
    return max([proofs[root] for root in roots], default=1) if all(root in proofs for root in roots) else 1
