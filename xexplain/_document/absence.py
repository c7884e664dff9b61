"""The models of false atoms, and of the rule instances that failed to derive them."""

from __future__ import annotations

from typing import Literal

from .graph import Record
from .hints import ShownNode


class Failure(Record):
    """A false body literal."""

    literal: str
    kind: str = ""
    """missing, present, comparison, aggregate, undefined, late or theory."""
    reading: str = ""
    """For people."""
    missing: list[str] = []
    """The false atoms to blame. Each is the goal, or has an entry in `causes`."""
    present: list[str] = []
    """The true atoms to blame. Each has an entry in `causes`."""
    value: str | None = None
    """An aggregate's value."""
    bounds: list[str] = []
    """The bounds that the value breaks or, under `not`, meets."""
    decisive: bool = True
    """False if another literal rules the instance out more firmly."""
    muted: bool = False


class Place(Record):
    """A statement that has a false atom in its head."""

    file: str
    line: int
    part: str | None = None
    """Its #program part, if that was not grounded."""


class Link(Record):
    """An atom on the way from a goal to a root."""

    atom: str
    holds: bool = False
    blocked: int | None = None
    """The index of the false atom's blocked instance through which the path goes."""


class Path(Record):
    """An atom or a comparison where a failure starts, and the way to it from the goal."""

    root: str
    kind: str
    links: list[Link] = []
    file: str | None = None
    line: int | None = None
    failure: Failure | None = None
    """The failed literal, if the root is no atom."""
    main: bool = True
    """Whether it stops the derivation that comes nearest, and not another one."""


class Need(Record):
    """An external or an assumption that would have to take the other value."""

    kind: Literal["external", "assumption"]
    atom: str
    value: bool
    """The value that it would need."""
    text: list[str] = []
    muted: bool = False


class Blocked(Record):
    """An instance of a source rule that could have derived a false atom."""

    file: str
    line: int
    label: str = ""
    bindings: dict[str, str]
    reason: Literal["body", "not_chosen", "other_disjunct"]
    """Its body is false, or its choice did not pick the atom, or another atom of its disjunction is true."""
    failed: list[str]
    """The false body literals, with their values."""
    given: list[str] = []
    """The true body atoms."""
    instead: list[str] = []
    """The true atoms of the same head."""
    failures: list[Failure] = []
    """The literals of `failed`, each with what is wrong with it."""
    external: bool = False
    """Whether the statement is an #external."""
    text: list[str] = []
    """What the rule's %!trace_rule would have said."""
    sentences: dict[str, list[str]] = {}
    """The sentences of the atoms that it names."""
    muted: list[str] = []
    """The muted atoms among those, and the variables that have their values only from them."""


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
    beyond: list[Place] = []
    """The recursive rules that were not followed, because the atom lies outside all that they can reach."""
    nearest: list[str] = []
    """For such an atom, the nearest ones that the program can ground."""
    ungrounded: list[Place] = []
    """The statements that could derive it, but whose part was not grounded."""
    assumed: bool = False
    """Whether the solve call assumed it to be false."""
    muted: bool = False


class FalseCause(Blockage):
    """A false atom that a failure leads to. `_` stands for any value."""

    holds: Literal[False] = False


class TrueCause(ShownNode):
    """A step in the proof of a true atom or shown term that a failure leads to."""

    holds: Literal[True] = True
