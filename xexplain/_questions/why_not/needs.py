"""A goal that no answer set meets in; out, the externals and assumptions of the solve call that keep it away."""

from __future__ import annotations

from ..._base import deadline
from ..._base.terms import natural
from ..._findings.why_not import Need
from ..._program.answer_set import Scenario
from ..._semantics.goals import Goal
from ..._variants.goals import goal_literals
from ..._variants.solver import Core
from ..._variants.subsets import minimal
from ..._variants.variant import Variant
from ..context import Context


def needs_of(goal: Goal, context: Context) -> tuple[Need, ...]:
    """A minimal set of settings to reverse so that some answer set meets the goal. Empty if none is enough."""
    externals, assumptions, _ = context.answer.scenario
    settings = [("external", atom, value) for atom, value in externals.items() if value is not None]
    settings += [("assumption", atom, value) for atom, value in assumptions]
    if not settings:
        return ()
    with context.variant() as variant, deadline.limit(context.budget):
        variant.adopt(Scenario(dict.fromkeys(externals)))
        needs: dict[int, Need] = {}
        for kind, atom, value in settings:
            if literal := variant.external(atom) if kind == "external" else variant.literal(atom):
                needs.setdefault(literal if value else -literal, Need(kind, str(atom), not value))
        given_up = _correction(variant, goal_literals(variant, goal), list(needs))
    found = sorted([needs[each] for each in given_up], key=lambda need: natural(need.atom))
    return tuple([need._replace(**context.voice.atom(need.atom)._asdict()) for need in found])


def _correction(variant: Variant, goal: list[int], settings: list[int]) -> list[int]:
    """Give up the settings of each core until the goal can be met, then take back each one that can stay."""
    kept, dropped = dict.fromkeys(settings), []
    while isinstance(found := variant.solve([*goal, *kept]), Core):
        guilty = [each for each in dict.fromkeys(found.literals) if each in kept]
        if not guilty:
            return []
        dropped += guilty
        for each in guilty:
            del kept[each]
    needed = minimal(dropped[::-1], lambda some: not variant.can_hold([*goal, *[x for x in settings if x not in some]]))
    return needed[::-1]
