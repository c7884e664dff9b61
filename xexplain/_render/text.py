"""`--format=text`: results in, clingo's answers with their proofs as indented trees out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from .._base.words import printable
from .._graph import Explanation, Node
from . import captions
from .outline import Outline
from .proof_text import ProofText
from .tree import Forest, Style
from .writer import Heading, Page, Summary, Writer

if TYPE_CHECKING:
    from .._findings import Conflict, WhyNot

_ONLY_FACTS = "Every atom to explain is a plain fact. --explain-all prints where each is stated."


class TextWriter(Writer):
    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._style = Style(page)
        self._explanations = 0
        self._verdict_told = False

    def _lines(self, lines: Iterable[str]) -> None:
        rest = iter(lines)
        while chunk := list(islice(rest, 2000)):
            self.write("\n".join(chunk) + "\n")

    def begin_answer(self, heading: Heading) -> None:
        self._explanations = 0
        if self.page.bare:
            return
        traits = captions.answer_traits(heading._replace(cost=()))
        lines = [self._style.strong(f"Answer: {heading.number}") + (f" ({', '.join(traits)})" if traits else "")]
        if self.page.atoms:
            lines.append(printable(" ".join(heading.atoms)))
        if heading.cost:
            lines.append("Optimization: " + " ".join(map(str, heading.cost)))
        self._lines(lines)

    def explanation(self, explanation: Explanation) -> None:
        self._explanations += 1
        if self.page.several or explanation.cost:
            cost = f" ({captions.cost(explanation.cost)})" if explanation.cost else ""
            self._lines(["", self._style.strong(f"Explanation: {self._explanations}") + cost])
        self._lines(self._trees(explanation))

    def _trees(self, explanation: Explanation) -> Iterator[str]:
        proofs, forest = ProofText(explanation, self._style), Forest(self._style, explanation._view.depth)
        roots, gap = _roots(explanation), True
        for node in roots:
            if explanation._view.asked or not forest.told(node.atom):
                branch = proofs.step(node, root=True)
                brief = branch.unfold is None or forest.told(node.atom)
                if gap or not brief:
                    yield ""
                gap = not brief
                yield from forest.lines(branch)
        if not roots:
            facts = all(node.kind == "fact" and not node.muted for node in explanation)
            yield ""
            yield captions.NO_ROOTS if not explanation.roots else _ONLY_FACTS if facts else captions.ALL_HIDDEN

    def no_explanation(self) -> None:
        self._lines(["", captions.EXCLUDED])

    def count(self, count: str | None) -> None:
        self._lines(["", captions.count(count) if count is None else f"Explanations: {count}"])

    def why_not(self, finding: WhyNot) -> None:
        from .finding_text import WhyNotText

        self._lines(["", *WhyNotText(finding, self._style).lines()])

    def end_answer(self) -> None:
        if not self.page.bare:
            self.write("\n")

    def verdict(self, result: str) -> None:
        self._verdict_told = True
        if not self.page.bare:
            self._lines([self._style.strong(result)])

    def conflict(self, conflict: Conflict) -> None:
        from .finding_text import conflict_lines

        title = [f"There is no answer set, because {captions.conflict(conflict)}:"] if conflict else []
        remarks = [printable(remark) for remark in captions.conflict_remarks(conflict)]
        self._lines(["", *title, *conflict_lines(conflict, self._style), *[""] * bool(title and remarks), *remarks])

    def finish(self, summary: Summary) -> None:
        if self.page.bare:
            return
        if not self._verdict_told:
            models = f"{summary.answers}{'' if summary.exhausted else '+'}"
            self._lines([self._style.strong(summary.result), "", f"Models       : {models}"])
        if summary.interrupted:
            self._lines(["INTERRUPTED  : 1"])


def _roots(explanation: Explanation) -> Sequence[Node]:
    """The nodes that get a tree. Unless the user named them, facts get none, and conclusions come first."""
    view, nodes = explanation._view, explanation._by_atom
    if view.asked:
        return [nodes[atom] for atom in explanation.roots if not nodes[atom].muted]
    roots = [node for node in Outline(explanation).nearest(explanation.roots) if node.kind != "fact" or node.text]
    used = {premise for node in explanation.nodes for premise in node.premises}
    chosen = {node.atom for node in roots if node.atom in used}
    inner = [node for node in reversed(explanation.nodes) if node.atom in chosen]
    return [node for node in roots if node.atom not in used] + inner
