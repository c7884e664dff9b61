"""What the picture formats share: the writer's calls in, one titled diagram after another out."""

from __future__ import annotations

from collections.abc import Callable

from .._findings import Conflict, WhyNot
from .._graph import Explanation
from . import captions
from .diagram import Diagram, diagram_of
from .writer import Heading, Page, Summary, Writer


class Gallery(Writer):
    """Draws each result, and a notice where there is something to say but no graph. It draws at least once."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self.drawn = 0
        """How many diagrams came before the one being drawn."""
        self._answer = ""
        self._drawn_before_answer = 0
        self._explanations = 0

    def draw(self, diagram: Diagram) -> None:
        """Add one diagram to the document."""

    def close(self) -> None:
        """Complete the document."""

    def begin_answer(self, heading: Heading) -> None:
        self._answer = "" if self.page.bare else captions.answer(heading)
        self._drawn_before_answer = self.drawn
        self._explanations = 0

    def explanation(self, explanation: Explanation) -> None:
        self._explanations += 1
        numbered = self._answer and (self.page.several or self._explanations > 1)
        self._show(diagram_of(explanation), self._answer + (f", explanation {self._explanations}" if numbered else ""))

    def no_explanation(self) -> None:
        self._show(Diagram(captions.EXCLUDED), self._answer)

    def count(self, count: str | None) -> None:
        self._show(Diagram(captions.count(count)), self._answer)

    def why_not(self, finding: WhyNot) -> None:
        self._show(diagram_of(finding), self._answer)

    def end_answer(self) -> None:
        if self.drawn == self._drawn_before_answer:
            self._show(Diagram("No explanation was made."), self._answer)

    def conflict(self, conflict: Conflict) -> None:
        self._show(diagram_of(conflict), "" if self.page.bare else "UNSATISFIABLE")

    def finish(self, summary: Summary) -> None:
        if summary.interrupted or not self.drawn:
            self._show(Diagram(captions.ending(summary)), "")
        self.close()

    def _show(self, diagram: Diagram, place: str) -> None:
        self.draw(diagram._replace(title=f"{place}: {diagram.title}") if place else diagram)
        self.drawn += 1
