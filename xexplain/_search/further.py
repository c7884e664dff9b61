"""Lists further explanations, each by the cheapest means that gives what x(P) would give."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterator

from .._base import progress
from .._graph import premises_first
from .._trace.support import Support
from . import solver
from .problem import Problem, identity
from .solver import ExplainingControl, Goal, SolvedLabelling, depth

SHORTCUTS_FROM = 60
"""With fewer atoms than this below the query, x(P) is simply solved whole."""


def labellings(problem: Problem, goal: Goal, shortcuts: bool) -> Iterator[SolvedLabelling]:
    """Each labelling, as its changes to the first. Without `shortcuts`, all are found in the whole x(P)."""
    known = _without_solver(problem, goal) if shortcuts and not goal.extensions else None
    if known is not None:
        yield known
        if not problem.recursive and all(len(problem.supports[atom]) == 1 for atom in problem.atoms):
            return
        if not goal.prefer and goal.traced is None and _is_plain(problem) and not problem.recursive:
            from .neighbourhood import others

            yield from map(
                SolvedLabelling, others(problem.answer, problem.roots, problem.first, lambda _: problem.supports)
            )
            return
    for found in solver.explanations(problem, goal, known):
        if known is None or _spelled(found) != _spelled(known):
            yield found


def _without_solver(problem: Problem, goal: Goal) -> SolvedLabelling | None:
    """The labelling that comes first. Theorem 1's construction gives it, also where the least depth is preferred."""
    if not goal.prefer:
        return SolvedLabelling({})
    if goal.traced is not None or problem.disjunctive or problem.repaired:
        return None
    if tuple(goal.prefer) == ("depth",):
        return SolvedLabelling({}, (solver.depth(problem.roots, problem.first),))
    if tuple(goal.prefer) == ("size",) and _is_plain(problem):
        from .smallest import smallest

        if found := smallest(problem):
            return SolvedLabelling(found[0], (found[1],))
    return None


def _is_plain(problem: Problem) -> bool:
    """Whether the problem is large, and any choice of supports that closes no cycle is an explanation."""
    if len(problem.atoms) < SHORTCUTS_FROM or problem.cyclic or problem.repaired or not problem.local:
        return False
    supports = (support for atom in problem.atoms for support in problem.supports[atom])
    free = problem.constructed and not any(support.origin.kind == "disjunction" for support in supports)
    return free and all(atom in problem.first for atom in problem.atoms)


def _spelled(found: SolvedLabelling) -> dict[str, object]:
    return {atom: identity(support) for atom, support in found.changes.items()}


def diverse(problem: Problem, goal: Goal, first: SolvedLabelling) -> Iterator[SolvedLabelling]:
    """Each time an explanation with the most labels not yet shown, among those that cost as little as the first."""

    def label(support: Support) -> str:
        assert goal.node
        return goal.node(support).instance if support.origin.kind == "disjunction" else support.origin.label(support)

    def shown(found: SolvedLabelling) -> set[int]:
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
