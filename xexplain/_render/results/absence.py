"""The false atoms of a why-not finding, with the rule instances that failed to derive them, in; steps, JSON, facts out.

This is no kind of its own. It is the part that a why-not finding shares with the members of a conflict.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from ..._base.words import counted, listed
from ..._findings.absence import Absence, Blocked, Failure
from ..._findings.why_not import WhyNot
from ..._graph import Explanation
from ..outline import Item, Note, Proofs, Step
from . import Fact, NodeRecord, Rows, Term, origin

MOST_CAUSES = 12
"""How many lines text prints under one blocked instance."""

_UNMATCHED = re.compile(r"[(,]_[,)]")


def steps(finding: WhyNot, scope: str = "#") -> dict[str, Step]:
    """A step for each false atom, above its blocked instances. Their keys start with `scope`."""
    below: dict[str, list[Item]] = {atom: [] for atom in finding.absences}  # filled afterwards, since they can loop
    false = {atom: _false(each, below[atom], f"{scope}false {atom}") for atom, each in finding.absences.items()}
    loops = {atom: loop for loop in finding.loops for atom in loop}
    for atom, absence in finding.absences.items():
        for index, blocked in enumerate(absence.blocked):
            below[atom].append(_blocked(blocked, false, finding.proofs, f"{scope}blocked {index} {atom}"))
        below[atom] += _notes(absence, loops.get(atom, ()))
    return false


def true_causes(blocked: Blocked) -> list[str]:
    """The true atoms that stop an instance."""
    return [*(atom for failure in blocked.failed for atom in failure.present), *blocked.instead]


def _false(absence: Absence, below: Sequence[Item], key: str) -> Step:
    name = f"nothing matches {absence.atom}" if _UNMATCHED.search(absence.atom) else f"{absence.atom} is false"
    wording = (
        [("bad", "; ".join(absence.text)), ("", "  "), ("faint", f"[{name}]")] if absence.text else [("bad", name)]
    )
    return Step(name, below, "false", absence.text, key=key, shared=True, wording=wording)


def _notes(absence: Absence, loop: Sequence[str]) -> Iterator[Note]:
    leaf = not absence.blocked and not absence.omitted
    if loop:
        others = [atom for atom in loop if atom != absence.atom]
        words = f"in a loop with {listed(others, 4)}" if others else "in a loop: it waits for itself"
        yield Note(words, "faint", "below" if loop[0] == absence.atom and not leaf else "omitted")
    if absence.cut:
        yield Note("… cut here: its rules were not examined", "faint", "beside" if leaf else "below")
    elif leaf:
        yield Note("no rule or fact can derive it", "faint", "beside")
    if absence.omitted:
        yield Note(f"… and {counted(absence.omitted, 'more blocked instance')}", "faint")


def _blocked(blocked: Blocked, false: Mapping[str, Step], proofs: Explanation, key: str) -> Step:
    missing = dict.fromkeys(atom for failure in blocked.failed for atom in failure.missing if atom in false)
    below: list[Item] = [*map(false.__getitem__, missing), Proofs(proofs, list(dict.fromkeys(true_causes(blocked))))]
    if blocked.given:
        below.append(Note(f"given {listed(blocked.given)}", in_text="omitted"))
    place = (blocked.file, blocked.line, blocked.end_line)
    step = Step(_obstacle(blocked, proofs), below, "blocked", (), blocked.label, *place, blocked.bindings, key)
    alike = (blocked.file, blocked.line, blocked.reason, *[_shape(failure.literal) for failure in blocked.failed])
    return step._replace(wording=[("faint", f"[{step.origin()}] "), ("", step.name)], alike=alike, most=MOST_CAUSES)


def _obstacle(blocked: Blocked, proofs: Explanation) -> str:
    """What stopped a rule instance."""
    if blocked.external and not blocked.failed:
        return "the external is not set to true"
    if blocked.reason == "not_chosen":
        return "could be chosen, but was not" + (f"; chosen: {listed(blocked.instead, 4)}" if blocked.instead else "")
    if blocked.reason == "other_disjunct":
        return f"the disjunction already has {listed(blocked.instead, 4) or 'another true atom'}"
    return "; ".join(_reading(failure, proofs) for failure in blocked.failed) or "the body is false"


def _reading(failure: Failure, proofs: Explanation) -> str:
    """A failed comparison's reading leads with its `present` atoms. Those that have sentences are told by them."""
    told = ["; ".join(proofs[atom].text) or atom if atom in proofs else atom for atom in failure.present]
    rest = failure.reading.removeprefix(f"{', '.join(failure.present)}, and ")
    return rest if rest == failure.reading else f"{', '.join(told)}, and {rest}"


def _shape(literal: str) -> str:
    """What failures that differ only in their values share."""
    name, bracket, _ = literal.partition("(")
    return name if bracket else "".join(filter("<>=!".__contains__, literal)) or literal


def record(finding: WhyNot) -> dict[str, object]:
    """The JSON of a why-not finding, less its conflict."""
    own = {"atom": finding.atom, "blocked": []} if finding.holds else _absence_record(finding.absences[finding.atom])
    causes = Rows(_absence_record(each) for atom, each in finding.absences.items() if atom != finding.atom)
    causes += [NodeRecord(node, {"holds": True}) for node in finding.proofs]
    return {
        **own,
        "holds": finding.holds,
        "possible": finding.possible,
        "loops": finding.loops,
        "witness": finding.witness and finding.witness._asdict(),
        "suggestion": finding.suggestion,
        "note": finding.note,
        "causes": causes,
    }


def _absence_record(absence: Absence) -> dict[str, object]:
    return {**absence._asdict(), "holds": False, "blocked": list(map(_blocked_record, absence.blocked))}


def _blocked_record(blocked: Blocked) -> dict[str, object]:
    return {
        "file": blocked.file,
        "line": blocked.line,
        "label": blocked.label,
        "bindings": dict(blocked.bindings),
        "reason": blocked.reason,
        "failed": [failure.literal for failure in blocked.failed],
        "given": blocked.given,
        "instead": blocked.instead,
    }


def facts(absence: Absence, numbers: Iterator[int]) -> Iterator[Fact]:
    """A false atom and its blocked instances, each of which takes the next of the `numbers`."""
    atom = Term(absence.atom)
    yield "absent", atom
    yield from (("sentence", atom, sentence) for sentence in absence.text)
    if absence.cut:
        yield "cut", atom
    if absence.omitted:
        yield "omitted", atom, absence.omitted
    for blocked, number in zip(absence.blocked, numbers):
        yield "blocked", number, atom, Term(blocked.reason)
        yield "label", number, blocked.label
        yield from origin(number, blocked.file, blocked.line, blocked.bindings)
        yield from (("given", number, Term(each)) for each in blocked.given)
        yield from (("instead", number, Term(each)) for each in blocked.instead)
        for failure in blocked.failed:
            yield "failed", number, failure.literal
            yield from (("missing", number, Term(each)) for each in failure.missing)
            yield from (("present", number, Term(each)) for each in failure.present)
