"""Finds an explanation with the fewest nodes, where a shortest path proves that none is smaller.

Every explanation has the atoms that are always used, and beside them the other atoms of any one of its paths, each with
the leaves that it alone can use. The least that this can come to is found as in Dijkstra's algorithm. If the proof
found on the way is no larger, as with reachability, it is an optimum. The solver would take long to see that.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from heapq import heappop, heappush

from .._base import deadline
from .._graph import premises_first
from .._trace.support import Support
from .problem import Problem, always_used


def smallest(problem: Problem) -> tuple[dict[str, Support], int] | None:
    """The changes to the first labelling and the size, if the bound is met. No disjunction may lie below."""
    ways, _ = problem.ways()
    certain = always_used(problem.roots, ways)
    users = Counter([premise for own in ways.values() for premise in {p for each in own for p in each.premises}])
    private = {atom for atom, own in ways.items() if users[atom] == 1 and not any(each.premises for each in own)}
    private -= certain
    supports = [support for own in ways.values() for support in own]
    missing = [sum(premise not in private for premise in support.premises) for support in supports]
    waiting: dict[str, list[int]] = defaultdict(list)
    heap: list[tuple[int, int]] = []

    def offer(number: int, below: int) -> None:
        support = supports[number]
        heappush(heap, (below + (support.head not in certain) + len(private.intersection(support.premises)), number))

    for number, support in enumerate(supports):
        for premise in support.premises:
            waiting[premise] += [number] * (premise not in private)
        if not missing[number]:
            offer(number, 0)
    least: dict[str, int] = {}
    labels: dict[str, Support] = {}
    while heap:
        cost, number = heappop(heap)
        if (head := supports[number].head) not in least:
            deadline.check()
            least[head], labels[head] = cost, supports[number]
            for number in waiting[head]:
                missing[number] -= 1
                if not missing[number]:
                    offer(number, cost)
    size = len(certain) + max([least[root] for root in problem.roots], default=0)
    if len(premises_first(problem.roots, problem.first)) == size:
        return {}, size
    used = premises_first(problem.roots, labels)
    changes = {atom: labels[atom] for atom in used if labels[atom] is not ways[atom][0]}
    return (changes, size) if len(used) == size else None
