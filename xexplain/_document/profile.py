"""The models of `--profile`, and of what a stopped run says of itself, in the JSON document."""

from __future__ import annotations

from typing import Literal

from .errors import Patch
from .graph import Record


class Spread(Record):
    """Why a statement has so many instances."""

    variables: dict[str, int]
    """How many values each variable can take."""
    passing: float | None
    """The share of their combinations that became a rule, if each instance is one rule."""
    unjoined: list[str]
    """The variables of each part of the body, if there are several that no atom or equation joins."""
    assigned: str | None
    """The variable that takes every value which an aggregate over guessed atoms could have."""


class StatementLoad(Record):
    """What one statement costs. The plain facts of one name in a file count as one."""

    file: str
    line: int
    rules: int
    literals: int
    seconds: float
    """Of the grounder's time."""
    search: float
    """Its estimated share of the solver's conflicts, from 0 to 1."""
    end_line: int
    code: str
    """Empty if the statement is muted, or far down the list."""
    spread: Spread | None
    weight: float
    """Its share of grounding, from 0 to 1: by its size, or by its time if it is slow for its size."""


class PredicateLoad(Record):
    """How large one predicate is."""

    predicate: str
    atoms: int
    search: float
    """Its share of the atoms in the nogoods that the solver has learnt."""


class CostBounds(Record):
    """The best cost and the lower bound, after so many seconds of solving."""

    seconds: float
    cost: list[int] | None
    lower: list[int] | None


class Saving(Record):
    """A rewrite that was checked to keep the answer sets, and measured to make the ground program smaller."""

    kind: Literal["count", "order", "project", "aggregate"]
    file: str
    line: int
    subject: str
    """The variables that it is about."""
    after: str
    """What the patches write."""
    patches: list[Patch]
    rules: list[int]
    literals: list[int]
    """These two are the size of the statements that it changes, before and after."""
    checked_on: int
    """The two forms were compared on every choice among so many of the atoms that they read."""


class Profile(Record):
    """Where a run's time goes. Each list has the heaviest first."""

    stage: Literal["grounding", "solving"]
    """Whichever was stopped, or else took longer."""
    statements: list[StatementLoad]
    predicates: list[PredicateLoad]
    bounds: list[CostBounds]
    advice: list[Saving]
    result: str
    """clingo's word for the profiled run."""
    grounding_seconds: float
    solving_seconds: float
    conflicts: int
    """The solver's, as clingo's statistics count them."""
    stopped: Literal["budget", "memory", "interrupt"] | None
    current: StatementLoad | None
    """The statement that was being ground when it was stopped."""
    basis: Literal["run", "repeat", "sizes"]
    """A stopped run is repeated for a moment. If that does not get as far, `current` is inferred from sizes."""
