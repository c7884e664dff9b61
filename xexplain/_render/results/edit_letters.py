"""Tells in a letter what would change a decision, and what it rests on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..._findings.edits import Claim, Edit, How, Reasons, WhatIf
from ..edit_words import changed
from ..letter import UNNAMED, Letter, Point, bulleted, sentence


def _claim(claim: Claim, letter: Letter) -> str:
    """A literal's sentences, or nothing."""
    if claim.muted:
        return ""
    if not (claim.text or (claim.true and claim.rule_text)):
        letter.lacks_atom(claim.atom, claim.true)
    return "; ".join(each.rstrip(".") for each in claim.text or (claim.rule_text if claim.true else ()))


def _edit(edit: Edit, letter: Letter) -> str:
    """What an edit asks for, or nothing if that cannot be said without an atom."""
    worded = edit.before.text and edit.after.text if edit.kind == "set" else edit.before.text or edit.after.text
    if edit.muted:
        return ""
    if not worded or (edit.input == "assumption" and not edit.before.text):
        letter.lacks_atom(edit.after.atom)
        return ""
    return changed(edit, atoms=False)


def _all_of(words: Iterable[str], separator: str = ", and ") -> Point:
    """Things that go together, as one entry. One without words is still mentioned, or the entry would be untrue."""
    every = list(words)
    named = [sentence(separator.join(filter(None, every)))] * any(every)
    return Point([*named, *[UNNAMED] * (not all(every))])


def _each(words: Sequence[str]) -> list[Point]:
    return [Point([sentence(each)]) for each in words if each] + [Point([UNNAMED])] * (not all(words))


def _limit(found: How | Reasons) -> str:
    return " in the steps that were searched" * (found.coverage.gap == "steps")


def how(found: How, letter: Letter) -> Iterator[Point]:
    """What all ways share, and then what is left of each."""
    goal = "; ".join(filter(None, [_claim(each, letter) for each in found.goal]))
    aim = f'For the outcome "{goal[0].upper()}{goal[1:]}"' if goal else "For that outcome"
    if not found.ways:
        none = f"no change has been found{_limit(found)}"
        yield Point([f"{aim}, {'no change would be enough' if found.complete else none}."])
        return
    if not found.ways[0]:
        yield Point([f"{aim}, nothing has to change."])
        return
    shared = found.shared
    rests = [_all_of(_edit(each, letter) for each in way if each not in shared) for way in found.ways]
    needed = "needed" if found.complete else "needed in every way that we found"
    if shared:
        points = _each([_edit(each, letter) for each in shared])
        yield Point((), f"{aim}, {'all of these are' if len(points) > 1 else 'this is'} {needed}:", points)
    if len(found.ways) > 1:
        yield Point((), f"{'With that' if shared else aim}, any one of these would do:", list(filter(None, rests)))
    yield Point(["There may be other ways."] * (not found.complete))
    yield Point(["With further changes, other numbers may do too."] * (found.complete and found._has_spare_inputs))


def reasons(found: Reasons, letter: Letter) -> Iterator[Point]:
    """Each set of inputs that is enough, and those that played no part."""
    head = [sentence(_claim(found.subject, letter))] if found.standing == "always" else []
    sets = [_all_of(_claim(each, letter) for each in reason.inputs) for reason in found.sets]
    if found.standing == "unsatisfiable":
        yield Point(["The requirements cannot all be met, so there is no outcome to give reasons for."])
    elif found.standing != "always":
        yield Point(["That outcome is not certain as things stand, so nothing is enough for it."])
    elif found.sets and not found.sets[0]:
        yield Point([*filter(None, head), f"That holds whatever the circumstances are{_limit(found)}."])
    else:
        yield bulleted(list(filter(None, head)), sets, "Any one of these is enough for it:", "This is enough for it:")
    unused = [Point([sentence(words)]) for each in found.unused if (words := _claim(each, letter))]
    unused = unused if found.standing == "always" else []
    yield bulleted((), unused, "None of these played a part:", "This played no part:")
    yield Point(["There may be other reasons."] * (not found.complete))


def what_if(found: WhatIf, letter: Letter) -> Iterator[Point]:
    """The edits, and what the outcome gains and loses by them."""
    yield bulleted((), _each([_edit(each, letter) for each in found.edits]), "Suppose all of these:", "Suppose this:")
    changes = [Point([sentence(words)]) for each in found.gained if (words := _claim(each, letter))]
    changes += [Point([sentence(f"No longer: {words}")]) for each in found.lost if (words := _claim(each, letter))]
    if found.after == "UNSATISFIABLE":
        yield Point(["Then the requirements cannot all be met."])
    elif found.after != "UNKNOWN" and found.before != "UNKNOWN":
        same = not (found.gained or found.lost) and found.before != "UNSATISFIABLE"
        same &= found.costs[0] == found.costs[1]
        head = "Then the outcome stays the same." if same else "Then the outcome changes."
        head = "Then nothing else changes." if same and found.shows_edits else head
        yield bulleted([head], changes, "It changes in all of these:")
