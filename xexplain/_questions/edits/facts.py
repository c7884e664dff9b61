"""The ground calls of a program in; its facts out, each with the places that state it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from ..._base.records import NamedTuple
from ..._program.functions import Results
from ..._program.program import Grounding
from ..._program.rules import place
from ..._read.plain import with_constants
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Function, Term
from ..._semantics.terms import Terms


class Stated(NamedTuple):
    """One place that states a fact."""

    block: Block
    position: int
    written: str | Statement
    """A plain fact as it is written, or a statement with intervals, arithmetic, parameters or an annotation."""
    parameters: Mapping[str, Term] = {}
    """The values of the `#program` parameters under which it states the fact."""

    @property
    def place(self) -> tuple[str, int]:
        """Its file and line."""
        source = self.block.source
        return source.name, source.line(self.position - source.base)

    @property
    def guards(self) -> list[str]:
        """The comparisons that hold only for its values of the parameters."""
        return [f"{name}={value}" for name, value in self.parameters.items() if isinstance(value, str)]


class Facts:
    """The facts that some groundings state. With `names`, it need only have those of these predicates."""

    def __init__(self, groundings: Iterable[Grounding], results: Results, names: Collection[str] | None = None) -> None:
        self.places: dict[str, list[Stated]] = {}
        self.of_statement: dict[Statement, list[tuple[str, Stated]]] = {}
        """All the facts of each statement that is no plain fact."""
        terms = Terms(results)
        for grounding in groundings:
            block, constants = grounding.block, grounding.constants
            for written, position in (*block.facts.items(), *block.repeats):
                if names is None or written.partition("(")[0] in names:
                    atom = with_constants(written, constants) if constants else written
                    self.places.setdefault(atom or written, []).append(Stated(block, position, written))
            for statement in block.statements:
                if statement.kind == "rule" and (names is None or any(n.lstrip("-") in statement.code for n in names)):
                    stated = Stated(block, statement.position, statement, grounding.parameters)
                    for atom in _facts_of(statement, grounding, terms):
                        self.places.setdefault(atom, []).append(stated)
                        self.of_statement.setdefault(statement, []).append((atom, stated))


def _facts_of(statement: Statement, grounding: Grounding, terms: Terms) -> list[str]:
    heads = [each.rule.head for each in place(statement, grounding)] if statement.states_facts else []
    atoms = [terms.known(Function(h.name, h.arguments), {}) or () for h in heads if isinstance(h, Atom)]
    return list(dict.fromkeys([atom for each in atoms for atom in each]))
