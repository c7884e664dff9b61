"""Words the list of the changes in force."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.language import ENGLISH, Language
from ..._findings.changes import ChangesInForce
from ..._graph import View
from ..change_words import LEAD, change_words
from ..letter import Letter, Point
from ..outline import Note, Outline
from . import Kind


def _lines(found: ChangesInForce, language: Language = ENGLISH) -> list[str]:
    return [f"- {words}" for change in found.changes for words in change_words(change, True, language)]


def _outline(found: ChangesInForce) -> Outline:
    return Outline(LEAD, [Note(line) for line in _lines(found)], View(full=True), topic="Changes")


def _letter(found: ChangesInForce, letter: Letter) -> Iterator[Point]:
    return (Point([line]) for line in (LEAD, *_lines(found, letter.language)))


KINDS = {ChangesInForce: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN")}
