"""Gathers all that a fix must achieve, and runs the trial of an edited program."""

from __future__ import annotations

import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from math import inf

from ..._base import deadline
from ..._base.forked import Forked, Overran, allowance
from ..._base.records import NamedTuple
from ..._errors import InputError, Interrupted
from ..._findings.hints import Hint
from ..._findings.patch import Patch
from ..._program.answer_set import AnswerSet, ProgramState
from ..._program.patching import patched_state, with_files
from ..._read.source import Statement
from ..._semantics.goals import Goal, GoalLiteral, goal_of, goal_text, written_literals
from ..._semantics.patterns import select
from ..._variants.drafts import Draft
from ..._variants.firing import Firing, idleness
from ..._variants.horizons import Horizons
from ..._variants.rewrites import Edited
from ..._variants.solver import Undecided
from ..._variants.variant import Opaque, Variant
from ..context import Context
from ..edits import PATIENCE
from ..testing import read_cases, with_case
from .checks import EFFORT, Check, EqualsVersion, MeetsGoals, PassesCase
from .slips import Retyping

GROWTH = 20
"""An edit can make a grounding endless. One that takes so many times as long as the program's own is given up."""

Place = tuple[str, int]


class Amendment(NamedTuple):
    """What a trial changes in the program."""

    patches: Sequence[Patch] = ()
    constants: Mapping[str, str] = {}


class Want:
    """All that is wanted. `missed` and `idle` ground edited programs, so they are called in a forked copy."""

    def __init__(self, text: str, checks: Sequence[Check], fixed: Collection[str]) -> None:
        """`fixed` are the constants that cases set."""
        self.text, self._checks, self.fixed = text, checks, fixed
        self.states = [each.context.state for each in checks]
        self.observed = {predicate for each in checks for predicate in each.observed()}
        self.directives = () if all(isinstance(each, MeetsGoals) for each in checks) else ("optimise", "show")
        """The kinds of statement beside rules that can bear on it."""
        start = time.process_time()
        self.domains = [Variant(each).domain for each in self.states]
        self._allowance = 0.3 + GROWTH * (time.process_time() - start)
        self.size = self.domains[0].count + 1500
        """About how much work a trial is, in atoms."""

    def missed(self, amendment: Amendment, patience: int) -> float:
        """The number of checks from the first that fails on, less the share of that one that holds.

        It is infinite if the program cannot be grounded. Raises `Undecided`.
        """
        for done, (check, state) in enumerate(zip(self._checks, self.states)):
            try:
                with allowance(self._allowance * (5 if amendment.constants else 1)):
                    solve = check.ground(_amended(state, amendment))
            except (Opaque, InputError):
                return inf
            share = None
            with suppress(Interrupted), deadline.limit(self._allowance * patience / 2):
                try:
                    share = solve(patience)
                except RuntimeError:
                    if not state.rules.program.theory.solver:
                        raise
                    return inf  # the edit has left a theory atom that its solver refuses
            if share is None:
                raise Undecided
            if share:
                return len(self._checks) - done - 1 + share
        return 0

    def missed_now(self, copy: Forked, unsatisfiable: bool) -> float:
        """How far the program as it is falls short. Its errors are raised."""
        for check, state in zip(self._checks, self.states):
            if isinstance(check, PassesCase):
                check.ground(state)
        if unsatisfiable and all(isinstance(each, MeetsGoals) for each in self._checks):
            return 1
        patience = 1
        while True:
            with suppress(Undecided, Overran):
                missed: float = copy.call("missed", Amendment(), patience)
                return missed
            patience *= PATIENCE

    def idle(self, amendment: Amendment) -> dict[Place, float]:
        """How idle each statement of the amended program is, on the instance where it does most."""
        least: dict[Place, float] = {}
        for state in self.states:
            with allowance(self._allowance * (10 if amendment.constants else 2)):
                variant = Variant(_amended(state, amendment), Edited(), Firing())
            with deadline.limit(self._allowance):
                found = idleness(variant, EFFORT)
            for statement, idle in found.items():
                least[statement.place[:2]] = min(idle, least.get(statement.place[:2], 1))
        return least

    def remoteness(self, statement: Statement, slip: Retyping | None) -> float:
        """What an edit costs for lying far from the failure. Without a slip it is the least of the statement's."""
        blame = self._checks[0].blame() if len(self._checks) == 1 else None
        return blame.remoteness(statement, slip) if blame else 0

    def hints(self) -> Sequence[Hint]:
        with suppress(Interrupted), deadline.limit(self._checks[0].context.budget / 15):
            return self._checks[0].hints()
        return ()

    def suspects(self) -> list[tuple[Statement, str]]:
        with suppress(Interrupted):
            return next(filter(None, (list(each.suspects()) for each in self._checks)), [])
        return []


def _amended(state: ProgramState, amendment: Amendment) -> ProgramState:
    """An incremental program takes its steps again."""
    state = patched_state(state, *amendment)
    if not Horizons.apply(state):
        return state
    last, _ = Horizons(state).last(state, lambda each: Variant(each, Edited()))
    return state._replace(rules=last.rules, scenario=last.scenario)


def wanted(
    context: Context,
    draft: Draft,
    goals: Sequence[str],
    forbid: Sequence[str],
    answer: AnswerSet | None,
    other: Draft | None,
) -> Want:
    """What a run wants, from its goals, the patterns that it forbids in an answer, its tests and its other version."""
    options, checks, texts = context.options, list[Check](), list[str]()
    if other is None and options.against:
        other = draft._replace(original=with_files(draft.original, options.against, draft.like.library))
    cases = read_cases(options.test, draft.like, expecting=other is None)
    if forbid and not answer:
        raise InputError("there is nothing to forbid: the program has no answer set. Fix that first, with --fix alone")
    if goals or forbid or not (cases or other):
        met = [goal_of(each, context.state, comparisons=True) for each in goals]
        checks.append(MeetsGoals(context, met, [_matches(each, answer) for each in forbid] if answer else []))
        texts += [f"some answer set has {goal_text(each)}" for each in met] or ["there is an answer set"]
        texts += [f"none has all of this one's {each}" for each in forbid]
    if other:
        pairs = [(with_case(draft, each), with_case(other, each), each.on) for each in cases] or [(draft, other, ())]
        checks += [EqualsVersion(context.of(a), context.of(b), (*options.on, *on)) for a, b, on in pairs]
        texts.append(f"the two versions are the same on {'every case' if cases else 'these facts'}")
    elif cases:
        checks += [PassesCase(context.of(with_case(draft, each)), each) for each in cases]
        texts.append("every test passes")
    return Want(", and ".join(texts), checks, {name for each in cases for name in each.constants})


def _matches(patterns: str, answer: AnswerSet) -> Goal:
    texts = [patterns] if patterns in answer.atoms else [each.atom for each in written_literals(patterns)]
    if not (atoms := select(answer, texts, False).roots):
        raise InputError(f"there is nothing to forbid: no atom of the answer set matches '{patterns}'")
    return tuple(map(GoalLiteral, atoms))
