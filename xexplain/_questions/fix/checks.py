"""Measures how far an edited program is from one thing that is wanted: a goal, a test case, or another version."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property

from ..._base.terms import Signature, signature
from ..._base.words import listed
from ..._findings.hints import Hint
from ..._program.answer_set import ProgramState
from ..._read.source import Statement
from ..._read.tests import WrittenCase
from ..._semantics.goals import Goal
from ..._semantics.patterns import patterns_of
from ..._variants.goals import goal_literals, goal_rewrites
from ..._variants.rewrites import Edited
from ..._variants.solver import Undecided
from ..._variants.variant import Variant
from ..context import Context
from ..hints import hints_on
from ..testing import CaseRun, muted_among
from ..versions import VersionPair
from .blame import Nearness

EFFORT = 2000
"""The conflicts that a trial gets at first."""


class Check:
    """One thing that is wanted of the program on one instance."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def ground(self, state: ProgramState) -> Callable[[int], float]:
        """Ground an edited program. The result solves it, with some patience, for the share that it misses."""
        raise NotImplementedError

    def observed(self) -> Collection[Signature]:
        """The predicates that it speaks of."""
        raise NotImplementedError

    def blame(self) -> Nearness | None:
        """Where the failure lies, if one conflict stands for it."""
        return None

    def suspects(self) -> Iterator[tuple[Statement, str]]:
        """The statements that would have to change, each with what it should do."""
        return iter(())

    def hints(self) -> Sequence[Hint]:
        """Those that bear on the failure."""
        return hints_on(self.context, [each.place[:2] for each, _ in self.context.state.rules.statements()])


class MeetsGoals(Check):
    """Each of some goals is met by an answer set, and each of the forbidden ones by none."""

    def __init__(self, context: Context, goals: Sequence[Goal], forbidden: Sequence[Goal]) -> None:
        super().__init__(context)
        self._goals, self._forbidden = goals or [()], forbidden
        self._literals = tuple(each for goal in (*goals, *forbidden) for each in goal)
        self._rewrites = goal_rewrites(self._literals, context.state)

    def ground(self, state: ProgramState) -> Callable[[int], float]:
        variant = Variant(state, Edited(), *self._rewrites)

        def missed(patience: int) -> float:
            pairs = [*[(each, True) for each in self._goals], *[(each, False) for each in self._forbidden]]
            wrong = [variant.can_hold(goal_literals(variant, goal), EFFORT * patience) != it for goal, it in pairs]
            return sum(wrong) / len(wrong)

        return missed

    def observed(self) -> Collection[Signature]:
        return {signature(each.atom) for each in self._literals}

    @cached_property
    def _blame(self) -> Nearness:
        return Nearness(self.context, self._goals, self.observed() if self._forbidden else ())

    def hints(self) -> Sequence[Hint]:
        places = [each.place[:2] for each, _ in self._blame.suspects()]
        missing = [each.atom for each in self._goals[0] if each.true]
        return hints_on(self.context, places, missing, impossible=None if self._forbidden else self._goals[0])

    def blame(self) -> Nearness:
        return self._blame

    def suspects(self) -> Iterator[tuple[Statement, str]]:
        return self._blame.suspects() if "_blame" in vars(self) else iter(())


class PassesCase(Check):
    """One case of a test file passes."""

    def __init__(self, context: Context, case: WrittenCase) -> None:
        super().__init__(context)
        self._case = case

    def ground(self, state: ProgramState) -> Callable[[int], float]:
        run = CaseRun(self._case, self.context.at(state), Edited())

        def missed(patience: int) -> float:
            failures = [each.unmet for each in run.misses()]
            if any(each.problem == "undecided" for each in failures):
                raise Undecided
            answers = len(run.answers) or 1
            weights = {"missing": 1 / answers, "unsatisfiable": 1.5}
            total = sum(weights.get(each.problem, 1) if each.kind == "answer" else 1 for each in failures)
            return total / (len(self._case.expectations) - len(run.answers) + 2)

        return missed

    def observed(self) -> Collection[Signature]:
        items = [item for each in self._case.expectations if each.kind != "cost" for item in each.items]
        return {signature(each.removeprefix("not ").strip()) for each in items}

    def suspects(self) -> Iterator[tuple[Statement, str]]:
        run, rules = CaseRun(self._case, self.context), self.context.state.rules
        for unmet in [each.unmet for each in run.misses()][:1]:
            wrong = unmet.counterexample if unmet.counterexample is not None else unmet.items
            muted = muted_among(wrong, run.variant, self.context)
            told = [each for each in wrong if each.removeprefix("not ") not in muted]
            atoms = ", ".join(filter(None, [listed(told, 6), "…" * bool(muted)]))
            verb = "allow" if unmet.counterexample is None else "rule out"
            heads = [placed.statement for each in sorted(self.observed()) for placed in rules.deriving(each)]
            constraints = [each for each, _ in rules.statements() if each.kind == "constraint"]
            for statement in dict.fromkeys([*heads, *constraints]):
                yield statement, f"this or another statement should {verb} {{{atoms}}} in the case {self._case.name}"


class EqualsVersion(Check):
    """The program is the same as another version."""

    def __init__(self, context: Context, other: Context, patterns: Sequence[str]) -> None:
        super().__init__(context)
        self._other, self._patterns = other, patterns
        self._common = VersionPair([context, other], patterns).common

    def ground(self, state: ProgramState) -> Callable[[int], float]:
        pair = VersionPair([self.context.at(state), self._other], self._patterns, lambda _: [Edited()], self._common)

        def missed(patience: int) -> float:
            apart = pair.apart(0)
            if apart.same is None:
                raise Undecided
            return sum(each is not None for each in apart[:3]) / 3

        return missed

    def observed(self) -> Collection[Signature]:
        return {*self._common, *[each.atom.signature for text in self._patterns for each in patterns_of(text)]}
