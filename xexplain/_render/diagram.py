"""Turns an outline into a graph of worded vertices, which pictures, the page and the notebook draw."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from .._base.records import NamedTuple
from .._base.words import listed
from .._graph import Explanation, Node, View
from .outline import Conclusions, Fold, Group, Item, Note, Outline, Proofs, Section, Step
from .proofs import ALL_HIDDEN, CIRCULAR, NO_ROOTS, Visible, aggregate_words, choice_words, element_words


class Detail(NamedTuple):
    """Something that a step says beside its premises: a side condition, an aggregate, a loop."""

    reading: str
    text: tuple[str, ...] = ()
    """Sentences that can stand for the reading."""
    items: tuple[str, ...] = ()
    """An aggregate's elements."""


class Vertex(NamedTuple):
    """A step as a graph has it: a true atom of a proof, or a `Step` of the outline."""

    kind: str
    """The kind of the node or of the `Step`."""
    name: str
    below: tuple[str, ...] = ()
    """The keys of the steps that it rests on."""
    text: tuple[str, ...] = ()
    label: str = ""
    file: str | None = None
    line: int | None = None
    column: int | None = None
    end_line: int | None = None
    bindings: Mapping[str, str] = {}
    notes: tuple[Detail, ...] = ()
    muted: bool = False
    muted_body: bool = False
    cut: int = 0
    """How many of the steps that it rests on were left out."""


class Diagram(NamedTuple):
    """Steps by key. A true atom is its own key, and every other key starts with `#`."""

    title: str
    remarks: Sequence[str] = ()
    roots: Sequence[str] = ()
    steps: Mapping[str, Vertex] = {}
    view: View = View()


def diagram_of(outline: Outline, whole: bool = False, unmuted: bool = False) -> Diagram:
    """The outline as its view prints it or, if `whole`, with every step of its proofs that is not muted.

    A whole one that is `unmuted` has those too.
    """
    graph = _Graph(outline.view.depth, whole, unmuted)
    for item in outline.first:
        graph.add(item)
    title, remarks, roots = outline.title, [], []
    for part in outline.parts:
        if isinstance(part, Conclusions):
            shown = graph.conclusions(part.graph)
            roots += shown
            title = title or (f"Why {listed(shown, 3)}" if shown else "Nothing to show")
            remarks += [] if shown else [ALL_HIDDEN if part.graph.roots else NO_ROOTS]
            continue
        for item in _ungrouped([part.step if isinstance(part, Section) else part]):
            if isinstance(item, Note):
                remarks.append(item.words)
            else:
                roots += graph.add_with_all_below(item)
    return Diagram(title, remarks, roots, graph.vertices, outline.view)


def shortened(diagram: Diagram, limit: int) -> Diagram:
    """At most `limit` steps, those nearest to the first roots, with every cut marked."""
    if len(diagram.steps) <= limit:
        return diagram
    width = max(limit // 10, 1)
    kept: dict[str, None] = {}
    for start in range(0, len(diagram.roots), width):
        queue = deque(diagram.roots[start : start + width])
        while queue and len(kept) < limit:
            key = queue.popleft()
            if key not in kept:
                kept[key] = None
                queue.extend(diagram.steps[key].below[:width])
    steps = {key: _within(diagram.steps[key], kept) for key in kept}
    remark = f"This is only a part of {len(diagram.steps):,} steps. The html format has them all."
    roots = [root for root in diagram.roots if root in kept]
    return diagram._replace(remarks=[*diagram.remarks, remark], roots=roots, steps=steps)


class _Graph:
    """Collects the vertices of one outline. Of those with the same key, the first counts."""

    def __init__(self, depth: int | None, whole: bool, unmuted: bool) -> None:
        self.vertices: dict[str, Vertex] = {}
        self._depth, self._whole, self._unmuted = depth, whole, unmuted
        self._whole_graphs: set[int] = set()
        self._unlinked: dict[str, Step] = {}
        """The steps whose vertices do not yet point to what is below them."""

    def add(self, item: Item) -> list[str]:
        """Give a step its vertex, or proofs all of theirs. Returns the keys of the topmost."""
        if isinstance(item, Step):
            key = item.key or f"#{len(self.vertices)}"
            if key not in self.vertices:
                self.vertices[key], self._unlinked[key] = _of_step(item), item
            return [key]
        if not isinstance(item, Proofs):
            return []
        atoms = [atom for atom in item.atoms if atom in item.graph._by_atom]
        self._add_proofs(item.graph, [atom for atom in atoms if atom not in self.vertices], keep=True)
        return [atom for atom in atoms if atom in self.vertices]

    def add_with_all_below(self, top: Item) -> list[str]:
        """The same, and then for all that the item rests on, in reading order."""
        roots: list[str] = []
        below: dict[str, list[str]] = {}
        stack = [(top, roots)]
        while stack:
            item, siblings = stack.pop()
            for key in self.add(item):
                siblings.append(key)
                if step := self._unlinked.pop(key, None):
                    below[key] = []
                    stack += [(each, below[key]) for each in list(_ungrouped(step.below))[::-1]]
        for key, keys in below.items():
            self.vertices[key] = self.vertices[key]._replace(below=tuple(dict.fromkeys(keys)))
        return roots

    def conclusions(self, graph: Explanation) -> list[str]:
        """Add an explanation. Returns its topmost atoms, led by the derived ones that no other rests on."""
        roots = self._add_proofs(graph, graph.roots, graph._view.asked)
        used = {key for vertex in self.vertices.values() for key in vertex.below}
        return sorted(roots, key=lambda root: (self.vertices[root].kind == "fact", root in used))

    def _add_proofs(self, graph: Explanation, atoms: Sequence[str], keep: bool) -> Sequence[str]:
        found: dict[str, Vertex] = {}
        if not self._whole:
            atoms, found = _proofs(Visible(graph, atoms if keep else ()), atoms, self._depth)
        elif id(graph) in self._whole_graphs:
            return atoms
        elif not self._unmuted and (graph._view.mutes or any(x.muted or x.muted_body or x.public for x in graph)):
            atoms, found = _proofs(Visible(graph, everything=True), atoms, None)
        else:
            self._whole_graphs.add(id(graph))
            found = {node.atom: _of_node(node, node.premises, graph) for node in graph}
        for atom, vertex in found.items():
            self.vertices.setdefault(atom, vertex)
        return atoms


def _ungrouped(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        yield from _ungrouped(item.below) if isinstance(item, Group | Fold) else [item]


def _proofs(visible: Visible, atoms: Sequence[str], most_levels: int | None) -> tuple[list[str], dict[str, Vertex]]:
    """The top steps of the atoms' proofs, and all their steps down to the last level."""
    level = {node.atom: node for node in visible.nearest(atoms)}
    roots, depth = list(level), 1
    steps: dict[str, Vertex] = {}
    while level:
        following: dict[str, Node] = {}
        for atom, node in level.items():
            below = {premise.atom: premise for premise in visible.below(node)}
            steps[atom] = _of_node(node.for_people(), tuple(below), visible.graph)
            following.update(below)
        if most_levels is not None and depth >= most_levels:
            return roots, {key: _within(step, steps) for key, step in steps.items()}
        level, depth = {atom: node for atom, node in following.items() if atom not in steps}, depth + 1
    return roots, steps


def _within(step: Vertex, kept: Collection[str]) -> Vertex:
    below = tuple(key for key in step.below if key in kept)
    return step._replace(below=below, cut=step.cut + len(step.below) - len(below))


def _of_node(node: Node, below: tuple[str, ...], graph: Explanation) -> Vertex:
    notes = [Detail(condition.reading, condition.text) for condition in node.conditions]
    notes += [Detail(aggregate_words(each), items=element_words(each)) for each in node.aggregates]
    if (choice := graph._extras.choices.get(node.atom)) and (words := choice_words(choice, graph._view)):
        notes.append(Detail(words))
    if node.kind == "circular":
        notes.append(Detail(CIRCULAR))
    bindings = {**node.parameters, **node.bindings}
    place = (node.file, node.line, node.column, node.end_line)
    return Vertex(
        node.kind, node.atom, below, node.text, node.label, *place, bindings, tuple(notes), node.muted, node.muted_body
    )


def _of_step(step: Step) -> Vertex:
    notes = tuple([Detail(each.words) for each in _ungrouped(step.below) if isinstance(each, Note)])
    place = (step.file, step.line, None, step.end_line)
    return Vertex(step.kind, step.name, (), step.text, step.label or step.place(), *place, step.bindings, notes)
