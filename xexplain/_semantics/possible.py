"""Instantiates bodies over the atoms that can be true, as the grounder did, and finds the instances it dropped."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from .._base.terms import is_number
from .._base.work import Work
from .._program.atoms import Atoms
from .._read.syntax import AggregateLiteral, Atom, Comparison, Conditional, Literal, Simple, Term, Theory, variables
from .body import Evaluator
from .join import Instance, Pick, join
from .terms import Bindings


class DomainEvaluator(Evaluator):
    """Joins in the cheapest order: tests come first, and then the atom with the fewest matches.

    Negated atoms, aggregates and conditional literals are left open, since only the solver decides them.
    """

    def __init__(self, atoms: Atoms) -> None:
        super().__init__(atoms)
        self.work = Work()
        self._variables: dict[Literal, list[str]] = {}

    def instances(self, body: Sequence[Literal], bindings: Bindings, work: Work) -> Iterator[Instance]:
        """Each instance that the grounder keeps. Raises `OutOfWork`."""
        return join(body, bindings, partial(self._cheapest, work), work)

    def ways(self, body: Sequence[Literal], bindings: Bindings) -> Iterator[Instance]:
        """Also each that it drops, as far as its obstacle, and with the patterns that were scanned. It uses `work`."""
        return join(body, bindings, self._noting_scans, self.work, failing=True)

    def inner_ways(self, literal: Literal, bindings: Bindings) -> Iterator[tuple[Instance, Sequence[Simple]]]:
        """The ways through each element's condition, with the literals that stand before the colon."""
        if isinstance(literal, Conditional):
            yield from ((way, literal.literals) for way in self.ways(literal.condition, bindings))
        elif isinstance(literal, AggregateLiteral | Theory):
            for element in literal.elements:
                body = [*element.condition, *filter(None, [element.literal])]
                yield from ((way, ()) for way in self.ways(body, bindings))

    def possible(self, atom: Atom, bindings: Bindings) -> list[str]:
        """The matches that can be true."""
        found = [each.atom for each in self.matches(atom, bindings) if each.atom]
        self.work.spend(len(found) / 4)
        return found

    def suits(self, atom: Atom, bindings: Bindings) -> bool:
        """Whether each of its symbols occurs at that place in some atom of its predicate: `robot(shelf1)` does not."""
        values = [next(iter(self.known(argument, bindings) or ()), None) for argument in atom.arguments]
        symbols = [(at, value) for at, value in enumerate(values) if value and not is_number(value)]
        return not self.atoms.size(atom.signature) or all(
            value in self.atoms.column(atom.signature, at) for at, value in symbols
        )

    def estimate(self, name: str, terms: Sequence[Term]) -> int:
        """How many atoms have those of the terms that are ground."""
        return len(self.atoms.lookup((name, len(terms)), [term if isinstance(term, str) else None for term in terms]))

    def _cheapest(self, work: Work, rest: list[Literal], so_far: Instance) -> Pick | None:
        bindings, wide, ready = so_far.bindings, None, []
        for index, literal in enumerate(() if so_far.stops else rest):
            if isinstance(literal, Comparison):
                if pieces := self.pieces(literal, bindings):
                    wide = wide or (index, pieces)
                elif (outcomes := self.outcomes(literal, bindings, ())) is not None:
                    return index, outcomes
            elif isinstance(literal, Atom) and not (literal.sign and self._unbound(literal, bindings)):
                ready.append((index, literal))
        if not ready:
            return wide
        index, atom = min(ready, key=lambda each: self._price(each[1], bindings)) if len(ready) > 1 else ready[0]
        if atom.sign:
            work.spend(1 / 4)
            return index, [each._replace(open=True) for each in self.outcomes(atom, bindings, ()) or ()]
        return index, self.each_match(atom, bindings, work)

    def _noting_scans(self, rest: list[Literal], so_far: Instance) -> Pick | None:
        pick = self._cheapest(self.work, rest, so_far)
        if not (pick and isinstance(atom := rest[pick[0]], Atom) and not atom.sign):
            return pick
        pattern, outcomes = self.atom(atom, so_far.bindings), list(pick[1])
        if len(outcomes) > 1 and all(each.bindings == so_far.bindings and not each.pending for each in outcomes):
            # Matches that bind nothing, as those of `p(X,_)`, add up and do not multiply.
            outcomes = [outcomes[0]._replace(alike=[each.atom for each in outcomes[1:] if each.atom])]
        return pick[0], [each if each.atom == pattern else each._replace(scanned=pattern) for each in outcomes]

    def _price(self, atom: Atom, bindings: Bindings) -> tuple[int, bool]:
        """How many atoms would be tried. Among equals, data comes first."""
        values = [self.known(argument, bindings) for argument in atom.arguments]
        terms = [each[0] if each and len(each) == 1 else term for each, term in zip(values, atom.arguments)]
        if atom.sign:
            size = 1
        elif all(isinstance(term, str) for term in terms):
            size = len(self.matches(atom, bindings))
        else:
            size = self.estimate(atom.name, terms)
        return size, not self.atoms.rules.is_data(atom.name)

    def _unbound(self, literal: Literal, bindings: Bindings) -> bool:
        if literal not in self._variables:
            self._variables[literal] = variables(literal)
        return any(name not in bindings for name in self._variables[literal])
