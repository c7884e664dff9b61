"""Writes `--format=plain`, which is text that can go into a letter."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..._findings.letter import PlainLetter
from ..results import letter_of
from ..writer import Heading, Page, Summary, Writer


class PlainWriter(Writer):
    """Writes each result's letter. What only the program's author can use goes to the page's `warn`."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._warned: set[str] = set()
        self._started = self._unexplained = False

    def put(self, letter: PlainLetter) -> None:
        if text := str(letter):
            self.write("\n" * self._started + text + "\n")
            self._started = True

    def _say(self, words: str) -> None:
        self.put(PlainLetter(self.page.language.words(words)))

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self.page.warn(message)

    def begin_answer(self, heading: Heading) -> None:
        if heading.number > 1:
            self._say("Here is another possible outcome.")

    def result(self, result: Any) -> None:
        self._unexplained &= type(result).__name__ not in ("Conflict", "Conflicts", "Repairs", "WhatIf")
        self.put(letter_of(result, self._warn, self.page.language))

    def verdict(self, result: str) -> None:
        self._unexplained = not self.page.bare

    def finish(self, summary: Summary) -> None:
        if self._unexplained:
            self._say("The requirements cannot all be met.")
        if summary.interrupted:
            self._say("The work was stopped before it was complete.")
