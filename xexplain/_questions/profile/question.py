"""Answers `--profile`: which statements make grounding and solving slow, and what to write instead."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from ..._base import deadline, progress
from ..._base.forked import Overran
from ..._base.records import NamedTuple
from ..._errors import InputError, Interrupted, XexplainError
from ..._findings.profile import Profile, Saving
from ..._program.answer_set import ProgramState
from ..._program.rules import preview
from ..context import Context
from .advice import Adviser
from .reading import ForkedReading, Reading, Ungroundable

_FOR_RUN = 0.8
"""The part of the budget in which the program is ground and solved. The rest is for the figures and the advice."""
_FOR_ADVICE = 2.0
"""Advice may take so many seconds, or as long as grounding did if that is more."""


def state_of(context: Context) -> ProgramState:
    """The program as it stands, or if it has not been grounded, as clingo would ground it."""
    program = context.snapshotter.program
    return context.state if program.calls else context.state._replace(rules=preview(program))


class ProfileQuestion(NamedTuple):
    """Runs a copy of the program for as long as the budget allows. The user's Control is left as it is."""

    def ask(self, context: Context) -> Iterator[Profile]:
        program, budget, start = context.snapshotter.program, context.budget, time.monotonic()
        if not program.calls and callable(program.functions.namespace.get("main")):
            raise InputError("--profile cannot follow the steps of a script's main; add a question that solves")
        state, steps = state_of(context), program.incmode and not program.calls
        if state.scenario.opaque:
            raise XexplainError(f"the program cannot be profiled: {state.scenario.opaque}")
        functions = state.rules.functions.extender if program.calls else partial(state.rules.functions.recorder, None)
        reading = Reading(state, context.options.muting, functions, solves=True, steps=steps)
        adviser, advice = Adviser(context, reading, functions), list[Saving]()
        with progress.stage("profile", collect=True), closing(ForkedReading(reading)) as copy:
            try:
                found = copy.profile(budget * _FOR_RUN)
            except Ungroundable:
                program.check()
                raise
            except Overran:
                raise XexplainError("the copy of the program that was being profiled ran out of memory") from None
            left = start + (budget or float("inf")) - time.monotonic()
            allowed = min(max(left, budget * (1 - _FOR_RUN) / 2), max(_FOR_ADVICE, found.grounding_seconds))
            with suppress(Interrupted, Overran), deadline.limit(allowed):
                if not steps:
                    adviser.propose(copy, found.current)
                copy.close()
                for saving in adviser.advice():
                    advice.append(saving)
        yield replace(found, advice=tuple(advice), full=context.options.full)
