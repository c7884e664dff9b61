"""The models of a theory solver's variables, and of the constraints that set them."""

from __future__ import annotations

from .conflict import ConflictRule
from .graph import Record

Value = int | float | str


class ChainLink(Record):
    """One ground constraint of a chain."""

    file: str
    line: int
    rule: str
    """The statement with its values filled in."""
    bindings: dict[str, str]
    text: list[str]
    """Sentences from %!trace_rule."""
    variable: str | None
    """The variable that it limits, given the links before it."""
    values: dict[str, Value]
    """Those of all its variables: where the limit is reached, or for a side condition in this answer."""


class Chain(Record):
    """Constraints that are enough for a limit or a side condition, under an answer's choices: the critical path."""

    links: list[ChainLink]
    """From where it starts to the variable that was asked about."""
    choices: list[str] = []
    """The choices that it needs too, of those that a theory atom has a say in."""
    rules: list[ConflictRule] = []
    """The rules with a theory atom in their body that the atoms of its links and choices depend on."""
    minimal: bool = True
    """False if it was not checked that each link is needed."""
    products: bool = False
    """Whether the program has &nsum, which always holds and so is never a link."""


class VariableRange(Record):
    """A variable of a theory solver, with the values that it could take under an answer's choices."""

    name: str
    value: Value | None
    """Null if no constraint on it is in force."""
    least: int | float | None
    """Null, like `greatest`, if there is no such limit, or if `note` says that it was not found."""
    greatest: int | float | None
    lower: Chain | None
    """What sets `least`, or else `least_from_zero`."""
    upper: Chain | None
    least_from_zero: int | float | None = None
    """If it has no least value, the least where no variable falls below 0."""
    note: str | None = None


class TheoryCondition(Record):
    """A theory atom that a step of a proof has as a side condition."""

    literal: str
    values: dict[str, Value]
    forced: bool | None
    """Whether the answer's choices leave it no other truth value. Null if that was not decided."""
    chain: Chain | None


class TheoryCostItem(Record):
    """A term of a theory solver's own objective."""

    term: str
    weight: int
    values: dict[str, Value]


class TheoryCostChange(Record):
    """A theory solver's own objective in two answer sets."""

    objective: str
    """The variable of --minimize-variable, or else `&minimize`."""
    before: int
    after: int
