"""Prints a graph of lines as indented trees, whose size is linear in the graph's.

A branch with a key is unfolded once and referred to afterwards. One that lies too deep goes on as a tree of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ..._base.records import NamedTuple
from ..._base.words import printable
from ..outline import Line
from ..writer import Page

DEEPEST = 14
"""The levels of indentation after which a tree is continued below."""

_COLOURS = {"strong": "1", "faint": "2", "side": "36", "bad": "31"}
_COLOURS |= {
    "show": "2",
    "rule": "2",
    "fact": "32",
    "circular": "31",
    "external": "34",
    "choice": "33",
    "disjunction": "33",
}


class Branch(NamedTuple):
    """One line of a tree, and the way to the lines under it."""

    line: str
    unfold: Callable[[Any], Sequence[Branch]] | None = None
    """Gives the branches under it, from `subject`."""
    subject: Any = None
    key: str | None = None
    """Set for a step, which counts as a level of `--depth`. A key that is no true atom starts with `#`."""


class Style:
    """Makes words safe for a terminal, and colours them by their tone or their node's kind."""

    def __init__(self, page: Page) -> None:
        self.colour = page.colour
        self.middle, self.last, self.through = ("├─ ", "└─ ", "│  ") if page.unicode else ("|- ", "`- ", "|  ")

    def paint(self, tone: str, text: str) -> str:
        return f"\x1b[{_COLOURS[tone]}m{printable(text)}\x1b[0m" if self.colour and tone else printable(text)

    def line(self, line: Line) -> str:
        return "".join([self.paint(tone, text) for tone, text in line])


class Forest:
    """The trees of one result. They share what has been told."""

    def __init__(self, style: Style, depth: int | None, width: int | None = None) -> None:
        """`width` is how many lines stand directly under one line. The rest are counted."""
        self._style, self._depth, self._width = style, depth, width
        self._above, self._below = style.paint("faint", "(see above)"), style.paint("faint", "(see below)")
        self._told: dict[str, int] = {}
        """The level at which each step was unfolded."""
        self._later: dict[str, tuple[Branch, int]] = {}

    def told(self, key: str) -> bool:
        return self._told.get(key, 0) == 1 or (key in self._told and self._depth is None)

    def goes_on(self, depth: int | None, width: int | None) -> Forest:
        """A forest with other bounds, which refers to the steps that this one has told."""
        forest = Forest(self._style, depth, width)
        forest._told = dict.fromkeys(self._told, 1)
        return forest

    def lines(self, root: Branch) -> Iterator[str]:
        """The branch's tree, and then those of the steps that lay too deep in it."""
        style, told, later, depth = self._style, self._told, self._later, self._depth
        path: set[str | None] = set()
        stack: list[tuple[list[Branch], str, int, str | None]] = []
        waiting, indent, level = [root], "", 1  # the branches that are left under one line, the last first
        while True:
            while not waiting and stack:
                waiting, indent, level, key = stack.pop()
                path.discard(key)
            if not waiting:
                if not later:
                    return
                branch, level = later.pop(next(iter(later)))
                waiting = [branch]
                yield ""
            line, unfold, subject, key = branch = waiting.pop()
            line = f"{indent}{style.middle if waiting else style.last}{line}" if stack else line
            if unfold is None:
                yield line
                continue
            if key is None:
                below = unfold(subject)
            elif key in path:
                yield f"{line} {style.paint('bad', '(loop: it waits for itself)' if key[0] == '#' else '(cycle)')}"
                continue
            elif key in later:
                yield f"{line} {self._below}"
                continue
            elif key in told and (depth is None or told[key] <= level):
                yield f"{line} {self._above}"
                continue
            else:
                below = unfold(subject)
                if (level == depth or len(stack) >= DEEPEST) and any(each.unfold or each.key for each in below):
                    if level != depth:
                        later[key] = branch, level
                        yield f"{line} {self._below}"
                        continue
                    below, line = _shallow(below), f"{line} {style.paint('faint', '... (cut)')}"
                elif below:
                    told[key] = level
                    path.add(key)
            yield line
            if below:
                deeper = indent + (style.through if waiting else "   ") if stack else ""
                stack.append((waiting, indent, level, key))
                waiting = list(at_most(self._width, below, style) if self._width else below)
                waiting.reverse()
                indent, level = deeper, level + (key is not None)


def at_most(most: int, branches: Sequence[Branch], style: Style) -> Sequence[Branch]:
    """The branches if there are so few, or else the first ones and a line that counts the others."""
    if len(branches) <= most:
        return branches
    kept = max(most - 2, 1)
    return [*branches[:kept], Branch(style.paint("faint", f"... and {len(branches) - kept:,} more"))]


def _shallow(branches: Iterable[Branch]) -> list[Branch]:
    """What a step says of itself, without the steps under it."""
    return [Branch(each.line) for each in branches if each.key is None]


def group(line: str, branches: Sequence[Branch]) -> Branch:
    """A line that is no step, with branches under it."""
    return Branch(line, list, branches) if branches else Branch(line)
