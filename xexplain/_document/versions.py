"""The models of a comparison of two versions. *Here* is the command's program, and *there* the other."""

from __future__ import annotations

from typing import Literal

from .edits import Way
from .graph import Record
from .testing import Diagnosis


class Differing(Record):
    """A statement that only one version has, or one that refuses an answer set."""

    file: str
    line: int
    here: bool
    rule: str
    muted: bool = False


class Shift(Record):
    """What this version gains or loses in one predicate, and the statements that it was traced to."""

    change: Literal["gain", "lose", "change"]
    predicate: str | None
    """Null if a whole answer set is gained or lost."""
    gained: list[str] = []
    lost: list[str] = []
    by: list[Differing] = []
    through: list[str] = []
    """The predicates on the way down to those statements, whose atoms differ too."""
    muted: bool = False


class CostGap(Record):
    """Observed atoms that both versions have, at different best costs. A theory solver's own comes first."""

    atoms: list[str]
    here: list[int]
    there: list[int]


class ComparedCase(Record):
    """A case of a test file, and whether the versions are the same on it."""

    name: str
    file: str
    line: int
    same: bool | None


class Against(Record):
    """Whether two versions have the same answer sets on the observed atoms, and the same best cost for each."""

    same: bool | None
    """Null if the budget ended first."""
    only_here: list[str] | None
    """The observed atoms of an answer set that the other version lacks."""
    only_there: list[str] | None
    edits: Way | None
    """The edits of the inputs after which all this holds."""
    costs: CostGap | None = None
    refused_there: Diagnosis | None = None
    """Why the other version lacks `only_here`."""
    refused_here: Diagnosis | None = None
    changes: list[Shift] = []
    statements: list[Differing] = []
    """Those that only one version has. The ones that bear on the difference are first."""
    observed: list[str] = []
    """The predicates or patterns that were compared."""
    left_out: list[str] = []
    """The predicates that only one version shows."""
    without_values: bool = False
    """Whether a theory solver gives values to variables, which were not compared."""
    inputs: int = 0
    """How many inputs were free to change."""
    cases: list[ComparedCase] = []
    """With --test, each case. All else is about the first that differs."""
    note: str | None = None
    """What stopped a search."""
    muted: list[str] = []
