"""The terms that `#show term : body.` prints: which an answer set has, and the statements as rules that derive them."""

from __future__ import annotations

from .._base.terms import Signature
from .._program.answer_set import AnswerSet
from .._program.rules import Placed, Rules, place
from .._read.syntax import Atom, Function, Operation, Rule, Variable, atoms_of, equation


def shows_terms(rules: Rules) -> bool:
    return any(s.kind == "show" and s.shows_term for each in rules.groundings for s in each.block.statements)


def shown_terms(answer: AnswerSet) -> list[str]:
    """What clingo prints of the answer set beside its true atoms."""
    if not shows_terms(answer.rules):
        return []
    return [term for term in dict.fromkeys(answer.shown) if term not in answer.atoms]


def wrapped(rules: Rules) -> list[Placed]:
    """Each grounded `#show term : body.` as the rule `show(term) :- body.`"""
    if "shows" not in rules.kept:
        shows = [
            each
            for statement, grounding in rules.statements()
            if statement.shows_term
            for each in place(statement, grounding)
        ]
        rules.kept["shows"] = [
            each._replace(rule=Rule("rule", Atom(0, "show", each.rule.extra), each.rule.body)) for each in shows
        ]
    found: list[Placed] = rules.kept["shows"]
    return found


def showing(rules: Rules, predicate: Signature) -> list[Placed]:
    """The `#show` statements that can print terms of this name and arity, as the rules `term :- body.`"""
    found = []
    for placed in wrapped(rules):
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
