"""Words the changes from a plan to the nearest answer set: what the plan breaks, and why each change is needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.words import counted, listed
from ..._findings.near import PlanStep, Replanned
from ..._graph import View
from ..letter import Letter, Point, bulleted
from ..outline import Item, Note, Outline, Step
from ..writer import cost_words
from . import Kind
from .best import member_steps, named, points_of, rarest_first
from .conflict import member_words

_MOST_STEPS = 12
_MOST_BROKEN = 7


def _outline(found: Replanned) -> Outline:
    parts: list[Item] = []
    if found.breaks:
        lead = f"The plan now breaks {counted(len(found.breaks), 'requirement')}:"
        parts.append(Step(lead, member_steps(found.breaks), most=_MOST_BROKEN))
    told = found.steps if found.full else found.steps[:_MOST_STEPS]
    parts += [Note("Each change, with what would stay broken without it:")] * bool(told)
    parts += [_step(number, each, found) for number, each in enumerate(told, 1)]
    done = {atom for each in told for atom in (*each.add, *each.remove)}
    add, remove = ([atom for atom in atoms if atom not in done] for atoms in (found.add, found.remove))
    if add or remove:
        parts.append(Step(f"{'Also' if told else 'Changes:'} {_changes(add, remove, found)}."))
    return Outline(_verdict(found), [*parts, *map(Note, _notes(found))], View(full=found.full), topic="Plan")


def _verdict(found: Replanned) -> str:
    if not found.predicates:
        return "The plan has no atoms, so every answer set is as near as this one."
    if not (found.add or found.remove):
        return "The plan still holds: nothing has to change."
    groups = {"removes": found.remove, "adds": found.add}
    counts = [f"{verb} {counted(len(atoms), 'atom')}" for verb, atoms in groups.items() if atoms]
    which = "The nearest answer set" if found.nearest else "The nearest answer set that was found"
    return f"The plan does not hold. {which} {' and '.join(counts)}."


def _changes(add: Sequence[str], remove: Sequence[str], found: Replanned) -> str:
    most = len(add) + len(remove) if found.full else 4
    groups = [(verb, atoms) for verb, atoms in (("remove", remove), ("add", add)) if atoms]
    return "; ".join(f"{verb} {named(atoms, found.sentences, found.muted, most)}" for verb, atoms in groups)


def _step(number: int, step: PlanStep, found: Replanned) -> Step:
    words = f"{number}. {_changes(step.add, step.remove, found)}"
    words += f", because of {listed([str(each + 1) for each in step.after], 4)}" * bool(step.after)
    if not step.conflict:
        return Step(words, [Note("by the rules and inputs alone", "faint", "beside")])
    return Step(words, member_steps(rarest_first(step.conflict.requirements)), most=3)


def _notes(found: Replanned) -> Iterator[str]:
    least = "No answer set that is as near costs less." if found.proven else "One that is as near may cost less."
    if found.has_theory_cost:
        below = f", and below that it has {cost_words(found.cost)}" * bool(found.cost)
        yield f"Its cost is by the theory solver's own objective{below}. {least}"
    elif found.cost:
        yield f"It has {cost_words(found.cost)}. {least}"
    if not (found.nearest and found.proven):
        yield "That it is the best repair was not proven. If the search was cut short, --budget gives it more time."
    if found.note:
        yield found.note


def _letter(found: Replanned, letter: Letter) -> Iterator[Point]:
    if not (found.add or found.remove):
        yield Point(["The plan can stay as it is."])
        return
    broken = [Point(letter.new(member_words(each, found.breaks, letter))) for each in found.breaks]
    yield bulleted(["The plan has to change."], broken, "It goes against all of these:", "It goes against this:")
    changes = points_of(found.remove, found.sentences, found.muted, letter, "No longer: {0}")
    changes += points_of(found.add, found.sentences, found.muted, letter, "New: {0}")
    yield bulleted((), changes, "These are the changes:", "This is the change:")


KINDS = {Replanned: Kind(_outline, _letter)}
