"""What makes a run slow, as plain data."""

from __future__ import annotations

from dataclasses import dataclass

from .._base.records import NamedTuple
from .._graph import Displayed
from .hints import Hint
from .patch import Patch


class Spread(NamedTuple):
    """Why a statement has so many instances."""

    variables: dict[str, int]
    """How many values each variable can take."""
    passing: float | None = None
    """The share of their combinations that became a rule, if each instance is one rule."""
    unjoined: tuple[str, ...] = ()
    """The variables of each part of the body, if there are several that no atom or equation joins."""
    assigned: str | None = None
    """The variable that takes every value which an aggregate over guessed atoms could have."""


class StatementLoad(NamedTuple):
    """What one statement costs. The plain facts of one name in a file count as one."""

    file: str
    line: int
    rules: int
    literals: int
    """These two are its part of the ground program."""
    seconds: float = 0.0
    """Of the grounder's time."""
    search: float = 0.0
    """Its estimated share of the solver's conflicts, from 0 to 1."""
    end_line: int = 0
    code: str = ""
    """The statement on one line. It is empty if the statement is muted, or far down the list."""
    spread: Spread | None = None
    weight: float = 0.0
    """Its share of grounding, from 0 to 1: by its size, or by its time if it is slow for its size."""


class PredicateLoad(NamedTuple):
    """How large one predicate is."""

    predicate: str
    atoms: int
    search: float = 0.0
    """Its share of the atoms in the nogoods that the solver has learnt."""
    muted: bool = False


class CostBounds(NamedTuple):
    """The best cost and the lower bound, after so many seconds of solving. Each is None until there is one."""

    seconds: float
    cost: tuple[int, ...] | None = None
    lower: tuple[int, ...] | None = None


class Saving(NamedTuple):
    """Advice: a rewrite that was checked to keep the answer sets, and measured to make the ground program smaller."""

    kind: str
    """`count`, `order`, `project` or `aggregate`."""
    file: str
    line: int
    subject: str
    """The variables that it is about."""
    after: str
    """What the patches write."""
    patches: tuple[Patch, ...]
    rules: tuple[int, int] = (0, 0)
    literals: tuple[int, int] = (0, 0)
    """These two are the size of the statements that it changes, before and after."""
    checked_on: int = 0
    """The two versions were compared on every choice among so many of the atoms that they read."""


@dataclass(frozen=True, repr=False)
class Profile(Displayed):
    """The result of `--profile`, and what a stopped run says of itself. Each list has the heaviest first."""

    stage: str
    """`grounding` or `solving`, whichever was stopped or else took longer."""
    statements: tuple[StatementLoad, ...] = ()
    predicates: tuple[PredicateLoad, ...] = ()
    bounds: tuple[CostBounds, ...] = ()
    advice: tuple[Saving, ...] = ()
    result: str = "UNKNOWN"
    """clingo's word for the run."""
    grounding_seconds: float = 0.0
    solving_seconds: float = 0.0
    conflicts: int = 0
    stopped: str | None = None
    """`budget`, `memory` or `interrupt`, if the run did not come to its end."""
    current: StatementLoad | None = None
    """The statement that was being ground then."""
    basis: str = "run"
    """What the figures rest on. For a stopped run it is `repeat`, a second one of a moment, or `sizes` if that did not
    get as far: then there are no `statements`, and `current` is only inferred from the sizes of the predicates."""
    hints: tuple[Hint, ...] = ()
    """The recursive rules whose predicates were still growing."""
    full: bool = False

    @property
    def rules(self) -> int:
        """The size of the ground program, as far as it was counted."""
        return sum(each.rules for each in self.statements)

    def __repr__(self) -> str:
        return f"<Profile: {self.stage}, {self.rules:,} rules>"
