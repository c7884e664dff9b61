"""Says in which ways each kind of literal holds among some atoms, and so whether a body does."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from clingo import Control

from .._base.terms import is_number, quiet, term_of
from .._base.work import Work
from .._program.atoms import Atoms, Row
from .._read.printer import Coder, Printer
from .._read.syntax import (
    AggregateElement,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Function,
    Literal,
    Operation,
    Simple,
    Term,
    Theory,
    Variable,
    equation,
    global_variables,
    names,
    positive,
    replace,
    rewrite,
    terms_of,
    variables,
)
from .aggregates import value_of
from .join import Instance, Outcome, Pick, join
from .terms import Bindings, Terms, related, word

WIDE = 1000
"""An interval with more values, such as `X = 1..1000000000`, is listed only a piece at a time."""


class Evaluator(Terms):
    """Evaluates bodies against the atoms that a ground call saw; without a call, against all."""

    def __init__(self, atoms: Atoms, call: int | None = None) -> None:
        super().__init__(atoms.rules.functions.results)
        self.atoms = atoms
        self.call = call

    def solutions(self, body: Sequence[Literal], bindings: Bindings) -> Iterator[Bindings]:
        """Each extension of the bindings under which the body holds. It is joined from left to right."""
        if not body:
            return iter([bindings])
        outer = global_variables(body) if any(not isinstance(each, Atom | Comparison) for each in body) else ()

        def as_written(rest: list[Literal], so_far: Instance) -> Pick | None:
            return self.first_ready(rest, so_far.bindings, outer) or self.by_bounds(rest, so_far.bindings)

        return (each.bindings for each in join(body, bindings, as_written, Work()) if not each.open)

    def holds(self, body: Sequence[Literal], bindings: Bindings) -> bool:
        return any(True for _ in self.solutions(body, bindings))

    def first_ready(
        self, body: Sequence[Literal], bindings: Bindings, outer: Collection[str]
    ) -> tuple[int, list[Outcome]] | None:
        """The first literal that can be evaluated, and the ways in which it holds. `outer` are the global variables."""
        waiting = None
        for index, literal in enumerate(body):
            outcomes = self.pieces(literal, bindings) or self.outcomes(literal, bindings, outer)
            if outcomes is not None:
                if not any(each.pending for each in outcomes):
                    return index, outcomes
                waiting = waiting or (index, outcomes)
        return waiting

    def pieces(self, literal: Literal, bindings: Bindings) -> list[Outcome]:
        """If the literal would bind a variable to each value of a wide interval, its first values and the rest."""
        if not (isinstance(literal, Comparison) and literal.operators == ("=",) and not literal.sign):
            return []
        term, interval = literal.terms
        if (
            not (isinstance(interval, Operation) and interval.operator == "..")
            or self.known(term, bindings) is not None
        ):
            return []
        ends = [self.known(end, bindings) for end in interval.arguments]
        numbers = [int(end[0]) for end in ends if end and len(end) == 1 and is_number(end[0])]
        if len(numbers) < 2 or numbers[1] - numbers[0] < WIDE:
            return []
        halves = (numbers[0], numbers[0] + WIDE - 1), (numbers[0] + WIDE, numbers[1])
        return [
            Outcome(bindings, None, [equation(term, Operation("..", (str(low), str(high))))]) for low, high in halves
        ]

    def outcomes(self, literal: Literal, bindings: Bindings, outer: Collection[str]) -> list[Outcome] | None:
        """The ways in which a literal holds, or None if it must wait for more bindings."""
        if isinstance(literal, Comparison):
            return self._comparison(literal, bindings)
        if isinstance(literal, Atom) and not literal.sign:
            return self.matches(literal, bindings)
        inner = literal._replace(guards=()) if isinstance(literal, AggregateLiteral) else literal
        if any(name not in bindings and (name in outer or isinstance(literal, Atom)) for name in variables(inner)):
            return None
        if isinstance(literal, AggregateLiteral):
            value = value_of(literal.function, [terms for terms, _, _ in self.members(literal, bindings)])
            return self._guards(literal, value, bindings)
        if isinstance(literal, Atom):
            holds = any(self._negation_holds(each, bindings) for each in self.spread(literal, bindings))
        elif isinstance(literal, Conditional):
            holds = next(self.counterexamples(literal, bindings), None) is None
        else:
            holds = (literal.sign != 1) in self.theory(literal, bindings)[1]
        return [Outcome(bindings)] if holds else []

    def spread(self, atom: Atom, bindings: Bindings) -> list[Atom]:
        """The atom once for each value of its intervals."""
        choices = [self.known(argument, bindings) for argument in atom.arguments]
        terms: list[Sequence[Term]] = [[a] if values is None else values for a, values in zip(atom.arguments, choices)]
        return [Atom(atom.sign, atom.name, arguments) for arguments in product(*terms)]

    def named(self, atom: Atom, bindings: Bindings) -> list[str]:
        """The atom with its values: once for each value of an interval, and with `_` for what is open."""
        return [self.atom(each, bindings) for each in self.spread(atom, bindings)]

    def with_variables(self, atom: Atom, bindings: Bindings) -> str | None:
        """For an atom without a match, such as `e(X,X)`: its text with its open variables, if `e(_,_)` has a match."""
        if all(name in bindings for name in names(atom.arguments)):
            return None
        atom = atom._replace(sign=0)
        if not self.matches(rewrite(atom, lambda term: self.filled(term, bindings)), {}):
            return None
        return Printer().literal(rewrite(atom, lambda term: self.filled(term, bindings, blank=False)))

    def matches(self, atom: Atom, bindings: Bindings) -> list[Outcome]:
        """The atoms that match and are true or can be, whatever the literal's sign."""
        return list(self.each_match(atom, bindings))

    def has_match(self, atom: Atom, bindings: Bindings) -> bool:
        """Whether there is any."""
        return next(self.each_match(atom, bindings), None) is not None

    def each_match(self, atom: Atom, bindings: Bindings, work: Work | None = None) -> Iterator[Outcome]:
        """The same, one by one. Each atom that is tried costs some work."""
        truth, call = self.atoms.truth, self.call
        for _, name, terms in self.spread(atom, bindings):
            ground = [term for term in terms if isinstance(term, str)]
            if len(ground) == len(terms):
                if truth(text := term_of(name, ground), call) is not False:
                    yield Outcome(bindings, text)
                continue
            for text, arguments in self.candidates(name, terms):
                if work:
                    work.spend(1 / 4)
                extended = dict(bindings)
                later: list[tuple[Term, str]] = []
                if self.match_all(terms, arguments, extended, later) and (
                    call is None or truth(text, call) is not False
                ):
                    pending = [equation(*pair) for pair in later]
                    decided = [self._comparison(each, extended) for each in pending]
                    if [] not in decided:
                        yield Outcome(extended, text, [e for e, d in zip(pending, decided) if d is None])

    def candidates(self, name: str, terms: Sequence[Term]) -> Sequence[Row]:
        """The atoms that have those of the terms that are ground, and the names of those that are functions."""
        known = [
            t if isinstance(t, str) else f"{t.name}(" if isinstance(t, Function) and t.arguments else None
            for t in terms
        ]
        return self.atoms.lookup((name, len(terms)), known)

    def _negation_holds(self, literal: Atom, bindings: Bindings) -> bool:
        """Whether `not a` or `not not a` holds, or can."""
        if literal.sign == 2:
            return self.has_match(literal, bindings)
        return not any(self.atoms.truth(each.atom or "") for each in self.each_match(literal, bindings))

    def _comparison(self, comparison: Comparison, bindings: Bindings) -> list[Outcome] | None:
        sign, terms, operators = comparison
        if not sign and operators == ("=",) and isinstance(terms[1], Operation) and terms[1].operator == "..":
            known = [self.known(term, bindings) for term in (terms[0], *terms[1].arguments)]
            if None not in known:  # a test, for which the interval need not be spelled out
                inside = any(
                    is_number(value) and self.match(terms[1], value, dict(bindings), []) for value in known[0] or ()
                )
                return [Outcome(bindings)] if inside else []
        sides = [self.known(term, bindings) for term in terms]
        if None not in sides:
            chains = product(*[side or () for side in sides])
            holds = any(all(map(related, chain, operators, chain[1:])) == (sign != 1) for chain in chains)
            return [Outcome(bindings)] if holds else []
        for index, operator in enumerate(operators):
            if operator == ("!=" if sign == 1 else "=") and (sign != 1 or len(operators) == 1):
                for one, other in ((index, index + 1), (index + 1, index)):
                    values = sides[one]
                    if values is not None and sides[other] is None:
                        bound = self._assign(terms[other], values, bindings)
                        if bound is not None:
                            return [Outcome(each, None, [comparison] * (len(operators) > 1)) for each in bound]
        return None

    def _assign(self, term: Term, values: Sequence[str], bindings: Bindings) -> list[Bindings] | None:
        found: list[Bindings] = []
        for value in dict.fromkeys(values):
            extended = dict(bindings)
            later: list[tuple[Term, str]] = []
            if self.match(term, value, extended, later):
                if any(self.known(term, extended) is None for term, _ in later):
                    return None
                found += [extended] if all(self.match(*pair, extended, []) for pair in later) else []
        return found

    def _guards(self, aggregate: AggregateLiteral, value: str, bindings: Bindings) -> list[Outcome] | None:
        guards = [Comparison(0, (value, term), (operator,)) for operator, term in aggregate.guards]
        open_ = [guard for guard in guards if self.known(guard.terms[1], bindings) is None]
        if open_ and (aggregate.sign or not any(guard.operators == ("=",) for guard in open_)):
            return None
        if open_ and is_number(value):  # the grounder compares a sum exactly, but cuts it to 32 bits to assign it
            guards = [g._replace(terms=(word(int(value)), g.terms[1])) if g in open_ else g for g in guards]
        if aggregate.sign == 1:
            fails = any(self._comparison(guard._replace(sign=1), bindings) for guard in guards)
            return [Outcome(bindings)] if fails else []
        return [Outcome(each) for each in self.solutions(guards, bindings)]

    def by_bounds(self, body: Sequence[Literal], bindings: Bindings) -> tuple[int, list[Outcome]] | None:
        """Variables that only inequalities bind, as in `1 < X < 4`, get their values from the grounder."""
        leaves: dict[Term, Term] = {Variable(name): value for name, value in bindings.items()}
        places = [
            i for i, literal in enumerate(body) if isinstance(literal, Comparison) and literal.operators != ("!=",)
        ]
        while places:
            comparisons = [rewrite(body[i], lambda term: replace(term, leaves)) for i in places]
            free, coder = variables(*comparisons), Coder()
            control = Control(logger=quiet)
            try:
                control.add(f"v({','.join(map(coder.variable, free))}) :- {coder.body(comparisons)}.")
                control.ground([("base", [])])
            except RuntimeError:
                places.pop()
                continue
            rows = [map(str, atom.symbol.arguments) for atom in control.symbolic_atoms]
            return places[0], [Outcome({**bindings, **dict(zip(free, row))}) for row in rows]
        return None

    def members(
        self, aggregate: AggregateLiteral, bindings: Bindings
    ) -> Iterator[tuple[str, AggregateElement, Bindings]]:
        """The tuple of each element instance that holds."""
        for index, element in enumerate(aggregate.elements):
            literal = element.literal
            # A positive literal can bind variables that the condition tests.
            for local in self.solutions([*element.condition, *positive([literal])], bindings):
                if literal is None:
                    tuples = product(*[self.values(term, local) for term in element.terms])
                    yield from ((",".join(terms), element, local) for terms in tuples)
                    continue
                for each in self.spread(literal, local) if isinstance(literal, Atom) else [literal]:
                    for outcome in self.outcomes(each, local, ()) or ():
                        if aggregate.function:
                            tuples = product(*[self.values(term, outcome.bindings) for term in element.terms])
                            yield from ((",".join(terms), element, outcome.bindings) for terms in tuples)
                        else:
                            text = outcome.atom or self.set_tuple(each, index, outcome.bindings)
                            yield text, element, outcome.bindings

    def set_tuple(self, literal: Simple, index: int, bindings: Bindings) -> str:
        """What a literal in plain braces counts as. Comparisons count by their place and variables."""
        text = self.literal(literal, bindings)[0]
        if isinstance(literal, Atom):
            return text
        values = [bindings.get(name, "_") for name in names(terms_of(literal))]
        return f"{text} [{','.join([str(index + 1), *values])}]"

    def counterexamples(self, conditional: Conditional, bindings: Bindings) -> Iterator[Bindings]:
        """The instances whose condition holds and whose literal does not."""
        for local in self.solutions(conditional.condition, bindings):
            if not any(self.holds([literal], local) for literal in conditional.literals):
                yield local

    def theory(self, atom: Theory, bindings: Bindings, for_people: bool = False) -> tuple[str, Collection[bool]]:
        """A theory atom's text, and the truth value that the solver gave it: none if it was never grounded."""
        from .theory import truth

        def text(tokens: Sequence[Term], local: Bindings) -> str:
            whole = "".join(["".join(self.values(token, local)) for token in tokens])
            return Printer().theory_terms(whole) if for_people else whole

        name, guard = self.atom(atom.name, bindings), text(atom.guard, bindings)
        elements = [text(e.terms, local) for e in atom.elements for local in self.solutions(e.condition, bindings)]
        link = self.atoms.rules.program.theory
        shown = elements if link.solver or link.rewrite else dict.fromkeys(elements)  # a solver counts each element
        return f"&{name}{{{'; '.join(shown)}}} {guard}".rstrip(), truth(self, atom, bindings)
