"""Tries edits, alone and up to three together, until the likeliest fixes are known.

Passing is cheap, since a constraint that never applies passes too. So a fix also pays for each statement that is idle
after it. Edits are combined where one of them brings the program nearer to what is wanted, or where both are likely.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import count, takewhile
from math import inf, log2

from ..._base import deadline
from ..._base.forked import Forked, Overran
from ..._base.records import NamedTuple
from ..._variants.solver import Undecided
from ..._variants.variant import Opaque
from ..edits import LARGE, PATIENCE, NearestValue, leaps
from .candidates import Candidate, Dial
from .slips import DROPPING
from .wants import Amendment, Want

MOST_EDITS = 3
DEAREST = DROPPING + 2
"""Edits that cost more, alone or together, are not tried."""
MARGIN = 2.0
"""After a fix is found, edits that cost so much more than its score are still tried."""
FURTHER = 150_000
"""After the first fix, the search goes on for trials of about so many atoms in all."""
PASSED_OVER, MOST_PASSED = 300_000, 64
"""The values that a dial's search has passed over get trials of about so many atoms in all, and at most so many."""

Edits = tuple[Candidate, ...]


class Confirmed(NamedTuple):
    """Edits after which the program does what is wanted."""

    score: float
    edits: Edits
    resizes: bool = False
    fails_with: int | None = None
    """If a dial was turned, the neighbouring value that was shown not to work."""
    disables: bool = False
    fails_until: int | None = None
    undecided: tuple[int, ...] = ()
    """These two are as in `Fix`."""


class FixSearch:
    """One search. If it is interrupted, `found` has what it has confirmed so far."""

    def __init__(
        self, want: Want, copy: Forked, missed: float, singles: Iterable[Candidate], dials: Iterable[Dial], ways: int
    ) -> None:
        """`copy` runs the want's trials, and `missed` is what it says of the program as it is."""
        self._size, self._copy, self._at_first, self._ways = want.size, copy, missed, ways
        self._source, self._singles = iter(singles), list[Candidate]()
        self._heap: list[tuple[float, int, Callable[[float], None]]] = []
        self._order = count()
        self._tried: set[frozenset[Candidate]] = set()
        self._turned: set[Dial] = set()
        self._left = FURTHER
        self.found: list[Confirmed] = []
        self.undecided: set[Candidate] = set()
        """The values of dials whose trials have not ended in a verdict."""
        self.trials = 0
        self._extend((), missed, 0, 0)
        for dial in dials:
            for side in dial.sides():
                search = NearestValue(side, partial(self._works, dial))
                search.known[dial.value] = False
                for value in leaps(side, self._size > LARGE):
                    self._push(dial.at(value).cost, partial(self._turn, dial, search, value, 1))

    def run(self) -> bool:
        """Whether every edit was tried that could be among the best fixes."""
        while self._heap and self._heap[0][0] <= self._horizon():
            if self._left < 0:
                return False
            deadline.check()
            rank, _, step = heapq.heappop(self._heap)
            step(rank)
        return True

    def _horizon(self) -> float:
        if not self.found:
            return inf
        best = self.found[0]
        cost, enough = _cost(best.edits), self.found[self._ways - 1 : self._ways]
        return min(
            [max(cost, 1) + MARGIN + 3 * best.disables + min(2, best.score - cost), *[each.score for each in enough]]
        )

    def _push(self, rank: float, step: Callable[[float], None]) -> None:
        heapq.heappush(self._heap, (rank, next(self._order), step))

    def _extend(self, edits: Edits, missed: float, base: float, index: int) -> None:
        """Put in line the trial of some edits with the next single one. `base` is added to that one's cost."""
        if index == len(self._singles) and (new := next(self._source, None)):
            self._singles.append(new)
        if index < len(self._singles) and (rank := base + self._singles[index].cost) <= DEAREST:

            def step(rank: float) -> None:
                self._extend(edits, missed, base, index + 1)
                if not any(self._singles[index].clashes(each) for each in edits):
                    self._try((*edits, self._singles[index]), missed, 1, rank)

            self._push(rank, step)

    def _try(self, edits: Edits, before: float, patience: int, rank: float) -> None:
        key = frozenset(edits)
        if (key in self._tried and patience == 1) or any(key.issuperset(each.edits) for each in self.found):
            return
        self._tried.add(key)
        missed = self._missed(edits, patience)
        if missed is None:
            self._push(rank + 1.5, partial(self._try, edits, before, PATIENCE * patience))
        elif not missed:
            self._keep(Confirmed(_cost(edits), edits))
        elif len(edits) < MOST_EDITS and missed < before:
            self._extend(edits, missed, max(_cost(edits), 0) * missed / self._at_first / 2, 0)
        elif len(edits) < MOST_EDITS and missed < inf:
            self._extend(edits, missed, max(_cost(edits), 0) + 3, 0)

    def _missed(self, edits: Edits, patience: int) -> float | None:
        self.trials += 1
        self._left -= bool(self.found) * self._size
        try:
            missed: float = self._copy.call("missed", amendment(edits), patience)
        except Undecided:
            return None
        except Overran:
            self._left -= bool(self.found) * 20 * self._size
            return inf
        return missed

    def _works(self, dial: Dial, value: int, patience: int) -> bool | None:
        self.undecided.add(edit := dial.at(value))
        missed = self._missed((edit,), PATIENCE * patience)
        if missed is None:
            raise Undecided
        self.undecided.remove(edit)
        return None if missed == inf else not missed

    def _turn(self, dial: Dial, search: NearestValue, value: int, patience: int, rank: float) -> None:
        """Try a value. If it works, go on to the nearest that does, and see whether that is the least of all."""
        if dial in self._turned:
            return
        if not search.works(value, patience):
            if value not in search.known:
                self._push(rank + 1, partial(self._turn, dial, search, value, PATIENCE * patience))
            return
        self._turned.add(dial)
        lowest, most = dial.value, min(PASSED_OVER // self._size, MOST_PASSED)
        trials = count()
        try:
            search.approach(lambda _: next(trials) < most, insists=False)
            if value > dial.value and lowest <= most and next(search.open(), None) is None:
                with suppress(Undecided):
                    while lowest > 0 and self._works(dial, lowest - 1, 1) is False:
                        lowest -= 1
        finally:
            self._keep(_turned(dial, search, lowest))

    def _keep(self, found: Confirmed) -> None:
        """Add what its idle statements cost. Correct programs have a few too, so each further one costs less."""
        self._left -= 3 * self._size
        try:
            with suppress(Overran, Opaque):
                idle = self._copy.call("idle", amendment(found.edits))
                disables = any(
                    idle.get(statement.place[:2]) == 1 for each in found.edits for statement, _ in each.spans
                )
                found = found._replace(
                    score=found.score + 2 * log2(1 + sum(idle.values())) + 3 * disables, disables=disables
                )
        finally:
            others = [each for each in self.found if not set(each.edits).issuperset(found.edits)]
            self.found = sorted([*others, found], key=lambda each: each.score)


def _turned(dial: Dial, search: NearestValue, lowest: int) -> Confirmed:
    """The best value, with what is known of the others. Those from `lowest` to the dial's own fail too."""
    assert search.best is not None
    edit, step = dial.at(search.best), 1 if search.best > dial.value else -1
    nearer = range(search.best - step, dial.value - step, -step)
    failing = list(takewhile(lambda value: search.known.get(value) is False, nearer))
    found = Confirmed(edit.cost, (edit,), True, failing[0] if failing else None)
    if len(failing) == len(nearer):
        return found._replace(fails_until=lowest)
    undecided = tuple(sorted([next(search.open()), nearer[len(failing)]]))
    return found._replace(fails_until=failing[-1] if failing else None, undecided=undecided)


def _cost(edits: Edits) -> float:
    """An edit that takes much oddness away costs less than nothing. That is no reason to add it to others."""
    return sum(max(each.cost, 0.5) for each in edits) if edits[1:] else edits[0].cost


def amendment(edits: Edits) -> Amendment:
    patches = [patch for each in edits for patch in each.patches]
    return Amendment(patches, {name: value for each in edits for name, value in each.constants})
