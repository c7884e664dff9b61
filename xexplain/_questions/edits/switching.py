"""Decides which inputs one grounding can leave to the solver, and which must be tried value by value."""

from __future__ import annotations

import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import STRING, Signature, signature
from ..._errors import Interrupted
from ..._read.syntax import atoms_of
from ..._variants.rewrites import TooLarge
from .dependence import assigned_sums
from .inputs import Input
from .nearest import GoesOn
from .proposals import EditedProgram
from .scan import Scanner, Setting

MOST_SUMMED, SMALL_SUM = 14, 1000
"""`T = #sum {...}` has a value for each subset of its open elements. So only a few may be switched, or small ones."""
MOST_SCANNED = 200
"""Of more atoms than this that cannot be switched, none is scanned either: they are left out of the search."""
FEW = 20
"""So many atoms are scanned well enough, if switching them takes long."""
MOST_RERUNS = 32
"""An incremental program takes its steps again for each combination of its input atoms, if they are at most so many."""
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

    def share(self, fraction: float, least: float = 0) -> AbstractContextManager[None]:
        """Give the work inside a part of what is left, or so many seconds if that is more."""
        return deadline.limit(max(self.left * fraction, least, 1e-9) if self.budget else None)

    def is_worth(self, spent: float, done: float, share: float = 1 / 10) -> bool:
        """Whether to go on with a scan of which a fraction is done: it will end in time, or is within its share."""
        return spent < self.left * share or spent / done - spent < self.left / 2

    def pace(self, share: float = 1 / 10) -> GoesOn:
        """The same for a scan that starts now."""
        start = time.monotonic()
        return lambda done: self.is_worth(time.monotonic() - start, done, share)


class Switching(NamedTuple):
    """How a search treats the inputs. Any that is in neither list is left as it is."""

    switched: Sequence[Input]
    scanned: Sequence[Input]
    trial: EditedProgram
    """The program with the switches."""
    seconds: float
    """How long it took to ground."""


def switching(inputs: Sequence[Input], scanner: Scanner, clock: Clock) -> Switching:
    """Switch all atoms if that can be grounded. If not, scan them, or of very many switch those nearest the goal."""
    if scanner.editor.horizons and 2 ** sum(not each.path for each in inputs) <= MOST_RERUNS:
        return Switching([], inputs, scanner.trial(Setting()), 0)
    ranged = {each.atom for each in inputs if each.path}
    facts = [each for each in inputs if each.kind == "fact" and each.atom not in ranged]
    others = [each for each in inputs if each.kind in ("external", "assumption")]
    summed = _summed(facts, scanner)
    open_ = [each for each in facts if each not in summed]
    for number, attempt in enumerate(attempts := _attempts(open_, scanner), 1):
        switched = {*attempt, *others}
        ordered = [each for each in inputs if each in switched]
        start = time.monotonic()
        try:
            with clock.share(1 if number == len(attempts) else 1 / 3 if len(attempt) > FEW else 1 / 8):
                trial = scanner.trial(Setting({}, ordered))
        except (TooLarge, Interrupted):
            deadline.check()
            continue
        rest = [each for each in inputs if each not in switched]
        scanned = rest if len(rest) <= MOST_SCANNED else [each for each in rest if each.path]
        return Switching(ordered, scanned, trial, time.monotonic() - start)
    raise TooLarge


def _attempts(facts: Sequence[Input], scanner: Scanner) -> list[Sequence[Input]]:
    """The sets of facts to try to switch. The grounder cannot always be stopped, so none of them is reckless."""
    if len(facts) <= MOST_SCANNED:
        return [facts, []]
    reckless = len(facts) > MOST_IN_LARGE and scanner.editor.is_large and not scanner.editor.inputs.named
    return [*[facts] * (not reckless), _nearest_first(facts, scanner)[:NEAREST]]


def _summed(facts: Sequence[Input], scanner: Scanner) -> set[Input]:
    """The facts that go into an assignment of a sum, where they are too many and its weights are not small."""
    index = scanner.editor.state.rules
    summing = [each for each, _ in index.statements() if each.is_traced and "#sum" in each.code]
    sums = (
        [each for statement in summing for each in assigned_sums(statement.rules)] if len(facts) > MOST_SUMMED else []
    )
    weights: Counter[Signature] = Counter()
    for atom in {*index.facts, *[each.atom for each in facts]} if sums else ():
        weights[signature(atom)] += sum(map(int, re.findall(r"\b[0-9]+\b", atom)))
    found: set[Input] = set()
    for sum_ in sums:
        read = {atom.signature for atom in atoms_of(sum_)}
        sources = {each for each in weights if not read.isdisjoint(scanner.graph.above([each]))}
        feeding = [each for each in facts if signature(each.atom) in sources]
        if len(feeding) > MOST_SUMMED and sum(weights[each] for each in sources) > SMALL_SUM:
            found.update(feeding)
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
