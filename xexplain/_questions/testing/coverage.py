"""Finds the rules that fire in no case, and the constraints that could be dropped without failing one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress

from ..._base import deadline
from ..._errors import Interrupted
from ..._findings.testing import Covered
from ..._program.program import Program
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Function, Rule
from ..._read.tests import WrittenCase
from ..._semantics.requirements import guarded
from ..._semantics.voice import Voice
from ..._variants.switches import BreakableAsAWhole
from ..._variants.variant import Variant
from ..context import Context
from .verdicts import CaseRun


def _is_constraint(statement: Statement) -> bool:
    requirements = (guarded(rule, False) for rule in statement.rules)
    return statement.kind == "constraint" or all(each and each.kind == "constraint" for each in requirements)


class _Watched(BreakableAsAWhole):
    """Of some statements, each constraint gets a switch, and each rule an atom for the instances that fire."""

    def __init__(self, statements: Collection[Statement]) -> None:
        super().__init__()
        self.statements = statements

    def touches(self, statement: Statement) -> bool:
        return statement in self.statements

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        return None

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        if statement not in self.statements:
            return [rule]
        if _is_constraint(statement):
            return super().rules(variant, rule, statement, block)
        terms = rule.head.arguments if isinstance(rule.head, Atom) else ()  # if one is undefined, it does not fire
        return [rule, Rule("rule", Atom(0, _fires(variant, statement), (Function("", terms),)), rule.body)]


def _fires(variant: Variant, statement: Statement) -> str:
    return f"{variant.prefix}fires{statement.position}"


class CoverageMarks:
    """Marks a program's rules and constraints, case by case. Facts are not among them."""

    def __init__(self, program: Program) -> None:
        written = [each for block in program.blocks for each in block.statements if each.is_rule]
        statements = sorted([each for each in written if not each.states_facts], key=lambda each: each.position)
        self._marks: dict[Statement, bool | None] = dict.fromkeys(statements, False)
        self._muted: set[Statement] = set()

    def add(self, case: WrittenCase, context: Context | None) -> None:
        """Mark what one case covers, within one budget. Without a context, the case could not be grounded."""
        if context:  # only grounding tells `&minimize{x}.` from a rule
            theory = context.state.rules.program.theory
            self._marks = {each: mark for each, mark in self._marks.items() if theory.directive(each) is None}
        open_ = {each: None for each, mark in self._marks.items() if not mark}
        if context:
            self._muted.update(filter(Voice(context.state.no_atoms(), context.options.muting).may_mute, self._marks))
        if context and open_:
            with suppress(Interrupted), deadline.limit(context.budget):
                self._decide(CaseRun(case, context, _Watched(set(open_))), open_)
            deadline.check()
        self._marks.update(open_)

    def _decide(self, run: CaseRun, open_: dict[Statement, None]) -> None:
        """Take each statement out of `open_` once it is known whether this case covers it."""
        variant = run.variant
        switches = variant.statements_of(variant.switches)
        rules = [each for each in open_ if not _is_constraint(each)]
        instances = {each: variant.domain.members((_fires(variant, each), 1)).values() for each in rules}
        fires = {variant.either([[abs(it)] for it in own]): each for each, own in instances.items()}
        for literal in variant.possible(fires, list(switches)):
            self._marks[fires[literal]] = True
            del open_[fires[literal]]
        for statement in rules:
            open_.pop(statement, None)
        for statement in list(open_):
            others = [literal for literal, owner in switches.items() if owner is not statement]
            miss = next(run.misses(others), None)
            deadline.check()
            if miss:
                self._marks[statement] = True
            del open_[statement]

    def result(self) -> Sequence[Covered]:
        return [
            Covered(*each.place[:2], mark, _kind(each), each.one_line, each in self._muted)
            for each, mark in self._marks.items()
        ]


def _kind(statement: Statement) -> str:
    return "constraint" if _is_constraint(statement) else "rule"
