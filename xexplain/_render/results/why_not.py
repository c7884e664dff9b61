"""Why an atom is false in an answer set, and whether it could be true, in; the outline, JSON and facts out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ..._findings.why_not import WhyNot
from ..outline import Item, Note, Outline, Proofs, Step
from . import Fact, Kind, Rows, Term, about, absence, best, conflict, levels
from .explanation import graph_facts


def _outline(finding: WhyNot) -> Outline:
    atom, proofs = finding.atom, finding.proofs
    title = f"Why not {atom}"
    outline = Outline(title, (), proofs._view._replace(asked=True), [("strong", f"{title}?")], "Why not", atom)
    if finding.holds:
        return outline._replace(title=f"Why {atom}", parts=[*_notes(finding), Proofs(proofs, proofs.roots)])
    false = absence.steps(finding)
    blamed = [true for each in finding.absences.values() for rule in each.blocked for true in absence.true_causes(rule)]
    first: list[Item] = [Proofs(proofs, list(dict.fromkeys(blamed)))]
    for step in false.values():
        first += [step, *[each for each in step.below if isinstance(each, Step)]]
    forbidding = conflict.section(finding.conflict, f"With {atom}, ", f"with {atom}, ")
    return outline._replace(parts=[false[atom], *_notes(finding), *forbidding], first=first)


def _notes(finding: WhyNot) -> Iterator[Note]:
    """Whether another answer set has the atom, and how to reach it."""
    if finding.holds:
        yield Note(f"{finding.atom} is true in this answer. This is its proof.")
    elif finding.possible:
        yield Note("Another answer set has it.")
        yield from best.witness_notes(finding.witness) if finding.witness else ()
    elif finding.possible is None:
        yield Note("Whether another answer set has it was not decided.")
    else:
        yield Note("No answer set has it" + ("." if finding.conflict else ": nothing can derive it."))
    yield from conflict.notes(finding.conflict)
    if finding.suggestion:
        yield Note(f"Its predicate occurs nowhere. Did you mean {finding.suggestion}?")
    if finding.note:
        yield Note(finding.note)


def _facts(finding: WhyNot, answer: int) -> Iterator[Fact]:
    yield "why_not", answer, Term(finding.atom)
    yield "holds", finding.holds
    yield "possible", finding.possible
    yield from graph_facts(finding.proofs)
    numbers = count(1)
    for each in finding.absences.values():
        yield from absence.facts(each, numbers)
    yield from (("loop", number, Term(atom)) for number, loop in enumerate(finding.loops, 1) for atom in loop)
    if witness := finding.witness:
        changes = {"add": witness.add, "remove": witness.remove, "choice": witness.choices}
        yield from (("witness", Term(change), Term(atom)) for change, atoms in changes.items() for atom in atoms)
        yield "nearest", witness.nearest
        yield from levels("cost", witness.cost)
    if finding.suggestion:
        yield "suggestion", finding.suggestion
    if finding.note:
        yield "note", finding.note
    if finding.conflict:
        stated = {(node.atom, True) for node in finding.proofs} | {(atom, False) for atom in finding.absences}
        yield from conflict.facts(finding.conflict, numbers, stated)


KINDS = {
    WhyNot: Kind(
        _outline,
        lambda finding: {"why_not": Rows([conflict.why_not_record(finding)])},
        appends=True,
        facts=lambda finding, graph, answer: about(graph, _facts(finding, answer)),
    )
}
