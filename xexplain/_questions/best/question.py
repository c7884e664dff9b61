"""Finds the best and the nearest answer set that meet a goal, and the choices that cannot stay beside it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._errors import Interrupted
from ..._findings.best import Difference, Obstacle, Witness
from ..._findings.conflict import Conflict
from ..._semantics.goals import Goal, GoalLiteral
from ..._semantics.variables import theory_cost
from ..._variants.goals import goal_literals
from ..._variants.values import Extreme
from ..conflict import conflict_with
from ..context import Context
from .changes import add_sentences_of, changed, chosen_among, difference, projection
from .objective import held_to, least_objective
from .search import Cheapest, cheapest, cheapest_beside, excluding, fewest_changes, nearest, nearest_as_cheap, share
from .space import OF_CHOICES, AnswerSpace, PricedAnswer, space_of

_MOST_OBSTACLES = 4
_MANY_CHOICES = 12
"""More changed choices than these are too many to read. A timetable's optimum with one lecture moved has 950."""


def alternatives(goal: Goal, context: Context) -> tuple[Witness, Difference | None] | None:
    """The nearest answer set that meets the goal, and the best. None if there is none.

    There is no best if the cost is not all ours. Raises `Opaque`, or `Interrupted` if not even one was found in time.
    """
    with space_of(context) as space:
        with deadline.limit(context.budget), progress.stage("best"):
            space.check(costs=False)
            literals = goal_literals(space.variant, goal)
            if not space.priced:
                space.levels = []
        with progress.stage("best"), held_to(space, theirs := least_objective(space, literals, context.budget)):
            with deadline.limit(context.budget):
                first = cheapest(space, literals)
            if first is None:
                return None
            found, best = nearest_change(space, literals, first, context, theirs)
        best.goal = tuple(map(str, goal))
        if len(best.choices) > _MANY_CHOICES and space.levels and not space.answer.theory_model:
            found, best = _with_fewest(space, literals, first._replace(found=found), best, context)
        with progress.stage("witness"):
            nearest = witness(space, literals, found, context)
        if not space.priced:
            return nearest, None
        with progress.stage("obstacles"):
            stuck = _cannot_stay(space, literals, found, share(context.budget, 0.05))
    with progress.stage("obstacles"), deadline.limit(share(context.budget)):
        best.obstacles = tuple([Obstacle(tuple(map(str, each)), _forbids(goal + each, context)) for each in stuck])
    with deadline.grace(GRACE_SECONDS):
        add_sentences_of(best, [atom for each in stuck for atom, true in each if true], context.answer, context)
        best.muted |= {atom for each in stuck for atom, _ in each if context.voice.muted(atom)}
    return nearest, best


def nearest_change(
    space: AnswerSpace, goal: Sequence[int], first: Cheapest, context: Context, theirs: Extreme | None = None
) -> tuple[PricedAnswer, Difference]:
    """The nearest answer set that is as cheap as the one that was found, and the changes that reach it.

    `theirs` is the value of a theory solver's own objective that the space is held to.
    """
    with progress.stage("nearest"):
        found, nearest = nearest_as_cheap(space, goal, first.found, share(context.budget))
    with deadline.grace(GRACE_SECONDS):
        best = difference(space.answer, found.answer, space.chosen, context)
    best.proven, best.nearest, best.merged = (
        first.proven and not (theirs and theirs.stopped),
        nearest and not space.nearness.extended,
        _merged(space, found),
    )
    if goal and space.levels and not space.answer.optimal and (not theirs or theirs.value == theory_cost(space.answer)):
        best.margin = _margin(space, goal, found, context)
    return found, best


def _margin(space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, context: Context) -> Difference | None:
    """The changes from the best answer set without the goal. None if the answer is known to be as good as that."""
    unmet = [space.variant.either([[-each] for each in goal])]
    with progress.stage("best"):
        first = cheapest_beside(space, unmet, share(context.budget, 0.5))
        rival = first.found
        if rival.cost < space.cost:
            rival, _ = nearest_as_cheap(space, unmet, rival, share(context.budget))
        elif first.proven:
            return None
    with deadline.grace(GRACE_SECONDS):
        margin = difference(rival.answer, found.answer, space.chosen, context)
    margin.proven, margin.nearest = first.proven, False
    return margin


def _with_fewest(
    space: AnswerSpace, goal: Sequence[int], first: Cheapest, best: Difference, context: Context
) -> tuple[PricedAnswer, Difference]:
    """For a best answer set that changes many choices: the one with the fewest, and the best with that added."""
    with progress.stage("nearest"):
        few, is_nearest, is_cheapest = fewest_changes(space, goal, first.found, share(context.budget, 0.3))
    if len(space.chosen.keys() & (space.true ^ few.true)) >= len(best.choices):
        return first.found, best
    if few.cost <= first.found.cost:  # the searches for the best were cut short, and this one outdoes it
        few, better = nearest_change(space, goal, first._replace(found=few), context)
        better.goal = best.goal
        return few, better
    with deadline.grace(GRACE_SECONDS):
        best.fewest = fewest = difference(space.answer, few.answer, space.chosen, context)
    fewest.goal, fewest.nearest, fewest.proven = best.goal, is_nearest and not space.nearness.extended, is_cheapest
    return few, best


def _merged(space: AnswerSpace, found: PricedAnswer) -> bool:
    """Whether `--project` counts the answer set as the one that is asked about."""
    mode, answer = projection(space.answer.state), space.answer
    if mode == "show":
        shown = set(answer.shown_handles).symmetric_difference(found.answer.shown_handles)
        return all(text.startswith("_") for text in answer.spell(list(shown)))
    domain, projected = space.variant.domain.literals, space.projected or ()
    return mode == "project" and not any(domain.get(atom) in projected for atom in space.true ^ found.true)


def _cannot_stay(space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, seconds: float) -> list[Goal]:
    """Minimal sets of the answer's choices that exclude the goal, each with some that the best answer set changes."""
    moved = set(space.as_here({atom: space.chosen.get(atom, 0) for atom in space.true ^ found.true}))
    asked = set(map(abs, goal))
    left = sorted([each for each in space.choices if abs(each) not in asked], key=lambda each: each not in moved)
    atoms = {literal: atom for atom, literal in space.chosen.items()}
    sets: list[Goal] = []
    with suppress(Interrupted), deadline.limit(seconds):
        while len(sets) < _MOST_OBSTACLES and (some := excluding(space, goal, left)):
            texts = space.answer.spell([atoms[abs(each)] for each in some])
            sets.append(tuple([GoalLiteral(text, each > 0) for text, each in zip(texts, some)]))
            left = [each for each in left if each not in moved or each not in some]
    return sets


def _forbids(goal: Goal, context: Context) -> Conflict:
    found = Conflict((), False) if deadline.expired() else conflict_with(goal, context, brief=True)
    return Conflict(()) if found is None else found


def witness(space: AnswerSpace, goal: Sequence[int], found: PricedAnswer, context: Context) -> Witness:
    """It starts from an answer set that meets the goal. If the search is stopped, it is the nearest so far."""
    levels = [level for priority, level in space.nearness.levels.items() if priority != OF_CHOICES]
    found, proven = nearest(space, goal, found, levels, share(context.budget))
    here, there = space.answer, found.answer
    add, remove = changed(here, there), changed(there, here)
    with deadline.grace(GRACE_SECONDS):
        choices = chosen_among(add, there, context, externals=True)
        choices += chosen_among(remove, here, context, externals=True)
    return Witness(add, remove, choices, found.cost, proven and not space.nearness.extended)
