"""The checks of relations that are given one way and needed both ways, such as the edges of an undirected graph."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.terms import Signature, slashed, term_of
from ..._findings.hints import Hint
from ..._read.syntax import Atom, Comparison, Literal, Variable, substitute
from .constants import Column, vocabulary
from .growth import may_run_away
from .passages import Remedy, statements_in
from .survey import Joiner, ParsedStatement, Survey, Suspicion, sort_of


def one_way(survey: Survey, joiner: Joiner, predicate: Signature) -> dict[str, str]:
    """If facts relate things of one sort by the predicate, the reversed atoms that it lacks, each with the given one.

    Those come first that lead from where nothing else leads, or to where nothing else does.
    """
    if predicate[1] not in (2, 3) or not survey.predicates.is_data(predicate):
        return {}
    name, arity = predicate
    starts, ends = (joiner.atoms.column(predicate, place) for place in (0, 1))
    overlap = any(sort_of(value) != "number" for value in starts.keys() & ends.keys())
    if not overlap and Column(name, arity, 1) not in vocabulary(survey).sort(Column(name, arity, 0)):
        return {}
    rows = sorted(joiner.atoms.rows(predicate), key=lambda row: (row[1][1] in starts) + (row[1][0] in ends))
    pairs = {(row[0], row[1]) for _, row in rows}
    return {term_of(name, [b, a, *rest]): atom for atom, (a, b, *rest) in rows if (b, a) not in pairs}


def suspicion(survey: Survey, predicate: Signature, given: str, lacking: str) -> Iterator[Suspicion]:
    """The hint stands at the given fact. Its patch adds a rule after the last statement of that line."""
    if (place := survey.origin(predicate, given)) and not may_run_away(survey, [predicate]):
        source = next(each for each in survey.program.sources if each.name == place[0])
        start = source.offset(place[1])
        passages = [each for each, _ in statements_in(source, start, start + len(source.excerpt(place[1])))]
        rule = "{0}(B,A{1}) :- {0}(A,B{1}).".format(predicate[0], ",W" if predicate[1] == 3 else "")
        hint = Hint("symmetric", *place, "", slashed(predicate), atoms=(given, lacking))
        at = next((each for passage in passages for each in passage.find(given)), None)
        yield Suspicion(hint, True, (predicate,), [Remedy([passages[-1].followed_by(f" {rule}")], rule)], at)


def asked_both_ways(survey: Survey, joiner: Joiner, written: ParsedStatement) -> Iterator[Suspicion]:
    """`:- in(X), in(Y), X != Y, not edge(X,Y).` meets each pair in both orders, so one edge never satisfies it."""
    for rule in written.rules[:1] if written.statement.kind == "constraint" else ():
        for atom in [each for each in rule.body if isinstance(each, Atom) and each.sign == 1]:
            if len(pair := atom.arguments) == 2 and all(isinstance(each, Variable) for each in pair):
                rest = rule._replace(body=tuple([each for each in rule.body if each is not atom]))
                swapped = substitute(rest, dict(zip(pair, pair[::-1])))
                if set(map(_unordered, rest.body)) == set(map(_unordered, swapped.body)):
                    for lacking, given in list(one_way(survey, joiner, atom.signature).items())[:1]:
                        for each in suspicion(survey, atom.signature, given, lacking):
                            yield each._replace(hint=each.hint._replace(form="rule", see=written.place))


def _unordered(literal: Literal) -> object:
    if isinstance(literal, Comparison) and literal.operators in (("=",), ("!=",)):
        return literal.sign, literal.operators, frozenset(literal.terms)
    return literal


def lacked(survey: Survey, joiner: Joiner, atom: str, predicate: Signature) -> Iterator[Suspicion]:
    """For a false atom of such a relation, its reverse, if that is given."""
    if given := one_way(survey, joiner, predicate).get(atom):
        yield from (each._replace(sure=False) for each in suspicion(survey, predicate, given, atom))
