"""Lays out the sentences of a letter. It says each thing once, and notes the sentences that the program lacks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .._base.records import NamedTuple
from .._base.terms import split, term_of
from .._base.words import printable

MOST_POINTS = 10
"""Of the points of one list, so many are told unless the view is full."""
MOST_SENTENCES = 8
"""The same for the sentences of one entry. A paragraph of its own may have three times as many."""
UNNAMED = "There is a further point that is not named here."


class Point(NamedTuple):
    """One entry of a letter: its sentences, and a list under it with the words that lead to that list."""

    sentences: Sequence[str]
    lead: str = ""
    below: Sequence[Point] = ()

    def __bool__(self) -> bool:
        return bool(self.sentences or self.below)


class Letter:
    """What one result has said so far."""

    def __init__(self, full: bool = False) -> None:
        self.full = full
        self.lacking: dict[str, None] = {}
        """A message to the program's author for each sentence that would have been used, and for what was cut."""
        self._said: set[str] = set()

    def new(self, texts: Iterable[str]) -> list[str]:
        """Those of the texts that have not been said yet, as sentences. They count as said from now on."""
        fresh = [each for each in dict.fromkeys(map(sentence, texts)) if each and each not in self._said]
        self._said.update(fresh)
        return fresh

    def lacks_atom(self, atom: str, true: bool = True) -> None:
        name, arguments = split(atom)
        pattern = term_of(name, [f"X{place}" for place in range(1, len(arguments) + 1)])
        annotation = f'%!{"trace" if true else "trace_not"} {{{pattern}, "..."}}.'
        self.lacking[f"warning: no sentence says that {pattern} is {'true' if true else 'false'}: add {annotation}"] = (
            None
        )

    def lacks_rule(self, file: str | None, line: int | None) -> None:
        if file:
            self.lacking[f'{file}:{line}: warning: this rule has no sentence: add %!trace_rule {{"..."}}.'] = None

    def lines(self, point: Point, level: int = 0, mark: str = "") -> Iterator[str]:
        """A point as a paragraph, with the lists under it numbered and indented."""
        told = point.sentences if self.full else point.sentences[: MOST_SENTENCES * (1 if level else 3)]
        if len(told) < len(point.sentences):
            self.lacking["info: the letter leaves out some sentences of detail; --full prints them"] = None
        lead = [point.lead] if point.lead and point.below else []
        if level:
            yield "   " * (level - 1) + printable(" ".join([mark, *told, *lead]))
        else:
            for paragraph in filter(None, [" ".join(told), *lead]):
                yield from (printable(paragraph), "")
        below = point.below if self.full or len(point.below) <= MOST_POINTS + 1 else point.below[:MOST_POINTS]
        for number, each in enumerate(below, 1):
            yield from self.lines(each, level + 1, _mark(level, number))
        if left := len(point.below) - len(below):
            yield "   " * level + f"There are {left:,} further points, which are left out."


def _mark(level: int, number: int) -> str:
    return f"{number}." if not level else f"{chr(96 + number)})" if level == 1 and number <= 26 else "-"


def sentence(text: str) -> str:
    """The text with a capital at its start and a full stop at its end."""
    text = text.strip()
    return text and text[0].upper() + text[1:] + "." * (text.rstrip("\"')")[-1:] not in ".!?:")


def bulleted(sentences: Sequence[str], points: Iterable[Point], lead: str, alone: str = "") -> Point:
    """Sentences above a list. A list of one entry is told in the same paragraph, after the words `alone`."""
    entries = list(filter(None, points))
    if len(entries) != 1:
        return Point(sentences, lead, entries)
    return Point([*sentences, *filter(None, [alone]), *entries[0].sentences], entries[0].lead, entries[0].below)
