"""`--format=xclingo`: results in, xclingo's layout out, for scripts that read it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .._base.terms import quote
from .._base.version import VERSION
from .._base.words import printable
from .._findings import Conflict, WhyNot
from .._graph import Explanation, Node
from .outline import Outline
from .text import TextWriter
from .writer import Heading, Page, Summary, Writer

MOST_REPEATS = 2000
"""A subproof is printed in full under each parent until this many lines of an explanation are repeats."""
DEEPEST = 200
"""Below this level a proof goes on as a tree of its own, since each level makes every line longer."""


class XclingoWriter(Writer):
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
            atoms = printable(" ".join(heading.atoms)) + "\n" if self.page.print_models else ""
            self.write(f"Answer: {heading.number}\n{atoms}")

    def explanation(self, explanation: Explanation) -> None:
        self._explanations += 1
        if not self.page.bare:
            self.write(f"##Explanation: {self._answer}.{self._explanations}\n")
        self.write("".join(_Trees(explanation).lines()))

    def count(self, count: str | None) -> None:
        self._text.count(count)

    def why_not(self, finding: WhyNot) -> None:
        self._text.why_not(finding)

    def end_answer(self) -> None:
        if not self.page.bare:
            self.write(f"##Total Explanations:\t{self._explanations}\n")

    def verdict(self, result: str) -> None:
        self._start()
        self._relaxing = True
        self.write(f"{result}\n")

    def conflict(self, conflict: Conflict) -> None:
        self._text.conflict(conflict)

    def finish(self, summary: Summary) -> None:
        self._start()
        if summary.answers and not self.page.bare:
            self.write(f"Models:\t{summary.answers}\n")
        if summary.interrupted:
            self.write("INTERRUPTED\n")


class _Trees:
    def __init__(self, explanation: Explanation) -> None:
        self._roots = explanation.roots
        self._outline = Outline(explanation)
        self._below: dict[str, Sequence[Node]] = {}
        self._told: set[str] = set()
        self._repeats = 0
        self._later: list[Node] = []

    def lines(self) -> Iterator[str]:
        for root in self._roots:
            yield from self._tree(self._outline.nearest([root]))
            while self._later:
                yield from self._tree([self._later.pop(0)])

    def _tree(self, tops: Sequence[Node]) -> Iterator[str]:
        if not tops:
            return
        yield "  *\n"
        depth = self._outline.view.depth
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
                self._below[node.atom] = self._outline.below(node)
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
        if self._outline.traced(node) and node.kind != "constraint":
            labels.add(node.atom)
        return printable(";".join(sorted(labels)))
