"""Searches for the cheapest answer set that meets a goal, and then for the nearest such one."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing, suppress

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._variants.solver import Core, TooHeavy, Undecided, Weights, floor
from ..._variants.subsets import minimal
from .space import OF_CHOICES, AnswerSpace, PricedAnswer

_GLANCE = 1000
"""The solver's conflicts for a shortcut, which need not succeed."""


class Cheapest(NamedTuple):
    """The cheapest answer set that was found for a goal."""

    found: PricedAnswer
    settled: int
    """At so many of the highest levels, no answer set with the goal is cheaper."""

    @property
    def proven(self) -> bool:
        return self.settled == len(self.found.cost)

    def dearer_than(self, cost: Sequence[int]) -> bool:
        """Whether every answer set with the goal is known to cost more."""
        return self.found.cost[: self.settled] > tuple(cost[: self.settled])


def share(budget: float, part: float = 0.1) -> float:
    """The seconds for a search that only refines a result."""
    return min(budget, max(budget * part, 3))


def cheapest(space: AnswerSpace, goal: Sequence[int], compare_with: tuple[int, ...] | None = None) -> Cheapest | None:
    """None if no answer set meets the goal. If the search is stopped after that is known, the cheapest so far.

    With `compare_with` it ends as soon as it is known whether the goal costs more than that.
    """
    found, exceeded = _start(space, goal)
    if isinstance(found, Core):
        return None
    best, here = Cheapest(found, 0), space.cost

    def lower(objective: Sequence[Weights], least: int | None = None, most: int | None = None) -> None:
        nonlocal best
        held = [*goal, *space.variant.at_most(space.levels, best.found.cost[: best.settled])]
        with closing(space.improving(objective, held, most=most)) as better:
            for found in better:
                best = best._replace(found=min(best.found, found, key=lambda each: each.cost))
                if found.cost[best.settled] == least or (compare_with is not None and found.cost <= compare_with):
                    break

    with suppress(Interrupted):
        try:
            for index, level in enumerate(space.levels):
                cost = best.found.cost
                if compare_with is not None and (cost <= compare_with or best.dearer_than(compare_with)):
                    break
                progress.report(f"level {index + 1} of {len(cost)}")
                least = floor(level)
                if space.answer.optimal and cost[:index] == here[:index]:
                    least = here[index] + (index in exceeded)
                if cost[index] > least:
                    lower([level], least, cost[index])
                best = best._replace(settled=index + 1)
        except TooHeavy:
            best = best._replace(settled=0)
            lower(space.levels)
            best = best._replace(settled=len(here))
    return best


def cheapest_beside(space: AnswerSpace, goal: Sequence[int], seconds: float) -> Cheapest:
    """The cheapest answer set that meets a goal which the answer meets. That is the answer, unless one costs less."""
    here = PricedAnswer(space.answer, space.true, space.cost)
    if space.answer.optimal or not space.levels:
        return Cheapest(here, len(here.cost))
    best: Cheapest | None = Cheapest(here, 0)
    with suppress(Interrupted), deadline.limit(seconds):
        best = cheapest(space, goal)
    if best is None or best.dearer_than(here.cost):  # the answer is not stable
        return Cheapest(here, len(here.cost))
    return best if best.found.cost < here.cost else best._replace(found=here)


def _start(space: AnswerSpace, goal: Sequence[int]) -> tuple[PricedAnswer | Core, set[int]]:
    """An answer set with the goal that is likely to be good, since a search from nothing may never get as far.

    It comes with the levels that must cost more than in the answer, unless a higher one does.
    """
    exceeded: set[int] = set()
    with suppress(Undecided, TooHeavy):
        if space.answer.optimal:  # as many levels as possible stay as cheap as they are, the highest first
            bounds = dict(enumerate(space.variant.at_most(space.levels, space.cost)))
            while isinstance(found := space.solve([*goal, *bounds.values()], _GLANCE), Core):
                blamed = [index for index, bound in bounds.items() if bound in found.literals]
                if not blamed:
                    break
                exceeded.add(blamed[-1])
                del bounds[blamed[-1]]
            return found, exceeded
    return keeping(space, goal, space.choices), exceeded


def keeping(space: AnswerSpace, goal: Sequence[int], literals: Sequence[int]) -> PricedAnswer | Core:
    """Some answer set with the goal. It keeps those of the positive literals that the solver finds no fault with."""
    with suppress(Undecided):
        kept = [literal for literal in literals if literal > 0]
        while isinstance(found := space.solve([*goal, *kept], _GLANCE), Core):
            core = set(found.literals)
            if core.isdisjoint(kept):
                break
            kept = [literal for literal in kept if literal not in core]
        return found
    return space.solve(goal)


def nearest_as_cheap(
    space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, seconds: float
) -> tuple[PricedAnswer, bool]:
    """The nearest of the answer sets with the goal that cost no more, and whether that was proven in time."""
    levels = list(space.nearness.levels.values())
    try:
        held = [*goal, *space.variant.at_most(space.levels, found.cost)]
    except TooHeavy:
        return _all_at_once(space, goal, found, [*space.levels, *levels], seconds)
    return nearest(space, held, found, levels, seconds)


def fewest_changes(
    space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, seconds: float
) -> tuple[PricedAnswer, bool, bool]:
    """The cheapest of the answer sets with the goal that change the fewest choices, and whether each part is proven."""
    changes = [level for priority, level in space.nearness.levels.items() if priority >= OF_CHOICES]
    found, is_nearest = nearest(space, goal, found, changes, seconds)
    if not space.levels:
        return found, is_nearest, True

    def rank(answer: PricedAnswer) -> tuple[int, ...]:
        return *[space.value(level, answer) for level in changes], *answer.cost

    # A bound on the changes says little to the solver, so all levels go to it at once. It takes them from cores only
    # without assumptions, so the goal is the highest level.
    unmet = [[(-literal, 1) for literal in goal]] * bool(goal)
    with suppress(Interrupted), deadline.limit(seconds):
        with closing(space.improving([*unmet, *changes, *space.levels], (), "usc,oll,disjoint")) as better:
            for each in better:
                found = found if goal and each.paid[0] else min(found, each, key=rank)
        return found, True, True
    return found, is_nearest, False


def _all_at_once(
    space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, levels: Sequence[Weights], seconds: float
) -> tuple[PricedAnswer, bool]:
    with suppress(Interrupted), deadline.limit(seconds):
        *_, found = space.improving(levels, goal, "bb")
        return found, True
    return found, False


def nearest(
    space: AnswerSpace, held: Sequence[int], found: PricedAnswer, levels: Sequence[Weights], seconds: float
) -> tuple[PricedAnswer, bool]:
    """The answer set with the literals that is least by some levels of `nearness`, and whether that is proven."""
    for index, level in enumerate(levels):
        if index:
            try:
                held = [*held, *space.variant.at_most([levels[index - 1]], [space.value(levels[index - 1], found)])]
            except TooHeavy:
                return _all_at_once(space, held, found, levels, seconds)
        found, proven = _least(space, held, found, level, seconds)
        if not proven:
            return found, False
    return found, True


def _least(
    space: AnswerSpace, held: Sequence[int], found: PricedAnswer, level: Weights, seconds: float
) -> tuple[PricedAnswer, bool]:
    """If that is not found in time, it tries again with the choices fixed on which the two answer sets agree."""
    distance = space.value(level, found)

    def approach(assume: Sequence[int], limit: float) -> bool:
        nonlocal found, distance
        with suppress(Interrupted), deadline.limit(limit):
            with closing(space.improving([level], assume, "usc,oll,disjoint")) as better:
                for each in better:
                    if ((value := space.value(level, each)), each.cost) <= (distance, found.cost):
                        found, distance = each, value
            return True
        return False

    if distance == floor(level) or approach(held, seconds * 2 / 3):
        return found, True
    agreed = space.as_here({atom: space.chosen[atom] for atom in space.chosen.keys() - (space.true ^ found.true)})
    approach([*held, *agreed], seconds / 3)
    return found, False


def excluding(space: AnswerSpace, goal: Sequence[int], literals: Sequence[int]) -> list[int] | None:
    """A minimal part of the literals under which no answer set meets the goal, or None if one does under all."""
    found = space.variant.solve([*goal, *literals])
    if not isinstance(found, Core):
        return None
    core = list(filter(set(found.literals).__contains__, literals))
    return minimal(core, lambda some: space.variant.can_hold([*goal, *some]))
