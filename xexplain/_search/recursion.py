"""Recursive aggregates and conditional literals: which of their elements a step needs as premises.

An element is recursive if it has an atom in the head's component. A step takes all the other elements, and a
minimal sufficient set of these: one such that every set between it and all true elements satisfies the aggregate.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import product

from .._base.components import components
from .._base.records import NamedTuple
from .._semantics.aggregates import addend, order, value_of, weight
from .._semantics.terms import related
from .._trace.support import Bag, Key, Support, SupportMap


class Slack(NamedTuple):
    """Tuples that the aggregate can do without: it holds whichever of them are left out."""

    bag: Bag
    low: int
    high: int
    sums: frozenset[int] | None
    """Every value that the sum can take. Only `!=` needs more than the least and the greatest."""
    spared: frozenset[str] = frozenset()
    """The tuples left out so far, which only `#min` and `#max` need."""

    @classmethod
    def of(cls, bag: Bag) -> Slack:
        total = 0 if bag.function in ("#min", "#max") else int(value_of(bag.function, [m.terms for m in bag.members]))
        exact = any(operator == "!=" for operator, _ in bag.guards)
        return cls(bag, total, total, frozenset([total]) if exact else None)

    def without(self, tuples: Iterable[str]) -> Slack | None:
        bag, low, high, sums, spared = self
        if bag.function == "all":
            return None if any(True for _ in tuples) else self
        values: Iterable[str]
        if bag.function in ("#min", "#max"):
            spared = spared.union(tuples)
            worst = value_of(bag.function, [member.terms for member in bag.members if member.terms not in spared])
            pick = min if bag.function == "#min" else max
            values = [worst, *[pick(worst, weight(terms), key=order) for terms in spared if terms]]
        else:
            for amount in [addend(bag.function, terms) for terms in tuples]:
                low, high = low - max(amount, 0), high - min(amount, 0)
                sums = sums and sums.union([value - amount for value in sums])
            values = map(str, sums or (low, high))
        holds = all(related(value, *guard) for value in values for guard in bag.guards)
        return Slack(bag, low, high, sums, spared) if holds else None


class Threshold(NamedTuple):
    """An aggregate's tuples that only recursive elements give, each with the atoms of those elements."""

    bag: Bag
    options: Mapping[str, Sequence[Sequence[str]]]

    def met_by(self, proved: Container[str]) -> list[str] | None:
        """The atoms of a minimal sufficient set among the proved elements, if they suffice."""
        ready = {
            terms: next((atoms for atoms in options if all(atom in proved for atom in atoms)), None)
            for terms, options in self.options.items()
        }
        slack = Slack.of(self.bag).without([terms for terms, atoms in ready.items() if atoms is None])
        if slack is None:
            return None
        kept: list[str] = []
        for terms, atoms in reversed(ready.items()):
            if atoms is not None:
                looser = slack.without([terms])
                slack = looser or slack
                kept += () if looser else atoms
        return kept

    def minimal_sets(self) -> Iterator[list[str]]:
        """The atoms of each minimal sufficient set."""
        tuples = list(self.options)
        stack: list[tuple[int, Slack, tuple[str, ...]]] = [(0, Slack.of(self.bag), ())]
        while stack:
            at, slack, kept = stack.pop()
            if slack.without(tuples[at:]) is None:
                stack.append((at + 1, slack, (*kept, tuples[at])))
                if looser := slack.without([tuples[at]]):
                    stack.append((at + 1, looser, kept))
            elif not any(slack.without([*tuples[at:], terms]) for terms in kept):
                for elements in product(*[self.options[terms] for terms in kept]):
                    yield [atom for atoms in elements for atom in atoms]


class Recursive(NamedTuple):
    """A support whose premises are the required ones, and enough to meet each threshold."""

    support: Support
    required: Sequence[str]
    thresholds: Sequence[Threshold]

    def narrowed(self, extra: Iterable[str]) -> Support:
        kept = {*self.required, *extra}
        return self.support._replace(premises=[atom for atom in self.support.premises if atom in kept])

    def met_by(self, proved: Container[str]) -> Support | None:
        if self.support.circular is not None:
            return self.support
        found = [threshold.met_by(proved) for threshold in self.thresholds]
        return None if None in found else self.narrowed([atom for atoms in found for atom in atoms or ()])

    def alternatives(self, start: int = 0) -> Iterator[Support]:
        """One support for each choice of minimal sets. Some may have equal premises."""
        if self.support.circular is not None:
            yield self.support
        elif start == len(self.thresholds):
            yield self.narrowed(())
        else:
            for atoms in self.thresholds[start].minimal_sets():
                yield from self._replace(required=[*self.required, *atoms]).alternatives(start + 1)

    def as_circular(self) -> Recursive:
        late = [atom for atom in self.support.premises if atom not in self.required]
        return Recursive(self.support._replace(circular=late), self.required, ())


def divided(candidates: Sequence[Support], atoms: Sequence[str], supports: SupportMap) -> dict[Key, Recursive]:
    """Those of some supports of the atoms that have a recursive element, by their keys."""
    inner = {atom: below for atom in atoms if (below := [p for each in supports[atom] for p in each.waits])}
    heads = [support.head for support in candidates if support.head in inner]
    component_of = {
        atom: members
        for component in components(heads, lambda atom: filter(inner.__contains__, inner[atom]))
        if len(component) > 1 or component[0] in inner[component[0]]
        for members in [set(component)]
        for atom in component
    }
    found = [_divide(support, component_of[support.head]) for support in candidates if support.head in component_of]
    return {each.support.key: each for each in found if each}


def _divide(support: Support, component: set[str]) -> Recursive | None:
    required = list(support.premises[: support.direct])
    thresholds = []
    for bag in [each for each in support.bags if each.gives_premises]:
        outside = [member for member in bag.members if component.isdisjoint(member.atoms)]
        required += [atom for member in outside for atom in member.atoms]
        if len(outside) < len(bag.members):
            given = {member.terms for member in outside}
            options: dict[str, list[Sequence[str]]] = {}
            for member in bag.members:
                if member.terms not in given:
                    options.setdefault(member.terms, []).append(member.core)
            thresholds.append(Threshold(bag, options))
    return Recursive(support, required, thresholds) if thresholds else None
