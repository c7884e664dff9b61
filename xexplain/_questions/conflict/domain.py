"""A variant in; the atoms that its grounder found possible, and the ways through a body among them, out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base import deadline, native
from ..._base.records import NamedTuple
from ..._base.terms import Signature, is_number, parse, signature
from ..._program.answer_set import AnswerSet
from ..._read.syntax import Aggregate, Atom, Comparison, Conditional, Literal, Simple, Theory, variables
from ..._semantics.body import Evaluator, Outcome
from ..._semantics.terms import Bindings
from ..._variants.variant import Variant


class Domain(AnswerSet):
    """The atoms that can be true, or with `settled` those that are true whatever is chosen. It is read on demand."""

    def __init__(self, variant: Variant, settled: bool = False) -> None:
        super().__init__(variant.rules, variant.spell, [])
        self.scenario = variant.scenario
        self._variant, self._settled = variant, settled
        self._literals: dict[str, int] = {}
        self._of: dict[Signature, list[str]] = {}

    def literal(self, atom: str) -> int:
        """The atom's program literal: negated if it is settled, and 0 if it cannot be true or is a pattern."""
        if atom not in self._literals:
            symbol = None if signature(atom) in self._of else parse(atom)
            handles = [] if symbol is None else [native.handle(self._variant.inner(symbol))]
            self._literals[atom] = sum(native.literals(self._variant.control.symbolic_atoms, handles))
        return self._literals[atom]

    def visible(self, atom: str, call: int | None) -> bool:
        return self.literal(atom) < 0 if self._settled else self.literal(atom) != 0

    def of(self, predicate: Signature) -> list[str]:
        if predicate not in self._of:
            name, inner = predicate[0], self._variant.rename(predicate[0])
            found = native.domain(
                self._variant.control.symbolic_atoms, inner.lstrip("-"), predicate[1], inner[0] != "-"
            )
            texts = self.spell(list(found))
            texts = texts if inner == name else [name + text[len(inner) :] for text in texts]
            self._literals.update(zip(texts, found.values()))
            self._of[predicate] = [text for text in texts if self.visible(text, None)]
        return self._of[predicate]

    def size(self, predicate: Signature) -> int:
        return len(self.of(predicate))


class Way(NamedTuple):
    """One instance of a body, or the part of one that comes before a literal that cannot hold."""

    bindings: Bindings
    atoms: tuple[str, ...] = ()
    """The positive atoms that it has matched."""
    scanned: tuple[str, ...] = ()
    """The patterns that it has matched them with. A further match would be a further instance."""
    rest: Sequence[Literal] = ()
    """What only the solver can decide: negative literals, aggregates, and tests of their values."""
    obstacle: Simple | None = None
    """The literal that cannot hold, whatever is chosen."""


class TooMuch(Exception):
    """A walker has done all the work that it was allowed."""


class Walker(Evaluator):
    """Instantiates bodies over a domain, as the grounder did, and also gives the instances that it dropped."""

    def __init__(self, domain: Domain, work: float = float("inf")) -> None:
        super().__init__(domain)
        self.domain, self.work = domain, work
        self._variables: dict[Literal, list[str]] = {}

    def ways(self, body: Sequence[Literal], bindings: Bindings) -> Iterator[Way]:
        """Each way through the body. Tests come first, and then the atom with the fewest matches."""
        stack = [(list(body), Way(bindings))]
        while stack:
            self.spend(1)
            todo, way = stack.pop()
            step = self._next(todo, way.bindings)
            if step is None:
                yield way._replace(rest=[*way.rest, *todo])
                continue
            literal, outcomes = todo.pop(step[0]), step[1]
            assert isinstance(literal, Atom | Comparison)
            if not outcomes:
                yield way._replace(obstacle=literal)
            elif isinstance(literal, Atom) and literal.sign:
                way = way._replace(rest=[*way.rest, literal])
            elif isinstance(literal, Atom) and (pattern := self.atom(literal, way.bindings)) != outcomes[0].atom:
                way = way._replace(scanned=(*way.scanned, pattern))
            if len(outcomes) > 1 and all(each.bindings == way.bindings and not each.pending for each in outcomes):
                # Matches that bind nothing, as those of `p(X,_)`, add up and do not multiply.
                way, outcomes = (
                    way._replace(atoms=(*way.atoms, *filter(None, [o.atom for o in outcomes[1:]]))),
                    outcomes[:1],
                )
            for each in reversed(outcomes):
                atoms = (*way.atoms, each.atom) if each.atom else way.atoms
                stack.append(([*each.pending, *todo], Way(each.bindings, atoms, way.scanned, way.rest)))

    def inner_ways(self, literal: Literal, bindings: Bindings) -> Iterator[tuple[Way, Sequence[Simple]]]:
        """The ways through each element's condition, with the literals that stand before the colon."""
        if isinstance(literal, Conditional):
            yield from ((way, literal.literals) for way in self.ways(literal.condition, bindings))
        elif isinstance(literal, Aggregate | Theory):
            for element in literal.elements:
                body = [*element.condition, *filter(None, [element.literal])]
                yield from ((way, ()) for way in self.ways(body, bindings))

    def named(self, atom: Atom, bindings: Bindings) -> list[str]:
        """The atom with its values: once for each value of an interval, and with `_` for what is open."""
        return [self.atom(each, bindings) for each in self.spread(atom, bindings)]

    def possible(self, atom: Atom, bindings: Bindings) -> list[str]:
        """The matches that can be true."""
        found = [each.atom for each in self.matches(atom, bindings) if each.atom]
        self.spend(len(found) / 4)
        return found

    def suits(self, atom: Atom, bindings: Bindings) -> bool:
        """Whether each of its symbols occurs at that place in some atom of its predicate: `robot(shelf1)` does not."""
        values = [next(iter(self.known(argument, bindings) or ()), None) for argument in atom.arguments]
        return not self.domain.of(atom.signature) or all(
            self.domain.lookup(atom.signature, [value if at == place else None for at in range(len(values))])
            for place, value in enumerate(values)
            if value and not is_number(value)
        )

    def spend(self, work: float) -> None:
        deadline.check()
        self.work -= work
        if self.work < 0:
            raise TooMuch

    def _next(self, todo: Sequence[Literal], bindings: Bindings) -> tuple[int, list[Outcome]] | None:
        atoms: list[tuple[int, bool, int]] = []
        for index, literal in enumerate(todo):
            if isinstance(literal, Comparison):
                if (outcomes := self.outcomes(literal, bindings, ())) is not None:
                    return index, outcomes
            elif isinstance(literal, Atom) and not (literal.sign and self._unbound(literal, bindings)):
                size = self._candidates(literal, bindings) if not literal.sign else 1
                atoms.append((size, not self.answer.rules.is_data(literal.name), index))
        if not atoms:
            return None
        size, _, index = min(atoms)
        self.spend(size / 4)
        atom = todo[index]
        assert isinstance(atom, Atom)
        if not atom.sign:
            return index, self.matches(atom, bindings)
        return index, [Outcome(bindings)] if any(
            self._may_hold(a, bindings) for a in self.spread(atom, bindings)
        ) else []

    def _may_hold(self, literal: Atom, bindings: Bindings) -> bool:
        matches = self.possible(literal, bindings)
        return bool(matches) if literal.sign == 2 else not any(self.domain.literal(each) < 0 for each in matches)

    def _candidates(self, atom: Atom, bindings: Bindings) -> int:
        values = [self.known(argument, bindings) for argument in atom.arguments]
        known = [each[0] if each and len(each) == 1 else None for each in values]
        if None not in known:
            return len(self.matches(atom, bindings))
        return len(self.domain.lookup(atom.signature, known))  # type: ignore[arg-type]

    def _unbound(self, literal: Literal, bindings: Bindings) -> bool:
        if literal not in self._variables:
            self._variables[literal] = variables(literal)
        return any(name not in bindings for name in self._variables[literal])
