"""Explanations as plain data: the paper's support graphs (Definition 1) and their proofs (Definition 3).

Atoms and terms are strings, spelled as clingo spells them. Nothing here knows of clingo's AST or solver,
and everything pickles.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ._base.records import NamedTuple
from ._errors import NoExplanation

if TYPE_CHECKING:
    from clingo import Symbol


class Condition(NamedTuple):
    """A ground side condition. It holds, but is no edge of the graph."""

    literal: str
    """As clingo spells it: `not ab`, `30>=18`."""
    reading: str
    """For people: `not ab`, `30 >= 18`, `5 = 2+3`."""
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_not`."""

    def __str__(self) -> str:
        return self.literal


class Element(NamedTuple):
    """One ground element of an aggregate whose condition holds."""

    terms: str
    """Its tuple, such as `3,fig`. Elements with equal tuples count once."""
    atoms: tuple[str, ...]
    conditions: tuple[str, ...] = ()
    used: bool = True
    """Whether its atoms are premises: not so under `not`, or for a recursive element that is not needed."""


class Aggregate(NamedTuple):
    """A ground aggregate of a rule's body."""

    function: str
    """`#count`, `#sum`, `#sum+`, `#min` or `#max`."""
    value: str
    bounds: tuple[str, ...]
    """Its guards, with the value on the left: `>= 2`, `= 7`."""
    elements: tuple[Element, ...]
    sign: str = ""
    """Empty, `not` or `not not`."""


ELIDED = "…"
"""Stands for a muted atom, or for a value that comes from one."""


class Particulars(NamedTuple):
    """What people are told of a step's instance, where that is less than all."""

    bindings: Mapping[str, str] = {}
    conditions: tuple[Condition, ...] = ()
    aggregates: tuple[Aggregate, ...] = ()


class Node(NamedTuple):
    """An atom with its label: the ground instance of the source rule that produced it."""

    atom: str
    kind: str
    """`fact`, `rule`, `choice`, `disjunction`, `external` or `circular`."""
    label: str
    """For display: the rule's `%!label`, else `file:line`."""
    file: str | None
    """None, like line and column, for an atom that reached the Control by another way than the explainer."""
    line: int | None
    column: int | None
    end_line: int | None
    instance: str
    """Unique for each label."""
    premises: tuple[str, ...] = ()
    bindings: Mapping[str, str] = {}
    conditions: tuple[Condition, ...] = ()
    aggregates: tuple[Aggregate, ...] = ()
    parameters: Mapping[str, str] = {}
    """The values of the `#program` parameters that the rule uses."""
    text: tuple[str, ...] = ()
    """Sentences from annotations."""
    muted: bool = False
    muted_body: bool = False
    public: Particulars | None = None
    """If the step has muted atoms, its fields without them and their values."""

    def for_people(self) -> Node:
        """The step as every format for people has it."""
        return self._replace(**self.public._asdict()) if self.public else self


class View(NamedTuple):
    """What to print of a graph. It never changes the graph."""

    depth: int | None = None
    """Print this many levels, and mark the cut."""
    auto_tracing: str = "all"
    """Which atoms without a sentence are printed: `none`, `facts` or `all`."""
    asked: bool = True
    """Whether the user named the roots. If not, a root that is a plain fact gets no tree."""
    full: bool = False
    """Whether text prints all of a finding, and not only what fits on a screen."""
    mutes: bool = False
    """Whether the program or the question mutes anything."""


class Choice(NamedTuple):
    """The instance of a choice rule that an atom was chosen by. Muted atoms are left out of it."""

    bounds: tuple[str, ...]
    """Its guards, with the number of chosen atoms on the left: `= 1`, `>= 2`."""
    function: str = ""
    """What the bounds are about, if that is not the number of atoms: `#sum` and so on."""
    chosen: tuple[str, ...] = ()
    """The other atoms of the head that are true."""
    others: tuple[str, ...] = ()
    """The atoms that it could have chosen, and that are false."""
    complete: bool = True
    """False if it has atoms that are not listed."""
    text: Mapping[str, tuple[str, ...]] = {}
    """The sentences of those atoms, from `%!trace`."""


class Extras(NamedTuple):
    """What is printed with an explanation, and is no part of its support graph."""

    choices: Mapping[str, Choice] = {}
    hints: tuple[Any, ...] = ()
    with_terms: Explanation | None = None
    """If shown terms were queried, the graph with a step of kind `show` for each. Text and pictures print it."""
    of_atoms: Explanation | None = None
    """If so, the graph of the queried atoms alone, which is what JSON and facts hold as the explanation."""
    points_to_why: bool = False
    """Whether text says how to go on from a choice. Only a document's first explanation does."""
    theory_conditions: tuple[Any, ...] = ()
    """The theory atoms that its steps rest on, with the chains of constraints that force them."""


def phrase(record: object) -> str:
    """A small record in words, for a `text` property. Its module in `_render/results/` has a `phrase` for it."""
    from ._render.results import module_of

    words: str = module_of(record).phrase(record)
    return words


class Background(NamedTuple):
    """What a result's letter takes from the session that made the result. A pickle keeps only the language."""

    language: Any = None
    warn: Callable[[str], object] | None = None
    examine: Callable[[str, str | None], Any] | None = None
    """For a program with sentences, gives the `Circumstances` of an atom in the result's answer set."""

    def __reduce__(self) -> tuple[object, ...]:
        return Background, (self.language,)


class Displayed:
    """A result that prints as the command would print it, in a terminal and in Jupyter."""

    __slots__ = ()
    _background = Background()

    def letter(self) -> Any:
        """This result as a `PlainLetter`: the data from which `--format=plain` is drawn."""
        from ._render import as_letter

        return as_letter(self)

    def render(self, format: str = "text") -> str:
        """This result in one of the command's formats."""
        from ._render import render

        return render(self, format)

    def __str__(self) -> str:
        return self.render().strip("\n")

    def _repr_html_(self) -> str:
        from ._render.formats.notebook import display

        return display(self)


class Explanation(Displayed):
    """The part of a support graph that the queried atoms reach.

    Iterating gives the nodes, each after its premises unless the graph is cyclic. `in` and `[]` take an atom.
    """

    __slots__ = ("_background", "_extras", "_index", "_view", "cost", "nodes", "proven", "roots")

    def __init__(
        self,
        roots: Iterable[str],
        nodes: Iterable[Node],
        cost: Iterable[int] = (),
        view: View | None = None,
        extras: Extras | None = None,
        proven: bool = True,
    ) -> None:
        self.roots: tuple[str, ...] = tuple(roots)
        self.nodes: tuple[Node, ...] = tuple(nodes)
        self.cost: tuple[int, ...] = tuple(cost)
        self.proven = proven
        """False if the budget ended before the cost was shown to be the least."""
        self._view, self._extras = view or View(), extras or Extras()
        self._background = Background()
        self._index: dict[str, Node] | None = None

    @property
    def hints(self) -> tuple[Any, ...]:
        """The likely mistakes that its steps show, such as a number that is compared with a symbol."""
        return self._extras.hints

    @property
    def theory_conditions(self) -> tuple[Any, ...]:
        """The theory atoms that its steps rest on, each with the chain of constraints that forces it."""
        return self._extras.theory_conditions

    @property
    def _by_atom(self) -> dict[str, Node]:
        if self._index is None:
            self._index = {node.atom: node for node in self.nodes}
        return self._index

    def __iter__(self) -> Iterator[Node]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return len(self.nodes)

    def __contains__(self, atom: object) -> bool:
        return self._find(atom) is not None

    def __getitem__(self, atom: str | Symbol) -> Node:
        node = self._find(atom)
        if node is None:
            raise KeyError(atom)
        return node

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explanation) and (self.roots, self.nodes) == (other.roots, other.nodes)

    def __hash__(self) -> int:
        return hash((self.roots, tuple((node.atom, node.instance) for node in self.nodes)))

    def __repr__(self) -> str:
        more = ", ..." if len(self.roots) > 3 else ""
        return f"<Explanation of {', '.join(self.roots[:3])}{more}: {len(self)} nodes>"

    def __reduce__(self) -> tuple[object, ...]:
        fields = self.roots, self.nodes, self.cost, self._view, self._extras, self.proven
        return Explanation, fields, (None, {"_background": self._background})

    def proof(self, atom: str | Symbol) -> Proof:
        """The proof that this explanation induces for one of its atoms."""
        node = self._find(atom)
        if node is None:
            raise NoExplanation(f"{atom} is not part of this explanation")
        return Proof(self, node)

    def _find(self, atom: object) -> Node | None:
        node = self._by_atom.get(str(atom))
        if node is None and isinstance(atom, str):
            from ._base.terms import respell

            node = self._by_atom.get(respell(atom))
        return node


class Proof(Displayed):
    """An atom's step, above the proofs of its premises. Iterating gives each step once, premises first."""

    __slots__ = ("_explanation", "node")

    def __init__(self, explanation: Explanation, node: Node) -> None:
        self._explanation = explanation
        self.node = node

    @property
    def atom(self) -> str:
        return self.node.atom

    @property
    def premises(self) -> tuple[Proof, ...]:
        return tuple(self._explanation.proof(atom) for atom in self.node.premises)

    def __iter__(self) -> Iterator[Node]:
        return iter(premises_first([self.atom], self._explanation._by_atom).values())

    def __contains__(self, atom: object) -> bool:
        return atom in self._graph()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash((self.atom, self.node.instance))

    def __repr__(self) -> str:
        return f"<Proof of {self.atom} by {self.node.label}>"

    def _graph(self) -> Explanation:
        whole = self._explanation
        part = Explanation([self.atom], self, (), whole._view._replace(asked=True), Extras(whole._extras.choices))
        part._background = whole._background
        return part


class Count(NamedTuple):
    """How many explanations an answer has for the queried atoms."""

    digits: str | None
    """The number in decimal, or None if counting was interrupted."""
    at_least: str | None = None
    """A bound in decimal, like `at_most`, where the budget ended before the number was known."""
    at_most: str | None = None


class Excluded:
    """Stands in a document where the extensions exclude every explanation."""


class HasPremises(Protocol):
    @property
    def premises(self) -> Sequence[str]: ...


S = TypeVar("S", bound=HasPremises)


def premises_first(roots: Iterable[str], steps: Mapping[str, S]) -> dict[str, S]:
    """The atoms that the roots reach, with their steps, each after its premises as far as cycles allow."""
    order: dict[str, S] = {}
    path: dict[str, S] = {}
    stack = [iter(roots)]
    while stack:
        for atom in stack[-1]:
            if atom not in order and atom not in path:
                step = steps[atom]
                if below := step.premises:
                    path[atom] = step
                    stack.append(iter(below))
                    break
                order[atom] = step
        else:
            stack.pop()
            if path:
                atom, step = path.popitem()
                order[atom] = step
    return order
