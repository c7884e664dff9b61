"""One shape for all that is drawn: an explanation, a why-not or a conflict in, a graph of worded steps out."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence

from .._base.records import NamedTuple
from .._findings import Blocked, Conflict, Requirement, WhyNot
from .._graph import Explanation, Node, View
from . import captions
from .outline import Outline


class Note(NamedTuple):
    """Something that a step says beside its premises: a side condition, an aggregate, a loop."""

    reading: str
    text: tuple[str, ...] = ()
    """Sentences that can stand for the reading."""
    items: tuple[str, ...] = ()
    """An aggregate's elements."""


class Step(NamedTuple):
    """A true atom, a false one, a blocked rule instance, a requirement or a conflict."""

    kind: str
    """A node's kind, else `false`, `blocked`, `requirement` or `conflict`."""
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
    notes: tuple[Note, ...] = ()
    muted: bool = False
    muted_body: bool = False
    cut: int = 0
    """How many of the steps that it rests on were left out."""


class Diagram(NamedTuple):
    """Steps by key. A true atom is its own key, and every other key starts with `#`."""

    title: str
    remarks: Sequence[str] = ()
    roots: Sequence[str] = ()
    steps: Mapping[str, Step] = {}
    view: View = View()


def diagram_of(result: Explanation | WhyNot | Conflict, whole: bool = False) -> Diagram:
    """The result as its view prints it, or with every step if `whole`."""
    if isinstance(result, Explanation):
        return _of_explanation(result, whole)
    if isinstance(result, WhyNot):
        return _of_why_not(result, whole)
    steps: dict[str, Step] = {}
    roots = _add_conflict(steps, result, whole)
    return Diagram("Why there is no answer set", captions.conflict_remarks(result), roots, steps)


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


class _Keeping(Outline):
    """An outline that prints the given atoms even if they have no sentence."""

    def __init__(self, explanation: Explanation, kept: Iterable[str]) -> None:
        super().__init__(explanation)
        self._kept = set(kept)

    def labelled(self, node: Node) -> bool:
        return node.atom in self._kept or super().labelled(node)


def _of_explanation(explanation: Explanation, whole: bool) -> Diagram:
    roots, steps = _proofs(explanation, explanation.roots, explanation._view.asked, whole)
    used = {key for step in steps.values() for key in step.below}
    roots.sort(key=lambda root: (steps[root].kind == "fact", root in used))
    remarks = [f"This explanation has {captions.cost(explanation.cost)}."] if explanation.cost else []
    if not roots:
        remarks.append(captions.ALL_HIDDEN if explanation.roots else captions.NO_ROOTS)
    title = f"Why {captions.listed(roots, 3)}" if roots else "Nothing to show"
    return Diagram(title, remarks, roots, steps, explanation._view)


def _proofs(graph: Explanation, atoms: Sequence[str], keep: bool, whole: bool) -> tuple[list[str], dict[str, Step]]:
    """The top steps of the atoms' proofs, and all their steps down to the view's depth."""
    if whole:
        return list(atoms), {node.atom: _of_node(node, node.premises) for node in graph}
    outline = _Keeping(graph, atoms if keep else ())
    level = {node.atom: node for node in outline.nearest(atoms)}
    roots, depth = list(level), 1
    steps: dict[str, Step] = {}
    while level:
        following: dict[str, Node] = {}
        for atom, node in level.items():
            below = {premise.atom: premise for premise in outline.below(node)}
            steps[atom] = _of_node(node, tuple(below))
            following.update(below)
        if outline.view.depth is not None and depth >= outline.view.depth:
            return roots, {key: _within(step, steps) for key, step in steps.items()}
        level, depth = {atom: node for atom, node in following.items() if atom not in steps}, depth + 1
    return roots, steps


def _within(step: Step, kept: Collection[str]) -> Step:
    below = tuple(key for key in step.below if key in kept)
    return step._replace(below=below, cut=step.cut + len(step.below) - len(below))


def _of_node(node: Node, below: tuple[str, ...]) -> Step:
    notes = [Note(condition.reading, condition.text) for condition in node.conditions]
    notes += [Note(captions.aggregate(each), items=captions.elements(each)) for each in node.aggregates]
    if node.kind == "circular":
        notes.append(Note(captions.CIRCULAR))
    bindings = {**node.parameters, **node.bindings}
    place = (node.file, node.line, node.column, node.end_line)
    return Step(
        node.kind, node.atom, below, node.text, node.label, *place, bindings, tuple(notes), node.muted, node.muted_body
    )


def _of_why_not(finding: WhyNot, whole: bool) -> Diagram:
    proofs, remarks = finding.proofs, captions.why_not_remarks(finding)
    view = proofs._view._replace(asked=True)
    if finding.holds:
        return Diagram(f"Why {finding.atom}", remarks, *_proofs(proofs, proofs.roots, True, whole), view)
    instances = [each for absence in finding.absences.values() for each in absence.blocked]
    blamed = dict.fromkeys(atom for each in instances for atom in _true_causes(each) if atom in proofs._by_atom)
    _, steps = _proofs(proofs, list(blamed), True, whole)
    loops = {atom: loop for loop in finding.loops for atom in loop}
    for atom, absence in finding.absences.items():
        keys = tuple(f"#blocked {index} {atom}" for index in range(len(absence.blocked)))
        notes = tuple(map(Note, captions.absence_notes(absence, loops.get(atom, ()))))
        steps[f"#false {atom}"] = Step("false", captions.absent(atom), keys, absence.text, notes=notes)
        for key, each in zip(keys, absence.blocked):
            missing = [f"#false {a}" for failure in each.failed for a in failure.missing if a in finding.absences]
            present = [a for a in _true_causes(each) if a in steps]
            steps[key] = _of_blocked(each, proofs, tuple(dict.fromkeys(missing + present)))
    roots = [f"#false {finding.atom}", *_add_conflict(steps, finding.conflict, whole, f"with {finding.atom}, ")]
    return Diagram(f"Why not {finding.atom}", remarks, roots, steps, view)


def _true_causes(blocked: Blocked) -> list[str]:
    return [*(atom for failure in blocked.failed for atom in failure.present), *blocked.instead]


def _of_blocked(blocked: Blocked, proofs: Explanation, below: tuple[str, ...]) -> Step:
    notes = (Note(f"given {captions.listed(blocked.given)}"),) if blocked.given else ()
    place = (blocked.file, blocked.line, None, blocked.end_line)
    return Step("blocked", captions.blocked(blocked, proofs), below, (), blocked.label, *place, blocked.bindings, notes)


def _add_conflict(steps: dict[str, Step], conflict: Conflict, whole: bool, lead: str = "") -> list[str]:
    """Add the conflict, its requirements and their facts. Gives the conflict's key, unless it is empty."""
    if not conflict:
        return []
    keys = tuple(f"#requirement {index}" for index in range(len(conflict)))
    steps["#conflict"] = Step("conflict", lead + captions.conflict(conflict), keys)
    for key, requirement in zip(keys, conflict):
        facts = {fact.atom: fact for fact in requirement.facts if whole or not fact.muted}
        steps[key] = _of_requirement(requirement, tuple(facts))
        for atom, fact in facts.items():
            steps.setdefault(atom, _of_node(fact, ()))
    return ["#conflict"]


def _of_requirement(requirement: Requirement, below: tuple[str, ...]) -> Step:
    label = f"{requirement.file}:{requirement.line}" if requirement.file else ""
    place = (requirement.file, requirement.line, None, requirement.end_line)
    name = captions.requirement(requirement)
    return Step("requirement", name, below, requirement.text, label, *place, requirement.bindings)
