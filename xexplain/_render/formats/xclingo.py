"""Writes `--format=xclingo`, which is xclingo's layout, for scripts that read it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ..._base.terms import quote
from ..._base.version import VERSION
from ..._base.words import printable
from ..._graph import Excluded, Explanation, Node
from ..proofs import Visible
from ..writer import Heading, Page, Summary, Writer
from .text import TextWriter

MOST_REPEATS = 2000
"""A subproof is printed in full under each parent until this many lines of an explanation are repeats."""
DEEPEST = 200
"""Below this level a proof goes on as a tree of its own, since each level makes every line longer."""


class XclingoWriter(Writer):
    """Writes each explanation as xclingo does, with a shared subproof repeated under each parent."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._text = TextWriter(write, page._replace(bare=True))
        self._started = page.bare
        self._relaxing = False
        self._answer = self._explanations = 0

    def _start(self) -> None:
        if not self._started:
            self._started = True
            files = " ".join("<stdin>" if name == "-" else name for name in self.page.files or self.page.sources)
            self.write(f"xexplain version {VERSION}\nReading from {printable(files)}\n")

    def begin_answer(self, heading: Heading) -> None:
        self._start()
        if self._relaxing:
            self.write("Relaxing constraints... (mode=minimize)\n")
        self._answer, self._explanations, self._relaxing = heading.number, 0, False
        if not self.page.bare:
            atoms = printable(" ".join(heading.visible())) + "\n" if self.page.print_models else ""
            self.write(f"Answer: {heading.number}\n{atoms}")

    def result(self, result: object) -> None:
        """xclingo has a layout only for explanations, and just counts none if all are excluded. The rest is text."""
        if isinstance(result, Explanation):
            self._explanation(result)
        elif not isinstance(result, Excluded):
            self._text.result(result)

    def _explanation(self, explanation: Explanation) -> None:
        self._explanations += 1
        if not self.page.bare:
            self.write(f"##Explanation: {self._answer}.{self._explanations}\n")
        self.write("".join(_Trees(explanation).lines()))

    def end_answer(self) -> None:
        if not self.page.bare:
            self.write(f"##Total Explanations:\t{self._explanations}\n")

    def verdict(self, result: str) -> None:
        self._start()
        self._relaxing = True
        self.write(f"{result}\n")

    def finish(self, summary: Summary) -> None:
        self._start()
        if summary.answers and not self.page.bare:
            self.write(f"Models:\t{summary.answers}\n")
        if summary.interrupted:
            self.write("INTERRUPTED\n")


class _Trees:
    def __init__(self, explanation: Explanation) -> None:
        self._roots = explanation.roots
        self._visible = Visible(explanation)
        self._below: dict[str, Sequence[Node]] = {}
        self._told: set[str] = set()
        self._repeats = 0
        self._later: list[Node] = []

    def lines(self) -> Iterator[str]:
        for root in self._roots:
            yield from self._tree(self._visible.nearest([root]))
            while self._later:
                yield from self._tree([self._later.pop(0)])

    def _tree(self, tops: Sequence[Node]) -> Iterator[str]:
        if not tops:
            return
        yield "  *\n"
        depth = self._visible.view.depth
        path: dict[str, None] = {}
        stack = [iter(tops)]
        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
                if path:
                    path.popitem()
                continue
            yield f"{'  |' * len(stack)}__{self._label(node)}\n"
            if node.atom not in self._below:
                self._below[node.atom] = self._visible.below(node)
            self._repeats += node.atom in self._told
            if not self._below[node.atom]:
                self._told.add(node.atom)
            elif mark := self._stop(node, node.atom in path, len(stack), depth):
                yield f"{'  |' * (len(stack) + 1)}__... ({mark})\n"
            else:
                self._told.add(node.atom)
                path[node.atom] = None
                stack.append(iter(self._below[node.atom]))
        yield "\n"

    def _stop(self, node: Node, on_path: bool, level: int, depth: int | None) -> str:
        """Why the node's premises are not printed here, if they are not."""
        if on_path:
            return "cycle"
        if level == depth:
            return "cut"
        if node.atom in self._told and (self._repeats > MOST_REPEATS or level >= DEEPEST):
            return "see above"
        if level >= DEEPEST:
            self._later.append(node)
            return "see below"
        return ""

    def _label(self, node: Node) -> str:
        labels = {quote(sentence) for sentence in node.text}
        if self._visible.traced(node) and node.kind != "constraint":
            labels.add(node.atom)
        return printable(";".join(sorted(labels)))
