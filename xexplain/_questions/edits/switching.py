"""The inputs in; which of them one grounding can leave to the solver, and which must be scanned, out."""

from __future__ import annotations

import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import STRING, signature
from ..._errors import Interrupted
from ..._read.syntax import atoms_of
from ..._variants.rewrites import TooLarge
from .dependence import assigned_sums
from .inputs import Input
from .scan import Scanner, Setting
from .trial import Trial

MOST_SUMMED = 14
"""`T = #sum {...}` has a value for each subset of its open elements. So at most so many may be switched."""
MOST_SCANNED = 200
"""Of more atoms than this that cannot be switched, none is scanned either: they are left out of the search."""
MOST_IN_LARGE, NEAREST = 2000, 100
"""Of more facts than the first in a large program, or of any that cannot all be switched, only the nearest are."""


class Clock:
    """What is left of one budget. Only the time inside `running` counts, since results are taken lazily."""

    def __init__(self, budget: float) -> None:
        self.budget = budget
        self._end = self._left = budget or float("inf")

    @contextmanager
    def running(self) -> Iterator[None]:
        self._end = time.monotonic() + self._left
        try:
            with progress.stage("edits", collect=True), deadline.limit(max(self._left, 1e-9) if self.budget else None):
                yield
        finally:
            self._left = self.left

    @property
    def left(self) -> float:
        return self._end - time.monotonic()

    def is_worth(self, spent: float, done: float, share: float = 1 / 10) -> bool:
        """Whether to go on with a scan of which a fraction is done: it will end in time, or is within its share."""
        return spent < self.left * share or spent / done - spent < self.left / 2


class Switching(NamedTuple):
    """How a search treats the inputs. Any that is in neither list is left as it is."""

    switched: Sequence[Input]
    scanned: Sequence[Input]
    trial: Trial
    """The program with the switches."""


def switching(inputs: Sequence[Input], scanner: Scanner, clock: Clock) -> Switching:
    """Switch all atoms if that can be grounded. If not, scan them, or of very many switch those nearest the goal."""
    ranged = {each.atom for each in inputs if each.path}
    facts = [each for each in inputs if each.kind == "fact" and each.atom not in ranged]
    others = [each for each in inputs if each.kind != "fact"]
    summed = _summed(facts, scanner)
    open_ = [each for each in facts if each not in summed]
    for number, attempt in enumerate(attempts := _attempts(open_, scanner), 1):
        switched = {*attempt, *others}
        ordered = [each for each in inputs if each in switched]
        try:
            with deadline.limit(clock.left / 3 if number < len(attempts) and clock.budget else None):
                trial = scanner.trial(Setting({}, ordered))
        except (TooLarge, Interrupted):
            deadline.check()
            continue
        rest = [each for each in inputs if each not in switched]
        return Switching(ordered, rest if len(rest) <= MOST_SCANNED else [each for each in rest if each.path], trial)
    raise TooLarge


def _attempts(facts: Sequence[Input], scanner: Scanner) -> list[Sequence[Input]]:
    """The sets of facts to try to switch. The grounder cannot always be stopped, so none of them is reckless."""
    if len(facts) <= MOST_SCANNED:
        return [facts, []]
    reckless = len(facts) > MOST_IN_LARGE and scanner.editor.is_large and not scanner.editor.inputs.named
    return [*[facts] * (not reckless), _nearest_first(facts, scanner)[:NEAREST]]


def _summed(facts: Sequence[Input], scanner: Scanner) -> set[Input]:
    """The facts that go into an assignment of a sum, where there are too many of them."""
    statements = [statement for statement, _ in scanner.editor.state.rule_index.statements()]
    if len(facts) <= MOST_SUMMED or not any(each.is_traced and "#sum" in each.code for each in statements):
        return set()
    sums = [sum_ for each in statements if each.is_traced and "#sum" in each.code for sum_ in assigned_sums(each.rules)]
    examples = {signature(each.atom): each for each in facts} if sums else {}
    reached = {predicate: scanner.part([each]).predicates for predicate, each in examples.items()}
    found: set[Input] = set()
    for sum_ in sums:
        read = {atom.signature for atom in atoms_of(sum_)}
        feeding = [each for each in facts if not read.isdisjoint(reached[signature(each.atom)])]
        found.update(feeding if len(feeding) > MOST_SUMMED else ())
    return found


def _nearest_first(facts: Sequence[Input], scanner: Scanner) -> list[Input]:
    """In turn one that shares rare names and values with the goal, and one of a small predicate, as requests are."""
    tokens = re.compile(rf"{STRING}|[\w']+").findall
    wanted = {token for literal in scanner.goal for token in tokens(literal.atom)}
    shared = {each: wanted.intersection(tokens(each.atom)) for each in facts}
    uses = Counter(token for some in shared.values() for token in some)
    sizes = Counter(each.atom.partition("(")[0] for each in facts)
    related = sorted(facts, key=lambda each: -sum(1 / uses[token] for token in shared[each]))
    rare = sorted(facts, key=lambda each: sizes[each.atom.partition("(")[0]])
    return list(dict.fromkeys(each for pair in zip(related, rare) for each in pair))
