"""A survey in, the recursive rules that make new terms out, and whether anything in them bounds those terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.records import NamedTuple
from ..._base.terms import Signature
from ..._read.printer import Printer
from ..._read.syntax import (
    Atom,
    Comparison,
    Function,
    Operation,
    Simple,
    Term,
    Variable,
    head_elements,
    names,
    positive,
    subterms,
    variables,
)
from .join import joined
from .survey import Survey, Written

_SMALL_LOOP = 4
"""In a loop of more predicates, only a rule that feeds itself is taken to be unbounded."""


class Maker(NamedTuple):
    """A recursive rule that puts a term in its head which its body does not have."""

    written: Written
    predicate: Signature
    endless: str
    """The term that takes a new value each time, if nothing in the rule bounds it."""


def makers(survey: Survey) -> Iterator[Maker]:
    loops = {predicate: loop for loop in survey.loops for predicate in loop}
    for written in survey.statements:
        for rule in written.rules:
            for head, condition in head_elements(rule.head):
                body, loop = joined([*rule.body, *condition]), loops[head.signature]
                inner = [atom for atom in positive(body) if atom.signature in loop]
                if made := _made(head, inner, body):
                    bounded = _bounded(inner, body)
                    free = all(_is_free(*pair, inner, bounded) for pair in made.items())
                    feeds = len(loop) <= _SMALL_LOOP or any(_fits(head, atom) for atom in inner)
                    yield Maker(written, head.signature, Printer().term(next(iter(made.values()))) * (free and feeds))


def _equations(body: Sequence[Simple]) -> list[Comparison]:
    return [each for each in body if isinstance(each, Comparison) and each.operators == ("=",)]


def _made(head: Atom, inner: Sequence[Atom], body: Sequence[Simple]) -> dict[Term, Term]:
    """The head's arguments that are built from the recursive atoms' values, each with the term that builds it."""
    computed: dict[Term, Term] = {}
    for left, right in [each.terms for each in _equations(body)]:
        computed.update({one: other for one, other in ((left, right), (right, left)) if isinstance(one, Variable)})
    given, fed = {term for atom in inner for term in atom.arguments}, set(variables(*inner))
    made = {term: computed.get(term, term) for term in head.arguments if term not in given}
    return {term: source for term, source in made.items() if not fed.isdisjoint(names([source]))}


def _bounded(inner: Sequence[Atom], body: Sequence[Simple]) -> set[str]:
    """The variables that an interval, an inequality or an atom from outside the loop holds to finitely many values."""
    limits = [each for each in positive(body) if each not in inner]
    comparisons = [each for each in body if isinstance(each, Comparison)]
    orders = [x for x in comparisons if x.operators not in (("=",), ("!=",)) or any(t[0] == ".." for t in x.terms)]
    return set(variables(*limits, *orders))


def _is_free(term: Term, source: Term, inner: Sequence[Atom], bounded: set[str]) -> bool:
    """Whether a head's argument can be larger than what it is built from, and is not bounded."""
    given = [argument for atom in inner for argument in atom.arguments]
    fed = set(names([source])).intersection(names(given))
    if fed <= bounded or (isinstance(term, Variable) and term.name in bounded):
        return False
    if isinstance(source, Variable):
        return source.name in names([each for each in subterms(given) if isinstance(each, Operation)])
    operators = {each.operator for each in subterms([source]) if isinstance(each, Operation) and each.arguments[1:]}
    if operators:
        return operators <= {"+", "-", "*", "**"}
    return any(_depth(name, [source]) > _depth(name, given) for name in fed - bounded)


def _depth(name: str, terms: Sequence[Term]) -> int:
    """How deep a variable lies in some terms, at most."""
    level, deepest, depth = list(terms), 0, 0
    while level:
        deepest = depth if Variable(name) in level else deepest
        level, depth = [inner for term in level if isinstance(term, Function) for inner in term.arguments], depth + 1
    return deepest


def _fits(head: Atom, atom: Atom) -> bool:
    """Whether no constant or function name at the top of their arguments keeps the two atoms apart."""
    tags = [
        [t if isinstance(t, str) else t.name if isinstance(t, Function) else None for t in a.arguments]
        for a in (head, atom)
    ]
    return head.signature == atom.signature and all(None in pair or pair[0] == pair[1] for pair in zip(*tags))
