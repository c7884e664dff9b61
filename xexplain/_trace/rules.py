"""Writes the tracing rules of a clause, whose ground instances carry label, head and premises in one atom.

With the answer set as facts, `reach(X,Z) :- reach(X,Y), edge(Y,Z).` is traced by, in effect:

    used(X,Z,Y)    :- need(X,Z), reach(X,Y), edge(Y,Z).
    need(X,Y)      :- used(X,Z,Y).
    row7((X,Z,Y), reach(X,Z), reach(X,Y), edge(Y,Z)) :- used(X,Z,Y).

The guard `need` is left out where a whole predicate is traced.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from .._base.terms import Signature, split_list, term_of
from .._read.printer import Coder
from .._read.safety import matchable
from .._read.syntax import (
    ANONYMOUS,
    Atom,
    Comparison,
    Function,
    Literal,
    Operation,
    Term,
    Theory,
    Variable,
    names,
    positive,
    subterms,
    variables,
)
from .._semantics.aggregates import gives_premises
from .template import Template

FIELDS = ",\n,"
"""Stands between the fields of a row. No symbol prints a line break, so the text can be split."""

NAME_LENGTH = 19
"""The length of a row's predicate name, after the prefix."""

_CODER = Coder()


def row_numbers(name: str) -> tuple[int, int, int]:
    """The template's key, 0 for the rule itself or else the number of its aggregate, and the element's index."""
    return int(name[1:8]), int(name[8:13]), int(name[13:])


class TracingRules:
    """The tracing rules of one template as text, with holes for what changes between ground calls."""

    def __init__(self, template: Template, prefix: str) -> None:
        self.template = template
        self._prefix = prefix
        clause = template.clause
        literals = [each for each in (*clause.body, *clause.checks) if not isinstance(each, Theory)]
        self.staged = any(not isinstance(each, Atom | Comparison) for each in literals)
        """An aggregate inside the guard's recursion would not be evaluated, so such a body is grounded first."""
        places = _guard_places(clause.head, literals, self.staged)
        if clause.kind in ("choice", "disjunction"):
            literals.append(clause.head._replace(sign=0 if all(places) and not self.staged else 2))
        self._body = _CODER.body(_with_tests(literals)) or "#true"
        self._guard = [_CODER.term(term) if usable else "_" for term, usable in zip(clause.head.arguments, places)]
        self._variables = [_CODER.variable(name) for name in template.variables]
        self._detail = self._values(self._variables)
        self._atoms = [_CODER.atom(atom) for atom in (clause.head, *template.premises)]

    def _values(self, values: Sequence[str]) -> str:
        return f",{self._prefix}v,".join(values) or "0"

    def _row(self, numbers: tuple[int, int, int], fields: Iterable[str], body: str) -> str:
        """The rule that shows a row. Two dummy fields enclose the others, and take the name and brackets when split."""
        name = "{}r{:07}{:05}{:06}".format(self._prefix, *numbers)
        terms = f",{self._prefix}f,".join(["0", *fields, "0"])
        return f"#show {name}/{len(split_list(terms))}. {name}({terms}) :- {body}."

    def stage(self, key: int) -> str:
        """The rule that evaluates a body with aggregates, once."""
        return f"{term_of(f'{self._prefix}b{key}', self._variables)} :- {self._body}." if self.staged else ""

    def trace(self, key: int, round: int, needs: Mapping[Signature, int]) -> list[str]:
        """The rules for one ground call. `needs` numbers the guarded predicates; it is empty for no guard."""
        template, prefix = self.template, self._prefix
        body = term_of(f"{prefix}b{key}", self._variables) if self.staged else self._body
        rules = []
        if needs:
            guard = term_of(f"{prefix}n{round}_{needs[template.clause.head.signature]}", self._guard)
            body = f"{guard}, {body}"
            if len(template.needed & needs.keys()) > 1 or template.groups or len(template.premises) > 2:
                used = term_of(f"{prefix}u{round}_{key}", self._variables)
                rules.append(f"{used} :- {body}.")
                body = used
        rules.append(self._row((key, 0, 0), [self._detail, *self._atoms], body))
        rules += self._needs(template.premises, body, round, needs)
        for group, (whole, forms) in enumerate(zip(template.groups, template.forms)):
            for index, form in enumerate(forms):
                holds = ", ".join([body, *map(_CODER.literal, (*form.literals, *form.equations))])
                atoms = positive(form.literals)
                terms = _CODER.term(Function("t", form.terms))
                own = self._values([_CODER.variable(name) for name in form.variables])
                fields = [self._detail, str(index), terms, own, *map(_CODER.atom, atoms)]
                rules.append(self._row((key, group + 1, index), fields, holds))
                if gives_premises(whole):
                    rules += self._needs(atoms, holds, round, needs)
        return rules

    def _needs(self, atoms: Iterable[Atom], body: str, round: int, needs: Mapping[Signature, int]) -> list[str]:
        rules = []
        for atom in atoms:
            if atom.signature in needs:
                arguments = [_CODER.term(term) for term in atom.arguments]
                number = needs[atom.signature]
                new = f", not {term_of(f'{self._prefix}o{number}', arguments)}" if round > 1 else ""
                rules.append(f"{term_of(f'{self._prefix}n{round}_{number}', arguments)} :- {body}{new}.")
        return rules


def _with_tests(body: Sequence[Literal]) -> list[Literal]:
    """An atom over variables that an equation computes, as `size(Z)` with `Z = X+Y`, is looked up and not scanned.

    The grounder might else loop over it beside X and Y, which makes the join cubic.
    """
    sums = {
        one.name: names([other])
        for each in body
        if isinstance(each, Comparison) and not each.sign and each.operators == ("=",)
        for one, other in (each.terms, each.terms[::-1])
        if isinstance(one, Variable) and isinstance(other, Operation) and not _linear(other)
    }
    plain = [atom for atom in positive(body) if sums.keys().isdisjoint(variables(atom))]
    bound = {name for atom in plain for term in atom.arguments if isinstance(term, Variable) for name in term}
    computed = {name for name, inputs in sums.items() if bound.issuperset(inputs)}
    tests = [atom for atom in positive(body) if variables(atom) and computed.issuperset(variables(atom))]
    return [each._replace(sign=2) if isinstance(each, Atom) and each in tests else each for each in body]


def _guard_places(head: Atom, body: Sequence[Literal], staged: bool) -> list[bool]:
    """The head arguments that can drive the join.

    A variable that the grounder would compute, as Z in `Z = X+Y`, cannot: to find X and Y from it takes a scan.
    """
    usable = set(variables(head)) if staged else _driving(body)
    return [usable.issuperset(names([term])) and set(names([term])) <= set(matchable(term)) for term in head.arguments]


def _driving(body: Sequence[Literal]) -> set[str]:
    bound: set[str] = set()
    computed: set[str] = set()
    for literal in body:
        if isinstance(literal, Atom) and not literal.sign:
            easy = {name for term in literal.arguments for name in matchable(term)}
            hard = set(variables(literal)) - easy
            bound |= easy
            computed |= easy if hard else set()
        elif isinstance(literal, Comparison) and "=" in literal.operators:
            mentioned, (left, right) = variables(literal), literal.terms[:2]
            if len(mentioned) == 1 and isinstance(left, Variable) and isinstance(right, Operation) and right[0] == "..":
                bound.add(left.name)
            elif len(mentioned) > 1 and not (_linear(left) and _linear(right)):
                computed.update(*[matchable(side) for side in literal.terms])
    return bound - computed


def _linear(term: Term) -> bool:
    return ANONYMOUS not in subterms([term]) and set(names([term])) <= set(matchable(term))
