"""Finds the instances of a rule body that do not hold in an answer set, and says what is wrong with each literal.

The body is joined from left to right, but an atom that shares a variable with what is known goes before one that
does not. So `reach(Y) :- reach(X), edge(X,Y).` asks which edges lead to Y, not which of all reached X has one.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any

from .._base.terms import compare, is_number
from .._base.work import OutOfWork, Work
from .._findings.absence import Failure
from .._findings.readings import reading
from .._program.answer_set import AnswerSet
from .._program.atoms import Atoms
from .._read.printer import Printer
from .._read.syntax import (
    NOTS,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Literal,
    Operation,
    Simple,
    Term,
    Theory,
    global_variables,
    positive,
    rewrite,
    variables,
)
from .aggregates import value_of
from .body import Evaluator
from .clauses import Hoister
from .join import Instance, Order, Outcome, Pick, Stop, join
from .terms import Bindings, related

MOST_BLAMED = 50
"""The most atoms that one failure names."""

_GROUNDER_WORK = 50
"""What it costs to have the grounder list the values that `1 < X < 4` allows."""


class FailureFinder(Evaluator):
    """An evaluator that also follows the instances of a body that fail, and says why."""

    def __init__(self, atoms: Atoms, call: int | None = None, work: float = float("inf")) -> None:
        super().__init__(atoms, call)
        self.work = Work(work)
        """Once it is exhausted, `instances` ends early."""

    def instances(
        self, body: Sequence[Literal], bindings: Bindings, failing: bool = True, last: Collection[Literal] = ()
    ) -> Iterator[Instance]:
        """Every way through the body or, without `failing`, only those in which it holds.

        After a failure it goes on without branching, to find the other failures. The literals in `last` give
        values only to the variables that no others do.
        """
        with suppress(OutOfWork):
            for each in join(body, bindings, self._readers_order(body, last), self.work, failing):
                if each.stops:
                    yield each._replace(stops=tuple([self.explained(stop, body) for stop in each.stops]))
                elif not each.open:
                    yield each

    def _readers_order(self, body: Sequence[Literal], last: Collection[Literal]) -> Order:
        outer = global_variables(body)
        uses = {id(literal): [name for name in variables(literal) if name in outer] for literal in body}

        def rank(literal: Literal, bindings: Bindings) -> int:
            known = [name in bindings for name in uses.get(id(literal), ("",))]
            if all(known):
                return 0
            if literal in last:
                return 3
            return 1 if any(known) or not isinstance(literal, Atom) else 2

        def order(rest: list[Literal], so_far: Instance) -> Pick | None:
            bindings = so_far.bindings
            rest.sort(key=lambda literal: rank(literal, bindings))
            pick = self.first_ready(rest, bindings, outer)
            if not so_far.stops:
                if pick is None:
                    self.work.done += _GROUNDER_WORK
                return pick or self.by_bounds(rest, bindings)
            if (
                pick
                and pick[1]
                and (free := {name for name in variables(rest[pick[0]]) if name in outer} - bindings.keys())
            ):
                unknown = variables(*[stop.literal for stop in so_far.stops], *so_far.open)
                if len(pick[1]) > 1 or not free.isdisjoint(unknown):
                    return pick[0], [Outcome(bindings, open=True)]
            return pick

        return order

    def explained(self, stop: Stop, body: Sequence[Literal]) -> Stop:
        """The stop with its failures."""
        return stop._replace(failures=self._failures(stop, body))

    def _failures(self, so_far: Stop, body: Sequence[Literal] = ()) -> list[Failure]:
        literal, bindings = so_far.literal, so_far.bindings
        if isinstance(literal, Comparison):
            found = [self._comparison_failure(literal, so_far, body)]
        elif isinstance(literal, Atom):
            found = [self._atom_failure(literal, bindings)]
        elif isinstance(literal, AggregateLiteral):
            found = [self._aggregate_failure(literal, bindings)]
        elif isinstance(literal, Conditional):
            found = []
            for local in islice(self.counterexamples(literal, bindings), MOST_BLAMED):
                (failure,) = self._failures(Stop(literal.literals[0], local))
                atoms = self._true(literal.condition, local)
                found.append(failure._replace(present=(*failure.present, *atoms), sources=atoms, conditional=True))
        else:
            found = [self._theory_failure(literal, bindings)]
        return [each._replace(reading=reading(each)) for each in found]

    def _true(self, literals: Sequence[Simple | None], bindings: Bindings) -> tuple[str, ...]:
        return tuple([each.atom for atom in positive(literals) for each in self.matches(atom, bindings) if each.atom])

    def _comparison_failure(self, literal: Comparison, so_far: Stop, body: Sequence[Literal]) -> Failure:
        bindings, names = so_far.bindings, set(variables(literal))
        matched = {name for other, _ in so_far.given for name in variables(other)}
        equations = [set(variables(each)) for each in body if isinstance(each, Comparison) and "=" in each.operators]
        for _ in equations:  # a value that no atom has came through an equation
            names.update(*[each for each in equations if each & (names - matched)])
        sources = tuple(dict.fromkeys([atom for other, atom in so_far.given if names.intersection(variables(other))]))
        totals = [each for each in body if isinstance(each, AggregateLiteral) and names & set(global_variables([each]))]
        counted = [
            atom for each in totals if self._closed(each, body, bindings) for atom in self._counted(each, bindings)
        ]
        text, readable = self.literal(literal, bindings)
        kind, subject, sides = "comparison", readable, [self.filled(term, bindings) for term in literal.terms]
        for term in literal.terms:
            if isinstance(term, Operation) and term.operator != ".." and self.known(term, bindings) == []:
                kind, subject = "undefined", Printer().term(self.filled(term, bindings))
        present = tuple(dict.fromkeys([*sources, *counted]))
        if kind == "undefined" and any(name not in bindings for name in variables(literal)):
            text = subject  # the equation is ours: it only asks whether the term has a value
        failure = _failure(text, kind, subject, present=present, sources=sources, gap=gap_of(pairwise(sides)))
        return failure._replace(expression=self._expression(literal, bindings))

    def _expression(self, literal: Comparison, bindings: Bindings) -> str:
        """A comparison as it is written, with the steps to the values that it computes. Empty if it computes none."""
        steps = [(self.filled(term, bindings, False), self.filled(term, bindings)) for term in literal.terms]
        worked = [f"{_spaced(term)} is {value}" for term, value in steps if term != value and isinstance(value, str)]
        if not worked or any(name[0] == "#" for name in variables(literal)):
            return " and ".join(worked)
        written = Printer().comparison(literal._replace(terms=tuple(map(_spaced, literal.terms))))
        return f"{written}, where {' and '.join(worked)}" if variables(literal) else " and ".join(worked)

    def _closed(self, aggregate: AggregateLiteral, body: Sequence[Literal], bindings: Bindings) -> bool:
        return all(name in bindings for name in set(global_variables(body)).intersection(variables(aggregate)))

    def _atom_failure(self, literal: Atom, bindings: Bindings) -> Failure:
        text = self.literal(literal, bindings)[0]
        if literal.sign == 1:
            atoms = self._true([literal._replace(sign=0)], bindings)[:MOST_BLAMED]
            return _failure(text, "present", atoms[0], present=atoms) if atoms else _failure(text, "undefined", text)
        atom = text.removeprefix(NOTS[literal.sign])
        if isinstance(self.atoms, AnswerSet) and self.atoms.staged:
            for late in Evaluator(self.atoms).matches(literal, bindings):
                return _failure(text, "late", late.atom or atom)
        if [] in [self.known(argument, bindings) for argument in literal.arguments]:
            return _failure(text, "undefined", atom)
        if written := self.with_variables(literal, bindings):
            return _failure(NOTS[literal.sign] + written, "missing", written)
        return _failure(text, "missing", atom, missing=(atom,))

    def _theory_failure(self, atom: Theory, bindings: Bindings) -> Failure:
        """An atom that the grounder never made has no truth, and is not `decisive`."""
        (text, truth), readable = self.theory(atom, bindings), self.theory(atom, bindings, True)[0]
        model, sign = self.atoms.theory_model, NOTS[atom.sign]
        assigned = [pair for pair in ((model and model.assignment) or {}).items() if pair[0] in readable]
        values = [f"{n} = {v}" for n, v in assigned if re.search(rf"(?<![\w'(,]){re.escape(n)}(?![\w'(])", readable)]
        return _failure(sign + text, "theory", sign + readable, value=", ".join(values) or None, decisive=bool(truth))

    def _counted(self, aggregate: AggregateLiteral, bindings: Bindings) -> tuple[str, ...]:
        """The true atoms of the aggregate's first elements."""
        members = islice(self.members(aggregate, bindings), MOST_BLAMED)
        atoms = [atom for _, each, local in members for atom in self._true([each.literal, *each.condition], local)]
        return tuple(dict.fromkeys(atoms))[: 4 * MOST_BLAMED]

    def _aggregate_failure(self, aggregate: AggregateLiteral, bindings: Bindings) -> Failure:
        tuples = [terms for terms, _, _ in self.members(aggregate, bindings)]
        self.work.done += len(tuples)
        value, negated = value_of(aggregate.function, tuples), aggregate.sign == 1
        bounds = [(op, values[0]) for op, term in aggregate.guards if (values := self.known(term, bindings))]
        broken = [(op, bound) for op, bound in bounds if not related(value, op, bound)]
        low = broken and compare(value, broken[0][1]) * (-1 if aggregate.function == "#min" else 1) <= 0
        text = Printer().literal(rewrite(aggregate, lambda term: self.filled(term, bindings, blank=False)))
        return _failure(
            text,
            "aggregate",
            text,
            missing=self._lacking(aggregate, bindings) if low and broken[0][0] not in ("<", "<=") else (),
            present=self._counted(aggregate, bindings),
            function=aggregate.function or "#count",
            value=value,
            bounds=tuple(bounds if negated else broken),
            negated=negated,
            gap=gap_of([(value, bound) for _, bound in bounds]),
        )

    def _lacking(self, aggregate: AggregateLiteral, bindings: Bindings) -> tuple[str, ...]:
        """The false atoms that would give the aggregate further elements."""
        found = (
            atom
            for _, literal, condition in aggregate.elements
            for instance in islice(self.instances(_spread(literal, condition), bindings), 20 * MOST_BLAMED)
            for _, failure in instance.failed
            for atom in failure.missing
        )
        return tuple(dict.fromkeys(islice(found, MOST_BLAMED)))


def gap_of(pairs: Iterable[tuple[Term, Term]]) -> int | None:
    """The least distance within those pairs that are numbers."""
    texts = [(left, right) for left, right in pairs if isinstance(left, str) and isinstance(right, str)]
    return min(
        [abs(int(left) - int(right)) for left, right in texts if is_number(left) and is_number(right)], default=None
    )


def _spread(literal: Simple | None, condition: Sequence[Simple]) -> list[Literal]:
    """An element as a body in which each value of an interval is an instance of its own."""
    hoister = Hoister(10**6)
    literals = hoister.each([*condition, *filter(None, [literal])])
    return [*hoister.equations, *literals]


def _spaced(term: Term) -> str:
    if isinstance(term, Operation) and len(term.arguments) == 2 and term.operator[0] not in "@.":
        return f" {term.operator} ".join([Printer().term(each, True) for each in term.arguments])
    return Printer().term(term)


def _failure(literal: str, kind: str, subject: str, **fields: Any) -> Failure:
    return Failure(literal, "", kind=kind, subject=subject, **fields)
