"""The paper's SUP(P,I,p): a ground rule with a true body, for one true atom of its head."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._base.records import NamedTuple

if TYPE_CHECKING:
    from .._graph import Node
    from .._semantics.sentences import Sentences


class Member(NamedTuple):
    """An element of an aggregate, or an instance of a conditional literal, whose condition holds."""

    terms: str
    atoms: Sequence[str]
    core: Sequence[str]
    """The atoms that it needs when it is recursive."""
    form: int
    detail: str


class Bag(NamedTuple):
    """A ground aggregate. A conditional literal is the function `all`, and its tuples tell its instances apart."""

    function: str
    sign: int
    guards: Sequence[tuple[str, str]]
    members: Sequence[Member]


class Origin:
    """The source rule of some supports. It can say of each what the search and the graph need to know."""

    kind = "fact"

    def instance(self, support: Support) -> str:
        """The label: equal for the disjuncts of one ground rule, and for equal instances."""
        raise NotImplementedError

    def branch(self, support: Support) -> str:
        """Which disjunct it is. One label can produce several atoms only if they are one disjunct."""
        return support.head

    def node(self, support: Support, sentences: Sentences) -> Node:
        raise NotImplementedError


class Support(NamedTuple):
    """Supports are ranked by `order`, the rule's position, and then by `detail`, its variables' values."""

    order: int
    detail: str
    head: str
    premises: Sequence[str]
    waits: Sequence[str]
    """The premises less those that can only be plain facts. Most of a large program's atoms are, and need no work."""
    origin: Origin
    bags: Sequence[Bag] = ()
    plain: int = 0
    """With bags, how many of the premises come from the body's own atoms. They are the first."""
    circular: Sequence[str] | None = None
    """For a step that no acyclic explanation can do without, the premises that it may not wait for."""


def rank(position: int, index: int = 0) -> int:
    return position << 24 | index
