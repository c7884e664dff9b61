"""Why there is no answer set, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._base.records import NamedTuple
from .._graph import Displayed, Node


class Requirement(NamedTuple):
    """One ground member of a conflict."""

    kind: str
    """`constraint`, `bound`, `edge`, `rule` or `complement`."""
    file: str | None
    """None, like the lines, for a complement."""
    line: int | None
    end_line: int | None
    bindings: Mapping[str, str]
    rule: str
    """The source statement with its values filled in."""
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_rule`."""
    atoms: tuple[str, ...] = ()
    """The atoms that it speaks of and that the input does not settle; `p` and `-p` for a complement."""
    facts: tuple[Node, ...] = ()
    """The input facts that it rests on."""
    why_not: tuple[Any, ...] = ()
    """A `WhyNot` for each atom that breaks it whatever is chosen. That of a true atom holds its proof."""


class Conflict(Displayed):
    """Ground requirements that cannot hold together. Iterating gives them in source order."""

    __slots__ = ("minimal", "note", "requirements")

    def __init__(self, requirements: Iterable[Requirement], minimal: bool = True, note: str | None = None) -> None:
        self.requirements: tuple[Requirement, ...] = tuple(requirements)
        self.minimal = minimal
        """False if shrinking was cut short: it is a conflict, but some members may be needless."""
        self.note = note
        """What else the reader must know, such as the assumptions that it holds under."""

    def __iter__(self) -> Iterator[Requirement]:
        return iter(self.requirements)

    def __len__(self) -> int:
        return len(self.requirements)

    def __getitem__(self, index: int) -> Requirement:
        return self.requirements[index]

    def __repr__(self) -> str:
        return f"<Conflict of {len(self)} requirements>"
