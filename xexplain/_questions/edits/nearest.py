"""Finds the working value of a constant that is nearest to its own. `--how`, `--repairs` and `--fix` all search here.

Each value takes a grounding, and those at the border between failure and success are the hardest to solve. So the
search leaps to a generous value, halves its way back, and then tries what it has passed over, since success need not be
monotone.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain

from ..._variants.solver import Undecided
from .inputs import Input

PATIENCE = 8
"""A trial that is not decided at once is put off, and comes again with so many times the effort."""

GoesOn = Callable[[float], bool]
"""Whether to go on with a scan, of which some fraction is done."""


class NearestValue:
    """One search. If it is interrupted, `best` and `known` have what it has shown so far."""

    def __init__(self, number: Input, test: Callable[[int, int], bool | None]) -> None:
        """`test` takes a value and some patience. It raises `Undecided` if more might help, and else gives None."""
        self._number, self._test = number, test
        self.known: dict[int, bool | None] = {}
        """For each value that needs no further trial, whether it works."""
        self.best: int | None = None
        self._patience: dict[int, int] = {}

    def works(self, value: int, patience: int = 1) -> bool | None:
        """Whether one value does, or None if that stays open."""
        if value not in self.known and patience > self._patience.get(value, 0):
            self._patience[value] = patience
            with suppress(Undecided):
                self.known[value] = self._test(value, patience)
        if self.known.get(value) and (self.best is None or self._distance(value) < self._distance(self.best)):
            self.best = value
        return self.known.get(value)

    def find(self, leaps: Iterable[int], goes_on: GoesOn) -> None:
        """Look for any value that works: first among the leaps, and then everywhere."""
        values = list(leaps)
        if not any(self.works(value, patience) for patience in (1, PATIENCE) for value in values):
            self._scan(goes_on)

    def approach(self, goes_on: GoesOn, insists: bool = True) -> None:
        """From a value that works, go to the nearest one. A value that stays open is passed on its far side."""
        assert self.best is not None
        now = self._number.now
        failing = [x for x, works in self.known.items() if not works and (x - now) * (self.best - x) > 0]
        short = max([now, *failing], key=self._distance)
        while abs(self.best - short) > 1:
            middle = (self.best + short) // 2
            if not (allows(self._number, middle) and self.works(middle)):
                short = middle
        self._scan(goes_on, insists)

    def open(self) -> Iterator[int]:
        """The values that are nearer than the best and were not shown to fail, nearest first."""
        return (value for value in nearer(self._number, self.best) if self.known.get(value) is not False)

    def _scan(self, goes_on: GoesOn, insists: bool = True) -> None:
        """Try all values that could be better. If it `insists`, those that are put off come again, for longer."""
        size = self._number.size
        total, patience = size if self.best is None else min(size, 2 * self._distance(self.best)), 1
        while (insists or patience == 1) and any(value not in self.known for value in self.open()):
            for value in self.open():
                if value not in self.known and not goes_on(min(max(len(self.known), 1) / total, 1)):
                    return
                if self.works(value, patience):
                    break
            patience *= PATIENCE

    def _distance(self, value: int) -> int:
        return abs(value - self._number.now)


def leaps(number: Input, is_large: bool = False) -> list[int]:
    """Values that lie ever further from its own, first above and then below. A large program takes no small steps."""
    now, ends = number.now, [end for values in number.ranges for end in (values[0], values[-1])]
    steps = [*[1, 2] * (not is_large), abs(now) + 2, *[(3 * abs(now) + 8) * 4**power for power in range(16)]]
    values = {*[now + step for step in steps], *[now - step for step in steps], now // 2, *ends} - {now, now + is_large}
    return sorted([x for x in values if allows(number, x)], key=lambda value: (value < now, abs(value - now)))


def allows(each: Input, value: int) -> bool:
    return value == each.now or any(value in values for values in each.ranges)


def nearer(each: Input, value: int | None) -> Iterator[int]:
    """Its values that are nearer to its own than this one is, or else all of them, nearest first."""
    now = each.now
    distance = 2**33 if value is None else abs(value - now)
    above = [range(max(values.start, now + 1), min(values.stop, now + distance)) for values in each.ranges]
    below = [range(min(values.stop, now) - 1, max(values.start - 1, now - distance), -1) for values in each.ranges]
    return chain([now] * bool(distance), heapq.merge(*above, *below, key=lambda other: abs(other - now)))
