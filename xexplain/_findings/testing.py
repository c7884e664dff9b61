"""How a program did in its tests, as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from .._base.records import NamedTuple
from .._graph import Displayed, Explanation, View
from .conflict import Conflict
from .hints import Hint
from .rules import RuleCheck
from .why_not import WhyNot


class Diagnosis(NamedTuple):
    """Why a program lacks an answer set, or why it has one that it should not have."""

    literals: tuple[str, ...]
    """The few literals at fault. No answer set has them together, or none should."""
    conflict: Conflict | None = None
    """What forbids them, or if there are none, every answer set."""
    why_not: tuple[WhyNot, ...] = ()
    """Why the rules do not give them, or why the false ones among them are false."""
    proof: Explanation | None = None
    """The proofs of the true ones."""
    rules: tuple[RuleCheck, ...] = ()
    """The constraints and bounds that come nearest to rejecting them."""
    hints: tuple[Hint, ...] = ()
    unobserved: bool = False
    """Whether they can hold, and only the `#show` statements or the observed patterns leave one out."""


class Unmet(NamedTuple):
    """An expectation that does not hold."""

    line: int
    kind: str
    """`possible`, `impossible`, `always`, `optimal`, `cost` or `answer`."""
    items: tuple[str, ...]
    """What it has in its braces."""
    problem: str
    """`unsatisfiable`: there is no answer set. `missing`: none is as expected. `exists`, `violated` or `unexpected`:
    the counterexample is impossible, misses the goal, or is not listed. `cost`: the optimum differs. `undecided`."""
    counterexample: tuple[str, ...] | None = None
    """The observed atoms of the offending answer set."""
    cost: tuple[int, ...] = ()
    """That answer set's cost."""
    diagnosis: Diagnosis | None = None
    note: str | None = None
    """What stopped the search."""
    muted: frozenset[str] = frozenset()


@dataclass(frozen=True, repr=False)
class CaseOutcome(Displayed):
    """One case of a test file. It prints its failures, with their explanations."""

    name: str
    file: str
    line: int
    failures: tuple[Unmet, ...]
    view: View

    @property
    def passed(self) -> bool:
        """Whether all its expectations hold."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<CaseOutcome {self.name}: passed={self.passed}>"


class Covered(NamedTuple):
    """A rule or a constraint, and whether a case covers it."""

    file: str
    line: int
    covered: bool | None
    """None if the budget ended before that was known."""
    kind: str
    """`rule` or `constraint`."""
    rule: str
    """The statement as it is written, on one line."""
    muted: bool = False


@dataclass(frozen=True, repr=False)
class SuiteResult(Displayed):
    """The cases of some test files. Iterating gives them, and it is true if all have passed."""

    cases: tuple[CaseOutcome, ...]
    coverage: tuple[Covered, ...]
    view: View

    @property
    def passed(self) -> bool:
        """Whether every case has."""
        return all(self.cases)

    def __bool__(self) -> bool:
        return self.passed

    def __iter__(self) -> Iterator[CaseOutcome]:
        return iter(self.cases)

    def __len__(self) -> int:
        return len(self.cases)

    def __getitem__(self, index: int) -> CaseOutcome:
        return self.cases[index]

    def __repr__(self) -> str:
        return f"<SuiteResult of {len(self)} cases: passed={self.passed}>"
