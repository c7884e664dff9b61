"""The terms that `#show term : body.` prints: which an answer set has, and the statements as rules that derive them."""

from __future__ import annotations

import re

from .._base.terms import NAME, Signature
from .._program.answer_set import AnswerSet
from .._program.functions import recorded_name
from .._program.rule_index import Placed, RuleIndex
from .._read.directives import show_rules, shows_term
from .._read.syntax import Atom, Function, Operation, Variable, atoms_of, equation, substitute


def shows_terms(rule_index: RuleIndex) -> bool:
    return any(s.kind == "show" and shows_term(s) for each in rule_index.groundings for s in each.block.statements)


def shown_terms(answer: AnswerSet) -> list[str]:
    """What clingo prints of the answer set beside its true atoms."""
    if not shows_terms(answer.rule_index):
        return []
    return [term for term in dict.fromkeys(answer.shown) if term not in answer.atoms]


def wrapped(rule_index: RuleIndex) -> list[Placed]:
    """Each grounded `#show term : body.` as the rule `show(term) :- body.`"""
    found: list[Placed] = []
    for statement, grounding in rule_index.statements():
        if statement.kind == "show" and shows_term(statement):
            values = grounding.values()
            key = "shown", grounding.call, tuple(values.items())
            if key not in statement.kept:
                used = {name: str(value) for name, value in grounding.parameters.items()}
                values.update(
                    {
                        f"@{name}": "@" + recorded_name(name, statement, grounding.call)
                        for name in re.findall(rf"@\s*({NAME})", statement.code)
                    }
                )
                statement.kept[key] = [
                    Placed(statement, substitute(rule, values), grounding.call, variant, values, used)
                    for variant, rule in enumerate(show_rules(statement))
                ]
            found += statement.kept[key]
    return found


def showing(rule_index: RuleIndex, predicate: Signature) -> list[Placed]:
    """The `#show` statements that can print terms of this name and arity, as the rules `term :- body.`"""
    found = []
    for placed in wrapped(rule_index):
        (term,), body, (name, arity) = atoms_of(placed.rule.head)[0].arguments, placed.rule.body, predicate
        if name[0] == "-" and isinstance(term, Operation) and term.operator == "-" and len(term.arguments) == 1:
            term, name = term.arguments[0], name[1:]
        if isinstance(term, Variable) and name[0] != "-":
            arguments = tuple([Variable(f"#{10**7 + place}") for place in range(arity)])
            head, body = (
                Atom(0, predicate[0], arguments),
                (*body, equation(term, Function(name, arguments) if arity else name)),
            )
        elif isinstance(term, Function) and (term.name, len(term.arguments)) == (name, arity):
            head = Atom(0, predicate[0], term.arguments)
        elif term == name and not arity:
            head = Atom(0, predicate[0], ())
        else:
            continue
        found.append(placed._replace(rule=placed.rule._replace(head=head, body=body)))
    return found
