"""The models of false atoms, and of the rule instances that failed to derive them."""

from __future__ import annotations

from typing import Literal

from .graph import Node, Record


class Blocked(Record):
    """An instance of a source rule that could have derived a false atom."""

    file: str
    line: int
    label: str = ""
    bindings: dict[str, str]
    reason: Literal["body", "not_chosen", "other_disjunct"]
    failed: list[str]
    """The false body literals, with their values."""
    given: list[str] = []
    """The true body atoms."""
    instead: list[str] = []
    """The true atoms of the same head."""


class Blockage(Record):
    """A false atom, with the rule instances that could have derived it."""

    atom: str
    blocked: list[Blocked]
    text: list[str] = []
    """Sentences from %!trace_not."""
    omitted: int = 0
    """At least so many further blocked instances are not listed."""
    cut: bool = False
    """Whether the descent stopped here."""


class FalseCause(Blockage):
    """A false atom that a failure leads to. `_` stands for any value."""

    holds: Literal[False] = False


class TrueCause(Node):
    """A step in the proof of a true atom that a failure leads to."""

    holds: Literal[True] = True
