"""Words which options are forced, open or excluded: the inputs that decide each first, and then the requirements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from ..._base.words import counted
from ..._findings.available import Availability, OptionStatus
from ..._findings.conflict import Requirement
from ..._graph import View
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Note, Outline, Step
from . import Kind
from .best import member_steps, named, points_of, rarest_first
from .conflict import member_words
from .conflict_steps import stated

_MOST_NAMED = 6
_MOST_OPEN = 24
_MOST_TOLD = 4
"""The requirements on an atom's line."""
_ROOM = 46
"""About so many lines are shared among the sets of inputs that decide something."""


def _outline(found: Availability) -> Outline:
    parts: list[Item] = [Note(found.note)] if found.note else []
    if not all(each.minimal for each in ([found.clash] if found.clash else found)):
        parts.append(Note("The search for some reasons was cut short. --budget gives it more time."))
    if found.clash:
        parts.append(
            Step(_because("Every answer set is ruled out", found.clash), member_steps(_members(found.clash)), most=12)
        )
    groups = _grouped(found)
    for status, lead in (("open", "Open"), (None, "Undecided")):
        if atoms := [each.atom for each in found if each.status == status and each.atom not in found.muted]:
            parts.append(Step(f"{lead}: {_named(atoms, found, _MOST_OPEN)}."))
    most = max([n for n in range(4, _ROOM) if sum(1 + min(len(x), n) for x in groups.values()) <= _ROOM], default=3)
    for (status, _), alike in groups.items():
        first = next(iter(alike.values()))[0]
        rows = [_row(options, found) for options in alike.values()]
        parts.append(Step(_because(status.capitalize(), first), rows, most=most))
    return Outline(_verdict(found), parts, View(full=found.full), topic="Available", subject=found.pattern)


def _verdict(found: Availability) -> str:
    if not found:
        return f"No atom that matches {found.pattern} can hold." if found.complete else "No status was decided."
    counts = Counter(each.status or "undecided" for each in found if each.atom not in found.muted)
    counts["muted"] = len(found.muted)
    told = [f"{counts[each]:,} {each}" for each in ("forced", "open", "excluded", "undecided", "muted") if counts[each]]
    return f"{found.pattern} matches {counted(len(found), 'atom')}: {', '.join(told)}."


def _grouped(found: Availability) -> dict[tuple[str, tuple[str, ...]], dict[object, list[OptionStatus]]]:
    """The decided atoms by their status and inputs, and then by their requirements. The forced ones come first."""
    groups: dict[tuple[str, tuple[str, ...]], dict[object, list[OptionStatus]]] = {}
    for status in () if found.clash else ("forced", "excluded"):
        for each in sorted([x for x in found if x.status == status], key=lambda option: len(option.because)):
            if each.atom not in found.muted:
                key = each.conflict.minimal, *[(*member[:3], member.rule) for member in each.conflict]
                groups.setdefault((status, each.because), {}).setdefault(key, []).append(each)
    return groups


def _named(atoms: Sequence[str], found: Availability, most: int = _MOST_NAMED) -> str:
    return named(atoms, found.sentences, found.muted, len(atoms) if found.full else most)


def _because(lead: str, option: OptionStatus) -> str:
    conflict = option.conflict
    if not option.because:
        return f"{lead} whatever the inputs are:"
    if not (conflict.goal or conflict.minimal):  # it is not known which of them are muted
        return f"{lead} by the inputs as they stand:"
    return f"{lead} by {named(option.because, conflict.sentences, conflict.muted, _MOST_NAMED)}:"


def _members(option: OptionStatus) -> list[Requirement]:
    """Less those that only repeat the sentence of an input."""
    said = [option.conflict.sentences.get(each) for each in option.because]
    return [each for each in option.conflict if each.text not in said]


def _row(options: Sequence[OptionStatus], found: Availability) -> Step:
    """Atoms that the same requirements decide. Unless the view is full, text has those on the atoms' line."""
    atoms, conflict = _named([each.atom for each in options], found), options[0].conflict
    members = rarest_first(_members(options[0]))
    if conflict.minimal and not conflict:
        return Step(atoms, [Note("by the rules alone", "faint", "beside")])
    if found.full or not members:
        return Step(atoms, member_steps(members))
    words = [
        "; ".join(x.text) or ("the bounds of a choice" if x.kind == "bound" else stated(x, False)) for x in members
    ]
    files = groupby(sorted({(each.file, each.line) for each in members[:_MOST_TOLD]}), itemgetter(0))
    places = ", ".join(f"{file}:{','.join(str(line) for _, line in lines)}" for file, lines in files)
    more = f"; and {len(words) - _MOST_TOLD:,} more" * (len(words) > _MOST_TOLD)
    line = [("", f"{atoms}: {'; '.join(dict.fromkeys(words[:_MOST_TOLD]))}{more}"), ("faint", f"  [{places}]")]
    return Step(atoms, [Fold((), member_steps(members))], wording=line)


def _letter(found: Availability, letter: Letter) -> Iterator[Point]:
    if found.clash:
        yield bulleted(["Nothing is available."], _grounds(found.clash, letter), "These cannot all hold together:")
    for (status, _), alike in _grouped(found).items():
        for options in alike.values():
            atoms = points_of([each.atom for each in options], found.sentences, found.muted, letter)
            if atoms:
                yield bulleted((), atoms, *_LEADS[status])
                yield bulleted(
                    (), _grounds(options[0], letter), "That is because of these:", "That is because of this:"
                )
    still = points_of([each.atom for each in found if each.status == "open"], found.sentences, found.muted, letter)
    yield bulleted((), still, "Each of these is still possible:", "This is still possible:")


_LEADS = {
    "forced": ("All of these are settled:", "This is settled:"),
    "excluded": ("None of these is possible:", "This is not possible:"),
}


def _grounds(option: OptionStatus, letter: Letter) -> list[Point]:
    conflict = option.conflict
    inputs = [each for each in option.because if each.removeprefix("not ") not in conflict.muted]
    texts: list[Sequence[str]] = [conflict.sentences.get(each, ()) for each in inputs]
    texts += [member_words(each, conflict, letter) for each in _members(option)]
    return [Point(letter.again(each)) for each in texts]


KINDS = {Availability: Kind(_outline, _letter, of_answer=False)}
