"""The models of ways, reasons and the effect of edits in the JSON document."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from .graph import Record


class Claim(Record):
    """That an atom is true, or that it is false."""

    atom: str
    true: bool
    text: list[str] = []
    """Sentences from %!trace, or for a false atom from %!trace_not."""
    opposite: list[str] = []
    """The sentences that it would have if it were the other way round."""
    muted: bool = False
    file: str | None = None
    line: int | None = None
    rule_text: list[str] = []


class Number(Record):
    """A constant, or one number of a fact, that takes another value."""

    now: int
    """Its value as the program stands."""
    value: int
    """The new value."""
    relation: Literal[">=", "<=", "..", "="]
    """What has been checked: every value to the end of the range, those up to `until`, or only this one."""
    until: int | None = None
    nearest: bool = True
    """False if not every nearer value was tried."""


class Edit(Record):
    """The change of one input."""

    kind: Literal["add", "remove", "set"]
    input: Literal["fact", "external", "assumption", "constant"]
    text: str
    """Its words in the text format."""
    before: Claim
    after: Claim
    number: Number | None = None
    beside: Claim | None = None
    """In a what-if, a fact that stays although the added one is like it."""


class Replacement(Record):
    """A fact and the one that takes its place, or a constant's two settings, such as horizon=8 and horizon=14."""

    model_config = {**Record.model_config, "serialize_by_alias": True}

    from_: str = Field(alias="from")
    to: str


class Way(Record):
    """Edits after which some answer set meets the goal."""

    add: list[str]
    remove: list[str]
    set: list[Replacement]
    minimal: bool = True
    """False if some of these inputs might do by themselves."""
    edits: list[Edit] = []
    """The same changes, each with its sentences."""


class Coverage(Record):
    """How far a search over the inputs came."""

    gap: str | None = None
    """Why something may be missing: more, budget, ranges, inputs, grounding, unconfirmed, opaque or steps."""
    inputs: int = 0
    """How many inputs there are."""
    searched: int = 0
    """How many of them the search covered."""
    named: bool = True
    """False if every fact and external counted as an input."""
    note: str | None = None


class How(Record):
    """The minimal ways to a goal, fewest edits first."""

    goal: str
    complete: bool
    """Whether no way is missing."""
    ways: list[Way]
    coverage: Coverage | None = None
    sentences: dict[str, list[str]] = {}
    optimal: bool = False
    """Whether only optimal answer sets counted."""


class Reasons(Record):
    """The minimal sets of inputs that keep an atom in every answer set."""

    atom: str
    complete: bool
    sets: list[list[str]]
    irrelevant: list[str]
    """The inputs that are in no reason. Empty unless the sets are complete."""
    standing: Literal["always", "sometimes", "never", "unsatisfiable"] | None = None
    """Which answer sets of the unedited program have the atom."""
    coverage: Coverage | None = None
    sentences: dict[str, list[str]] = {}
    optimal: bool = False
    """Whether only optimal answer sets counted."""


class WhatIf(Way):
    """The edits of --what-if, and how the first answer differs from that of the unedited program."""

    before: str
    after: str
    """clingo's word for each program."""
    cost_before: list[int] = []
    cost_after: list[int] = []
    gained: list[str] = []
    """The shown atoms that only the edited program's answer has."""
    lost: list[str] = []
    """Those that only the unedited one's has."""
    beside: list[str] = []
    """Facts that stay, although an added one is like them."""
    sentences: dict[str, list[str]] = {}
    shows_edits: bool = False
    """Whether the two answers differ in some of the edited atoms themselves."""
