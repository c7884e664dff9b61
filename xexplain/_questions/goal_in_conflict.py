"""Answers `--why-not` where there is no answer set: it says what the conflict has to do with the goal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._base import deadline, progress
from .._base.records import NamedTuple
from .._errors import Interrupted
from .._findings.conflict import Conflict
from .._findings.goal_in_conflict import GoalInConflict
from .._read.plain import pattern_of
from .._semantics.goals import Goal, goal_of, goal_text
from .._semantics.terms import fits
from .._variants.goals import goal_literals, goal_rewrites
from .._variants.subsets import minimal
from .._variants.switches import REQUIREMENTS
from .._variants.variant import Opaque, Variant
from .absence import Descent
from .conflict import Members, clashing, conflict_with, described, forbidding, members_of
from .context import Context, undecided


class GoalInConflictQuestion(NamedTuple):
    """Which part of the conflict demands a goal, which forbids it, and what must be given up to meet it."""

    goal: str

    def ask(self, context: Context) -> Iterator[GoalInConflict]:
        goal = goal_of(self.goal, context.state)
        found = GoalInConflict(goal_text(goal), Conflict(()))
        found.full = context.options.full
        try:
            found.conflict = conflict_with((), context) or found.conflict
            rewrites = *REQUIREMENTS, *goal_rewrites(goal, context.state)
            with progress.stage("why not"), context.variant(*rewrites) as variant, deadline.limit(context.budget):
                _relate(found, goal, variant, context)
        except (Opaque, Interrupted) as error:
            found.note = undecided(error)
        yield found


def _relate(found: GoalInConflict, goal: Goal, variant: Variant, context: Context) -> None:
    members = _switches_of(found.conflict, Members(variant, context.options))
    if not members or not variant.can_hold():
        found.note = "The conflict is none among constraints and bounds, so it was not compared with the goal."
        return
    met = goal_literals(variant, goal)
    if not variant.can_hold(met):
        model = variant.some_answer()
        assert model
        descent = Descent(context.prover(model), lambda: variant.domain)
        found.why_not = descent.of_goal(goal, context.options, context.budget)
        found.why_not.possible, found.derivable = False, False
        spoken = [atom for each in found.conflict for atom in (*each.atoms, *[x.atom for x in each.why_not])]
        spoken += [lack.atom for chain in found.conflict.lacks for lack in chain]
        found.mentioned = any(atom == x.atom or fits(pattern_of(x.atom), atom) for x in goal for atom in spoken)
        return

    def part(given: Sequence[int]) -> tuple[int, ...] | None:
        some = members_of(clashing(variant, given, list(members)))
        return tuple(sorted(map(members.__getitem__, some))) if len(some) < len(members) else None

    demands, forbids = part([variant.either([[-each] for each in met])]), part(met)
    found.derivable, found.demands, found.forbids = True, demands, forbids
    others = [each for each in variant.switches if each not in members]
    if further := forbidding(variant, met, members):
        found.further_needs_goal = variant.can_hold(further.items)
        found.further = described(variant, further.items, goal, context.options, further.minimal)
        return
    few = minimal(list(members), lambda off: not variant.can_hold([*met, *others, *members.keys() - {*off}]))
    found.give_up = tuple(sorted(map(members.__getitem__, few)))


def _switches_of(conflict: Conflict, members: Members) -> dict[int, int]:
    """The switch of each member in another variant, with the member's index. Empty unless all have one."""
    indexes: dict[object, list[int]] = {}
    for index, each in enumerate(conflict):
        indexes.setdefault((*each[:4], *each.bindings.items(), each.rule), []).append(index)
    places, values = {each[1:4] for each in conflict}, {value for each in conflict for value in each.bindings.values()}
    found = {}
    for switch in members.in_order(members.variant.switches):
        deadline.check()
        if (ground := members.ground(switch)) is None or (
            ground.placed.statement.place in places
            and values.issuperset([value for name, value in ground.bindings.items() if name[0] != "#"])
        ):
            each = members.describe(switch)
            if waiting := indexes.get((*each[:4], *each.bindings.items(), each.rule)):
                found[switch] = waiting.pop(0)
    return found if len(found) == len(conflict) else {}
