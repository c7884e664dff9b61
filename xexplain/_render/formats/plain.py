"""Writes `--format=plain`, which is text that can go into a letter."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ..letter import Letter, Point
from ..results import kind_of
from ..writer import Heading, Page, Summary, Writer


class PlainWriter(Writer):
    """Writes paragraphs of sentences. What only the program's author can use goes to the page's `warn`."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._warned: set[str] = set()
        self._started = self._unexplained = False

    def _paragraphs(self, points: Iterable[Point], letter: Letter) -> None:
        for point in points:
            if text := "\n".join(letter.lines(point)).strip("\n"):
                self.write("\n" * self._started + text + "\n")
                self._started = True
        for message in [each for each in letter.lacking if each not in self._warned]:
            self._warned.add(message)
            self.page.warn(message)

    def _say(self, words: str) -> None:
        self._paragraphs([Point([words])], Letter())

    def begin_answer(self, heading: Heading) -> None:
        if heading.number > 1:
            self._say("Here is another possible outcome.")

    def result(self, result: Any) -> None:
        name = type(result).__name__
        self._unexplained &= name not in ("Conflict", "Conflicts", "Repairs", "WhatIf")
        letter = Letter(_is_full(result))
        letter.lacking.update(
            dict.fromkeys(f"{hint.file}:{hint.line}: hint: {hint.text}" for hint in getattr(result, "hints", ()))
        )
        self._paragraphs(kind_of(result).letter(result, letter), letter)

    def verdict(self, result: str) -> None:
        self._unexplained = not self.page.bare

    def finish(self, summary: Summary) -> None:
        if self._unexplained:
            self._say("The requirements cannot all be met.")
        if summary.interrupted:
            self._say("The work was stopped before it was complete.")


def _is_full(result: Any) -> bool:
    view = getattr(getattr(result, "proofs", getattr(result, "proof", result)), "_view", getattr(result, "view", None))
    return bool(view.full if view else getattr(result, "full", False))
