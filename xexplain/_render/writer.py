"""Defines what every format implements: it takes results one by one, and writes one document."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence

from .._base.language import ENGLISH, Language
from .._base.records import NamedTuple
from .._base.words import printable


def cost_words(levels: Sequence[int]) -> str:
    """`cost 3 1`."""
    return "cost " + " ".join(map(str, levels))


class Heading(NamedTuple):
    """An answer set, before its explanations."""

    number: int
    atoms: Sequence[str]
    """What clingo would print."""
    cost: Sequence[int] = ()
    stable: bool | None = None
    """Under justified or supported semantics, whether the model is also stable."""
    hidden: Sequence[str] = ()
    """The true atoms that are neither shown nor settled by grounding. Filled only if the format `audits`."""
    call: int = 1
    """Which solve call of a multi-shot program found it."""
    assignment: Mapping[str, int | float | str] | None = None
    """The values of a theory solver's variables."""
    theory_cost: int | None = None
    """The value of clingcon's `&minimize`."""
    muted: frozenset[str] = frozenset()
    """Those of the atoms that are muted."""

    def visible(self) -> Sequence[str]:
        """The atoms for people to read. One `...` stands for all that are muted."""
        return [*[atom for atom in self.atoms if atom not in self.muted], "..."] if self.muted else self.atoms

    def traits(self) -> list[str]:
        """What sets the answer apart beside its atoms."""
        traits = [cost_words(self.cost)] if self.cost else []
        if self.stable is not None:
            traits.append("stable" if self.stable else "not stable")
        if self.call > 1:
            traits.append(f"solve call {self.call}")
        return traits

    def title(self) -> str:
        """`Answer 2 (cost 3)`."""
        traits = self.traits()
        return f"Answer {self.number}" + (f" ({', '.join(traits)})" if traits else "")


class Summary(NamedTuple):
    """How a run ended."""

    result: str
    """clingo's word: SATISFIABLE, UNSATISFIABLE, OPTIMUM FOUND or UNKNOWN."""
    answers: int = 0
    exhausted: bool = False
    interrupted: bool = False
    models: int = 0
    """How many models clingo has found. Not all are answers under optimisation or `--quiet=1`."""
    calls: int = 1
    """The number of solve calls."""

    def ending(self) -> str:
        """`SATISFIABLE, interrupted`."""
        return self.result + (", interrupted" if self.interrupted else "")


def _to_standard_error(message: str) -> None:
    print(printable(message), file=sys.stderr)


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
    clingo_keys: bool = False
    """Whether JSON also has the keys of clingo's `--outf=2`."""
    warn: Callable[[str], object] = _to_standard_error
    """Takes a message for the program's author that has no place in the document."""
    bare: bool = False
    """Whether one result is printed alone from Python, so that the answer around it is a blank."""
    public_sources: Callable[[], Mapping[str, str]] = dict
    """Gives the sources less what is muted, which is all of them that a format may quote."""
    language: Language = ENGLISH


class Writer:
    """Writes results as they come, and keeps none that its format lets it forget.

    An answer is `begin_answer`, any number of `result`s and `end_answer`. Results about the program stand outside
    the answers, after the `verdict` if there is no answer set. `finish` comes last. An interrupted run skips some
    results, but still calls `end_answer` and `finish`, perhaps from another thread.
    """

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        self.write = write
        self.page = page

    def begin_answer(self, heading: Heading) -> None:
        """An answer set starts."""

    def result(self, result: object) -> None:
        """One result of a question: about the open answer if there is one, else about the program."""

    def end_answer(self) -> None:
        """The answer is complete."""

    def verdict(self, result: str) -> None:
        """clingo found no answer set; the diagnosis is about to start."""

    def finish(self, summary: Summary) -> None:
        """Complete the document."""
