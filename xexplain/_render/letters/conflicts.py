"""Requirements that cannot hold together, and the ways out, in; the paragraphs of a letter out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._findings.conflict import Conflict, Requirement
from ..._findings.listing import Conflicts, Repair, Repairs
from .letter import UNNAMED, Letter, Point, listing, sentence

_NO_OUTCOME = "The requirements cannot all be met."


def clash(found: Conflict, letter: Letter, verdict: str, forces: bool = False) -> Iterator[Point]:
    """A verdict, the conflict's members in the order of its steps, and the inputs that they rest on."""
    order = dict.fromkeys([*[index for step in found.steps for index in step.members], *range(len(found))])
    words = [_words(found[index], found, letter) for index in order]
    members = [Point(letter.new(each)) for each in words]
    lead = "These requirements rule out anything else:" if forces else "These requirements stand against it together:"
    if not (found.goal or forces):
        lead = "These cannot all hold together:" if all(words) else "These take part in the conflict:"
    yield listing([verdict], members, lead)
    facts = {fact.atom: fact for member in found for fact in member.facts if not fact.muted}
    for atom in [atom for atom, fact in facts.items() if not fact.text]:
        letter.lacks_atom(atom)
    given = [Point(letter.new(fact.text)) for fact in facts.values()]
    yield listing((), given, "It rests on all of these:", "It rests on this:")


def _words(member: Requirement, found: Conflict, letter: Letter) -> Sequence[str]:
    """A member's own sentences. For a choice without one, those of what it chooses from."""
    if member.text:
        return member.text
    atoms = [atom for atom in member.atoms if atom not in found.muted]
    options = [text for atom in atoms for text in found.sentences.get(atom, ())]
    if member.kind == "input":
        for atom in [] if options else atoms:
            letter.lacks_atom(atom.removeprefix("not "), not atom.startswith("not "))
        return options
    letter.lacks_rule(member.file, member.line)
    return [f"There are limits on this choice: {'; '.join(options[:6])}"] if member.kind == "bound" and options else ()


def conflict(found: Conflict, letter: Letter) -> Iterator[Point]:
    return clash(found, letter, _NO_OUTCOME)


def conflicts(found: Conflicts, letter: Letter) -> Iterator[Point]:
    """Each conflict as one entry. All have to be resolved."""
    points = [_together(each, letter, "These cannot all hold") for each in found.found]
    yield listing([_NO_OUTCOME if points else "There is no conflict."], points, "All of these have to be resolved:")
    yield Point(["There may be further conflicts."] * (not found.complete))


def repair(found: Repair, letter: Letter) -> Iterator[Point]:
    yield _together(found._members, letter, "Give up") or Point(["Nothing has to be given up."])


def repairs(found: Repairs, letter: Letter) -> Iterator[Point]:
    """Each repair as one entry. Any one is enough."""
    points = [point for each in found.found for point in repair(each, letter)]
    verdict = [_NO_OUTCOME] * any(found.found)
    yield listing(verdict, points, "Any one of these would resolve that:")
    yield Point(["There may be other ways."] * (not found.complete))


def _together(found: Conflict, letter: Letter, verb: str) -> Point:
    """All the members in one entry. One without a sentence is still mentioned, or the entry would be untrue."""
    words = [_words(member, found, letter) for member in found]
    said = list(dict.fromkeys([text.rstrip(".") for each in words for text in each]))
    if not said:
        return Point([UNNAMED] * bool(words))
    both = " all of these" * (verb == "Give up" and len(said) > 1) or " this" * (verb == "Give up")
    return Point([sentence(f"{verb}{both}: {'; '.join(said)}"), *[UNNAMED] * (not all(words))])
