"""Says which questions got no result, and why."""

from __future__ import annotations

from ..._findings.dropped import Dropped
from ..letter import Point
from ..outline import Note, Outline
from . import Kind

_NAMES = {"explanations": "the explanations", "conflict": "why there is no answer set"}
_CAUSES = {
    "interrupted": "The run was stopped first. --time-limit ends the whole run; --solve-time ends only the solving.",
    "unsatisfiable": "There is no answer set to ask about.",
    "unsolved": "No answer set was found to ask about.",
}


def _outline(dropped: Dropped) -> Outline:
    names = ", ".join(_NAMES.get(each, each) for each in dropped.questions)
    return Outline(f"Not answered: {names}", [Note(_CAUSES[dropped.cause])], topic="Not answered")


KINDS = {Dropped: Kind(_outline, lambda *_: [Point(["Some questions could not be answered here."])], of_answer=False)}
