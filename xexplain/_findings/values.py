"""The values that a theory solver's variables can take, and the constraints that set them, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .conflict import ConflictRule, Requirement


class ChainLink(NamedTuple):
    """One ground constraint of a chain."""

    requirement: Requirement
    variable: str | None
    """The variable that it limits, given the links before it."""
    values: Mapping[str, int | float | str]
    """Those of all its variables: where the limit is reached, or for a side condition in this answer."""


class Chain(NamedTuple):
    """Constraints that are enough for a limit or a side condition, under an answer's choices: the critical path."""

    links: tuple[ChainLink, ...] = ()
    """From where it starts to the variable that was asked about."""
    choices: tuple[str, ...] = ()
    """The choices that it needs too, of those that a theory atom has a say in."""
    rules: tuple[ConflictRule, ...] = ()
    """The rules with a theory atom in their body that the atoms of its links and choices depend on."""
    minimal: bool = True
    """False if it was not checked that each link is needed."""
    products: bool = False
    """Whether the program has `&nsum`, which always holds and so is never a link."""


class VariableRange(NamedTuple):
    """A variable of a theory solver, with the values that it could take under an answer's choices."""

    name: str
    value: int | float | str | None
    """None if clingo-dl gives it none, since no constraint on it is in force."""
    least: int | float | None = None
    """None, like `greatest`, if there is no such limit, or if `note` says that it was not found."""
    greatest: int | float | None = None
    lower: Chain | None = None
    """What sets `least`, or else `least_from_zero`."""
    upper: Chain | None = None
    least_from_zero: int | float | None = None
    """If it has no least value, the least where no variable falls below 0. clingo-dl prefers such values."""
    note: str | None = None
    """What was left undecided, and why."""


class TheoryCondition(NamedTuple):
    """A theory atom that a step of a proof has as a side condition."""

    literal: str
    """As `Condition.literal`."""
    reading: str
    values: Mapping[str, int | float | str]
    """Those of its variables."""
    forced: bool | None = None
    """Whether the answer's choices leave it no other truth value. None if that was not decided."""
    chain: Chain | None = None
    """What forces it."""
