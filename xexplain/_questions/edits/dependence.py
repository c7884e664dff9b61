"""Finds the predicates and statements that some inputs can influence."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ..._base.terms import Signature, signature
from ..._program.answer_set import ProgramState
from ..._read.syntax import AggregateLiteral, Rule, Theory, Variable
from ..._semantics.predicates import Predicates


def assigned_sums(rules: Iterable[Rule]) -> list[AggregateLiteral]:
    """The literals such as `T = #sum {...}`, other than those that only count."""
    return [
        each
        for rule in rules
        for each in rule.body
        if isinstance(each, AggregateLiteral) and each.function.startswith("#sum")
        if any(relation == "=" and isinstance(term, Variable) for relation, term in each.guards)
        if any(element.terms[:1] != ("1",) for element in each.elements)
    ]


class DependentPart:
    """The part of a program that depends on some predicates. The rest is the same however their facts are edited."""

    def __init__(self, state: ProgramState, graph: Predicates, roots: Iterable[Signature]) -> None:
        self._state, self.graph = state, graph
        self.predicates = graph.above(roots)
        found = [each for predicate in sorted(self.predicates) for each in graph.mentioning(predicate)]
        self.statements = {statement for statement, _ in found}
        self.rules = {rule: None for _, rule in found}

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is only rules and constraints of one ground call, so that it can be copied or abstracted."""
        index, scenario = self._state.rules, self._state.scenario
        outside = [*scenario.externals, *dict(scenario.assumptions), *dict(index.program.calls[0].foreign)]
        return (
            index.calls == 1
            and any(not each.parameters for each in index.groundings)
            and self.predicates.isdisjoint(signature(str(symbol)) for symbol in outside)
            and all(rule.kind == "rule" for rule in self.rules)
            and not any(isinstance(node, Theory) for rule in self.rules for node in (rule.head, *rule.body))
        )
