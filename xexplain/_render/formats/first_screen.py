"""Prints an explanation that nobody narrowed down on one screen: a proof of each kind, and the rest counted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from ..._base.terms import signature, slashed
from ..._base.words import counted
from ..._graph import Aggregate, Explanation, Node
from .proof_text import ProofText, conclusions, flag_for, tree_roots, why_line
from .tree import Branch, Forest, Style

MOST_LINES = 48
MOST_KINDS = 6
_CUTS = ((None, None), (None, 5), (6, 5), (5, 5), (4, 5), (3, 5), (2, 5), (2, 3), (1, 3))
"""The levels of a tree and the lines under one step, from the most to the least."""


class _Remembering(ProofText):
    """Words what is under a step once, however many cuts are tried."""

    def __init__(self, explanation: Explanation, style: Style) -> None:
        super().__init__(explanation, style, MOST_LINES)
        self._kept: dict[int, tuple[object, Sequence[Branch]]] = {}

    def _once(self, unfold: Callable[[Any], Sequence[Branch]], subject: object) -> Sequence[Branch]:
        if id(subject) not in self._kept:
            self._kept[id(subject)] = subject, unfold(subject)
        return self._kept[id(subject)][1]

    def _body(self, node: Node) -> Sequence[Branch]:
        return self._once(super()._body, node)

    def _elements(self, aggregate: Aggregate) -> Sequence[Branch]:
        return self._once(super()._elements, aggregate)


def first_screen(explanation: Explanation, style: Style) -> Iterator[str]:
    """All trees if they fit. Otherwise a few, each cut to its share of the lines that are left."""
    proofs = _Remembering(explanation, style)
    whole = list(islice(conclusions(explanation, style, proofs), MOST_LINES + 1))
    if len(whole) <= MOST_LINES:
        yield from whole
        return
    roots, room, forest = tree_roots(explanation), MOST_LINES - 3, Forest(style, None)
    samples, told, cut = _one_of_each_kind(roots), set[str](), None
    for done, node in enumerate(samples):
        if forest.told(node.atom):
            continue
        share, before = room // (len(samples) - done), forest
        for depth, width in _CUTS:
            forest = before.goes_on(min(filter(None, [depth, explanation._view.depth]), default=None), width)
            lines = list(islice(forest.lines(proofs.step(node, root=True)), share))
            if len(lines) < share:
                break
        room, cut = room - len(lines) - 1, cut or (node if width else None)
        told.add(node.atom)
        forest = forest.goes_on(None, None)
        yield from (*lines, "")
    if left := [node for node in roots if node.atom not in told and not forest.told(node.atom)]:
        yield style.paint("faint", f"... and {counted(len(left), 'more proof')}{_by_predicate(left)}.")
    flag = flag_for("--explain", cut or (left or samples)[0], explanation)
    yield style.paint("faint", f"{flag} gives one whole proof, and --full all of them.")
    if proofs.first_choice and explanation._extras.points_to_why:
        yield why_line(proofs.first_choice, explanation, style)


def _by_predicate(nodes: Sequence[Node]) -> str:
    kinds = Counter(slashed(signature(node.atom)) for node in nodes).most_common()
    if len(kinds) == 1:
        return f" of {kinds[0][0]}"
    others = [(counted(len(kinds) - 4, "other predicate"), sum(number for _, number in kinds[4:]))]
    return ": " + ", ".join(f"{number:,} of {name}" for name, number in (kinds[:4] + others if kinds[5:] else kinds))


def _one_of_each_kind(roots: Sequence[Node]) -> list[Node]:
    """The first atom of each predicate, and then of each further rule."""
    by_rule: dict[object, Node] = {}
    for node in roots:
        by_rule.setdefault((node.file, node.line, node.kind, node.atom.partition("(")[0]), node)
    by_predicate: dict[object, Node] = {}
    for node in by_rule.values():
        by_predicate.setdefault(signature(node.atom), node)
    return list({node.atom: node for node in (*by_predicate.values(), *by_rule.values())}.values())[:MOST_KINDS]
