"""Words which shown atoms vary between answer sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.terms import signature
from ..._base.words import counted, listed
from ..._findings.compare import Varies
from ..._graph import View
from ..letter import Letter, Point, bulleted
from ..outline import Item, Note, Outline, Step
from . import Kind
from .best import points_of

_MOST_PREDICATES = 12
_WIDTH = 100


def _outline(varies: Varies) -> Outline:
    predicates: dict[str, list[str]] = {}
    for atom in varies:
        if atom not in varies.muted:
            name, arity = signature(atom)
            predicates.setdefault(f"{name}/{arity}" if arity else "", []).append(atom)
    told = list(predicates.items())[: None if varies.full else _MOST_PREDICATES]
    parts: list[Item] = [
        _predicate(name, atoms, varies, min(2 * _MOST_PREDICATES // len(told), 6)) for name, atoms in told
    ]
    if len(parts) == 1 and isinstance(only := parts[0], Step) and only.below:
        parts = list(only.below)
    if left := sum(map(len, predicates.values())) - sum(len(atoms) for _, atoms in told):
        parts.append(Note(f"... and {left:,} more, of {counted(len(predicates) - len(told), 'predicate')}.", "faint"))
    return Outline(_verdict(varies), [*parts, *_notes(varies)], View(full=varies.full), topic="Varies")


def _verdict(varies: Varies) -> str:
    whatever = ", whatever those cost" * varies.costs
    if not varies.satisfiable:
        return "Nothing varies, since there is no answer set."
    if varies:
        lead = f"{'' if varies.complete else 'At least '}{counted(len(varies), 'shown atom')}"
        return f"{lead} var{'ies' if len(varies) == 1 else 'y'} between the answer sets{whatever}:"
    if not varies.complete:
        return "Which shown atoms vary was not decided."
    if varies.has_values:
        return "No shown atom varies, though hidden atoms or the values of variables may."
    return "No shown atom varies: " + (
        "the answer sets differ only in hidden atoms." if varies.hidden else "there is only one answer set."
    )


def _predicate(name: str, atoms: Sequence[str], varies: Varies, room: int) -> Step:
    """Its atoms on so many lines of text."""
    names = [f"{atom} ({'; '.join(varies.sentences[atom])})" if atom in varies.sentences else atom for atom in atoms]
    step = max(_WIDTH // (max(map(len, names[:50])) + 2), 1)
    starts = range(0, len(names), step)[: None if varies.full else room]
    rows = [listed(names[start : None if start == starts[-1] else start + step], step) for start in starts]
    if len(rows) == 1:
        return Step(rows[0])
    return Step(f"{len(atoms):,} of {name or 'those without arguments'}", [Note(row) for row in rows])


def _notes(varies: Varies) -> Iterator[Note]:
    if varies and varies.fixed and varies.complete:
        yield Note(f"{counted(varies.fixed, 'shown atom')} {'is' if varies.fixed == 1 else 'are'} in every answer set.")
    if varies.hidden and not varies.projection:
        yield Note("--project would list one answer for all of them.")
    if varies and not varies.complete:
        yield Note("The search was cut short, so others may vary too. --budget gives it more time.")
    if merged := varies.projection:
        sets = f"{'' if merged.exact else 'at least '}{merged.answer_sets:,} answer sets"
        ignored = listed([atom for atom in merged.ignored if atom not in varies.muted], 3)
        cause = f" It leaves out shown atoms whose names start with _, such as {ignored}." if ignored else ""
        yield Note(f"--project merges {sets} into {counted(merged.answers, 'answer')}.{cause}")
    if varies.note:
        yield Note(varies.note)


def _letter(found: Varies, letter: Letter) -> Iterator[Point]:
    points = points_of(found, found.sentences, found.muted, letter)
    same = found.complete and not found.has_values
    verdict = "The outcomes differ." if found else "All outcomes say the same." * same
    yield bulleted([verdict] * bool(verdict and found.satisfiable), points, "Each of these holds in only some of them:")


KINDS = {Varies: Kind(_outline, _letter, of_answer=False)}
