"""The paper's SUP(P,I,p): the ground rules of P that have p in their head, and a body that is true in I."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from .._base import deadline
from .._base.records import NamedTuple
from .._graph import Node, Particulars
from .._semantics.voice import Voice

_CHUNK = 2048


class TrueElement(NamedTuple):
    """An element of an aggregate, or an instance of a conditional literal, whose condition holds."""

    terms: str
    atoms: Sequence[str]
    core: Sequence[str]
    """The atoms that it needs when it is recursive."""
    form: int
    """Which of the aggregate's written elements it is an instance of. `detail` holds that element's own values."""
    detail: str


class Bag(NamedTuple):
    """A ground aggregate. A conditional literal is the function `all`, and its tuples tell its instances apart."""

    function: str
    sign: int
    guards: Sequence[tuple[str, str]]
    members: Sequence[TrueElement]
    gives_premises: bool
    value: str = ""
    """That of its function, if it has been worked out."""


class Origin:
    """The source rule of some supports. It gives each its label, and its node in an explanation."""

    kind = "fact"

    def label(self, support: Support) -> str:
        """The paper's label, which results call `Node.instance`. It is equal for all disjuncts of one ground rule."""
        raise NotImplementedError

    def branch(self, support: Support) -> str:
        """Which disjunct the support fires. One label can produce several atoms only if they are one disjunct."""
        return support.head

    def node(self, support: Support, voice: Voice) -> Node:
        raise NotImplementedError

    def nodes(self, supports: Sequence[Support], voice: Voice) -> Iterable[Node]:
        """The nodes of many supports. An origin can make them column by column, which is quicker."""
        return [self.node(support, voice) for support in supports]

    def public(self, node: Node, support: Support, voice: Voice) -> Particulars | None:
        """What people are told of the support's node. None if that is all."""
        return voice.without_variables(node) if node.conditions or node.muted_body else None


Key = tuple[int, str, str, Origin]


class Support(NamedTuple):
    """One member of SUP(P,I,head). They rank by `order`, the rule's position, then `detail`, its variables' values."""

    order: int
    detail: str
    head: str
    premises: Sequence[str]
    waits: Sequence[str]
    """The premises less those that can only be plain facts. Most of a large program's atoms are, and need no work."""
    origin: Origin
    bags: Sequence[Bag] = ()
    direct: int = 0
    """With bags, how many of the premises are the body's own atoms. They come first."""
    may_recurse: bool = False
    """Whether its bags have predicates that rules derive, so that an element may depend on the head."""
    circular: Sequence[str] | None = None
    """For a step that no acyclic explanation can do without, the premises that it may not wait for."""

    @property
    def key(self) -> Key:
        """What identifies the support, also after its premises have been narrowed or it has been marked circular."""
        return self.order, self.detail, self.head, self.origin


SupportMap = Mapping[str, Sequence[Support]]


class Supports(Protocol):
    """SUP(P,I,p) for one program P and answer set I, found on demand. Only true atoms may be asked for."""

    def of(self, atoms: Sequence[str]) -> SupportMap:
        """The supports of just these atoms."""

    def cone(self, roots: Iterable[str]) -> SupportMap:
        """The supports of the roots and of every premise below them, in one mapping that each call extends.

        Iterating it gives the roots so far, and the atoms that they wait for. Plain facts can still be looked up.
        """


def nodes_of(supports: Sequence[Support], voice: Voice) -> list[Node]:
    """The supports' nodes in the same order, made for one origin at a time."""
    nodes: list[Node] = []
    for start in range(0, len(supports), _CHUNK):
        deadline.check()
        chunk, groups = supports[start : start + _CHUNK], defaultdict[Origin, list[Support]](list)
        origins = [support.origin for support in chunk]
        deque(map(list.append, map(groups.__getitem__, origins), chunk), 0)
        made = {origin: iter(origin.nodes(own, voice)) for origin, own in groups.items()}
        nodes += map(next, map(made.__getitem__, origins))
    return nodes


def rank(position: int, index: int = 0) -> int:
    """A support's `order`, from its statement's position and the number of its clause."""
    return position << 24 | index


def defaults(record: type[Node | Support], first: str) -> tuple[object, ...]:
    """A record's defaults from one field on. They pad a record that is built as a bare tuple, for speed."""
    return tuple([record._field_defaults[name] for name in record._fields[record._fields.index(first) :]])
