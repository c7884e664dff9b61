"""The questions that a document can hold. The command, Python and batches all read their names here."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .._base.records import NamedTuple

if TYPE_CHECKING:
    from .context import Question


class Kind(NamedTuple):
    """A kind of question. Its module is imported only when it is asked."""

    name: str
    """The keyword in Python. With hyphens it is the command's flag."""
    value: str
    """What the flag takes. Without a value it is a switch, `N` is a number, and any other may be repeated."""
    help: str
    of_answer: str = ""
    """The question that is asked of each answer set: its module here, and its class, which takes the value."""
    of_program: str = ""
    """The question that is asked once, after the answers."""

    @property
    def flag(self) -> str:
        return self.name.replace("_", "-")


def question_named(record: str, *value: object) -> Question[Any]:
    module, _, name = record.rpartition(".")
    question: Question[Any] = getattr(import_module(f".{module}", __package__), name)(*value)
    return question


# fmt: off
_ROWS = (
    Kind("count", "", "Also give the exact number of explanations.", "explain.CountQuestion"),
    Kind("why", "PATTERN", "Whether these atoms are forced, cheaper or free, and why. May be repeated.",
         "why.question.WhyQuestion"),
    Kind("why_not", "GOAL", "Why the goal, such as 'a, not b', fails, and what would meet it. May be repeated.",
         "why_not.question.WhyNotQuestion"),
    Kind("why_allowed", "PATTERN", "Why no constraint or bound rejects these atoms. May be repeated.",
         "allowed.WhyAllowedQuestion"),
    Kind("rule", "FILE:LINE", "Whether that statement fires, and what stops it. May be repeated.",
         "allowed.RuleQuestion"),
    Kind("cost", "", "The cost by level, statement and tuple.", "cost.CostQuestion"),
    Kind("compare", "", "Each further answer as its difference from the first, and which atoms vary.",
         "compare.CompareQuestion", "compare.VariesQuestion"),
    Kind("conflicts", "N", "List N minimal conflicts; 0 is all.", of_program="listing.ConflictsQuestion"),
    Kind("repairs", "N", "List N minimal ways to get an answer set; 0 is all.", of_program="listing.RepairsQuestion"),
    Kind("how", "GOAL", "The minimal edits of the inputs that reach the goal.", of_program="edits.how.HowQuestion"),
    Kind("reasons", "ATOM", "Each set of inputs that is enough for the atom.",
         of_program="edits.reasons.ReasonsQuestion"),
    Kind("check", "", "Look for likely mistakes. Exits with 1 if there are any.",
         of_program="hints.question.CheckQuestion"),
)
# fmt: on
KINDS = {kind.name: kind for kind in _ROWS}
"""In the order in which a document gives their results. Explanations and the conflict come without being asked for."""
