"""What a question is, and what it may ask of the session that runs it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Protocol, TypeVar

from .._base import deadline
from .._base.deadline import Deadline
from .._base.options import Options
from .._errors import Interrupted, XexplainError
from .._program.answer_set import AnswerSet, ProgramState
from .._program.snapshotter import Snapshotter
from .._search.prover import Prover
from .._semantics.voice import Voice

if TYPE_CHECKING:
    from .._search.extensions import Extensions
    from .._variants.drafts import Draft
    from .._variants.variant import Rewrite, Variant

R_co = TypeVar("R_co", covariant=True)
T = TypeVar("T")


class Context(Protocol):
    """Made for each question. The question keeps nothing itself: all that outlives it is kept through here."""

    options: Options
    """This question's own."""
    deadline: Deadline
    """It is active while the question works, so the functions of `_base.deadline` act on it."""
    snapshotter: Snapshotter
    """The user's Control, for a question about the program that has to ground it."""

    @property
    def answer(self) -> AnswerSet:
        """The answer set that is asked about. A question about the program has none."""

    @property
    def state(self) -> ProgramState:
        """The program as it stood for that answer set, or else for the latest solve call."""

    @property
    def has_answer(self) -> bool:
        """Whether the latest solve call found an answer set for `state`. That outranks what a variant says."""

    @property
    def first(self) -> AnswerSet | None:
        """The first answer set of the same document, if the one that is asked about is a later one."""

    @property
    def budget(self) -> float:
        """The seconds that each search may take, for `deadline.limit`. 0 is no limit."""

    @property
    def extensions(self) -> tuple[Extensions, str] | None:
        """The question's extensions, with the program's constants that they use."""

    @property
    def voice(self) -> Voice:
        """What is said of the answer set's atoms, and what is muted, under this question's options."""

    def prover(self, model: AnswerSet | None = None) -> Prover:
        """The prover of the answer set, or a new one for a stable model that a variant has found."""

    def of(self, draft: Draft) -> Context:
        """The same question's context for another program, which is loaded, and grounded as clingo would ground it."""

    def at(self, state: ProgramState) -> Context:
        """The same question's context for a state that only variants can ground, such as a patched one."""

    def about(self, answer: AnswerSet) -> Context:
        """The same question's context for an answer set that a variant has found."""

    def variant(self, *rewrites: Rewrite) -> AbstractContextManager[Variant]:
        """A variant of `state`, for this question alone while it is inside. It is kept for later questions."""

    def memory(self, key: Hashable, make: Callable[[], T]) -> T:
        """What an earlier question about the same `state` made under this key, or else a new one."""


class Question(Protocol[R_co]):
    """An immutable record that says what is asked, such as `WhyNotQuestion("p(1)")`."""

    def ask(self, context: Context) -> Iterator[R_co]:
        """The results, each found when it is asked for."""


def why_stopped(error: XexplainError) -> str:
    """What ended a search early: its own budget, the question's deadline, or a program that cannot be repeated."""
    return "its budget was used up" if isinstance(error, Interrupted) and not deadline.expired() else str(error)


def undecided(error: XexplainError) -> str:
    """The same as a finding's note."""
    lead = "The search was stopped" if isinstance(error, Interrupted) else "That cannot be decided here"
    return f"{lead}: {why_stopped(error)}."
