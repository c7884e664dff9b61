"""`--check`: a program in, its likely mistakes out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._findings.hints import Hints
from ..._program.rules import preview
from ..._semantics.voice import Voice
from . import checks
from .growth import endless
from .survey import Survey, Suspicion

if TYPE_CHECKING:
    from ..context import Context


def survey_of(context: Context) -> Survey:
    """The survey of the program as it stands, or if it has not been grounded, as clingo would ground it."""
    program = context.snapshotter.program
    if not program.calls:
        return Survey(preview(program), first=True)
    return context.memory(Survey, lambda: Survey(context.state.rules))


class CheckQuestion(NamedTuple):
    """The hints that correct programs seldom get. The user's Control is left as it is."""

    def ask(self, context: Context) -> Iterator[Hints]:
        survey = survey_of(context)
        found: list[Suspicion] = checks.of_names(survey)
        with progress.stage("ground"):
            growing = [] if context.snapshotter.program.calls else endless(survey)
            if growing:
                survey.joiner = None
            complete = survey.joiner is not None
        found += map(Suspicion, growing)
        try:
            with deadline.limit(context.budget):
                for written in survey.statements:
                    found += checks.of_statement(survey, written)
                found += checks.of_costs(survey)
        except Interrupted:
            deadline.check()
            complete = False
        files = {source.name: number for number, source in enumerate(survey.program.sources)}
        hints = sorted(checks.sure_ones(found), key=lambda hint: (files[hint.file], hint.line))
        yield Hints(checks.told(hints, Voice(survey.stand_in(), context.options.mute)), complete, context.options.full)
