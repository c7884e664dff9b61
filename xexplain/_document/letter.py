"""The letter of a batch's case."""

from __future__ import annotations

from typing import Literal

from .graph import Record


class PlainPoint(Record):
    """One thing that a letter says, above the points that it comes down to."""

    text: str
    relation: Literal["all", "any"] | None = None
    """Whether its points count only together, or one is enough. Null if the letter claims neither."""
    points: list[PlainPoint] = []
    withheld: bool = False
    """Whether it stands for something that is muted or has no sentence."""
    literals: list[str] = []
    """What its own sentences state."""
    lead: str = ""
    """The words before its points, if those are a list and do not run on in its paragraph."""


class PlainLetter(Record):
    """What --format=plain says of a case."""

    outcome: str
    points: list[PlainPoint] = []
    runs_on: bool = False
    """Whether the first point goes on in the outcome's paragraph."""
