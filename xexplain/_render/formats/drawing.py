"""Says how a diagram looks in Graphviz, and hands the picture formats one titled diagram after another.

As in the paper's Figure 1, a box reads `label: atom`, and arrows run left to right from a premise to what it supports.
A picture in sentences is for other readers: it has the decision at the top, and fits the width of a page.
"""

from __future__ import annotations

import os
import textwrap
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence

from ..._base.components import components
from ..._base.records import NamedTuple
from ..._base.words import counted, printable
from ..diagram import Diagram, Vertex, diagram_of
from ..results import outline_of
from ..writer import Heading, Page, Summary, Writer

_WIDTH = 52
_NARROW = 24
_MOST_IN_ROW = 3
_LONGEST = 600
_MOST_ITEMS = 6
_MOST_NOTES = 12
# Arial has stand-ins of equal widths on most systems, so a viewer's text fits the boxes that Graphviz measured.
_FONT = "Arial,Helvetica,sans-serif"

GRAPH = {"rankdir": "LR", "fontname": _FONT, "fontsize": "12", "labelloc": "t", "labeljust": "l"}
GRAPH |= {"nodesep": "0.2", "ranksep": "0.45", "pad": "0.15"}
_DOWNWARDS = GRAPH | {"rankdir": "BT", "ranksep": "0.3", "size": "7.2,1000"}
BOXES = {"shape": "box", "style": "rounded,filled", "fillcolor": "#ffffff", "color": "#59636e", "height": "0.3"}
BOXES |= {"fontname": _FONT, "fontsize": "12", "margin": "0.14,0.07"}
ARROWS = {"color": "#59636e", "arrowsize": "0.7"}

# Shape or line tells the kinds apart as well as colour does, for print.
_LOOKS: Mapping[str, Mapping[str, str]] = {
    "fact": {"style": "filled", "fillcolor": "#e2f3e6", "color": "#2a7a43"},
    "choice": {"style": "rounded,filled,dashed", "fillcolor": "#fff3d1", "color": "#946200"},
    "disjunction": {"style": "rounded,filled,dashed", "fillcolor": "#f1e8ff", "color": "#7443c9"},
    "external": {"shape": "component", "style": "filled", "fillcolor": "#e0f0ff", "color": "#1b64b8"},
    "circular": {"style": "rounded,filled,dotted", "fillcolor": "#ffe9dc", "color": "#b5480c"},
    "false": {"style": "rounded,filled", "fillcolor": "#ffe7e5", "color": "#c0302b"},
    "blocked": {"shape": "note", "style": "filled", "color": "#c0302b"},
    "requirement": {"shape": "note", "style": "filled", "fillcolor": "#fff3d1", "color": "#946200"},
    "conflict": {"style": "rounded,filled", "fillcolor": "#ffe7e5", "color": "#c0302b"},
}
_ROOT = {"peripheries": "2"}
_PLAIN = {"shape": "plaintext", "style": "solid"}


class Line(NamedTuple):
    """One printable line of a label. A minor one is set small."""

    text: str
    minor: bool = False


class Box(NamedTuple):
    number: int
    lines: list[Line]
    look: Mapping[str, str]
    atom: str | None = None


class Arrow(NamedTuple):
    tail: int
    head: int
    look: Mapping[str, str]


class Drawing(NamedTuple):
    """It has at least one box, because Graphviz drops the caption of an empty cluster."""

    caption: list[Line]
    boxes: list[Box]
    arrows: list[Arrow]
    look: Mapping[str, str] = GRAPH


def drawing_of(diagram: Diagram) -> Drawing:
    """A box for each step, and one more for each cut."""
    spoken = diagram.view.auto_tracing == "none" and any(step.text for step in diagram.steps.values())
    width = 3 * _NARROW if spoken else 2 * _WIDTH
    of_atoms = spoken and all(diagram.steps[root].text and root[0] != "#" for root in diagram.roots)
    place, _, rest = diagram.title.rpartition("Why ")
    title = _wrapped(place.rstrip(": ") if of_atoms and rest else diagram.title, width=width)
    remarks = [line for remark in diagram.remarks for line in _wrapped(remark, True, width)]
    if not diagram.steps:
        return Drawing([], [Box(1, title + remarks, _PLAIN)], [])
    numbers = {key: number for number, key in enumerate(diagram.steps, 1)}
    roots = set(diagram.roots)
    names = _short_names({step.file for step in diagram.steps.values() if step.file})
    boxes: list[Box] = []
    cuts: list[Box] = []
    arrows: list[Arrow] = []
    for key, step in diagram.steps.items():
        look = {**_LOOKS.get(step.kind, {}), **(_ROOT if key in roots else {})}
        boxes.append(
            Box(
                numbers[key],
                _sentences(step) if spoken else _lines(step, names),
                look,
                None if key.startswith("#") else key,
            )
        )
        # Only an arrow between true atoms is an edge of the support graph.
        stroke = {"style": "dashed"} if key.startswith("#") else {}
        arrows += [Arrow(numbers[below], numbers[key], stroke) for below in step.below]
        if step.cut:
            cuts.append(Box(len(numbers) + len(cuts) + 1, [Line(f"… {step.cut:,} more, cut", True)], _PLAIN))
            arrows.append(Arrow(cuts[-1].number, numbers[key], {"style": "dotted"}))
    if spoken:
        return Drawing(title + remarks, boxes + cuts, _downwards(arrows, len(boxes + cuts)), _DOWNWARDS)
    return Drawing(title + remarks, boxes + cuts, arrows)


def _sentences(step: Vertex) -> list[Line]:
    """A step in the program's words, without its place and values."""
    texts = [*(step.text or [step.name]), *[text for note in step.notes for text in note.text]]
    return [line for text in texts[:_MOST_NOTES] for line in _wrapped(text, width=_NARROW)]


def _downwards(arrows: Sequence[Arrow], boxes: int) -> list[Arrow]:
    """The arrows, set so that each box stands below what it supports, with no more in a row than fit on a page."""
    supported: dict[int, list[int]] = {number: [] for number in range(1, boxes + 1)}
    for arrow in arrows:
        supported[arrow.tail].append(arrow.head)
    rows: dict[int, int] = {}
    filled: Counter[int] = Counter()
    for box in [each for group in components(supported, supported.__getitem__) for each in group]:
        row = 1 + max([rows[each] for each in supported[box] if each in rows], default=-1)
        while filled[row] >= _MOST_IN_ROW:
            row += 1
        rows[box], filled[row] = row, filled[row] + 1
    return [
        each._replace(look={**each.look, "minlen": str(max(rows[each.tail] - rows[each.head], 1))}) for each in arrows
    ]


def _short_names(files: Collection[str]) -> dict[str, str]:
    """Each file without its folders, unless that would make two alike."""
    names = {file: os.path.basename(file) for file in files}
    return names if len(set(names.values())) == len(names) else {file: file for file in files}


def _lines(step: Vertex, names: Mapping[str, str]) -> list[Line]:
    label = f"{names[step.file]}:{step.line}" if step.file and step.label == f"{step.file}:{step.line}" else step.label
    lines = [line for sentence in step.text[:_MOST_NOTES] for line in _wrapped(sentence)]
    lines += _wrapped(f"{label}: {step.name}" if label else step.name, minor=bool(lines))
    minor = [", ".join(f"{name} = {value}" for name, value in step.bindings.items())] if step.bindings else []
    for note in step.notes[:_MOST_NOTES]:
        minor += [*(note.text or [note.reading]), *(f"• {item}" for item in note.items[:_MOST_ITEMS])]
        if len(note.items) > _MOST_ITEMS:
            minor.append(f"… {counted(len(note.items) - _MOST_ITEMS, 'more element')}")
    left = max(len(step.notes) - _MOST_NOTES, 0) + max(len(step.text) - _MOST_NOTES, 0)
    if left:
        minor.append(f"… {counted(left, 'more line')}")
    return lines + [line for text in minor for line in _wrapped(text, True)]


def _wrapped(text: str, minor: bool = False, width: int = _WIDTH) -> list[Line]:
    text = printable(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")
    width += width // 4 if minor else 0
    parts = [text] if len(text) <= width else textwrap.wrap(text, width, break_on_hyphens=False)
    return [Line(part, minor) for part in parts if part.strip()]


def literal(text: str) -> str:
    """Text that Graphviz takes for neither markup, an entity nor an escape such as `\\N`."""
    text = text.replace("\\", "\\\\").replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return "&#93;" if text == "]" else text  # Graphviz 2.43 drops a label that is a lone bracket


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
