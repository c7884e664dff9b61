"""Orders the values of a number for a search, and moves each number of a way as near to its own as works."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count, islice, product

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._variants.rewrites import TooLarge
from .inputs import Input, Values
from .nearest import allows, leaps, nearer
from .scan import Scanner, Setting
from .switching import Clock

PROBES = 32
"""How many values each round of a bisection tries."""


class Tightened(NamedTuple):
    """The values of a way, with what has been checked about its numbers."""

    values: Values
    unproven: frozenset[Input] = frozenset()
    """The numbers for which not every nearer value was tried."""
    until: Mapping[Input, int] = {}
    """For some numbers, the value up to which all work, in every combination."""


class NumberSearch:
    """Varies one number at a time, with the other edits as they are. No monotony is assumed: each value is tried."""

    def __init__(self, scanner: Scanner, clock: Clock) -> None:
        self._scanner, self._clock = scanner, clock

    def tightened(self, edits: Values, bounds: bool = True) -> Tightened:
        """With `bounds` it is also asked how far one number may go."""
        values, unproven = dict(edits), set[Input]()
        numbers = sorted([each for each in values if each.path], key=lambda each: each.size)
        waiting = list(numbers)
        while waiting:
            each = waiting.pop(0)
            old = values[each]
            values[each], sure = (self._of_constant if each.kind == "constant" else self._of_fact)(each, values)
            unproven = unproven - {each} if sure else unproven | {each}
            if values[each] != old:
                waiting += [other for other in numbers if other != each and other not in waiting]
        values = {each: value for each, value in values.items() if value != each.now}
        widest = [each for each in numbers if each in values and bounds][-1:]  # two ranges might fail together
        until = {each: self._until(each, values) for each in widest}
        return Tightened(values, frozenset(unproven), {each: end for each, end in until.items() if end is not None})

    def _of_fact(self, each: Input, values: Values) -> tuple[int, bool]:
        """The nearest value that works, and whether all nearer ones were tried. Many are tried in one grounding."""
        value = self._bisected(each, values)
        found, sure = self._first(each, values, nearer(each, value), abs(value - each.now), True)
        return value if found is None else found, sure

    def _of_constant(self, each: Input, values: Values) -> tuple[int, bool]:
        """The same for a constant. It leaves some of the budget for reporting what it has."""
        search = self._scanner.nearest(Setting({x: value for x, value in values.items() if x != each}), each)
        search.known |= {each.now: False} if len(values) == 1 else {}
        search.known[values[each]] = True
        search.works(values[each])
        with suppress(Interrupted), self._clock.share(3 / 4):
            search.approach(self._clock.pace(1 / 30))
        deadline.check()
        assert search.best is not None
        return search.best, next(search.open(), None) is None

    def _bisected(self, each: Input, values: Values) -> int:
        """A value that works, next to one that does not. It is the answer if success is monotone."""
        failing, working = each.now, values[each]
        wide = abs(working - failing) > PROBES * PROBES
        while wide and abs(working - failing) > 1:
            steps = [failing + (working - failing) * step // PROBES for step in range(1, PROBES)]
            probes = [value for value in dict.fromkeys(steps) if value not in (failing, working)]
            found, _ = self._first(each, values, [x for x in probes if allows(each, x)], PROBES, True)
            place = len(probes) if found is None else probes.index(found)
            failing, working = [failing, *probes, working][place : place + 2]
        return working

    def _until(self, each: Input, values: Values) -> int | None:
        further = beyond(each, values[each])
        failing, sure = None, False
        with suppress(Interrupted), self._clock.share(1 / 2):
            failing, sure = self._first(each, values, further, len(further), False)
        deadline.check()
        return None if not sure else (further.stop if failing is None else failing) - further.step

    def _first(
        self, each: Input, values: Values, order: Iterable[int], size: int, works: bool
    ) -> tuple[int | None, bool]:
        """The first value in the order that works, or that fails; and whether all before it were tried."""
        setting = Setting({other: value for other, value in values.items() if other != each})
        done, start = 0, time.monotonic()
        with suppress(TooLarge):
            for batch in self._scanner.scan(setting, [each], ([value] for value in order)):
                working = {world[each] for world in batch.working}
                for world in batch.tried:
                    if (world[each] in working) == works:
                        return world[each], True
                done += len(batch.tried)
                if done < size and not self._clock.is_worth(time.monotonic() - start, done / size, 1 / 30):
                    break
            else:
                return None, True
        return None, False


def spread(each: Input, landmarks: Iterable[int] = ()) -> Iterator[int]:
    """All its values, coarse to fine: the ends, its own, those beside a landmark, and then by halving.

    A constant starts near its own, since its largest value may take long to ground.
    """
    if not each.path:
        return iter([1 - each.now, each.now])
    ends = [end for values in each.ranges for end in (values[-1], values[0])]
    beside = [value for mark in landmarks for value in (mark, mark + 1, mark - 1) if allows(each, value)]
    first = dict.fromkeys([each.now, *leaps(each)] if each.kind == "constant" else [*ends, each.now, *beside])
    return chain(first, (value for value in _halving(each.ranges) if value not in first))


def _halving(ranges: Sequence[range]) -> Iterator[int]:
    for power in reversed(range(max(map(len, ranges), default=0).bit_length())):
        for values in ranges:
            yield from values[2**power :: 2 ** (power + 1)]


def beyond(each: Input, value: int) -> range:
    """The values after this one, away from its own, up to the end of its range."""
    values = next(values for values in each.ranges if value in values)
    return range(value + 1, values.stop) if value > each.now else range(value - 1, values.start - 1, -1)


def combinations(orders: Sequence[Iterator[int]]) -> Iterator[tuple[int, ...]]:
    """Every way to take one value of each order. Those of early values come first."""
    taken: list[list[int]] = [[] for _ in orders]
    if not orders:
        yield ()
    for _ in count():
        sizes = sum(map(len, taken))
        for place, order in enumerate(orders):
            for value in islice(order, 1):
                yield from product(*taken[:place], [value], *taken[place + 1 :])
                taken[place].append(value)
        if sizes == sum(map(len, taken)):
            return
