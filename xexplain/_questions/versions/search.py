"""Finds an answer set that only one of two versions has, or has more cheaply, without listing them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import Signature, is_atom, signature
from ..._errors import InputError, Interrupted
from ..._findings.versions import CostGap
from ..._read.rules import named_predicate
from ..._read.syntax import Function, atoms_of
from ..._semantics.patterns import patterns_of, unknown
from ..._semantics.shown import showing, wrapped
from ..._variants.mirror import Mirrored
from ..._variants.solver import Solution, TooHeavy, Weights
from ..._variants.values import at_most_cost, least_cost, own_objective
from ..._variants.variant import Opaque, Rewrite
from ..context import Context, why_stopped

MOST_EVALUATED = 500_000
"""Once the evaluations of the other version have so many atoms together, further candidates are only ruled out."""
OTHER_TERMS = "", 0
"""Stands for the predicate of shown numbers, strings and tuples."""


class Apart(NamedTuple):
    """What a search has found. If it is all None, the versions are the same."""

    only_here: tuple[str, ...] | None = None
    only_there: tuple[str, ...] | None = None
    costs: CostGap | None = None
    stopped: str | None = None

    @property
    def same(self) -> bool | None:
        return False if self[:3] != (None, None, None) else None if self.stopped else True


class VersionPair:
    """Two grounded versions, with the atoms that are observed in both. `rewrites` gives each one's own."""

    def __init__(
        self,
        contexts: Sequence[Context],
        patterns: Sequence[str],
        rewrites: Callable[[Context], Sequence[Rewrite]] = lambda _: (),
        common: Collection[Signature] | None = None,
    ) -> None:
        """Raises `InputError` if there is nothing to observe, unless the `common` predicates are given."""
        self.contexts, self.patterns = contexts, patterns
        self.variants = here, there = [Mirrored(each.state, patterns, *rewrites(each)) for each in contexts]
        self.left_out: Collection[Signature] = ()
        self.common = self._common() if common is None else common
        for variant in () if patterns else self.variants:
            variant.observed = {text: it for text, it in variant.observed.items() if predicate_of(text) in self.common}
        ours, theirs = _aligned(here.levels, there.levels)
        self.ways = _OneWay(here, there, ours, theirs), _OneWay(there, here, theirs, ours)

    def _common(self) -> Collection[Signature]:
        for pattern in self.patterns:
            if all(hints := [unknown(pattern, each.state.no_atoms()) for each in self.contexts]):
                raise InputError(f"neither version has anything that matches '{pattern}': {hints[0]}")
        if self.patterns:
            return {each.atom.signature for pattern in self.patterns for each in patterns_of(pattern)}
        shown = [_shown(each) for each in self.variants]
        every = shown[0] | shown[1]
        ours, theirs = (
            own | {p for p in every if p[0] and showing(v.rules, p)} for own, v in zip(shown, self.variants)
        )
        if not ours & theirs:
            raise InputError("the two versions show no predicate in common: name what to compare with --on")
        self.left_out = (ours ^ theirs) - {OTHER_TERMS}
        return ours & theirs

    def apart(self, budget: float) -> Apart:
        """An answer set of each that the other lacks. Each direction has half the budget, and what the other leaves."""
        only: dict[int, tuple[str, ...] | None] = {}
        costs, stopped = None, None
        with deadline.limit(budget):
            for side, seconds in ((0, budget / 2), (1, 0), (0, 0)):
                try:
                    with deadline.limit(seconds):
                        while side not in only:
                            found = self.ways[side].next((), costs is None)
                            if isinstance(found, CostGap):
                                costs = CostGap(found.atoms, found.there, found.here) if side else found
                            else:
                                only[side] = found
                except Interrupted as error:
                    stopped = error
        deadline.check()
        note = why_stopped(stopped) if stopped and len(only) < 2 else self.unpriced
        return Apart(only.get(0), only.get(1), costs, note)

    @property
    def unpriced(self) -> str | None:
        return self.ways[0].unpriced or self.ways[1].unpriced


def predicate_of(term: str) -> Signature:
    return signature(term) if is_atom(term) else OTHER_TERMS


def _shown(variant: Mirrored) -> set[Signature]:
    """The predicates that a version shows, also if it has no atom of them for these facts."""
    rules = variant.rules
    hiding = [
        each for block in rules.blocks for each in block.statements if each.kind == "show" and not each.shows_term
    ]
    found = {*filter(None, [named_predicate(each.code) for each in hiding])} if hiding else set(rules.predicates)
    for placed in wrapped(rules):
        term = atoms_of(placed.rule.head)[0].arguments[0]
        named = isinstance(term, Function) and term.name and (term.name, len(term.arguments))
        found.add(named or (predicate_of(term) if isinstance(term, str) else OTHER_TERMS))
    return found.union(map(predicate_of, variant.observed))


def _aligned(one: dict[int, Weights], other: dict[int, Weights]) -> tuple[list[Weights], list[Weights]]:
    """The levels of two objectives, as clingo prints them. If one has fewer, their priorities say which it lacks."""
    if len(one) == len(other):
        return list(one.values()), list(other.values())
    priorities = sorted({*one, *other}, reverse=True)
    return [one.get(each, ()) for each in priorities], [other.get(each, ()) for each in priorities]


class _OneWay:
    """Looks for an answer set of ours that they lack. Each candidate that they do have improves their evaluation."""

    def __init__(self, ours: Mirrored, theirs: Mirrored, levels: list[Weights], their_levels: list[Weights]) -> None:
        self._ours, self._theirs, self._levels, self._their_levels = ours, theirs, levels, their_levels
        self._searching = ours.free()
        """While this is assumed, the candidates that they have are ruled out."""
        self._failing: list[tuple[int, int]] = []
        """For each evaluation, a literal that says that it fails, and one that it fails or costs more."""
        self._last: Solution | None = None
        self._by_theory = any(map(own_objective, (ours, theirs)))
        """Whether the theory solver's own objective is the highest level of the costs."""
        self.unpriced: str | None = None
        """Why the costs of some answer set could not be compared."""

    def next(self, assume: Sequence[int], costs: bool) -> tuple[str, ...] | CostGap | None:
        """The observed atoms of such an answer set, or with `costs` perhaps of one whose best costs differ."""
        ours, theirs = self._ours, self._theirs
        while True:
            if self._last or not self._failing:
                self._refine()
            failing = [each[costs] for each in self._failing]
            found = ours.solve([self._searching, *failing, *assume], ours.observed.values())
            if not isinstance(found, Solution):
                return None
            atoms = ours.seen(found)
            here, there = (list(dict.fromkeys(each.exactly(atoms).values())) for each in (ours, theirs))
            match = theirs.solve(there, filter(None, theirs.definitions))
            if not isinstance(match, Solution):
                return atoms
            if costs and (self._levels or self._by_theory):
                try:
                    cost = self._best(ours, self._levels, here)[0]
                    their_cost, match = self._best(theirs, self._their_levels, there)
                    if cost != their_cost:
                        return CostGap(atoms, cost, their_cost)
                except Opaque as error:
                    self.unpriced = str(error)
            ours.forbid([self._searching, *here])
            self._last = match

    def _refine(self) -> None:
        """First expect all atoms of the same name to agree, then only choices, and then copy their latest choices."""
        ours, theirs, done = self._ours, self._theirs, len(self._failing)
        if not theirs.evaluable or (done > 1 and done * len(theirs.definitions) > MOST_EVALUATED):
            return
        if done < 2:
            namesakes = ours.namesakes(theirs)
            fails, value = ours.evaluate(theirs, {} if done else namesakes, namesakes)
        else:
            fails, value = ours.evaluate(theirs, {}, dict.fromkeys(self._last.true if self._last else (), ours.true))
        either = ours.true
        with suppress(TooHeavy):
            either = ours.either([[fails], *self._dearer(value)]) if self._levels else fails
        self._failing.append((fails, either))
        self._last = None

    def _dearer(self, value: Callable[[int], int]) -> Iterator[list[int]]:
        """The conditions under which their evaluation costs more than our answer set."""
        above: list[int] = []
        for level, their_level in zip(self._levels, self._their_levels):
            sums: dict[int, int] = {}
            for literal, weight in (*[(value(each), w) for each, w in their_level], *[(each, -w) for each, w in level]):
                sums[literal] = sums.get(literal, 0) + weight
            if excess := [each for each in sums.items() if each[1] and each[0] != -self._ours.true]:
                no_dearer, cheaper = self._ours.at_most([excess, excess], [0, -1])
                yield [*above, -no_dearer]
                above.append(-cheaper)

    def _best(
        self, variant: Mirrored, levels: Sequence[Weights], assume: Sequence[int]
    ) -> tuple[tuple[int, ...], Solution]:
        """The least cost under some assumptions that can hold, and an answer set that has it."""
        own = least_cost(variant, assume)
        watched = {*filter(None, variant.definitions), *[literal for level in levels for literal, _ in level]}
        found = variant.best(list(filter(None, levels)), [*assume, *at_most_cost(variant, own)], watched)
        assert found
        true = set(found.true)
        cost = [sum(weight for literal, weight in level if literal in true) for level in levels]
        return (*[int(own or 0)] * self._by_theory, *cost), found
