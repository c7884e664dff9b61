"""Lists the other explanations from x(P), grounded over a part of the support graph that keeps widening.

A round admits some more alternatives, those nearest the roots first, and asks for the explanations that use one of
them. So each explanation comes exactly once. Every other atom is pinned to its first label and left out of x(P).
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

from .._base import progress
from .._graph import premises_first
from .._program.answer_set import AnswerSet
from .._trace.support import Support, SupportMap
from .construct import RANK
from .problem import Labelling, Problem, identity

FIRST_ROUND = 24
"""How many alternatives the first round admits. Each later one admits eight times as many."""


def others(
    answer: AnswerSet, roots: Sequence[str], first: Labelling, supports_of: Callable[[Sequence[str]], SupportMap]
) -> Iterator[dict[str, Support]]:
    """Each further labelling, as its changes to the first. No disjunction or recursive aggregate may lie below."""
    alternatives, room = _alternatives(roots, first, supports_of), FIRST_ROUND
    ways: dict[str, list[Support]] = {}
    while True:
        with progress.stage("search"):
            new = list(islice(alternatives, room))
            if not new:
                return
            from .solver import ExplainingControl, Goal

            for support in new:
                ways.setdefault(support.head, [first[support.head]]).append(support)
            small = _contracted(answer, roots, first, ways)
            whole, keys = {each.key: each for own in ways.values() for each in own}, {each.key for each in new}
            fresh = [each for atom in ways for each in small.supports[atom] if each.key in keys]
            solver = ExplainingControl(small, small.supports, Goal(), new=fresh)
        for found in solver.models():
            yield {atom: whole[support.key] for atom, support in found.changes.items()}
        room *= 8


def _alternatives(
    roots: Sequence[str], first: Labelling, supports_of: Callable[[Sequence[str]], SupportMap]
) -> Iterator[Support]:
    """The supports other than the first of every atom that a proof might use, breadth first from the roots."""
    seen, queue, batch = set(roots), deque(dict.fromkeys(roots)), 1
    while queue:
        atoms = [queue.popleft() for _ in range(min(batch, len(queue)))]
        found, batch = supports_of(atoms), min(2 * batch, 1024)
        for atom in atoms:
            supports = found[atom]
            known = {identity(first[atom])} if len(supports) > 1 else None
            for support in sorted(supports, key=RANK) if known else supports:
                for premise in support.premises:
                    if premise not in seen:
                        seen.add(premise)
                        queue.append(premise)
                if known and (own := identity(support)) not in known:
                    known.add(own)
                    yield support


def _contracted(
    answer: AnswerSet, roots: Sequence[str], first: Labelling, ways: Mapping[str, Sequence[Support]]
) -> Problem:
    """The problem of the atoms that have several ways. A pinned atom matters only by which of those it rests on.

    If that is none it is dropped, and if it rests on a single atom that is kept, that one stands in for it.
    """
    stand_in: dict[str, str] = {}
    kept: dict[str, Sequence[Support]] = dict(ways)

    def standing_in(atoms: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(filter(None, map(stand_in.get, atoms))))

    starts = [*roots, *ways, *[premise for own in ways.values() for each in own for premise in each.premises]]
    for atom in premises_first(starts, first):
        if atom in ways:
            stand_in[atom] = atom
        elif stand_in and (below := standing_in(first[atom].premises)):
            stand_in[atom] = atom if len(below) > 1 else below[0]
            if len(below) > 1:
                kept[atom] = [first[atom]]
    supports = {atom: [s._replace(premises=standing_in(s.premises)) for s in own] for atom, own in kept.items()}
    problem = Problem(answer, standing_in(roots), supports, cyclic=False, local=True)
    problem.first, problem.constructed = {atom: own[0] for atom, own in supports.items()}, True
    return problem
