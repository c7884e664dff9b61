"""Decides whether editing only some inputs can meet a goal, and if not, which others rule it out.

Most atoms are *switched*: one grounding leaves them to the solver. The other inputs are *scanned*, value by value:
numbers, constants, and atoms whose switches would make the grounding explode.
"""

from __future__ import annotations

import re
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from math import prod

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._variants.rewrites import TooLarge
from ..._variants.subsets import SubsetTest, minimal
from .inputs import Input, Values
from .nearest import leaps
from .numbers import combinations, spread
from .proposals import EditedProgram
from .scan import Scanner, Setting
from .switching import Clock, Switching

SAMPLES = 160
"""So many combinations are tried before any time goes into narrowing the ranges."""
MOST_VALUES = 30_000
"""A scan that is only a means to a shorter search has at most so many."""


class Refuted(NamedTuple):
    """A proof that no edits of some inputs meet the goal."""

    core: Sequence[Input]
    """The switched inputs that it takes to be as they are."""
    scanned: Sequence[Input] = ()
    omitted: frozenset[Input] = frozenset()
    """It covers all values of the scanned inputs one by one, and those of the omitted ones by abstraction."""


class Reach:
    """Decides for sets of inputs whether editing only those can meet the goal. Each outcome is remembered."""

    def __init__(self, scanner: Scanner, switching: Switching, clock: Clock) -> None:
        self._scanner, self._clock = scanner, clock
        self._switched, self._scanned, self._trial = switching.switched, switching.scanned, switching.trial
        self._trials = {frozenset[Input](): switching.trial}
        self._seconds, self._abstracts = switching.seconds, True
        self._reached: list[Values] = []
        self._refuted: dict[frozenset[Input], Refuted | None] = {}
        self.undecided: list[frozenset[Input]] = []
        """The sets whose values were too many to try."""

    def edits(self, free: Collection[Input]) -> Values | None:
        """Edits of some of these inputs that meet the goal. None if there are none, or none was found."""
        free = frozenset(free)
        known = next((each for each in self._reached if each.keys() <= free), None)
        if known is not None or free in self._refuted:
            return known
        try:
            found = self._decide(free)
        except TooLarge:
            found = None
        if found is None or isinstance(found, Refuted):
            self._refuted[free] = found
            self.undecided += [free] * (found is None)
            return None
        self._reached.append(found)
        return found

    def is_refuted(self, free: Collection[Input]) -> bool:
        return self.edits(free) is None and self._refuted[frozenset(free)] is not None

    def core(self, free: Collection[Input], rough: bool = False) -> set[Input]:
        """For a set without edits, inputs outside it of which every way has one. Unless `rough`, they are few."""
        proof = self._refuted[frozenset(free)]
        if proof is None:
            return {*self._switched, *self._scanned} - set(free)
        others = [each for each in self._scanned if each not in free]
        if not rough and prod(each.size for each in proof.scanned) <= MOST_VALUES:
            kept = [each for each in self._switched if each not in free]
            for more in [others] * (len(others) > 1) + [[each] for each in others]:
                if not proof.omitted.issuperset(more):
                    proof = self._refute(kept, proof.scanned, proof.omitted.union(more)) or proof
            if not proof.scanned:
                test = SubsetTest(partial(self._core_beside, proof.omitted), halves=False)
                proof = proof._replace(core=minimal(proof.core[::-1], test))
        return {*proof.core, *[each for each in others if each not in proof.omitted]}

    def _core_beside(self, omitted: frozenset[Input], kept: Sequence[Input]) -> Sequence[Input] | None:
        proof = self._refute(kept[::-1], (), omitted)
        return proof.core if proof else None

    def _decide(self, free: frozenset[Input]) -> Values | Refuted | None:
        kept = [each for each in self._switched if each not in free]
        inputs = [each for each in self._scanned if each in free]
        if not inputs:
            found = self._trial.solve(kept)
            return Refuted(found) if isinstance(found, list) else found
        if [each.kind for each in inputs] == ["constant"]:
            return self._turn(kept, inputs[0])
        if proof := self._refute(kept, (), frozenset(inputs)):
            return proof
        orders: dict[Input, Sequence[int]] = {}
        outcome = self._search(kept, inputs, orders, SAMPLES)
        for each in sorted(inputs, key=lambda each: each.size) if len(inputs) > 1 else ():
            others = frozenset(inputs) - {each}
            if outcome is None and 2 < each.size <= MOST_VALUES and self._can_omit(others):
                with suppress(TooLarge):
                    orders[each] = self._hopeful(each, Setting({}, self._switched, kept, others))
                    if not orders[each]:
                        return Refuted(kept, [each], others)
                    outcome = self._search(kept, inputs, orders, SAMPLES)
        return self._search(kept, inputs, orders) if outcome is None else outcome

    def _turn(self, kept: Sequence[Input], constant: Input) -> Values | Refuted | None:
        """Where one constant is all that is scanned, values that are hard to solve are put off."""
        if not isinstance(found := self._trial.solve(kept), list):
            return found
        setting = Setting({}, self._switched, kept)
        search = self._scanner.nearest(setting, constant)
        search.known[constant.now] = False
        search.find(leaps(constant, self._scanner.editor.is_large), self._clock.pace())
        if search.best is not None:
            flipped = self._scanner.solve(setting._replace(values={constant: search.best}))
            assert not isinstance(flipped, list)
            return {**flipped, constant: search.best}
        if next(search.open(), None) is not None:
            return None
        others = [setting._replace(values={constant: value}) for value in search.known if value != constant.now]
        core = set(found).union(*map(self._scanner.solve, others))
        return Refuted([each for each in kept if each in core], [constant])

    def _hopeful(self, each: Input, setting: Setting) -> list[int]:
        """The values of one input that are not ruled out whatever the others are."""
        batches = self._scanner.scan(setting, [each], self._rows([each], {}))
        return [world[each] for batch in batches for world in batch.working]

    def _search(
        self, kept: Sequence[Input], inputs: Sequence[Input], orders: dict[Input, Sequence[int]], most: int = 0
    ) -> Values | Refuted | None:
        """Try the combinations, coarse to fine: the `most` first, or else as many as are worth the time."""
        total = prod(len(orders[each]) if each in orders else each.size for each in inputs)
        setting, core, done, start = Setting({}, self._switched, kept), set[Input](), 0, time.monotonic()
        for batch in self._scanner.scan(setting, inputs, islice(self._rows(inputs, orders), most or None)):
            for world in batch.working:
                flipped = self._scanner.solve(setting._replace(values=world))
                if not isinstance(flipped, list):
                    return {**flipped, **{each: value for each, value in world.items() if value != each.now}}
            core.update(batch.core)
            done += len(batch.tried)
            if done < total and not self._clock.is_worth(time.monotonic() - start, done / total):
                break
        return Refuted([each for each in kept if orders or each in core], inputs) if done == total else None

    def _refute(self, kept: Sequence[Input], scanned: Sequence[Input], omitted: frozenset[Input]) -> Refuted | None:
        """A proof of this form, if there is one."""
        setting, core = Setting({}, self._switched, kept, omitted), set[Input]()
        if not self._can_omit(omitted):
            return None
        try:
            if not scanned:
                found = self._abstraction(setting).solve(kept)
                return Refuted(found, (), omitted) if isinstance(found, list) else None
            for batch in self._scanner.scan(setting, scanned, self._rows(scanned, {})):
                if batch.working:
                    return None
                core.update(batch.core)
        except TooLarge:
            return None
        return Refuted([each for each in kept if each in core], scanned, omitted)

    def _abstraction(self, setting: Setting) -> EditedProgram:
        """The last few are kept. If one cannot be grounded in about the time of the program, no other is tried."""
        if setting.omitted not in self._trials:
            try:
                with self._clock.share(1 / 10, 3 * self._seconds):
                    trial = self._scanner.trial(setting)
            except (TooLarge, Interrupted):
                deadline.check()
                self._abstracts = False
                raise TooLarge from None
            self._trials = dict([*self._trials.items()][-8:]) | {setting.omitted: trial}
        return self._trials[setting.omitted]

    def _can_omit(self, inputs: Collection[Input]) -> bool:
        return not inputs or (self._abstracts and self._scanner.can_omit(inputs))

    def _rows(self, inputs: Sequence[Input], orders: dict[Input, Sequence[int]]) -> Iterator[tuple[int, ...]]:
        return combinations(
            [iter(orders[each]) if each in orders else spread(each, self._landmarks) for each in inputs]
        )

    @cached_property
    def _landmarks(self) -> Iterable[int]:
        """The numbers that the rules and constants name. A narrow window of values often starts at one."""
        index = self._scanner.editor.state.rules
        texts = [*[each.code for each in self._scanner.part(self._scanned).statements], *index.constants.values()]
        numbers = {int(digits) for text in texts for digits in re.findall(r"(?<![\w'])[0-9]{1,10}\b", text)}
        return sorted(numbers | {-each for each in numbers})
