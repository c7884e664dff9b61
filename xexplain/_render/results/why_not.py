"""Words why a goal does not hold in an answer set, and whether it could."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count

from ..._base.terms import split_list
from ..._base.words import listed
from ..._findings.why_not import Need, WhyNot
from ..grounds import Grounds
from ..letter import Letter, Point
from ..outline import Fold, Group, Item, Note, Outline, Proofs, Section, Step
from . import Fact, Kind, TermText, about, absence, best, conflict, levels, roots, values
from .explanation import graph_facts
from .hints import blames_slip, hint_items

ROOM = 46
ROOM_BESIDE_CONFLICT = 16
"""The lines of the whole text, and of the part before a conflict."""

_CHOICES = "not_chosen", "other_disjunct"


def _outline(finding: WhyNot) -> Outline:
    atom, proofs = finding.atom, finding.proofs
    title = f'Why not "{atom}"' if atom.startswith("not ") else f"Why not {atom}"
    view = proofs._view._replace(asked=True)
    outline = Outline(title, (), view, [("strong", f"{title}?")], "Why not", atom)
    if finding.holds:
        return outline._replace(title=f"Why {atom}", parts=[*_verdict(finding), Proofs(proofs, proofs.roots)])
    false = absence.steps(finding)
    tops: list[Item] = [false[each] for each in finding.unmet or [atom] if each in false]
    true = list(dict.fromkeys([path.links[0].atom for path in finding.paths if path.links[0].holds]))
    tops += [Proofs(proofs, true), *[group for each, group in absence.footings(finding, false).items() if each in true]]
    slips, hints = (hint_items(finding.hints, view.full, first) for first in (True, False))
    if blames_slip(finding) and not view.full:
        more = Note("--full gives the rules that fail because of that.", "faint")
        return outline._replace(parts=[*_verdict(finding), *slips, *hints, more], first=_whole(tops))
    lead = [*_verdict(finding), *slips, *roots.listing(finding), *hints]
    room = (ROOM_BESIDE_CONFLICT if finding.conflict else ROOM) - height(lead)
    trees = tops if view.full or not finding.paths else roots.trees(finding, room)
    parts = [*lead, *[Fold([[]])] * bool(trees and finding.paths), *trees]
    forbidding = conflict.section(finding.conflict, f"With {atom}, ", f"with {atom}, ", ROOM - height(parts))
    return outline._replace(parts=[*parts, *[Fold([[]])] * bool(forbidding), *forbidding], first=_whole(tops))


def height(items: Sequence[Item | Section]) -> int:
    """About how many lines text gives to some items. A step that can loop counts as one."""
    lines = 0
    for item in items:
        if isinstance(item, Step | Group):
            lines += 1 + (0 if isinstance(item, Step) and item.shared else height(item.below))
        elif isinstance(item, Section):
            lines += 1 + len(item.step.below) + height([item.step])
        elif isinstance(item, Proofs):
            lines += sum([1 + roots.proof_lines(item.graph, atom) for atom in item.atoms])
        else:
            lines += len(item.lines) if isinstance(item, Fold) else item.in_text == "below"
    return lines


def _whole(tops: Sequence[Item]) -> list[Item]:
    """All that the steps lead to, with the proofs first. A graph has this, however little the text tells."""
    found = {id(each): each for each in tops}
    queue = deque(tops)
    while queue:
        step = queue.popleft()
        for item in step.below if isinstance(step, Step | Group) else ():
            if id(item) not in found and isinstance(item, Step | Proofs | Group):
                found[id(item)] = item
                queue.append(item)
    return sorted(found.values(), key=lambda item: isinstance(item, Step))


def _verdict(finding: WhyNot) -> Iterator[Item]:
    """Whether another answer set meets the goal, and how to reach it."""
    if finding.holds:
        proof = " This is its proof." * bool(finding.proofs.roots)
        yield Note(f"{finding.atom} is true in this answer.{proof}")
    elif finding.best:
        yield Note(best.verdict(finding.best))
        yield from best.items(finding.best, finding.proofs._view.full)
    elif finding.possible:
        yield Note("Another answer set has it.")
        yield from best.witness_notes(finding.witness) if finding.witness else ()
    elif finding.possible is None:
        yield Note("Whether another answer set has it was not decided.")
    else:
        yield Note(_impossible(finding))
    if finding.conflict or not finding.needs:  # else the verdict has said what the conflict's note would
        yield from (each for each in conflict.notes(finding.conflict) if each.words != finding.note)
    if finding.suggestion:
        yield Note(f"Its predicate occurs nowhere. Did you mean {finding.suggestion}?")
    if finding.note:
        yield Note(finding.note)
    yield from values.compared(finding)


def _impossible(finding: WhyNot) -> str:
    if finding.needs:
        settings = " and ".join(sorted({f"{need.kind}s" for need in finding.needs}))
        needs = listed([_need(each) for each in finding.needs], 4)
        return f"No answer set has it with the {settings} as they stand: it needs {needs}."
    if "part" in {path.kind for path in finding.paths}:
        return "No answer set has it with the parts that were grounded."
    if finding.conflict:
        return "No answer set has it: the requirements below forbid it."
    if not finding.conflict.minimal or all(path.kind in _CHOICES for path in finding.paths if path.main):
        return "No answer set has it."
    if any(each.startswith("not ") for each in finding.unmet) or len(split_list(finding.atom)) > 1:
        return "No answer set has it: with these facts, the rules do not allow it."
    return "No answer set has it: with these facts, the rules cannot derive it."


def _need(need: Need) -> str:
    now = "false" if need.value else "true"
    if need.muted:
        return f"a change to a muted {need.kind}"
    said = f" ({'; '.join(need.text)})" if need.text else ""
    if need.kind == "external":
        return f"the external {need.atom} to be {'true' if need.value else 'false'}{said}"
    return (
        f"{need.atom}, which is assumed {now}{said}"
        if need.value
        else f"not {need.atom}, but that is assumed {now}{said}"
    )


def _facts(finding: WhyNot, answer: int) -> Iterator[Fact]:
    single = finding.atom in finding.absences or (len(split_list(finding.atom)) == 1 and finding.atom[:4] != "not ")
    single &= not finding.variables
    yield "why_not", answer, TermText(finding.atom) if single else finding.atom
    yield from (("starts_at", rank, root) for rank, root in enumerate(finding.roots, 1))
    yield "holds", finding.holds
    yield "possible", finding.possible
    yield from graph_facts(finding.proofs)
    numbers = count(1)
    for each in finding.absences.values():
        yield from absence.facts(each, numbers)
    yield from (("loop", number, TermText(atom)) for number, loop in enumerate(finding.loops, 1) for atom in loop)
    if witness := finding.witness:
        changes = {"add": witness.add, "remove": witness.remove, "choice": witness.choices}
        yield from (
            ("witness", TermText(change), TermText(atom)) for change, atoms in changes.items() for atom in atoms
        )
        yield "nearest", witness.nearest
        yield from levels("cost", witness.cost)
    if finding.suggestion:
        yield "suggestion", finding.suggestion
    if finding.note:
        yield "note", finding.note
    if finding.conflict:
        stated = {(node.atom, True) for node in finding.proofs} | {(atom, False) for atom in finding.absences}
        yield from conflict.facts(finding.conflict, numbers, stated)


def letter_of(finding: WhyNot, letter: Letter) -> Iterator[Point]:
    """The grounds against a goal, and then whether anything else would meet it."""
    grounds, proofs = Grounds(letter), finding.proofs
    yield from (point for each in finding.variables for point in values.letter_of(each, letter))
    if finding.holds:
        yield from (grounds.conclusion(proofs, atom) for atom in proofs.roots)
        return
    for literal in finding.unmet or [finding.atom]:
        if literal in finding.absences:
            absence, point = finding.absences[literal], grounds.false(proofs, literal, finding)
            texts = [letter.translated(each.text[0]) for each in absence.blocked[:1] if each.text]
            denied = [letter.words("This is not the case: {0}", each) for each in texts]
            head = [] if point.sentences else letter.new(denied or ["This is not the case."])
            yield point._replace(sentences=[*head, *point.sentences])
    for atom in dict.fromkeys(path.links[0].atom for path in finding.paths if path.links and path.links[0].holds):
        yield grounds.unwanted(proofs, atom)
    if finding.best:
        yield best.alternative(finding.best, letter, "It is possible, though.")
    elif finding.possible is None:
        yield Point(["Whether it is possible at all has not been decided."])
    elif finding.possible:
        yield Point(["It is possible, though."])
    elif finding.conflict:
        yield from conflict.clash(finding.conflict, letter, "It is not possible.")


KINDS = {WhyNot: Kind(_outline, letter_of, facts=lambda finding, graph, answer: about(graph, _facts(finding, answer)))}
