"""Words a list of conflicts or of repairs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.words import counted
from ..._findings.conflict import Conflict
from ..._findings.listing import Conflicts, Repair, Repairs
from ..._graph import View
from ..letter import UNNAMED, Letter, Point, bulleted, sentence
from ..outline import Fold, Item, Line, Note, Outline, Step
from . import Kind
from .conflict import NO_OUTCOME, drawn_members, member_words
from .conflict_text import ALL, short_lines

ROOM = 44
MOST_EACH = 12
"""The lines of text for the whole list, and for one of its sets."""


def _conflicts(listing: Conflicts) -> Outline:
    number = len(listing.found)
    if listing.complete:
        verdict = f"The program has {counted(number, 'minimal conflict')}" if number else "The program has no conflict"
    else:
        verdict = f"{counted(number, 'minimal conflict')}, and there may be more" if number else "No conflict was found"
    headings = [f"Conflict {n}: {_claim(each)}" for n, each in enumerate(listing.found, 1)]
    parts = _sets(listing.found, headings, "conflict", listing.full)
    return _outline(verdict, parts, listing, "Conflicts")


def _claim(conflict: Conflict) -> str:
    nouns = "inputs" if any(member.kind == "input" for member in conflict) else "requirements"
    claim = {0: "the rules alone have no answer set", 1: "this cannot hold"}.get(len(conflict))
    return claim or f"these {len(conflict):,} {nouns} cannot hold together"


def _repairs(listing: Repairs) -> Outline:
    number = len(listing.found)
    if number == 1 and not listing.found[0]:
        return _outline("The program has an answer set, so it needs no repair", [], listing, "Repairs")
    if listing.complete:
        verdict = f"The program has {counted(number, 'repair')}" if number else "The program has no repair"
    else:
        verdict = f"{counted(number, 'repair')}, and there may be more" if number else "No repair was found"
    headings = [f"Repair {n}: {_remedy(each)}" for n, each in enumerate(listing.found, 1)]
    parts = _sets([each._members for each in listing.found], headings, "repair", listing.full)
    note = [Note("Any one is enough for an answer set.")] * (number > 1)
    return _outline(verdict, [*note, *parts], listing, "Repairs")


def _repair(repair: Repair) -> Outline:
    parts = _sets([repair._members], [f"To get an answer set, {_remedy(repair)}"], "repair", False) if repair else []
    headline = () if repair else None
    return Outline("How to get an answer set" if repair else "Nothing needs repair.", parts, View(), headline, "Repair")


def _remedy(repair: Repair) -> str:
    verb, noun = ("change", "input") if any(member.kind == "input" for member in repair) else ("drop", "requirement")
    return f"{verb} this {noun}" if len(repair) == 1 else f"{verb} these {len(repair):,} {noun}s"


def _outline(verdict: str, parts: Sequence[Item], listing: Conflicts | Repairs, topic: str) -> Outline:
    stopped = [Note(f"The search was stopped: {listing.stopped}.")] if listing.stopped else []
    return Outline(f"{verdict}.", [*stopped, *parts], View(full=listing.full), topic=topic)


def _sets(sets: Sequence[Conflict], headings: Sequence[str], noun: str, full: bool) -> list[Item]:
    """As many as fit, each under its heading."""
    lines: list[Line] = []
    drawn: list[Item] = []
    for number, (members, heading) in enumerate(zip(sets, headings)):
        own = [[("strong", heading + ":" * bool(members))], *short_lines(members, ALL if full else MOST_EACH)]
        own += [[("faint", f"  {members.note}")]] if members.note else []
        if not full and len(lines) + len(own) > ROOM:
            rest = f"... and {counted(len(sets) - number, f'more {noun}')}. --full prints them."
            return [Fold([*lines, [("faint", rest)]], [*drawn, Note(rest)])]
        lines += own
        scope = f"#{noun} {number} "
        drawn.append(
            Step(heading, drawn_members(members, scope), "conflict" if noun == "conflict" else "step", key=scope)
        )
    return [Fold(lines, drawn)] if sets else []


def _conflicts_letter(found: Conflicts, letter: Letter) -> Iterator[Point]:
    """Each conflict as one entry. All have to be resolved."""
    points = [_together(each, letter, "These cannot all hold: {0}") for each in found.found]
    yield bulleted(
        [NO_OUTCOME if points else "There is no conflict."], points, "All of these have to be resolved:", relation="all"
    )
    yield Point(["There may be further conflicts."] * (not found.complete))


def _repair_letter(found: Repair, letter: Letter) -> Iterator[Point]:
    yield _together(found._members, letter, "Give up all of these: {0}", "Give up this: {0}") or Point(
        ["Nothing has to be given up."]
    )


def _repairs_letter(found: Repairs, letter: Letter) -> Iterator[Point]:
    """Each repair as one entry. Any one is enough."""
    points = [point for each in found.found for point in _repair_letter(each, letter)]
    verdict = [NO_OUTCOME] * any(found.found)
    yield bulleted(verdict, points, "Any one of these would resolve that:", relation="any")
    yield Point(["There may be other ways."] * (not found.complete))


def _together(found: Conflict, letter: Letter, form: str, alone: str = "") -> Point:
    """All the members in one entry. One without a sentence is still mentioned, or the entry would be untrue."""
    words = [member_words(member, found, letter) for member in found]
    said = list(dict.fromkeys([letter.translated(text).rstrip(".") for each in words for text in each]))
    if not said:
        return Point([UNNAMED] * bool(words))
    form = alone if alone and len(said) == 1 else form
    return Point([sentence(letter.words(form, "; ".join(said))), *[UNNAMED] * (not all(words))])


KINDS = {
    Conflicts: Kind(_conflicts, _conflicts_letter, of_answer=False, verdict="UNSATISFIABLE"),
    Repairs: Kind(_repairs, _repairs_letter, of_answer=False, verdict="UNSATISFIABLE"),
    Repair: Kind(_repair, _repair_letter, of_answer=False, verdict="UNSATISFIABLE"),
}
