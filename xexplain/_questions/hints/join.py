"""Some literals in, their instances among the atoms that can be grounded out, for a bounded amount of work."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from ..._base.records import NamedTuple
from ..._base.terms import is_number
from ..._program.functions import Results
from ..._read.syntax import ANONYMOUS, Atom, Comparison, Function, Literal, Operation, Simple, Term, equation, positive
from ..._semantics.terms import Bindings, Terms, related
from .grounding import Possible, Row

EFFORT = 20_000
"""How many atoms one join may try."""
_WIDEST = 2_000


class TooHard(Exception):
    """A join has used up its effort, so nothing is known of its further instances."""


class Instance(NamedTuple):
    bindings: Bindings
    atoms: tuple[str, ...]


def joined(literals: Sequence[Literal | None]) -> list[Simple]:
    """The literals that decide which instances there are: positive atoms and comparisons."""
    return [x for x in literals if isinstance(x, Comparison) or (isinstance(x, Atom) and not x.sign)]


def sort_of(value: str) -> str:
    """`number`, `string`, or `symbol` for any other value."""
    return "number" if is_number(value) else "string" if value[0] == '"' else "symbol"


class Joiner(Terms):
    """Finds instances depth first, always going on with the literal that has the fewest candidates.

    A comparison whose variables nothing here binds is taken to hold, so "no instance" is never said wrongly.
    """

    def __init__(self, possible: Possible, results: Results) -> None:
        super().__init__(results)
        self.possible = possible

    def values(self, term: Term, bindings: Bindings) -> list[str]:
        if isinstance(term, Operation) and term.operator[0] == "@":
            raise TooHard  # only the calls that the grounder made have results
        if isinstance(term, Operation) and term.operator == "..":
            ends = [int(end) for each in term.arguments for end in self.values(each, bindings) if is_number(end)]
            if ends and max(ends) - min(ends) > _WIDEST:
                raise TooHard
        return super().values(term, bindings)

    def first(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Instance | None:
        """Some instance. Raises `TooHard`."""
        return next(self.instances(literals, bindings), None)

    def instances(self, literals: Sequence[Simple], bindings: Bindings | None = None) -> Iterator[Instance]:
        """Every instance, one by one. Raises `TooHard`."""
        left = EFFORT
        stack: list[Iterator[tuple[list[Simple], Instance] | None]] = [
            iter([(list(literals), Instance(bindings or {}, ()))])
        ]
        while stack:
            for step in stack[-1]:
                left -= 1
                if not left:
                    raise TooHard
                if step is not None:
                    if step[0]:
                        stack.append(self._extended(*step))
                        break
                    yield step[1]
            else:
                stack.pop()

    def _extended(self, rest: list[Simple], so_far: Instance) -> Iterator[tuple[list[Simple], Instance] | None]:
        """Each way to settle one more literal, and None for each atom that was tried in vain."""
        bindings = so_far.bindings
        for index, literal in enumerate(rest):
            if isinstance(literal, Comparison) and (ways := self._compared(literal, bindings)) is not None:
                yield from ((rest[:index] + rest[index + 1 :], Instance(each, so_far.atoms)) for each in ways)
                return
        atoms = [(self._candidates(each, bindings), i, each) for i, each in enumerate(rest) if isinstance(each, Atom)]
        if not atoms:
            yield [], so_far
            return
        rows, index, atom = min(atoms, key=lambda each: len(each[0]))
        others = rest[:index] + rest[index + 1 :]
        for text, arguments in rows:
            extended, later = dict(bindings), list[tuple[Term, str]]()
            if self.match_all(atom.arguments, arguments, extended, later):
                yield [*others, *[equation(*pair) for pair in later]], Instance(extended, (*so_far.atoms, text))
            else:
                yield None

    def _candidates(self, atom: Atom, bindings: Bindings) -> Sequence[Row]:
        fewest = self.possible.rows(atom.signature)
        for place, term in enumerate(atom.arguments):
            if len(fewest) < 4:
                break
            values = self.known(term, bindings)
            if values is not None and len(values) == 1:
                rows = self.possible.column(atom.signature, place).get(values[0], ())
            elif isinstance(term, Function):
                rows = self.possible.column(atom.signature, place, True).get(term.name, ())
            else:
                continue
            fewest = min(fewest, rows, key=len)
        return fewest

    def _compared(self, comparison: Comparison, bindings: Bindings) -> list[Bindings] | None:
        """The bindings under which a comparison holds, or None if it must wait for more."""
        sign, terms, operators = comparison
        sides = [self.known(term, bindings) for term in terms]
        if None not in sides:
            chains = product(*[side or () for side in sides])
            return [bindings] * any(all(map(related, each, operators, each[1:])) == (sign != 1) for each in chains)
        if sign or operators != ("=",) or sides == [None, None]:
            return None
        ways: list[Bindings] = []
        for value in sides[0] or sides[1] or ():
            extended, later = dict(bindings), list[tuple[Term, str]]()
            if self.match(terms[sides.index(None)], value, extended, later):
                ways.append(extended)
            if later:
                return None
        return ways


def values_of(joiner: Joiner, term: Term, literals: Sequence[Simple]) -> list[str]:
    """A constant itself, or the values that a term has in every atom of which it is a whole argument."""
    if isinstance(term, str) or term == ANONYMOUS:
        return [term] if isinstance(term, str) else []
    places = [(atom.signature, i) for atom in positive(literals) for i, t in enumerate(atom.arguments) if t == term]
    columns = [joiner.possible.column(*place) for place in places]
    return [value for value in columns[0] if all(value in each for each in columns[1:])] if columns else []
