"""The words of the pictures, the page and the notebook display: records in, short phrases out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._base.words import counted as counted
from .._base.words import listed as listed
from .._graph import Aggregate, Explanation
from .writer import Heading, Summary

if TYPE_CHECKING:
    from .._findings import Absence, Blocked, Conflict, Failure, Requirement, WhyNot, Witness

NO_ROOTS = "No queried atom holds. --why-not=ATOM says why one is false."
ALL_HIDDEN = "Every step is muted or has no sentence. --auto-tracing=all shows those without one."
EXCLUDED = "The extensions exclude every explanation."
CIRCULAR = "circular: it has no proof without a cycle"

_UNMATCHED = re.compile(r"[(,]_[,)]")


def cost(levels: Sequence[int]) -> str:
    return "cost " + " ".join(map(str, levels))


def answer_traits(heading: Heading) -> list[str]:
    """What sets an answer apart beside its atoms."""
    traits = [cost(heading.cost)] if heading.cost else []
    if heading.stable is not None:
        traits.append("stable" if heading.stable else "not stable")
    if heading.call > 1:
        traits.append(f"solve call {heading.call}")
    return traits


def answer(heading: Heading) -> str:
    traits = answer_traits(heading)
    return f"Answer {heading.number}" + (f" ({', '.join(traits)})" if traits else "")


def count(number: str | None) -> str:
    if number is None:
        return "Counting the explanations was interrupted."
    shown = number if len(number) <= 40 else f"about {number[0]}.{number[1:4]}e{len(number) - 1}"
    return "There is 1 explanation in all." if number == "1" else f"There are {shown} explanations in all."


def ending(summary: Summary) -> str:
    return summary.result + (", interrupted" if summary.interrupted else "")


def aggregate(record: Aggregate) -> str:
    """`#sum is 7, >= 5`, or under negation `#count is 1, not >= 2`."""
    bounds = " and ".join(bound for bound in record.bounds if record.sign or bound != f"= {record.value}")
    if record.sign and len(record.bounds) > 1:
        bounds = f"({bounds})"
    test = f"{record.sign} {bounds}".strip()
    return f"{record.function} is {record.value}" + (f", {test}" if bounds else "")


def elements(record: Aggregate) -> tuple[str, ...]:
    """One line for each element. A tuple that several elements share counts once, and says so."""
    uses = Counter(element.terms for element in record.elements)
    lines = []
    for element in record.elements:
        condition = ", ".join((*element.atoms, *element.conditions))
        line = f"{element.terms or '()'} : {condition}" if condition else element.terms or "()"
        if uses[element.terms] > 1:
            line += " (shared tuple, counts once)"
        if not element.used and element.atoms and not record.sign:
            line += " (not needed)"
        lines.append(line)
    return tuple(lines)


def absent(atom: str) -> str:
    return f"nothing matches {atom}" if _UNMATCHED.search(atom) else f"{atom} is false"


def absence_notes(absence: Absence, loop: Sequence[str]) -> list[str]:
    notes = []
    if loop:
        others = [atom for atom in loop if atom != absence.atom]
        notes.append(f"in a loop with {listed(others, 4)}" if others else "in a loop: it waits for itself")
    if absence.cut:
        notes.append("… cut here: its rules were not examined")
    elif not absence.blocked and not absence.omitted:
        notes.append("no rule or fact can derive it")
    if absence.omitted:
        notes.append(f"… and {counted(absence.omitted, 'more blocked instance')}")
    return notes


def _failure(failure: Failure, proofs: Explanation) -> str:
    """A comparison leads with the atoms that gave its values, in their sentences if they have any."""
    lead = ", ".join(failure.present) + ", and "
    if not failure.reading.startswith(lead):
        return failure.reading
    words = ["; ".join(proofs[atom].text) or atom if atom in proofs else atom for atom in failure.present]
    return f"{', '.join(words)}, and {failure.reading.removeprefix(lead)}"


def blocked(record: Blocked, proofs: Explanation) -> str:
    """What stopped a rule instance."""
    if record.external and not record.failed:
        return "the external is not set to true"
    if record.reason == "not_chosen":
        return "could be chosen, but was not" + (f"; chosen: {listed(record.instead, 4)}" if record.instead else "")
    if record.reason == "other_disjunct":
        return f"the disjunction already has {listed(record.instead, 4) or 'another true atom'}"
    return "; ".join(_failure(failure, proofs) for failure in record.failed) or "the body is false"


def requirement(record: Requirement) -> str:
    return f"{' and '.join(record.atoms)} cannot both hold" if record.kind == "complement" else record.rule


def conflict(record: Conflict) -> str:
    if len(record) == 1:
        return "this requirement cannot be met"
    return f"these {len(record):,} requirements cannot hold together"


def conflict_remarks(record: Conflict) -> list[str]:
    remarks = [] if record.minimal else ["Shrinking was cut short, so this conflict may not be minimal."]
    return [*remarks, record.note] if record.note else remarks


def why_not_remarks(finding: WhyNot) -> list[str]:
    """Whether another answer set has the atom, and how to reach it."""
    remarks = []
    if finding.holds:
        remarks.append(f"{finding.atom} is true in this answer. This is its proof.")
    elif finding.possible:
        remarks.append("Another answer set has it.")
        if finding.witness:
            remarks += _witness(finding.witness)
    elif finding.possible is None:
        remarks.append("Whether another answer set has it was not decided.")
    else:
        remarks.append("No answer set has it" + ("." if finding.conflict else ": nothing can derive it."))
    remarks += conflict_remarks(finding.conflict)
    if finding.suggestion:
        remarks.append(f"Its predicate occurs nowhere. Did you mean {finding.suggestion}?")
    return [*remarks, finding.note] if finding.note else remarks


def _witness(witness: Witness) -> list[str]:
    chosen = set(witness.choices)

    def changes(choices: bool, add: str, remove: str) -> str:
        groups = ((add, witness.add), (remove, witness.remove))
        parts = ((verb, [atom for atom in atoms if (atom in chosen) == choices]) for verb, atoms in groups)
        return "; ".join(f"{verb} {listed(atoms)}" for verb, atoms in parts if atoms)

    first, then = changes(True, "choose", "give up"), changes(False, "add", "remove")
    lead = "Fewest changes" if witness.nearest else "Changes (perhaps not the fewest)"
    remarks = [f"{lead}: {first or then}."]
    if first and then:
        remarks.append(f"What follows: {then}.")
    if witness.cost:
        remarks.append(f"That answer set has {cost(witness.cost)}.")
    return remarks
