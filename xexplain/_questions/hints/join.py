"""Finds instances of a few literals among the atoms that can be grounded, for a bounded amount of work."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.terms import is_number
from ..._base.work import OutOfWork, Work
from ..._read.syntax import ANONYMOUS, Atom, Comparison, Literal, Operation, Simple, Term, positive
from ..._semantics.join import Instance
from ..._semantics.possible import DomainEvaluator
from ..._semantics.terms import Bindings
from ..._variants.grounding import DryRun

EFFORT = 20_000
"""The work of one join."""
_WIDEST = 2_000


def joined(literals: Sequence[Literal | None]) -> list[Simple]:
    """The literals that decide which instances there are: positive atoms and comparisons."""
    return [x for x in literals if isinstance(x, Comparison) or (isinstance(x, Atom) and not x.sign)]


def sort_of(value: str) -> str:
    """`number`, `string`, or `symbol` for any other value."""
    return "number" if is_number(value) else "string" if value[0] == '"' else "symbol"


class Joiner(DomainEvaluator):
    """A comparison whose variables nothing here binds is taken to hold, so "no instance" is never said wrongly."""

    def __init__(self, grounded: DryRun) -> None:
        super().__init__(grounded.domain)
        self.complaints = grounded.complaints

    def values(self, term: Term, bindings: Bindings) -> list[str]:
        if isinstance(term, Operation) and term.operator[0] == "@":
            raise OutOfWork  # only the calls that the grounder made have results
        if isinstance(term, Operation) and term.operator == "..":
            ends = [int(end) for each in term.arguments for end in self.values(each, bindings) if is_number(end)]
            if ends and max(ends) - min(ends) > _WIDEST:
                raise OutOfWork
        return super().values(term, bindings)

    def first(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Instance | None:
        """Some instance. Raises `OutOfWork`."""
        return next(self.each(literals, bindings), None)

    def each(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Iterator[Instance]:
        """Every instance, one by one. Raises `OutOfWork`."""
        return self.instances(literals, bindings or {}, Work(EFFORT))


def values_of(joiner: Joiner, term: Term, literals: Sequence[Simple]) -> list[str]:
    """A constant itself, or the values that a term has in every atom of which it is a whole argument."""
    if isinstance(term, str) or term == ANONYMOUS:
        return [term] if isinstance(term, str) else []
    places = [(atom.signature, i) for atom in positive(literals) for i, t in enumerate(atom.arguments) if t == term]
    columns = [joiner.atoms.column(*place) for place in places]
    return [value for value in columns[0] if all(value in each for each in columns[1:])] if columns else []
