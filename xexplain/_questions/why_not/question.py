"""An atom in; why it is false in an answer set out, with how another could have it or what forbids that."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._findings.conflict import Conflict
from ..._findings.why_not import WhyNot
from ..._semantics.goals import Goal, goal_of, goal_text
from ..._variants.goals import wanted
from ..._variants.switches import REQUIREMENTS
from ..._variants.variant import Opaque
from ..absence.descent import Descent
from ..best.witness import nearest_with
from ..conflict.question import conflict_with, under_assumptions
from ..context import Context

_OWN_CONTROL = "Only what went through the explainer was considered, not what else your Control was given."


class WhyNotQuestion(NamedTuple):
    """Why an atom is false. `_` in it stands for any value."""

    goal: str

    def ask(self, context: Context) -> Iterator[WhyNot]:
        with progress.stage("why not"):
            goal = goal_of(self.goal, context.answer)
            finding = Descent(context.prover()).why_not(goal_text(goal), context.options)
        try:
            if not finding.holds:
                _decide(finding, goal, context)
        except Opaque as error:
            finding.note = f"That cannot be decided here: {error}."
        except Interrupted as error:
            finding.note = f"The search was stopped: {error if deadline.expired() else 'its budget was used up'}."
        yield finding


def _decide(finding: WhyNot, goal: Goal, context: Context) -> None:
    """Add whether another answer set has the atom: how to reach it, or what forbids it."""
    with progress.stage("witness"):
        finding.witness = nearest_with(goal, context)
    finding.possible = finding.witness is not None
    notes = under_assumptions(context.answer.scenario), _OWN_CONTROL * context.answer.rule_index.program.shared
    finding.note = " ".join(filter(None, notes)) or None
    if not finding.possible and finding.blocked:
        with context.variant(*REQUIREMENTS) as variant:
            can_be_true = wanted(variant, finding.atom)
        if can_be_true:
            finding.conflict = conflict_with(goal, context) or Conflict(())
