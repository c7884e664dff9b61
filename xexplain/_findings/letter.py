"""A letter as plain data. `--format=plain`, the page and a batch's lines are all drawn from it."""

from __future__ import annotations

from collections.abc import Iterator

from .._base.records import NamedTuple
from .._base.words import printable

Line = tuple[int, str, str]
"""A paragraph's or an entry's level, which is 0 for a paragraph, its number, and its words."""


class PlainPoint(NamedTuple):
    """One thing that a letter says, above the points that it comes down to."""

    text: str
    relation: str | None = None
    """`all` if its `points` count only together, `any` if one is enough, and None if the letter claims neither."""
    points: tuple[PlainPoint, ...] = ()
    withheld: bool = False
    """Whether it stands for something that is muted or has no sentence."""
    literals: tuple[str, ...] = ()
    """What its own sentences state, such as `not adult(ann)`. The ground itself comes before its details."""
    lead: str = ""
    """The words before its `points`, if those are a list and do not run on. Without a sentence that is its text too."""

    def _lines(self, level: int, mark: str, before: str = "") -> Iterator[Line]:
        """Of the points that run on, only the last can have a list."""
        words, lead, stack, entries = [before], "", [self], self.points[:0]
        while stack:
            point = stack.pop()
            words += [point.text] * (point.text != point.lead)
            if point.lead:
                lead, entries = point.lead, point.points
            else:
                stack += reversed(point.points)
        for paragraph in [[*words, lead]] if level else [words, [lead]]:
            if text := " ".join(filter(None, paragraph)):
                yield level, mark, printable(text)
        for number, each in enumerate(entries, 1):
            own = f"{number}." if not level else f"{chr(96 + number)})" if level == 1 and number <= 26 else "-"
            yield from each._lines(level + 1, own)


class PlainLetter(NamedTuple):
    """What a result says to someone who knows no ASP. It prints as `--format=plain` does."""

    outcome: str = ""
    """Its first sentence."""
    points: tuple[PlainPoint, ...] = ()
    """One for each paragraph."""
    runs_on: bool = False
    """Whether the first point goes on in the outcome's paragraph."""

    def lines(self) -> Iterator[Line]:
        """The paragraphs and entries, in the order of reading."""
        first = self.points[0] if self.runs_on else PlainPoint("")
        yield from first._lines(0, "", self.outcome * (self.outcome != first.lead))
        for point in self.points[self.runs_on :]:
            yield from point._lines(0, "")

    def __str__(self) -> str:
        text, before = "", 0
        for level, mark, words in self.lines():
            text += "\n" if level and before else "\n\n"
            text += f"{'   ' * (level - 1)}{mark} {words}" if level else words
            before = level
        return text.lstrip("\n")
