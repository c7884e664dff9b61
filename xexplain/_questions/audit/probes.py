"""Writes the rules with which clingo tests one way to derive an atom, and reads their results back.

With the model as facts, the claim that `p(X) :- n(X), not q(X).` derives p(1) with X = 1 is tested by, in effect:

    claim(7, p(1), (1,)).
    row(I, n(X), q(X)) :- claim(I, p(X), (X,)), not not n(X), not q(X).

So clingo's grounder decides whether the body is true, and the row gives the premises and the side conditions.
"""

from __future__ import annotations

import re
import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING, term_of
from .literals import Literal, variables_in
from .reading import BodyGroup, HeadAtom, Member, Reader

Given = typing.Literal["all", "atom", "place"]
"""How much of a claim is used: also its bindings and premises, only its atom, or not even that."""
Rows = Mapping[tuple[str, ...], Sequence[Sequence[str]]]
"""The fields of the rows of elements, by probe, group, claim and instance."""


class ProbedElement(NamedTuple):
    """An instance of an element whose condition holds."""

    terms: str
    atoms: Sequence[str]
    conditions: Sequence[str]
    literal: Sequence[str]
    """In a conditional literal, the atom before the colon, if there is one."""


class ProbedAggregate(NamedTuple):
    """A ground aggregate or conditional literal."""

    group: BodyGroup
    value: str
    guards: Sequence[tuple[str, str]]
    elements: Sequence[ProbedElement]


class ProbedRule(NamedTuple):
    """A ground rule with a true body, as clingo found it."""

    probe: Probe
    values: Sequence[str]
    """The values of the probe's `variables`."""
    premises: Sequence[str]
    conditions: Sequence[str]
    bags: Sequence[ProbedAggregate]
    shared: Sequence[str]
    """The literals that all its disjuncts have in common."""
    head: str
    """What it derives, if the claim did not give that."""


def _spelled(literals: Iterable[Literal], fields: Iterator[str]) -> list[str]:
    return [next(fields) if e.form == "{}" else e.form.format(*[next(fields) for _ in e.fields]) for e in literals]


def _sorted_out(literals: Sequence[Literal], texts: Sequence[str]) -> tuple[list[str], list[str]]:
    """The premises and the side conditions among some ground literals."""
    premises = [text for each, text in zip(literals, texts) if each.is_premise]
    return premises, [text for each, text in zip(literals, texts) if text and not each.is_premise]


def _literals_of(member: Member) -> list[Literal]:
    return [member.literal, *member.condition] if member.literal else [*member.condition]


class Probe:
    """The rules for one `HeadAtom`. Those of one statement share the `claims` predicate."""

    def __init__(self, derivation: HeadAtom, reader: Reader, prefix: str, claims: str, number: int) -> None:
        self.derivation, self.number = derivation, str(number)
        self._prefix, self._claims, self._mark = prefix, claims, reader.mark
        body = derivation.body
        self._literals = [*body.literals, *derivation.condition]
        named = {name: name for name in body.variables if not reader.is_fresh(name)}
        self.shared_names = sorted(named)
        """The global variables."""
        named.update({name: reader.local(name, [name]) for name in derivation.local})
        self.names = sorted(named)
        """The variables that a step's `bindings` have."""
        codes = [each.code for each in (*self._literals, *derivation.disjuncts)]
        hidden = [name for name in variables_in(*codes, *body.variables) if reader.is_fresh(name)]
        self.variables = [*map(named.__getitem__, self.names), *hidden]
        self._open = [e.code for e in self._literals if e.is_premise and set(hidden) & set(variables_in(e.code))]
        fields = " ".join(field for each in (derivation.head, *self._literals) for field in each.fields)
        self.constants = set(re.findall(rf"{STRING}|({NAME})(?![\w'(])", fields))
        """The names that it uses as values, outside aggregates."""
        self.words = reader.words

    @property
    def needs_premises(self) -> bool:
        """Whether it takes the values of `_` from the claimed premises, so as not to try every combination."""
        return bool(self._open)

    @property
    def whole_body(self) -> str:
        """The body with its theory atoms, as a rule of the program would have it."""
        body = self.derivation.body
        parts = [*[each.code for each in self._literals], *body.tests, *self.derivation.tests, *body.theories]
        return " ; ".join([*parts, *[group.code for group in body.groups]])

    def _row(self, *fields: str) -> str:
        return f"{self._prefix}row(({f',{self._prefix}gap,'.join(['0', *fields, '0'])}))"

    def rules(self, given: Given) -> Iterator[str]:
        derivation, body, claim = self.derivation, self.derivation.body, f"{self._mark}Claim"
        bound, atom = given == "all", f"{self._mark}Head"
        bindings = f'"{",".join(self.names)}",{term_of("", self.variables[: len(self.names)])}' if bound else '"",()'
        head = "0" if given == "place" else derivation.head.term
        parts = [f"{self._claims}({self._prefix}grounding,{claim},{head},{bindings})"]
        parts += [f"{atom} = {derivation.head.term}"] * (given == "place")
        parts += [f"{self._claims}_premise({self._prefix}grounding,{claim},{each})" for each in self._open if bound]
        parts += ["not not " * (bound and each.is_premise) + each.code for each in self._literals]
        parts += [*body.tests, *derivation.tests, *[group.code for group in body.groups]]
        holds = "; ".join(parts)
        own = [*self.variables, atom if given == "place" else "0"]
        key = term_of("", own)
        if body.groups:
            found = f"{self._prefix}holds{self.number}({self._prefix}grounding,{claim},{key})"
            yield f"{found} :- {holds}."
            holds = found
        fields = [field for each in (*self._literals, *derivation.disjuncts) for field in each.fields]
        values = []
        for place, group in enumerate(body.groups):
            if group.function:
                values.append(f"{self._mark}Value{place} = {group.bare}")
                fields += [f"{self._mark}Value{place}", *[term for _, term in group.guards]]
            for index, member in enumerate(group.members):
                literals = _literals_of(member)
                row = [str(index), term_of("t", ["0", *member.terms]), *[f for each in literals for f in each.fields]]
                condition = ", ".join([holds, *[each.code for each in literals], *member.equations])
                yield f"{self._row(self.number, str(place), claim, key, *row)} :- {condition}."
        head = self._row(self.number, "-1", claim, key if body.groups else "0", *own, *fields)
        yield f"{head} :- {'; '.join([holds, *values])}."

    def instance(self, claim: str, key: str, row: Sequence[str], elements: Rows) -> ProbedRule:
        """What a row says."""
        count, body = len(self.variables), self.derivation.body
        fields = iter(row[count + 1 :])
        texts = _spelled(self._literals, fields)
        shared = [*texts[: len(body.literals)], *_spelled(self.derivation.disjuncts, fields)]
        bags = []
        for place, group in enumerate(body.groups):
            value = next(fields) if group.function else ""
            guards = [(relation, next(fields)) for relation, _ in group.guards]
            rows = elements.get((self.number, str(place), claim, key), ())
            bags.append(ProbedAggregate(group, value, guards, [_element(group, each) for each in rows]))
        return ProbedRule(self, row[:count], *_sorted_out(self._literals, texts), bags, shared, row[count])


def _element(group: BodyGroup, row: Sequence[str]) -> ProbedElement:
    member = group.members[int(row[0])]
    literals = _literals_of(member)
    texts = _spelled(literals, iter(row[2:]))
    terms = texts[0] if member.literal and group.function else row[1][4:-1]
    atoms, conditions = _sorted_out(literals, texts)
    return ProbedElement(terms, atoms, conditions, atoms[:1] if member.literal and member.literal.is_premise else ())
