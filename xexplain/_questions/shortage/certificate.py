"""Adds up linear bounds to a contradiction. A linear programme proposes how often to take each, and integers decide."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import gcd, inf, lcm

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._variants.circuit import Circuit
from ..._variants.subsets import SubsetTest, shrink
from .bounds import Bound, Bounds, Sources

SHRINKING_SECONDS = 2.0
"""How long demands are dropped from a shortage. Each takes a call, which is slow in a month's roster."""
TOLERANCE = 1e-9
_SETTINGS: dict[str, int | str] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_iteration_limit": 500,
}
"""The library returns after so many iterations, so that the deadline is seen."""

Multiples = Mapping[int, int]
"""How often each bound is taken, by its index."""


class Summand(NamedTuple):
    """One bound of a certificate."""

    least: int
    """What it needs, or if negative what it allows."""
    times: int
    sources: Sources
    atoms: Sequence[int]
    """The chosen atoms that a demand counts."""


class Certificate(NamedTuple):
    """Bounds whose sum shows that more is needed than is available."""

    needed: int
    available: int
    terms: Sequence[Summand]
    in_all: int
    """What is needed together with the other demands that draw on the same limits."""
    weighted: bool
    """Whether some atom counts as more than one."""
    minimal: bool
    """Whether no demand can be left out."""


def certificate_of(circuit: Circuit, assumed: Iterable[int]) -> Certificate | None:
    """A shortage among some assumed literals, if one is found. It prefers the demands that have the fewest options."""
    bounds = Bounds(circuit, assumed)
    rows, possible = bounds.rows, _possible(bounds.rows)
    if _is_plain(rows) or not _is_tight(rows, possible):
        return None
    demands = [index for index, row in enumerate(rows) if row.least > 0]
    programme = _Programme(rows, demands)
    if programme.short_among(demands) is None or not _totals(rows, programme.best)[1]:
        return None
    first = programme.best
    demands.sort(key=lambda at: (len(possible.intersection(rows[at].weights)), -first.get(at, 0) * rows[at].least))
    with deadline.limit(SHRINKING_SECONDS):
        minimal = shrink(demands, SubsetTest(programme.short_among)).minimal
    taken = _without_idle_links(rows, programme.best)
    needed, available = _totals(rows, taken)
    if not 0 < available < needed or _is_a_chain([rows[each] for each in taken]):
        return None
    counted = {wire for each in taken for wire, weight in rows[each].weights.items() if weight > 0}
    terms, weighted = [], False
    for row, times in [(rows[each], times) for each, times in taken.items()]:
        atoms = circuit.free_below(row.weights, False) if row.least > 0 else ()
        terms.append(Summand(row.least, times, bounds.sources(row, counted), atoms))
        weighted |= row.least > 0 and times * max(row.weights.values()) > 1
    return Certificate(needed, available, terms, needed + _further(rows, taken, demands), weighted, minimal)


def _balance(rows: Sequence[Bound], taken: Multiples) -> Counter[int]:
    """The weight of each wire in the sum of the bounds."""
    balance: Counter[int] = Counter()
    for index, times in taken.items():
        for wire, weight in rows[index].weights.items():
            balance[wire] += times * weight
    return balance


def _totals(rows: Sequence[Bound], taken: Multiples) -> tuple[int, int]:
    """What the bounds need, and what they make available. A wire that no limit covers is available once."""
    amounts = [times * rows[index].least for index, times in taken.items()]
    uncovered = sum(weight for weight in _balance(rows, taken).values() if weight > 0)
    return sum(each for each in amounts if each > 0), uncovered - sum(each for each in amounts if each < 0)


def _without_idle_links(rows: Sequence[Bound], taken: Multiples) -> Multiples:
    """The programme may take a link for nothing, since a link costs nothing."""
    balance, kept = _balance(rows, taken), dict(taken)
    for index in [each for each in reversed(kept) if not rows[each].least]:
        after = {wire: balance[wire] - kept[index] * weight for wire, weight in rows[index].weights.items()}
        if all(weight <= max(balance[wire], 0) for wire, weight in after.items()):
            dict.update(balance, after)
            del kept[index]
    return kept


def _further(rows: Sequence[Bound], taken: Multiples, demands: Iterable[int]) -> int:
    """What other demands need of the wires that the limits cover as well."""
    balance, total = _balance(rows, taken), 0
    for row in [rows[each] for each in demands if each not in taken]:
        if (times := min(-balance[wire] // weight for wire, weight in row.weights.items())) > 0:
            balance.update({wire: times * weight for wire, weight in row.weights.items()})
            total += times * row.least
    return total


def _is_plain(rows: Sequence[Bound]) -> bool:
    """Whether counting would add nothing, as for two atoms that are required and exclude each other."""
    demanded = [wire for row in rows if row.least > 0 for wire in row.weights]
    return len(demanded) <= 2 and all(abs(weight) == 1 for row in rows for weight in row.weights.values())


def _is_a_chain(rows: Sequence[Bound]) -> bool:
    """Whether it follows a demand or two through derived atoms, as the goal of a plan. Steps tell that better."""
    links = [row for row in rows if not row.least and max(row.weights.values()) > 0]
    return bool(links) and sum(row.least for row in rows if row.least > 0) <= 2


def _possible(rows: Sequence[Bound]) -> set[int]:
    """The wires that no link rules out."""
    possible, size = {wire for row in rows for wire in row.weights}, -1
    while size != len(possible):
        deadline.check()
        size = len(possible)
        for row in reversed(rows):
            if not row.least and not any(weight > 0 and wire in possible for wire, weight in row.weights.items()):
                possible.difference_update(row.weights)
    return possible


def _is_tight(rows: Sequence[Bound], possible: set[int]) -> bool:
    """Whether it is worth loading the library: each demand has options, and to spread them evenly breaks a limit."""
    share = dict.fromkeys(possible, 0.0)

    def lack(row: Bound) -> float:
        return row.least - sum([weight * share.get(wire, 0) for wire, weight in row.weights.items()])

    for row in sorted(rows, key=lambda row: row.least <= 0):
        options = {wire: weight for wire, weight in row.weights.items() if weight > 0 and wire in possible}
        if row.least > 0 and not options:
            return False
        if options and (more := lack(row) / sum(options.values())) > 0:
            share.update({wire: min(share[wire] + more, 1) for wire in options})
    return any(row.least not in (0, 1) for row in rows) and any(lack(row) > TOLERANCE for row in rows)


class _Programme:
    """Asks which part of all demands can be met by fractions of atoms. The dual solution says why it is not more."""

    def __init__(self, rows: Sequence[Bound], demands: Iterable[int]) -> None:
        import highspy

        self._rows, self._demands = rows, set(demands)
        self._active = set(self._demands)
        self.best: Multiples = {}
        """The latest shortage."""
        wires = dict.fromkeys([0, *[wire for row in rows for wire in row.weights]])  # 0 is the part that is met
        columns, size = {wire: index for index, wire in enumerate(wires)}, len(wires)
        entries = [{**row.weights, 0: -row.least} if row.least > 0 else row.weights for row in rows]
        self._highs = highs = highspy.Highs()
        self._unfinished = highspy.HighsModelStatus.kIterationLimit
        for option, value in _SETTINGS.items():
            highs.setOptionValue(option, value)
        highs.addVars(size, [0] * size, [1] * size)
        highs.changeColCost(0, -1)
        starts = [0, *accumulate(map(len, entries))]
        highs.addRows(
            len(rows),
            [min(row.least, 0) for row in rows],
            [inf] * len(rows),
            starts.pop(),
            starts,
            [columns[wire] for each in entries for wire in each],
            [weight for each in entries for weight in each.values()],
        )

    def short_among(self, demands: Sequence[int]) -> Collection[int] | None:
        """The demands, if they have a shortage, which is then `best`."""
        active, highs = set(demands), self._highs
        if self.best and self._demands.intersection(self.best) <= active:
            return demands
        for index in active ^ self._active:
            highs.changeRowBounds(index, 0 if index in active else -inf, inf)
        self._active = active
        while True:
            deadline.check()
            highs.run()
            if highs.getModelStatus() != self._unfinished:
                break
        if highs.getObjectiveValue() < TOLERANCE - 1:
            return None
        duals = enumerate(highs.getSolution().row_dual)
        taken = _whole({at: dual for at, dual in duals if at in active or at not in self._demands})
        needed, available = _totals(self._rows, taken)
        if needed <= available:
            return None
        self.best = taken
        return demands


def _whole(duals: Mapping[int, float]) -> Multiples:
    """The smallest positive integers that are about in the proportion of the positive duals."""
    most = max(duals.values(), default=0)
    positive = {index: dual for index, dual in duals.items() if dual > max(most * TOLERANCE, 0)}
    least = min(positive.values(), default=1)
    ratios = {index: Fraction(dual / least).limit_denominator(100_000) for index, dual in positive.items()}
    scale = Fraction(lcm(*[x.denominator for x in ratios.values()]), gcd(*[x.numerator for x in ratios.values()]) or 1)
    return {index: int(ratio * scale) for index, ratio in ratios.items()}
