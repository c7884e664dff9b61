"""A rule body that does not hold in, its instances with the literals that fail out.

The body is joined from left to right, but an atom that shares a variable with what is known goes before one that
does not. So `reach(Y) :- reach(X), edge(X,Y).` asks which edges lead to Y, not which of all reached X has one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from .._base.records import NamedTuple
from .._base.terms import compare
from .._findings.absence import Failure
from .._read.printer import Printer
from .._read.syntax import (
    NOTS,
    Aggregate,
    Atom,
    Comparison,
    Conditional,
    Literal,
    Simple,
    global_variables,
    positive,
    rewrite,
    variables,
)
from .aggregates import value_of
from .body import Evaluator
from .terms import Bindings, related

MOST_BLAMED = 50
"""The most atoms that one failure names."""

_FUNCTIONS = {"#sum": "sum", "#sum+": "sum", "#min": "minimum", "#max": "maximum"}
_NEEDS = {">=": "at least {}", ">": "more than {}", "<=": "at most {}", "<": "less than {}", "=": "{}"}


class Instance(NamedTuple):
    bindings: Bindings
    given: tuple[tuple[Literal, str], ...] = ()
    """The positive literals that hold, each with its atom."""
    failed: tuple[tuple[Literal, Failure], ...] = ()


class Join(Evaluator):
    """An evaluator that also follows the instances of a body that fail, and says why."""

    steps = 0

    def instances(self, body: Sequence[Literal], bindings: Bindings) -> Iterator[Instance]:
        """Every way through the body. After a failure it goes on without branching, to find the other failures."""
        outer = global_variables(body)
        uses = {id(literal): [name for name in variables(literal) if name in outer] for literal in body}
        stack: list[tuple[list[Literal], Instance, frozenset[str]]] = [(list(body), Instance(bindings), frozenset())]
        while stack:
            self.steps += 1
            rest, so_far, unknown = stack.pop()
            bindings, given, failed = so_far

            def rank(literal: Literal, bindings: Bindings = bindings) -> int:
                known = [name in bindings for name in uses.get(id(literal), ("",))]
                return 0 if all(known) else 1 if any(known) or not isinstance(literal, Atom) else 2

            rest = sorted(rest, key=rank)
            step = self.step(rest, bindings, outer) if rest else None
            if step is None:
                if failed or not rest:
                    yield so_far
                continue
            literal, outcomes = rest.pop(step[0]), step[1]
            free = [name for name in variables(literal) if name in outer and name not in bindings]
            if not outcomes:
                found = [(literal, failure) for failure in self._failures(literal, so_far)]
                stack.append((rest, Instance(bindings, given, (*failed, *found)), unknown.union(free)))
            elif failed and free and (len(outcomes) > 1 or not unknown.isdisjoint(free)):
                stack.append((rest, so_far, unknown.union(free)))
            else:
                for values, atom, pending in reversed(outcomes):
                    more = (*given, (literal, atom)) if atom else given
                    stack.append(([*rest, *pending], Instance(values, more, failed), unknown))

    def _failures(self, literal: Literal, so_far: Instance) -> Iterator[Failure]:
        bindings = so_far.bindings
        if isinstance(literal, Atom | Comparison):
            yield self._simple(literal, so_far)
        elif isinstance(literal, Aggregate):
            yield self._aggregate(literal, bindings)
        elif isinstance(literal, Conditional):
            for local in islice(self.counterexamples(literal, bindings), MOST_BLAMED):
                failure = self._simple(literal.literals[0], Instance(local))
                atoms = [o.atom for each in positive(literal.condition) for o in self.matches(each, local) if o.atom]
                lead = f"{', '.join(atoms)} {'hold' if len(atoms) > 1 else 'holds'}, but " if atoms else ""
                yield failure._replace(reading=lead + failure.reading, present=(*failure.present, *atoms))
        else:
            text = NOTS[literal.sign] + self.theory(literal, bindings)[0]
            yield Failure(text, f"{text} is false")

    def _simple(self, literal: Simple, so_far: Instance) -> Failure:
        text, reading = self.literal(literal, so_far.bindings)
        if isinstance(literal, Comparison):
            names = set(variables(literal))
            sources = [atom for other, atom in so_far.given if names.intersection(variables(other))]
            lead = f"{', '.join(sources)}, and " if sources else ""
            return Failure(text, f"{lead}{reading} is false", present=tuple(sources))
        if literal.sign == 1:
            atoms = tuple([each.atom for each in self.matches(literal, so_far.bindings) if each.atom][:MOST_BLAMED])
            return Failure(text, f"{text} fails: {atoms[0]} holds" if atoms else f"{text} is undefined", present=atoms)
        atom = text.removeprefix(NOTS[literal.sign])
        late = [each.atom for each in Evaluator(self.answer).matches(literal, so_far.bindings) if each.atom]
        if late:
            return Failure(text, f"{late[0]} came only after this rule was grounded")
        if [] in [self.known(argument, so_far.bindings) for argument in literal.arguments]:
            return Failure(text, f"{atom} is undefined")
        return Failure(text, f"no {atom}", missing=(atom,))

    def _aggregate(self, aggregate: Aggregate, bindings: Bindings) -> Failure:
        members = list(self.members(aggregate, bindings))
        value = value_of(aggregate.function, [terms for terms, _, _ in members])
        bounds = [(op, values[0]) for op, term in aggregate.guards if (values := self.known(term, bindings))]
        broken = [(op, bound) for op, bound in bounds if not related(value, op, bound)]
        reading = f"the {_FUNCTIONS.get(aggregate.function, 'count')} is {value}, but "
        if aggregate.sign == 1:
            reading += "it must not be " + " and ".join(f"{op} {bound}" for op, bound in bounds)
        elif broken:
            reading += _need(aggregate.function, *broken[0])
        else:
            reading += "its bound is undefined"
        present = [
            outcome.atom
            for _, element, local in members[:MOST_BLAMED]
            for atom in positive([element.literal, *element.condition])
            for outcome in self.matches(atom, local)[:1]
            if outcome.atom
        ]
        low = broken and compare(value, broken[0][1]) * (-1 if aggregate.function == "#min" else 1) <= 0
        missing = self._lacking(aggregate, bindings) if low and broken[0][0] not in ("<", "<=") else []
        filled = rewrite(aggregate, lambda term: self.filled(term, bindings, blank=False))
        return Failure(Printer().literal(filled), reading, tuple(dict.fromkeys(missing)), tuple(dict.fromkeys(present)))

    def _lacking(self, aggregate: Aggregate, bindings: Bindings) -> list[str]:
        """The false atoms that would give the aggregate further elements."""
        found = (
            atom
            for _, literal, condition in aggregate.elements
            for instance in islice(self.instances([*condition, *filter(None, [literal])], bindings), 20 * MOST_BLAMED)
            for _, failure in instance.failed
            for atom in failure.missing
        )
        return list(islice(found, MOST_BLAMED))


def _need(function: str, operator: str, bound: str) -> str:
    if operator == "!=":
        return "it must not be"
    verb = "are" if function in ("", "#count") and bound != "1" else "is"
    amount = bound if operator == ">=" and function in ("", "#count") else _NEEDS[operator].format(bound)
    return f"{amount} {verb} {'allowed' if operator[0] == '<' else 'needed'}"
