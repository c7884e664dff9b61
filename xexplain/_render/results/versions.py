"""Words whether two versions are the same, and what tells them apart."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.words import counted, listed
from ..._findings.versions import Against, Differing, Shift
from ..edit_words import changed, together
from ..expectation_words import atoms
from ..letter import Letter, Point
from ..outline import Note, Outline, Step
from . import Kind
from .conflict_steps import shortened
from .testing import GAP, MOST_LISTED, ROOM, Part, refusal
from .why_not import height

_VERSIONS = {True: "this version", False: "the other version"}


def _verdict(found: Against) -> str:
    if found.same is None:
        return f"UNDECIDED: no difference was found, but the search was stopped, as {found.note}"
    if found.same:
        return "SAME: both versions have the same answer sets and costs"
    if found.only_here is None and found.only_there is None:
        return "DIFFERENT: the versions give an answer set different costs"
    if found.only_here is not None and found.only_there is not None:
        return "DIFFERENT: each version has an answer set that the other lacks"
    here = found.only_there is None
    return f"DIFFERENT: {_VERSIONS[here]} has an answer set that {_VERSIONS[not here]} lacks"


def _scope(found: Against) -> Iterator[str]:
    """What was compared."""
    full, cases = found.view.full, found.cases
    if differing := [f"{each.name} [{each.file}:{each.line}]" for each in cases if each.same is False]:
        told = listed(differing, len(differing) if full else 3)
        yield f"They differ on {len(differing):,} of {counted(len(cases), 'case')}: {told}."
        yield from ["What follows is about the first."] * (len(differing) > 1)
    elif cases:
        yield f"They are the same on {sum(bool(each.same) for each in cases):,} of {counted(len(cases), 'case')}."
    if found.edits:
        edits = together([changed(each) for each in found.edits], full)
        yield f"They are the same as the facts stand. These edits tell them apart: {edits}."
        yield from ["Fewer edits might do: not all values were tried."] * (not found.edits.minimal)
    elif found.inputs and found.same:
        yield f"That holds for all edits of the {counted(found.inputs, 'input')}."
    if found.observed:
        left_out = f" Only one version shows {atoms(found.left_out, found.muted, full)}." * bool(found.left_out)
        values = ", and not on the values of the theory's variables" * found.without_values
        yield f"Compared on {atoms(found.observed, found.muted, full)}{values}.{left_out}"
    if found.note and found.same is False:
        yield f"The search for further differences was stopped, as {found.note}."


def _statement(each: Differing, full: bool) -> Step:
    rule = "…" if each.muted else shortened(each.rule, full)
    return Step(f"{'+' if each.here else '-'} {rule}", (), "requirement", file=each.file, line=each.line)


def _shift(shift: Shift, found: Against) -> str:
    pairs = ("gains", shift.gained), ("loses", shift.lost)
    what = " and ".join(f"{verb} {atoms(some, found.muted, found.view.full)}" for verb, some in pairs if some)
    by = listed([f"{each.file}:{each.line}" for each in shift.by], 4)
    through = f", through {listed(shift.through, len(shift.through) if found.view.full else 6)}" * bool(shift.through)
    return f"This version {what}" + f", by {by}{through}" * bool(by)


def _differences(found: Against) -> list[str]:
    lines = [_shift(each, found) for each in found.changes if each.predicate and not each.muted]
    if found.costs:
        here, there = (listed([*map(str, each)]) for each in found.costs[1:])
        told = atoms(found.costs.atoms, found.muted, found.view.full)
        lines.append(f"The best cost of {{{told}}} is {here} in this version, and {there} in the other")
    return lines


def _outline(found: Against) -> Outline:
    view, parts = found.view, list[Part](map(Note, _scope(found)))
    if steps := [_statement(each, view.full) for each in found.statements]:
        parts += [GAP, Step("The statements that differ (+ is this version's):", steps, most=MOST_LISTED + 2)]
    if lines := list(map(Note, _differences(found))):
        parts += [GAP, Step("What changes:", lines, most=MOST_LISTED + 2)]
    used = height(parts) - sum(max(len(each) - MOST_LISTED - 2, 0) for each in (steps, lines))
    sides = [(True, found.only_here, found.refused_there), (False, found.only_there, found.refused_here)]
    sides = [each for each in sides if each[1] is not None]
    for number, (here, only, why) in enumerate(sides):
        room = (ROOM - used) // (len(sides) - number) - 2
        own: list[Part] = [
            GAP,
            Note(f"Only {_VERSIONS[here]} has {{{atoms(only or (), found.muted, view.full)}}}", "strong"),
        ]
        own += refusal(why, found.muted, view, room, f"#{here} ", f" of {_VERSIONS[not here]}") if why else []
        if number and used + height(own) > ROOM and not view.full:
            own[2:] = [Note("--full says why.", "faint")]
        parts += own
        used += height(own)
    return Outline(_verdict(found), parts, view, topic="Versions")


def _letter(found: Against, letter: Letter) -> Iterator[Point]:
    yield Point(letter.new([_verdict(found).partition(": ")[2], *_scope(found), *_differences(found)]))


KINDS = {Against: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN")}
