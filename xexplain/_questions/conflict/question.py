"""Gives a minimal conflict for a program without an answer set, or for a goal that none meets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.records import NamedTuple
from ..._base.words import listed
from ..._errors import Interrupted
from ..._findings.conflict import Alike, Conflict
from ..._findings.shortage import Shortage
from ..._program.answer_set import Scenario
from ..._read.source import Statement
from ..._semantics.clingo_faults import with_recursive_conditions
from ..._semantics.goals import Goal, GoalLiteral
from ..._semantics.voice import Voice
from ..._variants.rewrites import Costs
from ..._variants.solver import Undecided
from ..._variants.variant import Opaque
from ..context import Context
from .account import Account, brief_conflict, suspected
from .members import Members
from .search import ConflictSearch
from .trials import EFFORT

MOST_UNSHRUNK = 20_000
"""A larger conflict that was cut short is given only by its statements."""

ELSEWHERE = (
    "The program's own rules have an answer set. What excludes it lies elsewhere: "
    "in a bound on the cost, a propagator, or rules that did not go through the explainer."
)
_OVER_BOUND = "the program has answer sets, but none within the bound {}"
_UNRELIABLE = "clingo finds no answer set, although it finds one if the same requirements are written another way"
_UNBREAKABLE = "clingo finds no answer set even if every rule and constraint may be broken"
_LOST = ". Its grounder can lose answer sets where a condition depends on the head of its own rule, as at {}"
_NO_CONFLICT = "No conflict can be given: {}."
_STOPPED = "The search was stopped before it had narrowed the requirements down."
_UNLISTED = "Solving was stopped, so the requirements are not listed one by one."
_NO_FACTS = "The search for the facts and rules that it rests on was stopped."


class ConflictQuestion(NamedTuple):
    """Why there is no answer set. It has no result if there is one."""

    unsatisfiable: bool = True
    """Whether clingo has said that there is none. If not, that is decided first."""

    def ask(self, context: Context) -> Iterator[Conflict]:
        if not self.unsatisfiable and _has_answer(context):
            return
        goal: Goal = ()
        try:
            found = conflict_with(goal, context)
            goal = _initial_bound(context) if found is None else ()
            if goal and (found := conflict_with(goal, context)) is not None:
                found.note = f"This is under the initial bound {goal[0]} of --minimize-variable."
            if found is None:
                with deadline.limit(context.budget):
                    cause = _no_requirement(context)
                found = Conflict((), note=_NO_CONFLICT.format(cause) if cause else ELSEWHERE)
            elif not (found or found.alike or found.note or found.shortage or goal):
                found.note = _NO_CONFLICT.format(_UNBREAKABLE + _lost(context))
        except Opaque as error:
            found = Conflict((), note=_NO_CONFLICT.format(error))
        except Interrupted:
            found = _stopped((), context)
        yield with_hints(found, context, goal)


class ShortageQuestion(NamedTuple):
    """Whether counting shows that there is no answer set. It does not solve, and has no result if it finds nothing."""

    def ask(self, context: Context) -> Iterator[Shortage]:
        if context.has_answer or context.options.semantics != "stable":
            return
        search = ConflictSearch((), context, ExitStack())
        with deadline.limit(context.budget):
            if counted := search.count_all():
                search.adopt(*counted)
        if search.shortage:
            yield search.shortage


def conflict_of(shortage: Shortage) -> Conflict:
    """A conflict that has only the shortage, for want of time to list its members."""
    conflict = Conflict((), False, _UNLISTED)
    conflict.shortage = shortage
    return conflict


def need_answer(context: Context) -> None:
    """For a program whose requirements can all be met. Raise `Opaque` if clingo has no answer set all the same."""
    if (context.state.rules.program.cost_bound or _lost(context)) and (cause := _no_requirement(context)):
        raise Opaque(cause)
    if (goal := _initial_bound(context)) and conflict_with(goal, context, brief=True) is not None:
        raise Opaque(_OVER_BOUND.format(f"{goal[0]} of --minimize-variable"))


def _no_requirement(context: Context) -> str | None:
    """What excludes every answer set although all requirements can be met, if a variant shows it."""
    if not _has_answer(context):
        return _UNRELIABLE + _lost(context)
    if not context.state.rules.program.cost_bound:
        return None
    with context.variant(Costs()) as variant:
        return None if variant.can_hold(variant.within_bound()) else _OVER_BOUND.format("on the cost in --opt-mode")


def _initial_bound(context: Context) -> Goal:
    """The goal that `--minimize-variable` sets by an initial bound, if it has one."""
    bound = context.state.rules.program.theory.minimized
    return (GoalLiteral(f"{bound.variable} <= {bound.initial}"),) if bound and bound.initial is not None else ()


def _lost(context: Context) -> str:
    """A further sentence that cites the rules whose answer sets the grounder can lose, if there are any."""
    places = [f"{each.source.name}:{each.line}" for each in with_recursive_conditions(context.state.rules)]
    return _LOST.format(listed(places, 4)) if places else ""


def _has_answer(context: Context) -> bool:
    """Whether the program has an answer set in a Control of ours, with no requirement rewritten."""
    with context.variant() as variant:
        with suppress(Undecided):
            return variant.can_hold(effort=EFFORT)
        with suppress(Interrupted):
            if any(ShortageQuestion().ask(context)):
                return False
        return variant.can_hold()


def with_hints(conflict: Conflict, context: Context, goal: Goal = ()) -> Conflict:
    """For a conflict that is shown on its own."""
    from ..hints import hints_on

    places, missing = suspected(conflict)
    if places and not deadline.expired():
        conflict.hints = hints_on(context, places, missing, impossible=goal)
    return conflict


def under_assumptions(scenario: Scenario) -> str | None:
    return _assuming(f"{'not ' * (not value)}{atom}" for atom, value in scenario.assumptions)


def _assuming(literals: Iterable[object]) -> str | None:
    assumed = ", ".join(map(str, literals))
    return f"This is under the assumptions {assumed}." if assumed else None


def conflict_with(goal: Goal, context: Context, brief: bool = False) -> Conflict | None:
    """What forbids the goal, or if that is empty every answer set. None if nothing does.

    A `brief` conflict has only its members: no facts, no rules, and one step.
    """
    known: dict[object, Conflict] = context.memory("conflicts", dict)
    key = goal, context.options, brief  # muting and depth are part of a result
    if key in known:
        return known[key]
    with progress.stage("conflict"), ExitStack() as variants:
        search = ConflictSearch(goal, context, variants)
        try:
            with deadline.limit(context.budget):
                if not search.run():
                    return None
        except Interrupted:
            if not search.suspects or len(search.suspects.switches) > MOST_UNSHRUNK:
                return _stopped(search.statements, context, search.shortage)
        assert search.suspects
        members, found = Members(search.suspects.variant, context.options), search.suspects
        try:
            conflict, whole = told(members, found.switches, goal, search.assumed, context, found.minimal, brief)
        except Interrupted:
            return _stopped(search.statements, context, search.shortage)
    conflict.shortage = search.shortage
    if whole:
        known[key] = conflict
    return conflict


def told(
    members: Members,
    switches: Iterable[int],
    goal: Goal,
    assumed: Goal,
    context: Context,
    minimal: bool = True,
    brief: bool = False,
) -> tuple[Conflict, bool]:
    """The record of switches that conflict under a goal and some assumptions, and whether nothing was cut short."""
    switches = list(switches)
    with deadline.grace(GRACE_SECONDS / 2):
        conflict = brief_conflict(members, switches, (*goal, *assumed), minimal, context.options.full)
        whole = brief or Account(conflict, members, switches, (*goal, *assumed), context).complete()
    unmet = "The rules cannot meet them." if assumed and not (switches or goal) else None
    assumed = () if goal and not switches else assumed  # a why-not says which of them its goal needs
    conflict.note = " ".join(filter(None, [_assuming(assumed), unmet, None if whole else _NO_FACTS])) or None
    if context.state.rules.program.theory.solver and not brief:
        from .account import add_domains

        add_domains(conflict, context.state.rules.program)
    return conflict, minimal and whole and not deadline.expired()


def _stopped(statements: Iterable[Statement], context: Context, shortage: Shortage | None = None) -> Conflict:
    conflict, voice = Conflict((), False, _STOPPED), Voice(context.state.no_atoms(), context.options.muting)
    conflict.shortage = shortage
    conflict.alike = tuple(
        Alike(each.kind, *each.place, (), "…" if voice.may_mute(each) else each.one_line) for each in statements
    )
    return conflict
