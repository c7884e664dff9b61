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
    record: str
    """The question's module in this package and its class, which takes the value."""
    about: str
    """`answer` if it is asked of each answer set, or `program`."""
    help: str

    def question(self, *value: object) -> Question[Any]:
        module, _, name = self.record.rpartition(".")
        question: Question[Any] = getattr(import_module(f".{module}", __package__), name)(*value)
        return question


KINDS = {
    kind.name: kind
    for kind in (
        Kind("count", "", "explain.CountQuestion", "answer", "Also give the exact number of explanations."),
        Kind(
            "why_not",
            "ATOM",
            "why_not.question.WhyNotQuestion",
            "answer",
            "Why the atom is false, and what would make it true. May be repeated.",
        ),
    )
}
"""In the order in which a document gives their results. Explanations and the conflict come without being asked for."""
