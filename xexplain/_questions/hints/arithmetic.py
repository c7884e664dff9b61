"""Checks for values that are no numbers where one is needed: in comparisons, in operations, and in a proof."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ..._base.terms import is_number, unquote
from ..._base.work import OutOfWork
from ..._findings.hints import Hint
from ..._graph import Explanation, Node
from ..._program.answer_set import AnswerSet
from ..._read.printer import Printer
from ..._read.syntax import (
    AggregateLiteral,
    Comparison,
    Operation,
    Rule,
    Simple,
    Term,
    Variable,
    names,
    positive,
    subterms,
    terms_of,
    variables,
)
from ..._semantics.alternatives import rules_of
from ..._semantics.join import Instance
from ..._semantics.terms import Terms
from .survey import Joiner, ParsedStatement, Survey, Suspicion, groups, joined, scopes, term_values
from .telling import told

_PRINTER = Printer()
_EXTREMES = ("#min", "#max")
_MOST_VALUES = 5
_MOST_INSTANCES = 2000


_MOST_STEPS = 50
"""How many steps of each statement are looked at."""


def comparisons(survey: Survey, joiner: Joiner, written: ParsedStatement) -> Iterator[Suspicion]:
    """Comparisons of a side that is always a number with one that is, at least sometimes, none."""
    for rule in survey.grounded_rules(written)[:1]:
        for subject, relation, side, rest in _against_numbers(joiner, rule):
            hint = Hint("comparison", *written.place, "equality" if relation in ("=", "!=") else "order", subject)
            if isinstance(side, Variable):
                yield from _with_value(joiner, hint, side, rest)
            elif isinstance(side, str) and is_symbol(side):
                odd = hint.form == "order" or is_number(unquote(side)) or "{" in subject
                yield Suspicion(hint._replace(other=side), odd or (relation == "=" and survey.holds_its_data))


def _against_numbers(joiner: Joiner, rule: Rule) -> Iterator[tuple[str, str, Term, list[Simple]]]:
    """Each term that is compared with a number: the comparison's text, its relation, the term, the other literals."""
    for outer, own in scopes(rule):
        for comparison in [each for each in own if isinstance(each, Comparison)]:
            rest, terms = [each for each in (*outer, *joined(own)) if each is not comparison], comparison.terms
            for relation, left, right in zip(comparison.operators, terms, terms[1:]):
                for side, other in ((left, right), (right, left)):
                    if _is_numeric(joiner, other, rest, rule):
                        yield _PRINTER.comparison(comparison), relation, side, rest
    for node, _ in groups(rule):
        if isinstance(node, AggregateLiteral) and node.function not in _EXTREMES:
            for term, relation in {term: relation for relation, term in node.guards}.items():  # `k { ... } k` is one
                yield f"{node.function}{{...}} {relation} {_PRINTER.term(term)}", relation, term, joined(rule.body)


def _is_numeric(joiner: Joiner, term: Term, literals: Sequence[Simple], rule: Rule) -> bool:
    if isinstance(term, Variable):
        sums = [each for each in rule.body if isinstance(each, AggregateLiteral) and each.function not in _EXTREMES]
        sides = [each.terms for each in literals if isinstance(each, Comparison) and each.operators == ("=",)]
        computed = any(_computes(other) for pair in sides if term in pair for other in pair)
        values = term_values(joiner, term, literals)
        return (
            computed
            or any(("=", term) in each.guards for each in sums)
            or (bool(values) and all(map(is_number, values)))
        )
    return _computes(term) or (isinstance(term, str) and is_number(term))


def _computes(term: Term) -> bool:
    return isinstance(term, Operation) and term.operator[0] != "@" and len(term.arguments) == 2


def _with_value(joiner: Joiner, hint: Hint, side: Variable, rest: Sequence[Simple]) -> Iterator[Suspicion]:
    """The hint, if the variable is a symbol in some instance. For equality, only a number in quotes counts."""
    symbols = [value for value in term_values(joiner, side, rest) if is_symbol(value)]
    for value in [each for each in symbols if hint.form == "order" or is_number(unquote(each))][:_MOST_VALUES]:
        with suppress(OutOfWork):
            if instance := joiner.first(rest, {side.name: value}):
                atoms = _giving(joiner, [side.name], rest, instance)
                yield Suspicion(hint._replace(atoms=atoms, values=((side.name, value),)))
                return


def _giving(joiner: Joiner, wanted: Sequence[str], literals: Sequence[Simple], instance: Instance) -> tuple[str, ...]:
    """For each of the variables, an atom of the instance that gives it its value."""
    found = []
    for name in wanted:
        for atom in [each for each in positive(literals) if name in variables(each)][:1]:
            found += [each.atoms[0] for each in islice(joiner.each([atom], instance.bindings), 1)]
    return tuple(dict.fromkeys(found))


def operations(survey: Survey, joiner: Joiner, written: ParsedStatement) -> Iterator[Suspicion]:
    """What the grounder found undefined, with values for which it is so."""
    for complaint, text in list(joiner.complaints.get(written.statement, ()))[:1]:
        text = text[1:-1] if re.fullmatch(r"\([^()]*\)", text) else text
        hint = Hint("undefined", *written.place, "weight" if complaint == "tuple ignored" else "", text)
        if hint.form:
            hint = hint._replace(subject="")
        for rule in survey.grounded_rules(written):
            with suppress(OutOfWork):
                if better := next(_undefined(joiner, hint, rule), None):
                    hint = better
                    break
        yield Suspicion(hint)


def _undefined(joiner: Joiner, hint: Hint, rule: Rule) -> Iterator[Hint]:
    terms = [*rule.extra, *[term for node in (rule.head, *rule.body) for term in terms_of(node)]]
    risky = [each for each in subterms(terms) if isinstance(each, Operation) and each.operator[0] not in "@'"][::-1]
    if hint.form == "weight":
        sums = [
            elements for node, elements in groups(rule) if isinstance(node, AggregateLiteral) and "sum" in node.function
        ]
        weights = [*rule.extra[:2], *[each.terms[0] for elements in sums for each in elements if each.terms]]
        risky = [Operation("+", (each, "0")) for each in weights]
    for term in risky:
        wanted = names([term])
        hint = hint._replace(subject=_PRINTER.term(term.arguments[0] if hint.form == "weight" else term))
        for node in [each for each in rule.body if isinstance(each, AggregateLiteral) and each.function in _EXTREMES]:
            assigned = [name for name in wanted if ("=", Variable(name)) in node.guards]
            yield from (hint._replace(form=node.function, other=name) for name in assigned)
        for outer, own in scopes(rule):
            literals = [each for each in (*outer, *joined(own)) if term not in subterms(terms_of(each))]
            if set(wanted) <= set(variables(*literals)):
                for instance in islice(joiner.each(literals if wanted else []), _MOST_INSTANCES):
                    if _fails(joiner, term, instance):
                        values = tuple([(name, instance.bindings[name]) for name in wanted])
                        yield hint._replace(atoms=_giving(joiner, wanted, literals, instance), values=values)


def _fails(joiner: Joiner, term: Operation, instance: Instance) -> bool:
    """Whether the operands have values, and the operation has none for them."""
    operands = [joiner.known(each, instance.bindings) or [] for each in term.arguments]
    if term.operator == "..":
        return all(operands) and not all(is_number(value) for each in operands for value in each)
    return all(operands) and not joiner.known(term, instance.bindings)


def is_symbol(value: str) -> bool:
    """Whether a value is no number, nor `#inf` or `#sup`, which are meant to be compared with numbers."""
    return not is_number(value) and value[0] != "#"


def hints_in(explanation: Explanation, answer: AnswerSet) -> tuple[Hint, ...]:
    """For each statement, its first comparison of a number with a symbol."""
    steps: dict[object, list[Node]] = {}
    for node in explanation:
        if (node.conditions or node.aggregates) and not (node.muted or node.muted_body):
            steps.setdefault((node.file, node.line), []).append(node)
    found = []
    for nodes in steps.values():
        for node in nodes[:_MOST_STEPS]:
            if hint := next(_compared(node, answer), None):
                discreet = any(explanation[premise].muted for premise in node.premises)
                found.append(hint._replace(values=()) if discreet else hint)
                break
    return told(map(Suspicion, found), answer.rules.program)


def _compared(node: Node, answer: AnswerSet) -> Iterator[Hint]:
    """Two variables may well be compared just to put their values in some order, so that gives no hint."""
    hint, terms = (Hint("comparison", node.file or "", node.line or 0, "order"), Terms(answer.rules.functions.results))
    for each in node.aggregates:
        for relation, _, bound in [text.partition(" ") for text in each.bounds]:
            if is_number(each.value) and is_symbol(bound) and each.function not in ("#min", "#max"):
                yield hint._replace(subject=f"{each.function}{{...}} {relation} {bound}", other=bound)
    for placed in rules_of(node, answer)[:1]:
        for literal in [each for each in placed.rule.body if isinstance(each, Comparison)]:
            hint = hint._replace(subject=Printer().comparison(literal))
            for relation, *pair in zip(literal.operators, literal.terms, literal.terms[1:]):
                for side, other in (pair, pair[::-1]) if relation[0] in "<>" else ():
                    for value, number in zip(
                        terms.known(side, node.bindings) or (), terms.known(other, node.bindings) or ()
                    ):
                        if not (is_symbol(value) and is_number(number)):
                            continue
                        if not isinstance(side, Variable):
                            yield hint._replace(other=value if isinstance(side, str) else "")
                        elif not isinstance(other, Variable) or is_number(unquote(value)):
                            yield hint._replace(values=((side.name, value),))
