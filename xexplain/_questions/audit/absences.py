"""Checks what a saved why-not says of one model."""

from __future__ import annotations

from collections.abc import Iterator

from ..._program.answer_set import AnswerSet
from ..._semantics.voice import Voice
from .audit import Audit, Graph, claimed_by
from .literals import variables_in
from .places import name_of
from .truth import as_atom, holds, literals_of, meets, opposite
from .verdict import Record, confirm, differs, require


def proofs_of(finding: Record, where: str) -> Graph:
    """The proofs of the true atoms that the finding leads to."""
    nodes = [cause for cause in finding.get("causes", ()) if "blocked" not in cause]
    return where, [node["atom"] for node in nodes], nodes


def _absences(finding: Record) -> list[Record]:
    return [finding, *[cause for cause in finding.get("causes", ()) if "blocked" in cause]]


def claimed_in(finding: Record) -> Iterator[str]:
    """The literals that the finding takes to hold in its model."""
    yield from claimed_by(proofs_of(finding, "")[2])
    for absence in _absences(finding):
        goal = literals_of(absence["atom"])
        if absence.get("holds"):
            yield from filter(as_atom, goal)
        elif len(goal) == 1:
            yield from map(opposite, filter(as_atom, goal))
        for blocked in absence["blocked"]:
            yield from (*blocked.get("given", ()), *blocked.get("instead", ()))


def check_absences(finding: Record, answer: AnswerSet, audit: Audit, where: str, partial: bool = False) -> None:
    """Its atoms are false or true as it says, and each blocked instance has what it is given and lacks what fails."""
    require(finding, "holds causes loops witness suggestion note conflict conflict_minimal", where)
    voice, named = Voice(answer), {each["atom"] for each in _absences(finding)}
    for absence in _absences(finding):
        atom, test = absence["atom"], meets if absence is finding else holds
        truths = [test(each, answer) for each in literals_of(atom)]
        is_atom = len(truths) == 1 and not atom.startswith("not ")
        require(absence, "holds text omitted cut" if is_atom and not absence.get("holds") else "holds", where)
        if None in truths:
            audit.unchecked.add("false atoms that hold arithmetic")
        else:
            confirm(
                all(truths) == absence["holds"], where, f"{atom} is {'true' if all(truths) else 'false'} in the model"
            )
        if is_atom and not (absence["holds"] or partial):
            real = set(voice.text(atom, False))
            confirm(set(absence["text"]) <= real, where, differs(f"sentences for {atom}", absence["text"], real))
        for blocked in absence["blocked"]:
            check_blocked(blocked, answer, audit, f"{where}: a blocked rule of {atom}", partial)
    for atom in (atom for loop in finding["loops"] for atom in loop):
        confirm(atom in named, where, f"{atom} is in a loop, but is none of its false atoms")
    _check_roots(finding, answer, where)
    if finding.get("needs"):
        audit.unchecked.add("which externals and assumptions a goal needs")
    if not finding["holds"]:
        audit.unchecked.add("that a why-not lists every blocked rule, with the right bindings, and the best roots")


def _check_roots(finding: Record, answer: AnswerSet, where: str) -> None:
    """The paths to the roots go through atoms that are true or false as they say. Release 1 has no roots."""
    if finding.keys().isdisjoint(("roots", "paths", "unmet")):
        return
    require(finding, "roots paths unmet", where)
    truths = {each: meets(each, answer) for each in literals_of(finding["atom"])}
    unmet = [each for each, true in truths.items() if not true]
    confirm(
        finding["unmet"] == unmet or None in truths.values(), where, differs("unmet literals", finding["unmet"], unmet)
    )
    ends = [path["root"] for path in finding["paths"]]
    confirm(finding["roots"] == ends, where, "its roots are not those that its paths lead to")
    for link in (link for path in finding["paths"] for link in path.get("links", ())):
        true = (meets if link.get("holds") else holds)(link["atom"], answer)
        confirm(true in (None, link.get("holds", False)), where, f"{link['atom']} is {str(true).lower()} in the model")


def check_blocked(blocked: Record, answer: AnswerSet, audit: Audit, where: str, partial: bool) -> None:
    """An instance is given true atoms, and its failed literals are false."""
    require(blocked, "label given instead", where)
    places = audit.places.on(blocked["file"], blocked["line"])
    statements = [each.statement for each in places]
    labels = {each.name if each and each.name else f"{blocked['file']}:{blocked['line']}" for each in statements}
    confirm(blocked["label"] in labels, where, f"no rule there has the label {blocked['label']}", blocked)
    confirm(bool(blocked["failed"]) == (blocked["reason"] == "body"), where, "its reason is not its own", blocked)
    codes = " ".join([each.as_statement().code for each in places])
    known = {*variables_in(codes), *[name for each in places for name in each.block.part.parameters]}
    for name in blocked["bindings"]:
        confirm(name in known, where, f"the rule has no variable {name}", blocked)
    for atom, _ in filter(None, map(as_atom, (*blocked["failed"], *blocked["given"]))):
        confirm(name_of(atom) in codes, where, f"the rule does not speak of {atom}", blocked)
    failures = blocked.get("failures", ())
    literals = [each["literal"] for each in failures]
    confirm(
        "failures" not in blocked or literals == blocked["failed"], where, "its failures are not what failed", blocked
    )
    for atom in () if partial else [atom for each in failures for atom in each.get("missing", ())]:
        confirm(not holds(atom, answer) or answer.staged, where, f"{atom} is true in the model", blocked)
    present = [] if partial else [atom for each in failures for atom in each.get("present", ())]
    for atom in (*blocked["given"], *blocked["instead"], *present):
        confirm(atom in answer.atoms, where, f"{atom} is false in the model", blocked)
    for literal in () if partial or answer.staged else blocked["failed"]:
        true = holds(literal, answer)
        confirm(not true, where, f"{literal} does not fail in the model", blocked)
        if true is None:
            audit.unchecked.add("failed aggregates, intervals and theory atoms")
