"""Finds all the values that work for the numbers of a way, and cuts them into ranges that work in every combination."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import product
from math import prod

from .inputs import Input, Values
from .numbers import Tightened
from .scan import Scanner, Setting
from .switching import Clock

MOST_COMBINATIONS = 1_000_000
"""No table of outcomes has more entries, and no number more values, whatever the budget is."""
FEW_COMBINATIONS = 500
"""So many are tried sooner than the values that are alike can be found."""

Run = tuple[range, int]
"""Adjacent values, going away from the present one, and a value that has the same effect as each of them."""


def stretches(values: Values, scanner: Scanner, clock: Clock) -> Iterator[Tightened] | None:
    """Ways that together have each working combination for the numbers among these edits, the nearest first.

    None if there are too many to try.
    """
    numbers = sorted([each for each in values if each.path], key=lambda each: each.size)
    if any(each.size > MOST_COMBINATIONS for each in numbers):
        return None
    runs = [_runs(each, {}) for each in numbers]
    for place, each in enumerate(numbers):
        if scanner.editor.minds_costs or (len(numbers) > 1 and prod(map(len, runs)) > FEW_COMBINATIONS):
            runs[place] = _runs(each, _alike(each, values, scanner, clock))
    samples = [list(dict.fromkeys(sample for _, sample in own)) for own in runs]
    total, done, start = prod(map(len, samples)), 0, time.monotonic()
    if max(total, prod(map(len, runs))) > MOST_COMBINATIONS:
        return None
    setting = Setting({each: value for each, value in values.items() if not each.path})
    working: set[tuple[int, ...]] = set()
    for batch in scanner.scan(setting, numbers, product(*samples)):
        working.update(tuple(world.values()) for world in batch.working)
        done += len(batch.tried)
        if done < total and not clock.is_worth(time.monotonic() - start, done / total, 1 / 30):
            return None
    cells = [cell for cell in product(*map(range, map(len, runs))) if _sample(cell, runs) in working]
    return (
        Tightened({**values, **dict(zip(numbers, near))}, until=dict(zip(numbers, far)))
        for near, far in _boxes(cells, runs, numbers)
    )


def _sample(cell: Sequence[int], runs: Sequence[Sequence[Run]]) -> tuple[int, ...]:
    return tuple(own[at][1] for own, at in zip(runs, cell))


def _others(each: Input) -> Iterator[int]:
    """Its values above its own, upwards, and then those below it, downwards."""
    now = each.now
    for values in each.ranges:
        yield from range(max(values.start, now + 1), values.stop)
    for values in reversed(each.ranges):
        yield from range(min(values.stop, now) - 1, values.start - 1, -1)


def _runs(each: Input, alike: Mapping[int, int]) -> list[Run]:
    runs: list[Run] = []
    now = each.now
    for value in _others(each):
        step, sample = 1 if value > now else -1, alike.get(value, value)
        start = runs.pop()[0].start if runs and runs[-1][1] == sample and runs[-1][0].stop == value else value
        runs.append((range(start, value + step, step), sample))
    return runs


def _alike(each: Input, values: Values, scanner: Scanner, clock: Clock) -> dict[int, int]:
    """For some of its values, the first that has the same effect whatever the way's other numbers are."""
    alike: dict[int, int] = {}
    firsts: dict[Hashable, int] = {}
    start = time.monotonic()
    for batch in scanner.effects(each, values, _others(each)):
        alike |= {value: firsts.setdefault(effect, value) for value, effect in batch.items()}
        all_differ = len(firsts) == len(alike)
        if all_differ or not clock.is_worth(time.monotonic() - start, len(alike) / each.size, 1 / 30):
            break
    return alike


def _boxes(
    cells: Sequence[tuple[int, ...]], runs: Sequence[Sequence[Run]], numbers: Sequence[Input]
) -> Iterator[tuple[list[int], list[int]]]:
    """Cover the cells, which have the place of a run for each number. Yields each box's near and far corner."""
    working, covered = set(cells), set[tuple[int, ...]]()
    present = [each.now for each in numbers]

    def distances(cell: Sequence[int]) -> list[int]:
        return [abs(own[at][0].start - now) for own, at, now in zip(runs, cell, present)]

    for cell in sorted(cells, key=distances):
        if cell in covered:
            continue
        box = [range(at, at + 1) for at in cell]
        for place, own in enumerate(runs):
            for at in range(cell[place] + 1, len(own)):
                face = product(*box[:place], [at], *box[place + 1 :])
                if own[at - 1][0].stop != own[at][0].start or not working.issuperset(face):
                    break
                box[place] = range(cell[place], at + 1)
        covered.update(product(*box))
        yield [own[at][0][0] for own, at in zip(runs, cell)], [own[at[-1]][0][-1] for own, at in zip(runs, box)]
