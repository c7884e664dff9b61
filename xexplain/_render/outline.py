"""The outline of a result: all that it says, in words but in no format. Each format is drawn from it.

`results/` builds outlines. Text walks one from top to bottom; pictures, the page and the notebook take it as a graph
(`diagram.py`), in which each `Step` is a box.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Literal

from .._base.records import NamedTuple
from .._graph import Explanation, View

Line = Sequence[tuple[str, str]]
"""A line as pairs of a tone and words. The tones are `strong`, `faint`, `side`, `bad`, `fact` and "" (plain)."""


class Note(NamedTuple):
    """A sentence about the whole result or, under a step, about that step."""

    words: str
    tone: str = ""
    in_text: Literal["below", "beside", "omitted"] = "below"
    """Whether text gives it a line, adds it to its step's line, or leaves it to the formats with more room."""


class Proofs(NamedTuple):
    """The proofs that a support graph induces for some of its atoms. Each format unfolds only as much as it shows."""

    graph: Explanation
    atoms: Sequence[str]


class Step(NamedTuple):
    """One statement of a result, such as that an atom is false, with the items that it rests on."""

    name: str
    """What it states. Unless there are sentences in `text`, this is what the reader sees."""
    below: Sequence[Item] = ()
    kind: str = "step"
    """Decides its look: `step` is neutral, `false` and `requirement` are set as code, `blocked` and `conflict` red."""
    text: tuple[str, ...] = ()
    """Sentences from the user's annotations."""
    label: str = ""
    """Names the rule that it is about. The default is `file:line`."""
    file: str | None = None
    line: int | None = None
    end_line: int | None = None
    bindings: Mapping[str, str] = {}
    key: str = ""
    """Starts with `#`. Steps with equal keys are one box, and the page matches them between answers.
    Without one, it matches a step by its words and place."""
    shared: bool = False
    """Whether text unfolds it only once for its key, as a level of `--depth`. Set it where steps run deep or loop."""
    wording: Line = ()
    """Its line in text. The default is its sentences or name, then its place and bindings."""
    alike: Hashable = None
    """Of the siblings that have the same value here, text tells the first few and counts the rest."""
    most: int | None = None
    """How many lines text prints directly under it. The rest are counted."""

    def place(self) -> str:
        """`file:line`, or nothing if it has no source."""
        return f"{self.file}:{self.line}" if self.file else ""

    def origin(self) -> str:
        """Its label, place and bindings: `l1, a.lp:3, with X = 2`."""
        values = ", ".join(f"{name} = {value}" for name, value in self.bindings.items())
        return ", ".join(filter(None, [*dict.fromkeys((self.label, self.place())), values and f"with {values}"]))


class Group(NamedTuple):
    """Items that text sets under a heading. A graph has only the items, so the heading must add nothing to them."""

    heading: Line
    below: Sequence[Item]


class Fold(NamedTuple):
    """Items that text sums up in a few lines. A graph has the items instead."""

    lines: Sequence[Line]
    below: Sequence[Item] = ()


Item = Step | Proofs | Note | Group | Fold
"""What can stand under a step."""


class Section(NamedTuple):
    """A step that text prints as a lead-in, with each item under it as a tree of its own."""

    step: Step


class Conclusions(NamedTuple):
    """The proofs of all that an explanation was asked for. A graph is titled by the atoms that it shows."""

    graph: Explanation


class Outline(NamedTuple):
    """One result: a title, then notes, trees and sections in reading order."""

    title: str
    """The question or the verdict. If there are no parts, it is all that the result says."""
    parts: Sequence[Item | Section | Conclusions] = ()
    view: View = View()
    headline: Line | None = None
    """The first line of the text, if that is not the title. Empty for none."""
    topic: str = ""
    """A word or two for its question, such as `Why not`. With the subject, it names a tab of the page."""
    subject: str = ""
    """The atom or goal that was asked about."""
    series: str = ""
    """The noun by which it is numbered, if it is one of an answer's alternative explanations."""
    first: Sequence[Item] = ()
    """The items that a graph numbers first. The others follow in reading order."""
