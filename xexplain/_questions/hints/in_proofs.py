"""The steps of a proof in, the hints that their own values give out. Nothing is grounded for them."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.terms import is_number, unquote
from ..._findings.hints import Hint
from ..._graph import Explanation, Node
from ..._program.answer_set import AnswerSet
from ..._read.printer import Printer
from ..._read.syntax import Comparison, Variable
from ..._semantics.alternatives import rules_of
from ..._semantics.terms import Terms

_MOST_STEPS = 50
"""How many steps of each statement are looked at."""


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
    return tuple(found)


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
