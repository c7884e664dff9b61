"""A program and the predicates of some inputs in; the predicates and statements that they can influence out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

from ..._base import deadline
from ..._base.components import components
from ..._base.terms import NAME, Signature, signature
from ..._program.answer_set import ProgramState
from ..._read.source import Statement
from ..._read.syntax import Aggregate, Atom, Rule, Theory, Variable, atoms_of, head_elements, positive
from .facts import states_facts


def mentioned(rule: Rule) -> set[Signature]:
    return {atom.signature for node in (rule.head, *rule.body) for atom in atoms_of(node)}


def derived(rule: Rule) -> set[Signature]:
    return {atom.signature for atom, _ in head_elements(rule.head)}


def opposite(predicate: Signature) -> Signature:
    """The predicate's classical negation."""
    name, arity = predicate
    return name[1:] if name[0] == "-" else f"-{name}", arity


def assigned_sums(rules: Iterable[Rule]) -> list[Aggregate]:
    """The literals such as `T = #sum {...}`, other than those that only count."""
    return [
        each
        for rule in rules
        for each in rule.body
        if isinstance(each, Aggregate) and each.function.startswith("#sum")
        if any(relation == "=" and isinstance(term, Variable) for relation, term in each.guards)
        if any(element.terms[:1] != ("1",) for element in each.elements)
    ]


class Mentions:
    """Finds the statements, other than facts, that name a predicate. Only those are parsed."""

    def __init__(self, state: ProgramState) -> None:
        self.state = state
        self.statements: dict[str, list[Statement]] = {}
        for statement in dict.fromkeys(statement for statement, _ in state.rule_index.statements()):
            if statement.is_traced:
                for name in set(re.findall(NAME, statement.code)):
                    self.statements.setdefault(name, []).append(statement)

    def rules(self, predicate: Signature) -> list[tuple[Statement, Rule]]:
        deadline.check()
        statements = [each for each in self.statements.get(predicate[0].lstrip("-"), ()) if not states_facts(each)]
        return [(each, rule) for each in statements for rule in each.rules if predicate in mentioned(rule)]


class Dependence:
    """The part of a program that depends on some predicates. The rest is the same however their facts are edited."""

    def __init__(self, mentions: Mentions, predicates: Iterable[Signature]) -> None:
        self._state = mentions.state
        self.predicates = set(predicates)
        self.statements: set[Statement] = set()
        self.rules: dict[Rule, None] = {}
        known, stack = self._state.rule_index.predicates, list(self.predicates)
        while stack:
            predicate = stack.pop()
            reached = {opposite(predicate)} & known
            for statement, rule in mentions.rules(predicate):
                self.statements.add(statement)
                self.rules[rule] = None
                reached |= derived(rule)
            stack += reached - self.predicates
            self.predicates |= reached

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is only rules and constraints of one ground call, so that it can be copied or abstracted."""
        index, scenario = self._state.rule_index, self._state.scenario
        outside = [*scenario.externals, *dict(scenario.assumptions), *dict(index.program.calls[0].foreign)]
        return (
            index.calls == 1
            and any(not each.parameters for each in index.groundings)
            and self.predicates.isdisjoint(signature(str(symbol)) for symbol in outside)
            and all(rule.kind == "rule" for rule in self.rules)
            and not any(isinstance(node, Theory) for rule in self.rules for node in (rule.head, *rule.body))
        )

    @cached_property
    def unstratified(self) -> set[Signature]:
        """The predicates that are recursive through anything but positive atoms. Their rules can rule an answer out."""
        below: dict[Signature, set[Signature]] = {}
        strictly: dict[Signature, set[Signature]] = {}
        for rule in self.rules:
            others = [each for each in rule.body if not positive([each])]
            others += [] if isinstance(rule.head, Atom) else [rule.head]  # type: ignore[list-item]
            for head in derived(rule):
                below.setdefault(head, set()).update(mentioned(rule))
                strictly.setdefault(head, set()).update(atom.signature for each in others for atom in atoms_of(each))
        groups = map(set, components(below, lambda predicate: below.get(predicate, ())))
        return {each for group in groups if any(group & strictly.get(each, set()) for each in group) for each in group}
