"""Searches the edits of the inputs for an instance that tells two versions apart, with the fewest edits.

Most inputs get a switch in both versions, which is observed, so that one search covers all their values. Constants,
and inputs that would make the grounding explode, are tried value by value.
"""

from __future__ import annotations

import re
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from math import prod

from ..._base import deadline
from ..._base.terms import signature
from ..._errors import Interrupted
from ..._findings.patch import Patch
from ..._findings.versions import CostGap
from ..._program.patching import patched_state
from ..._read.syntax import atoms_of, derived
from ..._semantics.predicates import Predicates
from ..._variants.drafts import Draft
from ..._variants.rewrites import Bounded, TooLarge
from ..._variants.variant import Rewrite, Variant
from ..context import Context, why_stopped
from ..edits import (
    ADDED,
    Input,
    StatedFacts,
    assigned_sums,
    constants_after,
    externals,
    fact_patches,
    facts_after,
    leaps,
    may_move,
    with_argument,
)
from .search import VersionPair

MOST_VALUES = 1000
MOST_SUMMED, SMALL_SUM = 12, 1000
MOST_RULES = 400_000
"""A fact gets switches if it has at most so many values, all that go into `T = #sum {...}` have at most so many
together or only small numbers, and the ground program stays within so many rules."""

Values = Mapping[Input, int]


def edited(draft: Draft, context: Context, values: Values, switched: Sequence[Input] = ()) -> Draft:
    """A version with some inputs changed, and without those that are to get switches. `context` is its own."""
    state, own, constants = context.state, externals(context.state), constants_after(values)
    values = {each: value for each, value in values.items() if each.kind != "constant"}
    assigned = {own[each.atom]: bool(value) for each, value in values.items() if each.atom in own and not each.path}
    stated = {each._replace(kind="fact"): value for each, value in values.items() if each.atom not in own or each.path}
    names = {signature(each.atom)[0] for each in (*stated, *switched)}
    facts = before = StatedFacts(state.rules.groundings, state.rules.functions.results, names)
    if constants:
        facts = before.under(patched_state(state, (), constants).rules)
        stated = {x: value for x, value in stated.items() if x._replace(true=x.atom in before.places).applies(facts)}
    after = facts_after(stated) | {each.atom: None for each in switched}
    patches = fact_patches(facts, {atom: new for atom, new in after.items() if atom in facts.places})
    added = " ".join(f"{new}." for atom, new in after.items() if new and atom not in facts.places)
    freed = {own[each.atom]: None for each in switched if each.atom in own}
    patches.append(Patch(f"{ADDED}-against>", 0, 0, added))
    return draft._replace(constants=constants, patches=tuple(patches), externals={**assigned, **freed})


class _Switched(Rewrite):
    """`set(I,V)` gives the I-th input another value."""

    edits = True

    def __init__(self, inputs: Sequence[Input], free: Iterable[str]) -> None:
        self.inputs, self.free = inputs, set(free)

    def before(self, variant: Variant) -> Iterator[str]:
        set_, value = f"{variant.prefix}set", f"{variant.prefix}value"
        atoms: dict[str, tuple[str, list[str]]] = {}
        for at, each in enumerate(self.inputs):
            yield f"{{ {'; '.join(f'{set_}({at},{other})' for other in _others(each))} }} 1."
            yield f"{value}({at},V) :- {set_}({at},V). {value}({at},{each.now}) :- not {set_}({at},_)."
            head, body = atoms.get(each.atom, (each.atom, []))
            head = with_argument(head, each.path, f"V{at}") if each.path else head
            atoms[each.atom] = head, [*body, f"{value}({at},{f'V{at}' if each.path else 1})"]
        yield from (f"{head} :- {', '.join(body)}." for head, body in atoms.values() if head not in self.free)

    def after(self, variant: Variant) -> Iterator[str]:
        for at, each in enumerate(self.inputs):
            if each.atom in self.free:
                yield f":- {each.atom}, {variant.prefix}value({at},0)."
                yield f":- not {each.atom}, {variant.prefix}value({at},1)."


def _others(each: Input) -> Iterator[int]:
    return (value for value in chain(*each.ranges or [range(2)]) if value != each.now)


def _ends(each: Input) -> list[int]:
    if each.kind == "constant":
        return leaps(each)
    ends = (each.ranges[0][0], each.ranges[-1][-1]) if each.ranges else (0, 1)
    return [value for value in dict.fromkeys(ends) if value != each.now]


class InstanceSearch:
    """For versions that are the same as they stand. `run` leaves the best edits in `found`."""

    def __init__(self, context: Context, pair: VersionPair, drafts: Sequence[Draft], inputs: Sequence[Input]) -> None:
        self._context, self._pair, self._drafts = context, pair, drafts
        self._inputs = [each for each in inputs if each.size > 1]
        self.found: Values | None = None
        self.stopped: str | None = None
        """Why some edits were not tried, which are fewer than any that were found."""

    def run(self) -> None:
        try:
            with deadline.limit(self._context.budget):
                try:
                    self._search(self._switchable())
                except TooLarge:
                    deadline.check()
                    self._search([])
        except Interrupted as error:
            deadline.check()
            self.stopped = why_stopped(error)

    def _switchable(self) -> list[Input]:
        if any(each.state.rules.program.theory.states_objective for each in self._pair.contexts):
            return []  # the terms of `&minimize` cannot depend on a switch
        sizes = {each.atom: prod(x.size for x in self._inputs if x.atom == each.atom) for each in self._inputs}
        small = {atom for atom, size in sizes.items() if size <= MOST_VALUES}
        constants = {each.atom for each in self._inputs if each.kind == "constant"}
        for context in self._pair.contexts:
            rules = context.state.rules
            if constants:  # they come before grounding, and may decide which facts and externals there are
                own = externals(context.state)
                small = {atom for atom in small - constants if atom not in own and not may_move(atom, rules)}
            # Whether an atom is an external is settled by grounding, so an input that bears on one cannot be switched.
            declared = {
                p for each, _ in rules.statements() if each.kind == "external" for r in each.rules for p in derived(r)
            }
            uses = [
                p for each in declared for placed in rules.deriving(each) for x in placed.rule.body for p in atoms_of(x)
            ]
            deciding = Predicates(rules).below([each.signature for each in uses])
            small = {atom for atom in small if signature(atom) not in deciding}
            sums = assigned_sums([rule for each, _ in rules.statements() if "#sum" in each.code for rule in each.rules])
            summed = Predicates(rules).below([atom.signature for each in sums for atom in atoms_of(each)])
            feeding = [each for each in self._inputs if each.atom in small and signature(each.atom) in summed]
            numbers = [n for each in feeding for n in (*_others(each), *map(int, re.findall(r"\b[0-9]+", each.atom)))]
            if sum(each.size - 1 for each in feeding) > MOST_SUMMED and sum(map(abs, numbers)) > SMALL_SUM:
                small = {atom for atom in small if signature(atom) not in summed}
        return [each for each in self._inputs if each.atom in small]

    def _search(self, switched: Sequence[Input]) -> None:
        """The scanned inputs go first to the ends of their ranges, which is often enough, and then everywhere."""
        scanned, start = [each for each in self._inputs if each not in switched], time.monotonic()
        self._try({}, switched)
        seconds, budget = time.monotonic() - start, self._context.budget or float("inf")
        for everywhere, size in product((False, True), range(1, len(scanned) + 1)):
            for some in combinations(scanned, size) if size < self._most else ():
                if everywhere and self.found and seconds * prod(each.size for each in some) > budget:
                    self.stopped = "some ranges are too wide"
                    continue
                for values in _settings(some, everywhere):
                    if size >= self._most:
                        break
                    self._try(values, switched)

    @property
    def _most(self) -> int:
        return len(self.found) if self.found else len(self._inputs) + 1

    def _try(self, values: Values, switched: Sequence[Input]) -> None:
        """With some values, look for ever fewer switches that tell the versions apart."""
        deadline.check()
        old = self._pair
        contexts = [self._context.of(edited(*each, values, switched)) for each in zip(self._drafts, old.contexts)]

        def rewrites(context: Context) -> Sequence[Rewrite]:
            free = [str(atom) for atom, value in context.state.scenario.externals.items() if value is None]
            return (Bounded(MOST_RULES), _Switched(switched, free)) if switched else ()

        pair = VersionPair(contexts, old.patterns, rewrites, old.common)
        keys = {f"set({at},{value})": (each, value) for at, each in enumerate(switched) for value in _others(each)}
        for variant in pair.variants:
            variant.observed |= {
                f"#{key}": variant.domain.literal(variant.prefix + key) or -variant.true for key in keys
            }
        for variant, way in zip(pair.variants, pair.ways):
            flips = [(variant.observed[f"#{key}"], 1) for key in keys]
            while (most := self._most - len(values) - 1) >= 0:
                found = way.next(variant.at_most([flips], [most]), True)
                if found is None:
                    break
                atoms = found.atoms if isinstance(found, CostGap) else found
                self.found = {**values, **dict(keys[each[1:]] for each in atoms if each.startswith("#set"))}
        self.stopped = self.stopped or pair.unpriced


def _settings(inputs: Sequence[Input], everywhere: bool) -> Iterator[Values]:
    """Each way to change all these inputs: to the ends of their ranges, or else in any other way."""
    if not inputs:
        yield {}
        return
    first, *rest = inputs
    for value in _others(first) if everywhere else _ends(first):
        yield from ({first: value, **others} for others in _settings(rest, everywhere))
