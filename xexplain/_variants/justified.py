"""The justified and the supported models (Definition 2), as the answer sets of a rewritten program.

Justified: each ground disjunction picks one of its true disjuncts, and derives only that.
Supported: the same, but every body is tested against a guess of the model, so no rule waits for its premises.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from clingo import Model

from .._base.terms import join, signature
from .._errors import InputError
from .._program.answer_set import AnswerSet
from .._program.snapshotter import Snapshotter
from .._read.plain import plain_rule
from .._read.source import Block, Statement
from .._read.syntax import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Disjunction,
    Element,
    Rule,
    Theory,
    Variable,
    atoms_of,
    choice,
    head_elements,
    negated,
    variables,
    with_atoms,
)
from .._read.syntax import Function as Tuple
from .._search.problem import Problem, Unfounded
from .._semantics.clauses import clauses
from .._semantics.requirements import breaking, guarded
from .._trace.tracer import Tracer
from .variant import Copy, StatementCoder


class _Possible(Copy):
    """Only grounded. Its atoms are those reached bottom-up when every head atom is possible."""

    def rule(self, statement: Statement, block: Block) -> str:
        coder = StatementCoder(statement)
        return "\n".join([coder.rule(new) for rule in statement.rules for new in self._opened(rule)])

    def _opened(self, rule: Rule) -> Iterator[Rule]:
        if rule.kind == "external" or isinstance(rule.head, Atom):
            yield rule
        if rule.kind == "rule" and not isinstance(rule.head, Theory):
            for clause in clauses(rule):
                always = not variables(rule.head, *rule.body)  # a variable-free rule counts whatever its body
                body = [each for each in (*clause.body, *clause.checks) if not (always and atoms_of(each))]
                if always or not isinstance(rule.head, Atom):
                    yield Rule("rule", choice(clause.head), tuple(body))


class Wider(Copy):
    optimises = shows = True

    def __init__(self, snapshotter: Snapshotter, semantics: str) -> None:
        rule_index, scenario = snapshotter.rule_index, snapshotter.scenario()._replace(assumptions=())
        if rule_index.calls > 1:
            raise InputError(f"{semantics} semantics needs a program that is grounded in one call")
        self._cyclic = semantics == "supported"
        self._possible = _Possible(rule_index, scenario, snapshotter.spell).domain if self._cyclic else {}
        self._disjunctions = 0
        super().__init__(rule_index, scenario, snapshotter.spell)
        theirs: Any = rule_index.program.control.configuration.solve
        for key in ("models", "opt_mode", "enum_mode"):
            setattr(self.settings.solve, key, getattr(theirs, key))
        if self._disjunctions:
            self.settings.solve.project = "project"
            with self.control.backend() as backend:
                backend.add_project([literal for literal in self.domain.values() if literal > 0])

    @cached_property
    def _stable(self) -> Copy:
        return Copy(self.rule_index, self.scenario, self.spell)

    def _guess(self, name: str) -> str:
        return f"{self.prefix}{'false' if name[0] == '-' else 'true'}_{name.removeprefix('-')}"

    def _guessed(self, atom: Atom) -> Atom:
        return atom._replace(name=self._guess(atom.name))

    def given(self) -> Iterable[str]:
        """As text: the grounder takes a choice from the backend for a fact, and then skips matches of `p(_)`."""
        for atom, literal in zip(self.spell(list(self._possible)), self._possible.values()):
            yield f"{{ {self._guess(atom)} }}." if literal > 0 else f"{self._guess(atom)}."

    def closing(self) -> Iterable[str]:
        for name, arity in set(map(signature, self.spell(list(self._possible)))):
            arguments = [f"X{place}" for place in range(arity)]
            atom, guess = join(name, arguments), join(self._guess(name), arguments)
            yield f":- {atom}, not {guess}.  :- {guess}, not {atom}."

    def rule(self, statement: Statement, block: Block) -> str:
        plain = plain_rule(statement.code, {})
        if statement.code.startswith(":-") or (plain and plain.kind != "disjunction" and not self._cyclic):
            return super().rule(statement, block)
        rules: list[Rule] = []
        for rule in statement.rules:
            disjunctive = isinstance(rule.head, Disjunction) and head_elements(rule.head)
            rules += self._picking(rule, block.part.parameters) if disjunctive else [self._tested(rule)]
        return "\n".join(map(StatementCoder(statement).rule, rules))

    def _picking(self, rule: Rule, parameters: tuple[str, ...]) -> Iterator[Rule]:
        """A disjunction must hold, and each of its instances derives at most one disjunct."""
        self._disjunctions += 1
        requirement = guarded(rule, True)
        assert requirement
        unmet, name = Atom(0, f"{self.prefix}unmet", ()), f"{self.prefix}pick{self._disjunctions}"
        yield breaking(requirement, unmet)
        yield Rule("rule", negated(unmet), ())
        instance = Tuple("", (*parameters, *map(Variable, requirement.variables)))
        for clause in clauses(rule):
            head, body, joint = clause.head, clause.deriving_body, clause.joint
            if joint is None:
                disjunct = Tuple(head.name.replace("-", self.prefix), head.arguments)
            else:
                disjunct = Tuple("", (str(clause.branch), *map(Variable, joint)))
            pick = Atom(0, name, (instance, disjunct))
            yield self._tested(Rule("rule", choice(pick), body))
            yield self._tested(Rule("rule", head, body), pick)
        picks = Element((Variable("D"),), None, (Atom(0, name, (Variable("I"), Variable("D"))),))
        several = Aggregate(0, "#count", ((">", "1"),), (picks,))
        yield Rule("rule", unmet, (Atom(0, name, (Variable("I"), ANONYMOUS)), several))

    def _tested(self, rule: Rule, *more: Atom) -> Rule:
        """The rule, under supported semantics with its body and its head's conditions read from the guess."""
        if self._cyclic and rule.kind == "rule" and head_elements(rule.head):
            head = rule.head
            if isinstance(head, Aggregate):
                conditions = [tuple([with_atoms(x, self._guessed) for x in each.condition]) for each in head.elements]
                head = head._replace(
                    elements=tuple([e._replace(condition=c) for e, c in zip(head.elements, conditions)])
                )
            body = [each if isinstance(each, Theory) else with_atoms(each, self._guessed) for each in rule.body]
            rule = Rule("rule", head, tuple(body))
        return rule._replace(body=(*rule.body, *more))

    def snapshot(self, model: Model) -> AnswerSet | None:
        answer = self.answer_set(model)
        alike = not (self._cyclic or self._disjunctions)
        answer.stable = alike or self._stable.check(answer.handles) is not None
        return answer if answer.stable or self._cyclic or is_justified(answer) else None


def is_justified(answer: AnswerSet) -> bool:
    """Recursion that is not monotone can pass the rewritten program, and yet leave no acyclic graph."""
    try:
        return all(each.circular is None for each in Problem(Tracer(answer), answer.texts).first.values())
    except Unfounded:
        return False
