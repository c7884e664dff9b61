"""What the picture formats share: the writer's calls in, one titled diagram after another out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from ..diagram import Diagram, diagram_of
from ..results import outline_of
from ..writer import Heading, Page, Summary, Writer


class Gallery(Writer):
    """Draws each result, and a notice where there is something to say but no graph. It draws at least once."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self.drawn = 0
        """How many diagrams came before the one being drawn."""
        self._place = ""
        """What leads each title: the open answer, or the verdict."""
        self._drawn_before_answer = 0
        self._series: Counter[str] = Counter()

    def draw(self, diagram: Diagram) -> None:
        """Add one diagram to the document."""

    def close(self) -> None:
        """Complete the document."""

    def begin_answer(self, heading: Heading) -> None:
        self._place = "" if self.page.bare else heading.title()
        self._drawn_before_answer = self.drawn
        self._series.clear()

    def result(self, result: object) -> None:
        outline, place = outline_of(result), self._place
        self._series[outline.series] += 1
        if place and outline.series and (self.page.several or self._series[outline.series] > 1):
            place += f", {outline.series} {self._series[outline.series]}"
        self._show(diagram_of(outline), place)

    def end_answer(self) -> None:
        if self.drawn == self._drawn_before_answer:
            self._show(Diagram("No explanation was made."), self._place)
        self._place = ""

    def verdict(self, result: str) -> None:
        self._place = "" if self.page.bare else result

    def finish(self, summary: Summary) -> None:
        if summary.interrupted or not self.drawn:
            self._show(Diagram(summary.ending()), "")
        self.close()

    def _show(self, diagram: Diagram, place: str) -> None:
        self.draw(diagram._replace(title=f"{place}: {diagram.title}") if place else diagram)
        self.drawn += 1
