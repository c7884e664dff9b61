"""How two versions of a program differ, as plain data. *Here* is the program that was asked, and *there* the other."""

from __future__ import annotations

from dataclasses import dataclass

from .._base.records import NamedTuple
from .._graph import Displayed, View
from .edits import Way
from .testing import Diagnosis

_SCREEN = View()


class Differing(NamedTuple):
    """A statement that only one version has, or one that refuses an answer set."""

    file: str
    line: int
    here: bool
    rule: str
    """As it is written, on one line."""
    muted: bool = False


class Shift(NamedTuple):
    """What this version gains or loses in one predicate, and the statements that it was traced to."""

    change: str
    """`gain`, `lose`, or `change` for both."""
    predicate: str | None
    """Such as `granted/1`. None if a whole answer set is gained or lost."""
    gained: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    by: tuple[Differing, ...] = ()
    through: tuple[str, ...] = ()
    """The predicates on the way down to those statements, whose atoms differ too."""
    muted: bool = False


class CostGap(NamedTuple):
    """Observed atoms that both versions have, at different best costs. A theory solver's own comes first."""

    atoms: tuple[str, ...]
    here: tuple[int, ...]
    there: tuple[int, ...]


class ComparedCase(NamedTuple):
    """A case of a test file, and whether the versions are the same on it."""

    name: str
    file: str
    line: int
    same: bool | None


@dataclass(frozen=True, repr=False)
class Against(Displayed):
    """Whether two versions have the same answer sets on the observed atoms, and the same best cost for each."""

    same: bool | None
    """None if the budget ended first."""
    only_here: tuple[str, ...] | None = None
    """The observed atoms of an answer set that the other version lacks."""
    only_there: tuple[str, ...] | None = None
    edits: Way | None = None
    """The edits of the inputs after which all this holds."""
    costs: CostGap | None = None
    refused_there: Diagnosis | None = None
    """Why the other version lacks `only_here`."""
    refused_here: Diagnosis | None = None
    changes: tuple[Shift, ...] = ()
    statements: tuple[Differing, ...] = ()
    """Those that only one version has. The ones that bear on the difference are first."""
    observed: tuple[str, ...] = ()
    """The predicates or patterns that were compared."""
    left_out: tuple[str, ...] = ()
    """The predicates that only one version shows."""
    inputs: int = 0
    """How many inputs were free to change."""
    cases: tuple[ComparedCase, ...] = ()
    """With test files, each case. All else is about the first that differs."""
    note: str | None = None
    """What stopped a search."""
    muted: frozenset[str] = frozenset()
    view: View = _SCREEN
    without_values: bool = False
    """Whether a theory solver gives values to variables, which were not compared."""

    @property
    def passed(self) -> bool:
        """Whether the versions are known to be the same."""
        return self.same is True

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Against: same={self.same}>"
