"""A space of answer sets and a goal in; the cheapest answer set that meets the goal, and the nearest such, out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing, suppress

from ..._base import deadline, progress
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._variants.subsets import quickxplain
from ..._variants.variant import Undecided
from .space import Found, Space, TooHeavy, Weights, floor

_GLANCE = 1000
"""The solver's conflicts for a shortcut, which need not succeed."""


class Cheapest(NamedTuple):
    """The cheapest answer set that was found for a goal."""

    found: Found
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


def cheapest(space: Space, goal: Sequence[int], only_compare: bool = False) -> Cheapest | None:
    """None if no answer set meets the goal. If the search is stopped after that is known, the cheapest so far.

    With `only_compare` it ends as soon as it is known whether the goal costs more than the answer.
    """
    found, exceeded = _start(space, goal)
    if found is None:
        return None
    best, here = Cheapest(found, 0), space.cost

    def lower(objective: Sequence[Weights], least: int | None = None, most: int | None = None) -> None:
        nonlocal best
        held = [*goal, *space.at_most(space.levels, best.found.cost[: best.settled])]
        with closing(space.improving(objective, held, most=most)) as better:
            for found in better:
                best = best._replace(found=min(best.found, found, key=lambda each: each.cost))
                if found.cost[best.settled] == least or (only_compare and found.cost <= here):
                    break

    with suppress(Interrupted):
        try:
            for index, level in enumerate(space.levels):
                cost = best.found.cost
                if only_compare and (cost <= here or best.dearer_than(here)):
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


def _start(space: Space, goal: Sequence[int]) -> tuple[Found | None, set[int]]:
    """An answer set with the goal that is likely to be good, since a search from nothing may never get as far.

    It comes with the levels that must cost more than in the answer, unless a higher one does.
    """
    exceeded: set[int] = set()
    with suppress(Undecided, TooHeavy):
        if space.answer.optimal:  # as many levels as possible stay as cheap as they are, the highest first
            bounds = dict(enumerate(space.at_most(space.levels, space.cost)))
            while (found := space.solve([*goal, *bounds.values()], _GLANCE)) is None:
                blamed = [index for index, bound in bounds.items() if bound in space.core]
                if not blamed:
                    break
                exceeded.add(blamed[-1])
                del bounds[blamed[-1]]
            return found, exceeded
    with suppress(Undecided):
        kept = [literal for literal in space.choices if literal > 0]
        while (found := space.solve([*goal, *kept], _GLANCE)) is None and not space.core.isdisjoint(kept):
            kept = [literal for literal in kept if literal not in space.core]
        return found, exceeded
    return space.solve(goal), exceeded


def nearest_as_cheap(space: Space, goal: Sequence[int], found: Found, seconds: float) -> tuple[Found, bool]:
    """Of the answer sets with the goal that cost no more, one that changes the fewest chosen atoms, then atoms.

    It comes with whether that was proven in time.
    """
    chosen, every = space.chosen, space.variant.domain.literals
    try:
        held = [*goal, *space.at_most(space.levels, found.cost)]
    except TooHeavy:
        with suppress(Interrupted), deadline.limit(seconds):
            return list(space.improving([*space.levels, _changes(space, chosen), _changes(space, every)], goal))[
                -1
            ], True
        return found, False
    found, proven = nearest(space, held, found, chosen, seconds)
    if not proven:
        return found, False
    held += space.at_most([_changes(space, chosen)], [_distance(space, chosen)(found)])
    return nearest(space, held, found, every, seconds)


def nearest(
    space: Space, held: Sequence[int], found: Found, atoms: dict[Handle, int], seconds: float
) -> tuple[Found, bool]:
    """The answer set with the literals that changes the fewest of some atoms, and whether that was proven in time."""
    distance, changes = _distance(space, atoms), _changes(space, atoms)

    def approach(assume: Sequence[int], strategy: str, limit: float) -> bool:
        nonlocal found
        with suppress(Interrupted), deadline.limit(limit):
            with closing(space.improving([changes], assume, strategy)) as better:
                for each in better:
                    found = min(each, found, key=lambda other: (distance(other), other.cost))
            return True
        return False

    if not distance(found) or approach(held, "usc,oll,disjoint", seconds * 2 / 3):
        return found, True
    agreed = space.as_here({atom: space.chosen[atom] for atom in space.chosen.keys() - (space.true ^ found.true)})
    approach([*held, *agreed], "usc,oll,disjoint", seconds / 3)
    return found, False


def _changes(space: Space, atoms: dict[Handle, int]) -> Weights:
    return [(-literal, 1) for literal in space.as_here(atoms)]


def _distance(space: Space, atoms: dict[Handle, int]) -> Callable[[Found], int]:
    return lambda found: sum(atoms.get(atom, 0) > 0 for atom in space.true ^ found.true)


def excluding(space: Space, goal: Sequence[int], literals: Sequence[int]) -> list[int] | None:
    """A minimal part of the literals under which no answer set meets the goal, or None if one does under all."""
    if space.possible([*goal, *literals]):
        return None
    core = [each for each in literals if each in space.core]
    return quickxplain(core, lambda some: space.possible([*goal, *some]))
