"""The models of hints, and of what an answer says beside its explanations, in the JSON document."""

from __future__ import annotations

from typing import Literal

from .errors import Patch
from .graph import Node, Record


class Hint(Record):
    """A likely mistake."""

    kind: str
    """Such as misspelt, arity, swapped, no_instance or undefined. A later release may add kinds."""
    file: str
    line: int
    text: str
    column: int | None = None
    """In bytes, from 1."""
    patches: list[Patch] = []
    """One likely fix, to be applied together. clingo accepts the statements that they change."""


class ShownNode(Node):
    """A step in the proof of a shown term. The term's own step is an instance of its #show statement."""

    kind: Literal["fact", "rule", "choice", "disjunction", "external", "circular", "show"]  # type: ignore[assignment]


class ShownTerms(Record):
    """The proofs of the queried terms that #show statements print, and that are no true atoms."""

    roots: list[str]
    nodes: list[ShownNode]
    """Each term and atom once, after its premises unless the graph is cyclic."""


class Alternatives(Record):
    """The instance of a choice rule that an atom of an explanation was chosen by."""

    bounds: list[str]
    """Its guards, with the number of chosen atoms on the left."""
    function: str = ""
    """What the bounds are about, if that is not the number of atoms."""
    chosen: list[str]
    """Its other true atoms."""
    others: list[str]
    """Its false atoms."""
    complete: bool = True
    """False if it has atoms that are not listed."""
    text: dict[str, list[str]] = {}
    """The sentences of those atoms."""
