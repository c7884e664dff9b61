"""An input in; its values out, in the order in which a search tries them. Ranges can be huge, so all is lazy."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice, product

from .inputs import Input


def allows(each: Input, value: int) -> bool:
    return value == each.now or any(value in values for values in each.ranges)


def spread(each: Input, landmarks: Iterable[int] = ()) -> Iterator[int]:
    """All its values, coarse to fine: the ends, its own, those beside a landmark, and then by halving."""
    if not each.path:
        return iter([1 - each.now, each.now])
    ends = [end for values in each.ranges for end in (values[-1], values[0])]
    beside = [value for mark in landmarks for value in (mark, mark + 1, mark - 1) if allows(each, value)]
    first = dict.fromkeys([*ends, each.now, *beside])
    return chain(first, (value for value in _halving(each.ranges) if value not in first))


def _halving(ranges: Sequence[range]) -> Iterator[int]:
    for power in reversed(range(max(map(len, ranges), default=0).bit_length())):
        for values in ranges:
            yield from values[2**power :: 2 ** (power + 1)]


def nearer(each: Input, value: int) -> Iterator[int]:
    """Its values that are nearer to its own than this one is, nearest first."""
    now, distance = each.now, abs(value - each.now)
    above = [range(max(values.start, now + 1), min(values.stop, now + distance)) for values in each.ranges]
    below = [range(min(values.stop, now) - 1, max(values.start - 1, now - distance), -1) for values in each.ranges]
    return chain([now], heapq.merge(*above, *below, key=lambda other: abs(other - now)))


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
