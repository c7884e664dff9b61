"""A goal in; why an answer set does not meet it out, with how another could or what forbids that."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._findings.conflict import Conflict
from ..._findings.why_not import WhyNot
from ..._semantics.goals import Goal, goal_of
from ..._variants.goals import wanted
from ..._variants.switches import REQUIREMENTS
from ..._variants.variant import Opaque
from ..absence.descent import Descent
from ..best.witness import nearest_with
from ..conflict.question import conflict_with, under_assumptions
from ..context import Context
from .needs import needs_of

_OWN_CONTROL = "Only what went through the explainer was considered, not what else your Control was given."


class WhyNotQuestion(NamedTuple):
    """Why a goal such as `a, not b` does not hold. `_` in it stands for any value."""

    goal: str

    def ask(self, context: Context) -> Iterator[WhyNot]:
        with progress.stage("why not"), ExitStack() as variants:
            goal = goal_of(self.goal, context.answer)
            descent = Descent(context.prover(), lambda: variants.enter_context(context.variant()))
            finding = descent.of_goal(goal, context.options, context.budget)
        try:
            if not finding.holds:
                _decide(finding, goal, context)
        except Opaque as error:
            finding.note = f"That cannot be decided here: {error}."
        except Interrupted as error:
            finding.note = f"The search was stopped: {error if deadline.expired() else 'its budget was used up'}."
        yield finding


def _decide(finding: WhyNot, goal: Goal, context: Context) -> None:
    """Add whether another answer set meets the goal: how to reach it, or what forbids it."""
    with progress.stage("witness"):
        finding.witness = nearest_with(goal, context)
    finding.possible = finding.witness is not None
    notes = under_assumptions(context.answer.scenario), _OWN_CONTROL * context.answer.rule_index.program.shared
    finding.note = " ".join(filter(None, notes)) or None
    if finding.possible:
        return
    if all(finding.absences[atom].blocked for atom, true in goal if true and atom in finding.absences):
        with context.variant(*REQUIREMENTS) as variant:
            groundable = all(wanted(variant, atom) for atom, true in goal if true)
        if groundable:
            finding.conflict = conflict_with(goal, context) or Conflict(())
    finding.needs = needs_of(goal, context)
