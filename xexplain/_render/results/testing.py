"""Words how a program did in its tests: what fails and why, and what no case covers."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ..._base.words import counted
from ..._findings.testing import CaseOutcome, Covered, Diagnosis, SuiteResult, Unmet
from ..._graph import Explanation, View
from ..expectation_words import PROBLEMS, atoms, sentence
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Note, Outline, Proofs, Section, Step
from . import Kind, conflict, roots, values
from .conflict_steps import shortened
from .hints import hint_items
from .rules import check_step
from .why_not import height

Part = Item | Section
ROOM = 48
MOST_LISTED = 6
MOST_CHECKS = 3
"""The lines of the whole text, and how many cases or statements and near misses a list has."""

GAP = Fold([[]])


def _having(literals: Sequence[str], muted: Collection[str], full: bool) -> str:
    """`has a, b and lacks c`."""
    false = [each[4:] for each in literals if each.startswith("not ")]
    true = [each for each in literals if not each.startswith("not ")]
    return " and ".join(
        f"{verb} {atoms(some, muted, full)}"
        for verb, some in (("has", true), ("lacks" + " all of" * (len(false) > 1), false))
        if some
    )


def refusal(found: Diagnosis, muted: Collection[str], view: View, room: int, scope: str, of: str = "") -> list[Part]:
    """Why a program has no answer set with some literals. `of` names the program, as in " of old.lp"."""
    goal, hints = atoms(found.literals, muted, view.full), hint_items(found.hints, view.full)
    if found.unobserved:
        return [Note(f"{goal} is not observed: it is not shown, or matches no pattern of --on or %!on.")]
    lead = f"No answer set{of} {_having(found.literals, muted, view.full)}" if goal else f"There is no answer set{of}"
    if found.conflict is not None:
        parts = conflict.section(found.conflict, f"{lead}, because ", room=room - len(hints), scope=scope)
        return [*(parts or [Note(f"{lead}.")]), *conflict.notes(found.conflict), *hints]
    parts = [Note(f"{lead}: the rules do not allow it." if found.why_not else f"{lead}.")]
    public = all(each.removeprefix("not ") not in muted for each in found.literals)  # a why-not names its goal
    for finding in found.why_not if public else ():
        parts += roots.listing(finding)
        deep = any(len(path.links) > 1 or path.links[0].holds for path in finding.paths)
        trees = roots.trees(finding, room - len(parts) - len(hints) - 2) if deep else []
        fits = bool(trees) and (view.full or height([*parts, *trees, *hints]) + 3 <= room)
        parts += [GAP, Section(Step("In an answer set that comes near:", trees))] * fits
    return [*parts, *hints]


def _acceptance(found: Diagnosis, muted: Collection[str], view: View, room: int, scope: str) -> list[Part]:
    """How an answer set comes by some literals, and which constraints nearly reject it."""
    parts: list[Part] = []
    for finding in [each for each in found.why_not if each.atom not in muted]:
        if finding.variables:
            return [GAP, *values.compared(finding)]
        parts += [GAP, Note(f"Why not {finding.atom}?"), *roots.listing(finding), GAP]
    told = found.rules if view.full else found.rules[:MOST_CHECKS]
    checks = [check_step(each, None if view.full else 2, view, f"{scope}check {at}") for at, each in enumerate(told)]
    near: list[Part] = [Section(Step("What comes nearest to rejecting it:", checks))]
    near = near if checks else [GAP, Note("No constraint mentions that, or anything that follows from it.")]
    near += hint_items(found.hints, view.full)
    if found.proof and (shown := [each for each in found.proof.roots if not found.proof[each].muted]):
        graph = found.proof
        if height([*parts, Proofs(graph, shown), *near]) + 2 * len(shown) > room and not view.full:
            graph = Explanation(graph.roots, graph.nodes, (), graph._view._replace(depth=2))
        parts.append(Section(Step("How it is derived:", [Proofs(graph, [each]) for each in shown])))
    return [*parts, *near]


def _failure(case: CaseOutcome, unmet: Unmet, room: int) -> list[Part]:
    view, found, scope = case.view, unmet.diagnosis, f"#{case.file}:{case.line}:{unmet.line}:{unmet.problem} "
    wording = [
        ("bad", f"{case.name}: "),
        ("strong", sentence(unmet, view.full)),
        ("faint", f"  [{case.file}:{unmet.line}]"),
    ]
    notes = []
    if unmet.counterexample is not None:
        notes.append(f"The answer set: {{{atoms(unmet.counterexample, unmet.muted, view.full)}}}")
        if found and found.literals:
            fault = _having(found.literals, unmet.muted, view.full)
            notes.append(f"It {fault}." + " No expected answer does." * (unmet.kind == "answer"))
    top = Step(f"{case.name}: {sentence(unmet, view.full)}", list(map(Note, notes)), wording=wording, key=scope)
    parts: list[Part] = [GAP, top]
    if found:
        parts += (_acceptance if notes else refusal)(found, unmet.muted, view, room - 3 - len(notes), scope)
    return parts


def _failures(cases: Sequence[CaseOutcome], room: int, full: bool) -> list[Part]:
    """The first failure, and as many further ones as fit. Of the wrong answers, one of each kind is told."""
    parts: list[Part] = []
    told, causes, said = 0, set[object](), set[object]()
    for case, unmet in [(each, unmet) for each in cases for unmet in each.failures]:
        found = unmet.diagnosis
        about = case.line, frozenset([each.removeprefix("not ") for each in found.literals] if found else ())
        cause = {unmet.problem, about} if unmet.kind == "answer" else {(case.file, case.line, unmet.line)}
        if not (full or causes.isdisjoint(cause)):
            continue
        if found:
            unmet = unmet._replace(diagnosis=found._replace(hints=tuple([h for h in found.hints if h[:3] not in said])))
        own = _failure(case, unmet, max(room - height(parts), ROOM // 2))
        if full or not parts or height([*parts, *own]) < room:
            parts, told = [*parts, *own], told + 1
            causes.update(cause)
            said.update(hint[:3] for hint in (found.hints if found else ()))
    left = sum(len(case.failures) for case in cases) - told
    more = Note(f"... and {counted(left, 'more failure')}. --full prints them.", "faint")
    return [*parts, GAP, more] if left else parts


def _summary(case: CaseOutcome) -> str:
    if any(each.problem == "unsatisfiable" for each in case.failures):
        return PROBLEMS["unsatisfiable"]
    lacking = [each for each in case.failures if (each.kind, each.problem) == ("answer", "missing")]
    others = [sentence(each, False).removeprefix("%!answer: ") for each in case.failures if each not in lacking]
    return "; ".join([f"it lacks {counted(len(lacking), 'expected answer')}"] * bool(lacking) + others[:2])


def _uncovered(coverage: Sequence[Covered], most: int, full: bool) -> list[Part]:
    parts: list[Part] = []
    for mark, lead in ((False, "No case covers"), (None, "The budget ended before it was known whether a case covers")):
        if some := [each for each in coverage if each.covered is mark]:
            steps = [_statement(each, full) for each in some]
            parts += [GAP, Step(f"{lead} {len(some):,} of {counted(len(coverage), 'statement')}:", steps, most=most)]
    return parts


def _statement(each: Covered, full: bool) -> Step:
    why = "it never fires" if each.kind == "rule" else "no case fails without it"
    below = [Note(why, "side", "beside")] * (each.covered is False)
    return Step("…" if each.muted else shortened(each.rule, full), below, "requirement", file=each.file, line=each.line)


def _verdict(suite: SuiteResult) -> str:
    failed, cases = sum(not case for case in suite), counted(len(suite), "case")
    return f"FAILED: {failed:,} of {cases}" if failed else f"PASSED: {cases}"


def _outline(suite: SuiteResult) -> Outline:
    failed, full = [case for case in suite if not case], suite.view.full
    parts: list[Part] = [
        Note(f"  {case.name}: {_summary(case)}  [{case.file}:{case.line}]")
        for case in (failed if full else failed[:MOST_LISTED])
        if len(failed) > 1
    ]
    parts += [Note(f"  ... and {len(failed) - len(parts):,} more", "faint")] * (1 < len(parts) < len(failed))
    uncovered = _uncovered(suite.coverage, 4 if failed else ROOM // 2 - 2, full)
    if not (failed or uncovered) and suite.coverage:
        parts.append(Note("Every rule and constraint is covered."))
    parts += _failures(failed, ROOM - len(parts) - min(height(uncovered), 6) - 2, full)
    return Outline(_verdict(suite), [*parts, *uncovered], suite.view, topic="Tests")


def _case_outline(case: CaseOutcome) -> Outline:
    parts = _failures([case], ROOM - 2, case.view.full)
    return Outline(f"{'PASSED' if case else 'FAILED'}: {case.name}", parts, case.view, topic="Test")


def _case_letter(case: CaseOutcome, letter: Letter) -> Iterator[Point]:
    points = [Point([f"{sentence(each, letter.full)}."]) for each in case.failures]
    yield bulleted([f'The case "{case.name}" {"passes" if case else "fails"}.'], points, "These do not hold:")


def _letter(suite: SuiteResult, letter: Letter) -> Iterator[Point]:
    yield Point([f"{_verdict(suite).capitalize()}."])
    yield from (point for case in suite if not case for point in _case_letter(case, letter))


KINDS = {
    SuiteResult: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN"),
    CaseOutcome: Kind(_case_outline, _case_letter, of_answer=False, verdict="UNKNOWN"),
}
