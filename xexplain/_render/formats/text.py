"""Writes `--format=text`: clingo's answers, with their proofs as indented trees."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, groupby, islice

from ..._base.terms import STRING
from ..._base.words import counted, printable
from ..outline import Conclusions, Fold, Group, Item, Note, Outline, Proofs, Section, Step
from ..results import outline_of
from ..writer import Heading, Page, Summary, Writer
from .first_screen import first_screen
from .proof_text import ProofText, conclusions
from .tree import Branch, Forest, Style, at_most, group

MOST_ALIKE = 3
"""Of the steps that are alike, only the first few are told."""
MOST_LINES = 50
"""Each kind of finding folds itself to fit a screen. One that is still longer is cut here, unless its view is full."""
WIDEST_ELEMENTS = 48
"""The characters that are kept of the elements of a long theory atom."""


class TextWriter(Writer):
    """Writes each outline as it comes, a few thousand lines at a time."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._style = Style(page)
        self._series: Counter[str] = Counter()
        self._verdict_told = False
        self._spaced = not page.bare

    def _lines(self, lines: Iterable[str], folds: bool = False) -> None:
        """With `folds`, long theory atoms are shortened."""
        rest = iter(lines)
        while chunk := list(islice(rest, 2000)):
            text = "\n".join(chunk) + "\n"
            if folds and "&" in text:
                text = "\n".join(map(_folded_theory_atoms, chunk)) + "\n"
            self.write(text if self.page.unicode else text.replace(" × ", " x "))
            self._spaced = not chunk[-1]

    def _space(self) -> None:
        """End what stands above with one empty line."""
        if not self._spaced:
            self._lines([""])

    def begin_answer(self, heading: Heading) -> None:
        self._series.clear()
        if self.page.bare:
            return
        self._space()
        traits = heading._replace(cost=()).traits()
        lines = [
            self._style.paint("strong", f"Answer: {heading.number}") + (f" ({', '.join(traits)})" if traits else "")
        ]
        if self.page.atoms:
            lines.append(printable(" ".join(heading.visible())))
        if self.page.atoms and heading.assignment is not None:
            lines += ["Assignment:", printable(" ".join([f"{k}={v}" for k, v in heading.assignment.items()]))]
        if heading.theory_cost is not None:
            lines.append(f"Cost: {heading.theory_cost}")
        if heading.cost:
            lines.append("Optimization: " + " ".join(map(str, heading.cost)))
        self._lines(lines)

    def result(self, result: object) -> None:
        outline, style = outline_of(result), self._style
        headline = style.paint("strong", outline.title) if outline.headline is None else style.line(outline.headline)
        if not outline.series:
            self._space()
            self._lines([headline] if headline else [])
        else:
            self._series[outline.series] += 1
            number = style.paint("strong", f"{outline.series.capitalize()}: {self._series[outline.series]}")
            self._lines(["", number + headline, ""] if self.page.several or headline else [""])
        lines = _Layout(style, self.page.several).lines(outline)
        lines = lines if outline.series else _single_spaced(lines)
        if outline.series or outline.view.full:
            self._lines(lines, folds=not outline.view.full)
            return
        self._lines(islice(lines, MOST_LINES), folds=True)
        if left := sum(1 for _ in lines):
            self._lines([style.paint("faint", f"... and {counted(left, 'more line')}. --full prints them.")])

    def end_answer(self) -> None:
        if not self.page.bare:
            self._lines([""])

    def verdict(self, result: str) -> None:
        self._verdict_told = True
        if not self.page.bare:
            self._space()
            self._lines([self._style.paint("strong", result)])

    def finish(self, summary: Summary) -> None:
        if self.page.bare:
            return
        if not self._verdict_told:
            self._space()
            self._lines([self._style.paint("strong", summary.result)])
        self._lines(["", f"Models       : {summary.models}{'' if summary.exhausted else '+'}"])
        if summary.interrupted:
            self._lines(["INTERRUPTED  : 1"])


def _folded_theory_atoms(line: str) -> str:
    """A long theory atom keeps its first elements, and its guard."""

    def folded(match: re.Match[str]) -> str:
        elements = re.findall(rf"(?:{STRING}|[^;])+", match[2])
        kept = max(sum(width <= WIDEST_ELEMENTS for width in accumulate(len(each) + 1 for each in elements)), 1)
        told, left = ";".join(elements[:kept]), len(elements) - kept
        told = told if len(told) <= WIDEST_ELEMENTS else told[:WIDEST_ELEMENTS] + "…"
        return (
            match[0]
            if len(match[2]) <= WIDEST_ELEMENTS + 16
            else f"{match[1]}{told}{f'; … {left:,} more' * bool(left)}}}"
        )

    return re.sub(rf"(&\w+ ?\{{)((?:{STRING}|[^{{}}\"])*)\}}", folded, line) if "&" in line else line


def _single_spaced(lines: Iterable[str]) -> Iterator[str]:
    """The lines, with one empty line for each run of them."""
    for filled, run in groupby(lines, bool):
        yield from run if filled else [""]


class _Layout:
    """Turns the parts of an outline into lines. All that text leaves out or folds is decided here."""

    def __init__(self, style: Style, several: bool) -> None:
        """If `several` explanations are printed, they are whole, since a fold could hide how they differ."""
        self._style, self._several = style, several
        self._full = False

    def lines(self, outline: Outline) -> Iterator[str]:
        """The parts in order. An empty line stands between a tree and the prose after it."""
        self._full = outline.view.full
        forest, after_tree = Forest(self._style, outline.view.depth), False
        for part in outline.parts:
            if isinstance(part, Note) and part.in_text == "omitted":
                continue
            if after_tree and isinstance(part, Note | Section | Conclusions):
                yield ""
            after_tree = not isinstance(part, Note)
            if isinstance(part, Conclusions):
                whole = self._full or self._several or part.graph._view.asked
                yield from (conclusions if whole else first_screen)(part.graph, self._style)
            elif isinstance(part, Section):
                yield self._line(part.step)
                for branch in self._below(part.step):
                    yield ""
                    yield from Forest(self._style, None).lines(branch)
            else:
                for branch in self._branches(part):
                    yield from forest.lines(branch)

    def _branches(self, item: Item) -> Sequence[Branch]:
        style = self._style
        if isinstance(item, Note):
            return [Branch(style.paint(item.tone, item.words))] if item.in_text == "below" else []
        if isinstance(item, Proofs):
            return ProofText(item.graph, style).steps(item.atoms)
        if isinstance(item, Fold):
            return [Branch(style.line(line)) for line in item.lines]
        if isinstance(item, Group):
            return [group(style.line(item.heading), self._folded(item.below))]
        if not item.shared:
            return [group(self._line(item), self._below(item))]
        leaf = all(isinstance(each, Note) and each.in_text != "below" for each in item.below)
        return [Branch(self._line(item), None if leaf else self._below, item, item.key)]

    def _line(self, step: Step) -> str:
        line = list(step.wording)
        if not line:
            origin = ", ".join(filter(None, [step.origin(), step.name if step.text else ""]))
            line = [("", "; ".join(step.text) or step.name), *([("faint", f"  [{origin}]")] if origin else [])]
        beside = [each for each in step.below if isinstance(each, Note) and each.in_text == "beside"]
        return self._style.line(line + [(note.tone, f": {note.words}") for note in beside])

    def _below(self, step: Step) -> Sequence[Branch]:
        branches = self._folded(step.below)
        return branches if step.most is None or self._full else at_most(step.most, branches, self._style)

    def _folded(self, items: Sequence[Item]) -> list[Branch]:
        """The branches of the items, with steps that are alike brought together, and all but a few of them counted."""
        classes: dict[object, list[Item]] = {}
        for item in items:
            alike = item.alike if isinstance(item, Step) else None
            classes.setdefault(object() if alike is None else alike, []).append(item)
        branches: list[Branch] = []
        for members in classes.values():
            told = members if self._full or len(members) == MOST_ALIKE + 1 else members[:MOST_ALIKE]
            branches += [branch for item in told for branch in self._branches(item)]
            if len(told) < len(members) and isinstance(step := told[0], Step):
                more, rule = counted(len(members) - len(told), "more instance"), step.label or step.place()
                branches.append(Branch(self._style.paint("faint", f"... and {more}{' of ' * bool(rule)}{rule}, alike")))
        return branches
