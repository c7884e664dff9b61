"""Lists every question. The command, Python, batches, the shell and the live page all read their questions here."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .._base.records import NamedTuple

if TYPE_CHECKING:
    from .context import Question


class QuestionKind(NamedTuple):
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
    menu: str = ""
    """Its entry in the live page's menu, unless it has a button of its own there."""
    command: str = ""
    """Its words in the shell, if they are not its name."""
    default: int | None = None
    """How many results the shell lists for `N`, unless it is told."""
    in_document: bool = True
    """Whether it has a flag and a keyword. A document has its explanations and its conflict without being asked."""
    without_answer: str = ""
    """The question that takes the place of `of_answer` if there is no answer set."""

    replaces_conflict: bool = False
    """Whether it speaks for a program without an answer set, so that people are not also given the conflict."""

    def spelt(self, values: Sequence[object]) -> str:
        """The question as the command has it."""
        return "=".join([f"--{self.flag}", *map(str, values)])

    @property
    def flag(self) -> str:
        return self.name.replace("_", "-")

    @property
    def repeats(self) -> bool:
        """Whether its flag may be given several times."""
        return self.value not in ("", "N")

    @property
    def reads_files(self) -> bool:
        """Whether it is asked once, of the files in the option of its name. The live page can name no others."""
        return self.value == "FILE"

    @property
    def subject(self) -> str:
        """What it is about: something `typed`, an `answer`, or the `program`."""
        if self.repeats and not self.reads_files:
            return "typed"
        return "answer" if self.of_answer else "program"


def question_named(record: str, *value: object) -> Question[Any]:
    module, _, name = record.rpartition(".")
    question: Question[Any] = getattr(import_module(f".{module}", __package__), name)(*value)
    return question


# fmt: off
_ROWS = (
    QuestionKind("explain", "[PATTERN]", "The proofs of these atoms, or of the shown ones.", "explain.ProofQuestion",
                 menu="Its proof", in_document=False),
    QuestionKind("count", "", "The exact number of explanations.", "explain.CountQuestion",
                 menu="Count its explanations"),
    QuestionKind("why", "PATTERN", "Whether these atoms are forced, cheaper or free, and why.",
                 "why.WhyQuestion"),
    QuestionKind("why_not", "GOAL", "Why the goal, such as 'a, not b', fails, and what would meet it.",
                 "why_not.WhyNotQuestion", without_answer="goal_in_conflict.GoalInConflictQuestion"),
    QuestionKind("why_allowed", "PATTERN", "Why no constraint or bound rejects these atoms.",
                 "allowed.question.WhyAllowedQuestion", menu="Why it is allowed", command="allowed"),
    QuestionKind("rule", "FILE:LINE", "Whether that statement fires, and what stops it.",
                 "allowed.question.RuleQuestion"),
    QuestionKind("standings", "", "Whether each choice in the proofs is forced, cheaper or free.",
                 "why.StandingsQuestion", menu="Rate the choices in its proofs", in_document=False),
    QuestionKind("cost", "", "The cost by level, statement and tuple.", "itemising.CostQuestion"),
    QuestionKind("compare", "", "Each further answer as its difference from the first, and which atoms vary.",
                 "best.compare.CompareQuestion", "best.compare.VariesQuestion", menu="Compare it with the first"),
    QuestionKind("near", "FILE", "Give the answer set that is nearest to this plan, and why each change is needed.",
                 "best.plan.PlanChangesQuestion", menu="How it differs from the plan"),
    QuestionKind("available", "PATTERN", "Whether these atoms are forced, open or excluded, and by which inputs.", "",
                 "available.AvailableQuestion", menu="Which are still available"),
    QuestionKind("conflict", "", "Why there is no answer set.", "", "conflict.question.ConflictQuestion",
                 menu="Why there is no answer set", in_document=False),
    QuestionKind("conflicts", "N", "List N minimal conflicts; 0 is all.", "",
                 "conflict.listing.ConflictsQuestion", menu="Conflicts", default=3, replaces_conflict=True),
    QuestionKind("repairs", "N", "List N minimal ways to get an answer set; 0 is all.", "",
                 "conflict.listing.RepairsQuestion", menu="Repairs", default=5, replaces_conflict=True),
    QuestionKind("how", "GOAL", "The minimal edits of the inputs that reach the goal.", "",
                 "edits.question.HowQuestion", replaces_conflict=True),
    QuestionKind("reasons", "ATOM", "Each set of inputs that is enough for the atom.", "",
                 "edits.question.ReasonsQuestion", menu="Which inputs are enough for it", replaces_conflict=True),
    QuestionKind("check", "", "Look for likely mistakes.", "", "hints.question.CheckQuestion", menu="Likely mistakes"),
    QuestionKind("test", "FILE", "Run the cases of a test file, and explain each failure.", "",
                 "testing.question.SuiteQuestion", menu="Run the tests", replaces_conflict=True),
    QuestionKind("against", "FILE", "Compare with the version in which the k-th such file stands in for the k-th file.",
                 "", "versions.question.AgainstQuestion", menu="Compare with the other version",
                 replaces_conflict=True),
    QuestionKind("fix", "", "Find the small edit that gives an answer set, or that satisfies --why-not, --why-allowed, "
                 "--test or --against.", "", "fix.question.FixQuestion", menu="Find a fix", replaces_conflict=True),
    QuestionKind("profile", "", "Which statements make grounding and solving slow, and what to write instead.", "",
                 "profile.question.ProfileQuestion", menu="Why it is slow"),
)
# fmt: on

QUESTIONS = {kind.name: kind for kind in _ROWS}
IN_DOCUMENT = {kind.name: kind for kind in _ROWS if kind.in_document}
"""Those that have a flag, in the order in which a document gives their results."""
