"""Requirements that cannot hold together in; their outline, JSON and facts out."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import count, groupby

from ..._base.words import listed
from ..._findings.conflict import Conflict, Requirement
from ..._findings.why_not import WhyNot
from ..._graph import Explanation, Node
from ..outline import Fold, Group, Item, Line, Note, Outline, Proofs, Section, Step
from . import Fact, Kind, Record, Rows, Term, about, absence, origin
from .explanation import node_facts

_TITLES = {"bound": "bounds of the choice", "complement": "an atom and its negation"}


def _outline(conflict: Conflict) -> Outline:
    parts: list[Section | Note] = [*notes(conflict), *section(conflict, "There is no answer set, because ")]
    return Outline("Why there is no answer set", parts, headline=(), topic="Conflict")


def section(conflict: Conflict, lead: str, lead_in_graph: str = "") -> list[Section]:
    """The members under the source statements that they are instances of. Nothing for an empty conflict."""
    groups = []
    members = [(member.kind, _member(member, f"#requirement {index}")) for index, member in enumerate(conflict)]
    for (kind, place), instances in groupby(members, lambda pair: (pair[0], pair[1].place())):
        steps = [step for _, step in instances]
        title = _TITLES.get(kind, kind) + (f" at {place}" if place else "")
        groups.append(Group([("strong", f"{title}, {len(steps):,} times" if len(steps) > 1 else title)], steps))
    several = f"these {len(conflict):,} requirements cannot hold together"
    claim = "this requirement cannot be met" if len(conflict) == 1 else several
    step = Step(lead_in_graph + claim, groups, "conflict", key="#conflict", wording=[("", f"{lead}{claim}:")])
    return [Section(step)] if conflict else []


def steps(conflict: Conflict, scope: str = "#", forwards: bool = False) -> list[Item]:
    """The conflict's steps as a numbered list. With `forwards`, it ends by deriving the opposite of its goal."""
    told = []
    for number, step in enumerate(conflict.steps, 1):
        reasons = ["; ".join(conflict[index].text) or conflict[index].rule for index in step.members]
        words = f"{number}. {', '.join([*step.from_, *reasons])}, so {step.derives or 'there is a contradiction'}"
        told.append(Step(words, key=f"{scope}step {number}"))
    return list(told)


def notes(conflict: Conflict) -> list[Note]:
    """What the reader must know beside the members."""
    cut = "" if conflict.minimal else "Shrinking was cut short, so this conflict may not be minimal."
    return [Note(words) for words in (cut, conflict.note) if words]


def _member(member: Requirement, key: str) -> Step:
    name = f"{' and '.join(member.atoms)} cannot both hold" if member.kind == "complement" else member.rule
    below: list[Item] = [Fold([[("faint", member.rule)]])] if member.text else []
    if member.kind == "bound":
        below.append(Note(f"can choose from: {listed(member.atoms, 12) or 'nothing'}", "side"))
    below.append(_given(member.facts))
    for each in member.why_not:
        below.append(Proofs(each.proofs, [each.atom]) if each.holds else absence.steps(each, "#member ")[each.atom])
    place, wording = (member.file, member.line, member.end_line), [("", "; ".join(member.text) or name)]
    return Step(name, below, "requirement", member.text, "", *place, member.bindings, key, wording=wording)


def _given(facts: Sequence[Node]) -> Fold:
    """The facts that a member rests on, which text tells in one line for each file."""
    files: dict[str, list[Node]] = {}
    for fact in facts:
        if not fact.muted:
            files.setdefault(fact.file or "outside the explainer", []).append(fact)
    graph = Explanation([fact.atom for fact in facts], [fact._replace(premises=()) for fact in facts])
    return Fold([_given_line(*each) for each in files.items()], [Proofs(graph, graph.roots)])


def _given_line(file: str, facts: Sequence[Node]) -> Line:
    lines = sorted({fact.line for fact in facts if fact.line})
    place = file + ":" * bool(lines) + ",".join(map(str, lines[:6])) + ",..." * (len(lines) > 6)
    return [("fact", f"given {listed([fact.atom for fact in facts], 12)}  [{place}]")]


def record(conflict: Conflict) -> Record:
    """The keys that hold a conflict, in the document or in a why-not finding."""
    members = Rows(map(member_record, conflict))
    return {"conflict": members, "conflict_minimal": conflict.minimal, "conflict_note": conflict.note}


def member_record(member: Requirement) -> Record:
    """The JSON of one requirement."""
    fields = {name: getattr(member, name) for name in ("kind", "file", "line", "bindings", "text", "rule", "atoms")}
    given = [{"atom": fact.atom, "file": fact.file, "line": fact.line} for fact in member.facts]
    return {**fields, "facts": given, "why_not": Rows(map(why_not_record, member.why_not))}


def why_not_record(finding: WhyNot) -> Record:
    """The JSON of a why-not finding. It is here because findings and conflicts hold each other."""
    return {**absence.record(finding), **record(finding.conflict)}


def facts(conflict: Conflict, numbers: Iterator[int], stated: Collection[tuple[str, bool]] = ()) -> Iterator[Fact]:
    """Members take the next of the `numbers`. `stated` has the atoms, with their truth, that the graph already has."""
    yield ("conflict",)
    yield "minimal", conflict.minimal or None
    if conflict.note:
        yield "note", conflict.note
    members = list(zip(conflict, numbers))
    for member, number in members:
        yield "requirement", number, Term(member.kind), member.rule
        yield from origin(number, member.file, member.line, member.bindings)
        yield from (("sentence", number, sentence) for sentence in member.text)
        yield from (("concerns", number, Term(atom)) for atom in member.atoms)
        yield from (("rests_on", number, Term(fact.atom)) for fact in member.facts)
        yield from (("broken_by", number, Term(each.atom)) for each in member.why_not)
    given = {fact.atom: fact for member in conflict for fact in member.facts}
    accounts = [each for member in conflict for each in member.why_not]
    true = {node.atom: node for each in accounts for node in each.proofs if (node.atom, True) not in stated}
    for node in (given | true | given).values():
        yield from node_facts(node)
    for atom, false in {atom: false for each in accounts for atom, false in each.absences.items()}.items():
        if (atom, False) not in stated:
            yield from absence.facts(false, numbers)


KINDS = {
    Conflict: Kind(
        _outline,
        record,
        of_answer=False,
        verdict="UNSATISFIABLE",
        facts=lambda conflict, graph, answer: about(graph, facts(conflict, count(1))),
    )
}
