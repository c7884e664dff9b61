"""The models of tests and their coverage."""

from __future__ import annotations

from typing import Literal

from .conflict import ConflictDetails
from .findings import Requirement, WhyNot
from .graph import Record
from .hints import Hint, ShownNode
from .rules import RuleCheck


class Diagnosis(ConflictDetails):
    """Why a program lacks an answer set, or why it has one that it should not have."""

    literals: list[str]
    """The few literals at fault. No answer set has them together, or none should."""
    conflict: list[Requirement] | None = None
    """What forbids them, or if there are none, every answer set."""
    why_not: list[WhyNot] = []
    """Why the rules do not give them, or why the false ones among them are false."""
    proof: list[ShownNode] = []
    """The proofs of the true ones."""
    rules: list[RuleCheck] = []
    """The constraints and bounds that come nearest to rejecting them."""
    hints: list[Hint] = []
    unobserved: bool = False
    """Whether they can hold, and only the #show statements or the observed patterns leave one out."""


class Unmet(Record):
    """An expectation that does not hold."""

    line: int
    text: str
    """The expectation, and what is wrong."""
    counterexample: list[str] | None
    """The observed atoms of the offending answer set."""
    kind: Literal["possible", "impossible", "always", "optimal", "cost", "answer"]
    items: list[str]
    """What it has in its braces."""
    problem: Literal["unsatisfiable", "missing", "exists", "violated", "unexpected", "cost", "undecided"]
    cost: list[int] = []
    """The counterexample's."""
    diagnosis: Diagnosis | None = None
    note: str | None = None
    """What stopped the search."""
    muted: list[str] = []


class CaseOutcome(Record):
    """One case of a test file."""

    name: str
    file: str
    line: int
    passed: bool
    failures: list[Unmet]


class Covered(Record):
    """A rule or a constraint, and whether a case covers it."""

    file: str
    line: int
    covered: bool | None
    """Null if the budget ended before that was known."""
    kind: Literal["rule", "constraint"]
    rule: str
    muted: bool = False
