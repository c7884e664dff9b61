"""What every format implements: a stream of results in, one document out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._base.records import NamedTuple
from .._graph import Explanation

if TYPE_CHECKING:
    from .._findings import Conflict, WhyNot


class Heading(NamedTuple):
    """An answer set, before its explanations."""

    number: int
    atoms: Sequence[str]
    """What clingo would print."""
    cost: Sequence[int] = ()
    stable: bool | None = None
    """Under justified or supported semantics, whether the model is also stable."""
    hidden: Sequence[str] = ()
    """The true atoms that are neither shown nor settled by grounding. Filled only if the writer `audits`."""
    call: int = 1
    """Which solve call of a multi-shot program found it."""


class Summary(NamedTuple):
    """How a run ended."""

    result: str
    """clingo's word: SATISFIABLE, UNSATISFIABLE, OPTIMUM FOUND or UNKNOWN."""
    answers: int = 0
    exhausted: bool = False
    interrupted: bool = False


class Page(NamedTuple):
    """What a writer may know beside the results."""

    sources: Mapping[str, str] = {}
    """The text of each source, by the name that nodes give it. It can grow until `finish`."""
    semantics: str = "stable"
    colour: bool = False
    unicode: bool = True
    atoms: bool = True
    """Whether text lists each answer's atoms. `print_models` is the same for xclingo's format."""
    print_models: bool = False
    files: Sequence[str] = ()
    """The files that the command was given."""
    several: bool = False
    """Whether more than one explanation was asked for."""
    bare: bool = False
    """Whether one result is printed alone from Python, so that the answer around it is a blank."""


class Writer:
    """Writes results as they come, and keeps none that its format lets it forget.

    The calls are `(begin_answer, explanation*, no_explanation?, count?, why_not*, end_answer)*`, then `verdict`
    and perhaps `conflict` for an unsatisfiable program, then `finish`. An interrupted run skips some of the calls
    inside an answer, but still makes `end_answer` and `finish`, perhaps from another thread.
    """

    audits = False
    """Whether headings must list the hidden atoms."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        self.write = write
        self.page = page

    def begin_answer(self, heading: Heading) -> None:
        """An answer set starts."""

    def result(self, result: Any) -> None:
        """One result of a question: about the open answer if there is one, else about the program."""
        kind = type(result).__name__
        if kind == "Count":
            self.count(result.digits)
        elif kind == "Excluded":
            self.no_explanation()
        else:
            getattr(self, {"Explanation": "explanation", "WhyNot": "why_not", "Conflict": "conflict"}[kind])(result)

    def explanation(self, explanation: Explanation) -> None:
        """The next explanation of the answer. It has no roots if no queried atom holds."""

    def no_explanation(self) -> None:
        """The extensions exclude every explanation of the answer."""

    def count(self, count: str | None) -> None:
        """The number of the answer's explanations in decimal, or None if counting was interrupted."""

    def why_not(self, finding: WhyNot) -> None:
        """Why an atom is false in the answer."""

    def end_answer(self) -> None:
        """The answer is complete."""

    def verdict(self, result: str) -> None:
        """clingo found no answer set; the diagnosis is about to start."""

    def conflict(self, conflict: Conflict) -> None:
        """Why there is no answer set."""

    def finish(self, summary: Summary) -> None:
        """Complete the document."""
