"""Writes a case's JSON document and its letter in one run."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from .._base.options import Options
from .._findings.hints import Hints
from .._findings.letter import PlainLetter, PlainPoint
from .._graph import Explanation
from .._render.formats.plain import PlainWriter
from .._render.stored import stored
from .._render.writer import Heading, Page, Summary, Writer
from .._report import Report, Request
from .._session import Session


class ReportWithLetter(Report):
    """The JSON document, with what `--format=plain` would print as its `letter`."""

    def __init__(
        self, session: Session, options: Options, request: Request, write: Callable[[str], object], page: Page
    ) -> None:
        skipped: list[type] = [] if request.wants_explanations(options) else [Explanation]
        skipped += [] if ("check", ()) in request.asked else [Hints]
        super().__init__(session, options, request._replace(format="json"), write, page)
        self._writer = self._both = _BesideDocument(self._writer, tuple(skipped))

    def with_letter(self, document: str) -> str:
        return f'{document.rstrip()[:-1]}, "letter": {json.dumps(stored(self._both.letter))}}}'


class _BesideDocument(PlainWriter):
    """Passes each result on to the document, and gathers the letters of all but those that only JSON has."""

    def __init__(self, document: Writer, skipped: tuple[type, ...]) -> None:
        super().__init__(document.write, document.page)
        self._document, self._skipped, self.letter = document, skipped, PlainLetter()

    def put(self, letter: PlainLetter) -> None:
        if not self.letter.outcome:
            self.letter = letter
        elif letter.outcome:
            self.letter = self.letter._replace(points=(*self.letter.points, *_paragraphs(letter)))

    def begin_answer(self, heading: Heading) -> None:
        self._document.begin_answer(heading)
        super().begin_answer(heading)

    def result(self, result: Any) -> None:
        self._document.result(result)
        if not isinstance(result, self._skipped):
            super().result(result)
        self._skipped += (Hints,) * isinstance(result, Hints)  # the document gathers them once more at its end

    def end_answer(self) -> None:
        self._document.end_answer()

    def verdict(self, result: str) -> None:
        self._document.verdict(result)
        super().verdict(result)

    def finish(self, summary: Summary) -> None:
        self._document.finish(summary)
        super().finish(summary)


def _paragraphs(letter: PlainLetter) -> tuple[PlainPoint, ...]:
    """A letter as further points of another."""
    own = letter.points[: letter.runs_on]
    if own and own[0].lead == letter.outcome:
        return letter.points
    return PlainPoint(letter.outcome, points=own), *letter.points[len(own) :]
