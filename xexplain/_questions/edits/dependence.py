"""Finds the predicates and statements that some inputs can influence."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import cached_property

from ..._base.terms import NAME, Signature, signature, split
from ..._program.answer_set import ProgramState
from ..._read.syntax import AggregateLiteral, Atom, Rule, Theory, Variable, atoms_of, derived, mentioned
from ..._semantics.predicates import Predicates, complement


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


def seeks_optimum(state: ProgramState) -> bool:
    """Whether the user's solver minimises the program's own objective."""
    return state.rules.program.solve_option("opt_mode").startswith("opt") and state.rules.has("optimise")


def priced_names(state: ProgramState) -> set[str]:
    """The names in the program's objective. There are none unless the user's solver minimises or bounds it."""
    if not (seeks_optimum(state) or state.rules.program.cost_bound):
        return set()
    codes = [each.code for each, _ in state.rules.statements() if each.kind == "optimise"]
    return {name for code in codes for name in re.findall(NAME, code)}


class DependentPart:
    """The part of a program that depends on some predicates. The rest is the same however their facts are edited."""

    def __init__(self, state: ProgramState, graph: Predicates, roots: Iterable[Signature]) -> None:
        self._state, self.graph = state, graph
        self.predicates = graph.above(roots)
        found = [each for predicate in sorted(self.predicates) for each in graph.mentioning(predicate)]
        self.statements = {statement for statement, _ in found}
        self.rules = {rule: None for _, rule in found}

    def is_harmless(self, rule: Rule) -> bool:
        """Whether the rule only defines its head, so that it neither adds nor rules out an answer set."""
        return isinstance(rule.head, Atom) and not rule.head.sign and not self.graph.guesses(rule.head.signature)

    def reached_by(self, fact: str) -> set[Signature]:
        """The predicates whose atoms may change with the numbers of one fact of this part."""
        own = signature(fact)
        if not self.graph.is_data(own) or complement(own) in self.predicates:
            return self.graph.above([own])
        heads = set[Signature]()
        for _, rule in self.graph.mentioning(own):
            atoms = [atom for each in (rule.head, *rule.body) for atom in atoms_of(each) if atom.signature == own]
            heads.update(() if all(self._is_other(atom, fact) for atom in atoms) else derived(rule))
        return {own} | self.graph.above(heads)

    def outlets(self, fact: str, inner: Collection[Signature], asked: Iterable[Signature]) -> set[Signature]:
        """Those of the `inner` predicates through which a fact's numbers act on the `asked` ones, or on what can be.

        The inner ones are settled predicates of this part.
        """
        priced = priced_names(self._state)
        roots = {each for rule in self.rules if not self.is_harmless(rule) for each in mentioned(rule)}.union(asked)
        roots |= {each for each in self.predicates if complement(each) in self.predicates}
        roots |= {each for each in self.predicates if each[0].lstrip("-") in priced}
        outer = self.graph.below(roots).keys() - inner
        bodies = [each for rule in self.rules if not outer.isdisjoint(derived(rule)) for each in rule.body]
        read = {atom.signature for each in bodies for atom in atoms_of(each) if not self._is_other(atom, fact)}
        return (roots | read).intersection(inner)

    def _is_other(self, atom: Atom, fact: str) -> bool:
        """Whether an atom of a body is about other facts of the predicate, as `income(P,pension,_)` may be."""
        if atom.signature != signature(fact) or not self.graph.is_data(atom.signature):
            return False
        defined = {name for each in self._state.rules.groundings for name in each.values()}
        names = [(term, value) for term, value in zip(atom.arguments, split(fact)[1]) if isinstance(term, str)]
        return any(re.fullmatch(NAME, term) and term not in defined and term != value for term, value in names)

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
