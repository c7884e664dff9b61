"""Words what the conflict of a program without an answer set has to do with a goal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..._findings.goal_in_conflict import GoalInConflict
from ..._graph import View
from ..letter import Letter, Point
from ..outline import Item, Note, Outline, Step
from . import Kind, roots
from .best import member_steps

_MOST_MEMBERS = 5


def _outline(found: GoalInConflict) -> Outline:
    def listing(lead: str, indexes: Iterable[int]) -> Step:
        return Step(lead, member_steps([found.conflict[each] for each in indexes]), most=_MOST_MEMBERS)

    parts: list[Item] = [Note(_verdict(found))]
    parts += roots.listing(found.why_not) if found.why_not else ()
    parts += [listing("This part of the conflict demands it:", found.demands)] if found.demands else []
    parts += [listing("This part of the conflict forbids it:", found.forbids)] if found.forbids else []
    if found.give_up:
        parts.append(listing("Some answer set has it once you give up:", found.give_up))
    elif found.further:
        rest = "these forbid it" if found.further_needs_goal else "these cannot hold together, with it or without"
        parts.append(Step(f"Even without that conflict, {rest}:", member_steps(found.further), most=_MOST_MEMBERS))
    parts += [Note(found.note)] if found.note else []
    title = f"Why not {found.goal}"
    return Outline(title, parts, View(full=found.full), [("strong", f"{title}?")], "Why not", found.goal)


def _verdict(found: GoalInConflict) -> str:
    lead = "There is no answer set"
    if found.derivable is None:
        return f"{lead} at all."
    if found.mentioned:
        return f"{lead}. The conflict speaks of this goal, and with these facts the rules do not allow it."
    if not found.derivable:
        return f"{lead}, and to give up requirements would not help: with these facts, the rules do not allow it."
    if found.demands == ():
        return f"{lead}. That is all that stops this goal, since the rules alone give it."
    if found.demands and found.forbids:
        return f"{lead}, and the conflict turns on this goal."
    if found.demands or found.forbids:
        return f"{lead}, and the conflict bears on this goal."
    return f"{lead}, for another reason: the conflict needs all its requirements, with this goal or without."


def _letter(found: GoalInConflict, letter: Letter) -> Iterator[Point]:
    if found.give_up:
        yield Point(["What was asked for would be possible if some of these requirements were given up."])
    elif found.derivable is False or found.further:
        yield Point(["What was asked for would not be possible even if these requirements were given up."])


KINDS = {GoalInConflict: Kind(_outline, _letter, of_answer=False, verdict="UNSATISFIABLE")}
