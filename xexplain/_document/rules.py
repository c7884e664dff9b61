"""The model of a statement that `--rule` or `--why-allowed` checked against an answer."""

from __future__ import annotations

from .absence import Blocked
from .graph import Record


class Fired(Record):
    """An instance of a statement whose body holds."""

    bindings: dict[str, str]
    given: list[str] = []
    """Its true body atoms."""
    derives: str | None = None
    """Its head, if the statement is an ordinary rule or a fact."""
    text: list[str] = []
    """Sentences from %!trace_rule."""
    sentences: dict[str, list[str]] = {}
    """The sentences of the atoms that it names."""
    muted: list[str] = []


class RuleCheck(Record):
    """A statement, and whether the body of some instance of it holds. A bound fires if it is broken."""

    file: str
    line: int
    fires: bool | None
    """Null if the budget ended before that was known."""
    nearest: list[Blocked] = []
    """If it does not fire, the instances that come nearest. `instead` has a true atom that nearly fits."""
    asked: str = ""
    """The pattern or the FILE:LINE that led to it."""
    end_line: int | None = None
    label: str = ""
    kind: str = ""
    rule: str = ""
    """The statement as it is written."""
    fired: list[Fired] = []
    """The first instances that fire."""
    instances: int = 0
    """How many fire."""
    complete: bool = True
    """False if more instances may fire, or others may come nearer."""
    part: str | None = None
    """Its #program part, if that was not grounded."""
    muted: bool = False
    through: list[str] = []
    """The predicates that lead to it from the atoms that were asked about, if it does not mention those."""
