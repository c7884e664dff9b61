"""Finds which statements can bear on a goal that no answer set meets, so that their edits are tried first."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from ..._base import deadline
from ..._base.terms import Signature, signature
from ..._errors import Interrupted
from ..._read.source import Statement
from ..._read.syntax import derived, mentioned
from ..._semantics.goals import Goal
from ..._semantics.predicates import Predicates, complement
from ..._variants.goals import goal_literals, goal_rewrites
from ..._variants.solver import Core, Undecided
from ..._variants.switches import STATEMENTS
from ..._variants.variant import Variant
from ..context import Context
from .slips import Retyping

FAR = 5.0
"""What an edit costs that cannot remove the failure by itself."""
_EFFORT = 10_000


class Nearness:
    """One edit must break every conflict. So it changes a requirement that is in all, or a rule that all depend on."""

    def __init__(self, context: Context, goals: Sequence[Goal], forbidden: Collection[Signature]) -> None:
        """If atoms of some predicates are `forbidden`, what fails is no conflict, and all around them is near."""
        state, rules = context.state, context.state.rules
        self._rules, self._predicates = rules, Predicates(rules, state.scenario)
        self._relaxable: list[Statement] = []
        """The requirements without which the goals can be met."""
        self._members = {each for each, _ in rules.statements()}
        self._below = self._predicates.below(rules.predicates)
        if forbidden:
            near = self._predicates.above(forbidden) | self._predicates.below(forbidden).keys()
            self._members = {statement for each in near for statement, _ in self._predicates.mentioning(each)}
            self._below = {}
        for goal in () if forbidden else goals:
            lent = context.variant(*STATEMENTS, *goal_rewrites(goal, state))
            with lent as variant, suppress(Interrupted), deadline.limit(context.budget / 15):
                self._narrow(variant, goal)
        self._names = {name for name, _ in self._below}

    def _narrow(self, variant: Variant, goal: Goal) -> None:
        """Leave out each suspected requirement in turn. Each conflict that is left clears those outside it."""
        predicates, given = self._predicates, goal_literals(variant, goal)
        sites = variant.statements_of(variant.switches)
        always = [*[signature(each.atom) for each in goal], *predicates.odd, *predicates.conditional]
        always += [each for it in self._rules.predicates if it[0][0] == "-" for each in (it, complement(it))]
        for left_out in [None, *filter(None, dict.fromkeys(sites.values()))]:
            if left_out and left_out not in self._members:
                continue
            kept = [each for each, statement in sites.items() if not left_out or statement is not left_out]
            with suppress(Undecided):
                if isinstance(core := variant.solve([*given, *kept], effort=_EFFORT), Core):
                    members = set(filter(None, map(sites.get, core.literals)))
                    roots = [each for member in members for rule in member.rules for each in mentioned(rule)]
                    cone = predicates.below([*roots, *always])
                    self._members &= members
                    self._below = {each: max(level, cone[each]) for each, level in self._below.items() if each in cone}
                elif left_out:
                    self._relaxable.append(left_out)
                else:
                    return

    def remoteness(self, statement: Statement, slip: Retyping | None) -> float:
        if statement in self._members:
            return 0
        heads = [each for rule in statement.rules for each in derived(rule)]
        if levels := [self._below[each] for each in heads if each in self._below]:
            return min(1, 0.1 * min(levels))
        renames = slip is None or any(span.text in self._names for span in slip.spans)
        return 0 if heads and renames else FAR

    def suspects(self) -> Iterator[tuple[Statement, str]]:
        yield from ((each, "it should allow more: it alone stands in the way") for each in self._relaxable)
        members = sorted(self._members.difference(self._relaxable), key=lambda each: each.position)
        constraints = [each for each in members if self._below and each.kind == "constraint"]
        yield from ((each, "it may have to allow more") for each in constraints)
        for name, arity in sorted(self._below, key=lambda each: (self._below[each], each)):
            for placed in self._rules.deriving((name, arity)):
                if not placed.statement.states_facts:
                    yield placed.statement, f"it may have to derive other atoms of {name}/{arity}"
