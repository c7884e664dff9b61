"""A problem and one explanation in, a few more out, which between them show every label: `encodings/diverse.lp`."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterator

from .._base import progress
from .._graph import premises_first
from .._trace.support import Support
from .problem import Problem
from .solver import ExplainingControl, Found, Goal, depth


def diverse(problem: Problem, goal: Goal, first: Found) -> Iterator[Found]:
    """Each time an explanation with the most labels not yet shown, among those that cost as little as the first."""

    def label(support: Support) -> str:
        assert goal.node
        return goal.node(support).instance if support.origin.kind == "disjunction" else support.origin.label(support)

    def shown(found: Found) -> set[int]:
        labels = ChainMap(found.changes, problem.first)  # type: ignore[arg-type]
        return {numbers[label(labels[atom])] for atom in premises_first(problem.roots, labels)}

    with progress.stage("search"):
        ways, _ = problem.ways()
        labels = dict.fromkeys([label(support) for own in ways.values() for support in own])
        numbers = {name: number for number, name in enumerate(labels)}
        fresh = shown(first)
        unseen = set(numbers.values()) - fresh
        if not unseen:
            return
        horizon = depth(problem.roots, ChainMap(first.changes, problem.first))  # type: ignore[arg-type]
        goal = goal._replace(traced=None, numbered=lambda support: numbers[label(support)])
        solver = ExplainingControl(problem, ways, goal, horizon=horizon)
    while unseen:
        with progress.stage("search"):
            solver.mark_shown(fresh)
            found = solver.best()
        if found is None or found.cost > first.cost:
            return
        yield found
        fresh = shown(found) & unseen
        unseen -= fresh
