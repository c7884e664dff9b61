"""Words a conflict, and draws its members and steps."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import count, product
from math import prod

from ..._base.terms import signature, slashed
from ..._findings.conflict import Conflict, ConflictRule, Requirement
from ..._graph import Explanation
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Line, Note, Outline, Proofs, Section, Step
from . import Fact, Kind, TermText, about, absence, origin, shortage
from .conflict_cause import cause_lines, cause_proofs
from .conflict_steps import lacks_of, stated, told
from .conflict_text import member_lines, objects, options, paragraphs, ranges, step_lines, title
from .explanation import node_facts
from .hints import hint_items

ROOM = 38
"""The lines of text that a conflict takes by default."""
MOST_DRAWN = 12
"""A graph has more instances of one rule under one box, and more rules in between only if the view is full."""
MOST_PROVED = 12
"""Text has the proof of an atom that breaks the only member, if no more steps than these are in it."""
_NOT_PLAIN = re.compile(r"\bnot |[{&]|.:|[(,]_[,)]").search
_OFFER = "--fix looks for a small edit after which there is an answer set."


def _outline(conflict: Conflict) -> Outline:
    after = [*notes(conflict), *hint_items(conflict.hints, conflict.view.full, False)]
    slips = hint_items(conflict.hints, conflict.view.full, True)
    if conflict.shortage:
        slips = [shortage.lead(conflict.shortage), *[Fold([[]]), *slips] * bool(slips)]
    room = ROOM - len(after) - sum(len(each.lines) if isinstance(each, Fold) else 1 for each in slips)
    parts = section(conflict, "So " if conflict.shortage else "There is no answer set, because ", room=room)
    if not conflict and (lacks := list(lacks_of(conflict))):
        after += map(Note, lacks)
    parts = [*slips, *[Fold([[]])] * bool(slips), *parts, *after, Note(_OFFER, "faint")]
    return Outline("Why there is no answer set", parts, conflict.view._replace(depth=None), (), "Conflict")


def section(
    conflict: Conflict, lead: str, lead_in_graph: str = "", room: int = ROOM, scope: str = "#"
) -> list[Item | Section]:
    """The whole account, in about `room` lines of text. Its keys start with `scope`. Nothing for an empty conflict."""
    if not (conflict or conflict.alike):
        return []
    several = f"these {len(conflict):,} requirements" if conflict else "the requirements of these statements"
    claim = "this requirement cannot be met" if len(conflict) == 1 else f"{several} cannot hold together"
    below = [Fold((), _drawn(conflict, scope))]
    top = Step(lead_in_graph + claim, below, "conflict", key=f"{scope}conflict", wording=[("", f"{lead}{claim}:")])
    proofs = _settled_proofs(conflict) or cause_proofs(conflict)
    covered: list[list[Line]] = [[[("", words)]] for words in _every_combination(conflict)]
    room -= 1 + 2 * len(covered) + sum(len(each.graph) + 1 for each in proofs)
    first, *rest = *covered, *paragraphs(conflict, room, conflict.view.full)
    blank: list[Line] = [()]
    after = Fold([line for each in rest for line in (*blank, *each)])
    return [Section(top), Fold([*blank, *first, *blank * bool(proofs)]), *proofs, after]


def _every_combination(conflict: Conflict) -> Iterator[str]:
    """Says so if plain constraints forbid each way to take one atom from each of the other members."""
    plain = [each for each in conflict if each.kind == "constraint" and not _NOT_PLAIN(each.rule)]
    choices = [each for each in conflict if each.kind != "constraint" or _NOT_PLAIN(each.rule)]
    sizes = [len(each.atoms) for each in choices]
    if len(plain) <= MOST_DRAWN or len(choices) < 2 or prod(sizes) != len(plain) or conflict.muted:
        return
    if {frozenset(each.atoms) for each in plain} == set(map(frozenset, product(*[each.atoms for each in choices]))):
        names = [" or ".join(dict.fromkeys(slashed(signature(x)) for x in each.atoms)) for each in choices]
        one_file = len({each.file for each in conflict}) == 1
        places = list(dict.fromkeys(f"{x.line}" if one_file else f"{x.file}:{x.line}" for x in plain))
        subject = f"Line {places[0]} forbids" if len(places) == 1 else f"Lines {_and(places)} between them forbid"
        noun = "pair" if len(choices) == 2 else "combination"
        yield f"{subject} every {noun} of {_and(names)}: all {' × '.join(map(str, sizes))}."


def _and(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}"


def steps(conflict: Conflict, scope: str = "#", forwards: bool = False, room: int = 20) -> list[Item]:
    """The steps as a numbered list, or the folded members if that is too long.

    With `forwards`, the list ends by deriving the opposite of the goal's first literal.
    """
    full = conflict.view.full
    lines = step_lines(conflict, full, forwards) if len(conflict.steps) > 1 or 0 < len(conflict) <= 2 else []
    if not lines or (len(lines) > room and not full):
        lines = [[("", "  "), *line] for line in member_lines(conflict, room if not full else 10**9, full)]
    return [Fold(lines, _argument(conflict, scope, forwards))] if lines else []


def notes(conflict: Conflict) -> list[Note]:
    """What the reader must know beside the members."""
    cut = "Shrinking was cut short, so this conflict may not be minimal. --budget=0 lets it finish."
    is_cut = not conflict.minimal and bool(conflict or conflict.alike)
    return [Note(words) for words in (cut * is_cut, conflict.note) if words]


def _settled_proofs(conflict: Conflict) -> list[Proofs]:
    """The proofs that break the only member, if they are short, have no choice, and it lacks nothing."""
    found = [each.proofs for member in conflict if not member.muted_body for each in member.why_not if each.holds]
    kinds = {node.kind for graph in found for node in graph}
    short = conflict.view.full or sum(map(len, found)) <= MOST_PROVED
    settled = kinds <= {"rule", "fact", "external"} and not conflict.lacks
    return [Proofs(graph, graph.roots) for graph in found] if short and settled else []


def _drawn(conflict: Conflict, scope: str) -> list[Item]:
    rules = conflict.rules if conflict.view.full else conflict.rules[:MOST_DRAWN]
    told = *cause_lines(conflict), *_every_combination(conflict), *objects(conflict), *lacks_of(conflict)
    remarks = [Note(words.strip()) for words in told]
    return [*remarks, *_argument(conflict, scope), *[_rule(each, scope) for each in rules]]


def drawn_members(conflict: Conflict, scope: str) -> list[Item]:
    """The members for a graph. Many instances of one rule stand under a box of their own."""
    members = _members(conflict, scope)
    folded = [each for each in conflict.alike if not 0 < len(each.members) <= MOST_DRAWN]
    inside = {index for group in folded for index in group.members}
    items: list[Item] = [step for index, step in enumerate(members) if index not in inside]
    for number, group in enumerate(folded):
        below: list[Item] = [Note(title(group)), *[Note(f"for {ranges(group)}")] * bool(group.values)]
        below += map(members.__getitem__, group.members)
        items.append(Step(group.rule, below, "requirement", (), "", *group[1:4], key=f"{scope}alike {number}"))
    return items


def _members(conflict: Conflict, scope: str) -> list[Step]:
    return [_member(conflict, each, f"{scope}requirement {index}") for index, each in enumerate(conflict)]


def _argument(conflict: Conflict, scope: str, forwards: bool = False) -> list[Item]:
    """The last step above those that it follows from, or for want of steps the members."""
    if len(conflict.steps) <= 1:
        return drawn_members(conflict, scope)
    members = _members(conflict, scope)
    drawn: dict[int, Step] = {}
    cases: dict[int, str] = {}
    for each in told(conflict, forwards):
        if not each.number:
            cases[len(each.indent)] = each.words
            continue
        notes = [Note(words) for depth, words in cases.items() if depth < len(each.indent)]
        premises: list[Item] = [*notes, *map(members.__getitem__, each.members), *map(drawn.__getitem__, each.uses)]
        drawn[each.number] = Step(f"{each.number}. {each.words}", premises, key=f"{scope}step {each.number}")
    return [drawn[len(drawn)]]


def _member(conflict: Conflict, member: Requirement, key: str) -> Step:
    below: list[Item] = [Note(options(conflict, member, False), "side")] if member.kind == "bound" else []
    facts = [fact._replace(premises=()) for fact in member.facts if not fact.muted]
    below.append(Proofs(Explanation([fact.atom for fact in facts], facts), [fact.atom for fact in facts]))
    below += [Proofs(each.proofs, each.proofs.roots) for each in member.why_not if each.holds and not member.muted_body]
    place, bindings = (member.file, member.line, member.end_line), {} if member.redacted else member.bindings
    return Step(stated(member), below, "requirement", member.text, "", *place, bindings, key)


def _rule(rule: ConflictRule, scope: str) -> Step:
    key = f"{scope}rule {rule.file} {rule.line} {rule.rule}"
    note = Note("could derive more, but does not" if rule.role == "lacking" else "the conflict runs through this rule")
    return Step(rule.rule, [note], "step", rule.text, "", rule.file, rule.line, rule.end_line, key=key)


def facts(conflict: Conflict, numbers: Iterator[int], known: Collection[tuple[str, bool]] = ()) -> Iterator[Fact]:
    """Members take the next of the `numbers`. `known` has the atoms, with their truth, that the graph already has."""
    yield ("conflict",)
    yield "minimal", conflict.minimal or None
    if conflict.note:
        yield "note", conflict.note
    members = list(zip(conflict, numbers))
    for member, number in members:
        yield "requirement", number, TermText(member.kind), member.rule
        yield from origin(number, member.file, member.line, member.bindings)
        yield from (("sentence", number, sentence) for sentence in member.text)
        yield from (("concerns", number, TermText(atom)) for atom in member.atoms)
        yield from (("rests_on", number, TermText(fact.atom)) for fact in member.facts)
        yield from (("broken_by", number, TermText(each.atom)) for each in member.why_not)
    given = {fact.atom: fact for member in conflict for fact in member.facts}
    accounts = [each for member in conflict for each in member.why_not]
    true = {node.atom: node for each in accounts for node in each.proofs if (node.atom, True) not in known}
    for node in (given | true | given).values():
        yield from node_facts(node)
    for atom, false in {atom: false for each in accounts for atom, false in each.absences.items()}.items():
        if (atom, False) not in known:
            yield from absence.facts(false, numbers)


NO_OUTCOME = "The requirements cannot all be met."


def clash(found: Conflict, letter: Letter, verdict: str, forces: bool = False) -> Iterator[Point]:
    """A verdict, the conflict's members in the order of its steps, and the inputs that they rest on."""
    order = dict.fromkeys([*[index for step in found.steps for index in step.members], *range(len(found))])
    words = [member_words(found[index], found, letter) for index in order]
    members = [Point(letter.new(each)) for each in words]
    lead = "These requirements rule out anything else:" if forces else "These requirements stand against it together:"
    if not (found.goal or forces):
        lead = "These cannot all hold together:" if all(words) else "These take part in the conflict:"
    yield bulleted([verdict], members, lead)
    facts = {fact.atom: fact for member in found for fact in member.facts if not fact.muted}
    for atom in [atom for atom, fact in facts.items() if not fact.text]:
        letter.lacks_atom(atom)
    given = [Point(letter.new(fact.text)) for fact in facts.values()]
    yield bulleted((), given, "It rests on all of these:", "It rests on this:")


def member_words(member: Requirement, found: Conflict, letter: Letter) -> Sequence[str]:
    """A member's own sentences. For a choice without one, those of what it chooses from."""
    if member.text:
        return member.text
    atoms = [atom for atom in member.atoms if atom not in found.muted]
    options = [text for atom in atoms for text in found.sentences.get(atom, ())]
    if member.kind == "input":
        for atom in [] if options else atoms:
            letter.lacks_atom(atom.removeprefix("not "), not atom.startswith("not "))
        return options
    letter.lacks_rule(member.file, member.line)
    some = "; ".join(map(letter.translated, options[:6]))
    return [letter.words("There are limits on this choice: {0}", some)] if member.kind == "bound" and options else ()


def _letter(found: Conflict, letter: Letter) -> Iterator[Point]:
    counted = f" {shortage.sentence(found.shortage, letter)}" if found.shortage else ""
    return clash(found, letter, letter.words(NO_OUTCOME) + counted)


KINDS = {
    Conflict: Kind(
        _outline,
        _letter,
        of_answer=False,
        verdict="UNSATISFIABLE",
        facts=lambda conflict, graph, answer: about(graph, facts(conflict, count(1))),
    )
}
