"""A program without an answer set, or a goal that none meets, in; a minimal conflict out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.records import NamedTuple
from ..._base.terms import natural
from ..._errors import Interrupted
from ..._findings.conflict import Conflict, Requirement
from ..._program.answer_set import AnswerSet, Scenario
from ..._semantics.goals import Goal
from ..._variants.goals import derivable, goal_literals
from ..._variants.rewrites import Bounded, Facts, TooLarge
from ..._variants.subsets import Unsatisfiable, minimal_unsatisfiable
from ..._variants.switches import REQUIREMENTS, RULES
from ..._variants.variant import Opaque, Switch, Variant
from ..context import Context
from .members import MOST_ATOMS, Members

_ELSEWHERE = (
    "The program's own rules have an answer set. What excludes it lies elsewhere: "
    "in a bound on the cost, a propagator, or rules that did not go through the explainer."
)
_STOPPED = "The search was stopped before it had narrowed the requirements down."


class ConflictQuestion(NamedTuple):
    """Why there is no answer set. It has no result if there is one."""

    unsatisfiable: bool = True
    """Whether clingo has said that there is none. If not, that is decided first."""

    def ask(self, context: Context) -> Iterator[Conflict]:
        if not self.unsatisfiable:
            with context.variant() as variant:
                if isinstance(variant.solve(), AnswerSet):
                    return
        try:
            found = conflict_with((), context)
        except Opaque as error:
            found = Conflict((), note=f"No conflict can be given: {error}.")
        yield Conflict((), note=_ELSEWHERE) if found is None else found


def under_assumptions(scenario: Scenario) -> str | None:
    assumed = [f"{'not ' * (not value)}{atom}" for atom, value in scenario.assumptions]
    return f"This is under the assumptions {', '.join(assumed)}." if assumed else None


def conflict_with(goal: Goal, context: Context) -> Conflict | None:
    """What forbids the goal, or if that is empty every answer set. None if nothing does."""
    known: dict[object, Conflict] = context.memory("conflicts", dict)
    key = goal, context.options  # muting and depth are part of a result
    if key not in known:
        with progress.stage("conflict"), ExitStack() as variants:
            try:
                with deadline.limit(context.budget):
                    variant, found = _search(goal, context, variants)
            except Interrupted:
                return Conflict((), False, _STOPPED)
            conflict = None if found is None else _described(variant, found, context)
        if conflict is None or not conflict.minimal:
            return conflict
        known[key] = conflict
    return known[key]


def _search(goal: Goal, context: Context, variants: ExitStack) -> tuple[Variant, Unsatisfiable | None]:
    """Among constraints, and only if none is to blame, among the rules that derive atoms."""
    variant = variants.enter_context(context.variant(*REQUIREMENTS))
    found = minimal_unsatisfiable(variant, goal_literals(variant, goal), list(variant.switches))
    asked = [
        *[atom for atom, true in goal if true],
        *[str(symbol) for symbol, value in variant.scenario.assumptions if value],
    ]
    if found is None or found.switches or not all(derivable(each, context.state) for each in asked):
        return variant, found
    try:  # once rules can be broken, what they derive no longer bounds the grounding
        bound = Bounded(200_000 + 50 * len(variant.control.symbolic_atoms))
        variant = variants.enter_context(context.variant(*RULES, bound))
    except TooLarge:
        deadline.check()
        settled = Facts([each for each, literal in variant.domain.items() if literal < 0])
        variant = variants.enter_context(context.variant(*RULES, settled))
    sites = {each: variant.switch(each).site for each in variant.switches}
    rules = [each for each, site in sites.items() if site and site.requirement and site.requirement.kind == "rule"]
    return variant, minimal_unsatisfiable(variant, goal_literals(variant, goal), rules) or Unsatisfiable(rules, False)


def _described(variant: Variant, found: Unsatisfiable, context: Context) -> Conflict:
    switches, minimal, model, examples = found
    if not minimal and len(switches) > 40 * MOST_ATOMS:
        return Conflict((), False, _STOPPED)
    members = Members(variant, context.options._replace(annotated_only=False))
    described: dict[int, Requirement] = {}
    try:
        with deadline.grace(GRACE_SECONDS / 2):
            for each in switches:
                example = examples.get(each)
                described[each] = members.describe(each, example or model, example is not None, len(switches) == 1)
    except Interrupted:
        with deadline.grace(60):
            described = {each: described.get(each) or members.describe(each) for each in switches}
    note = under_assumptions(variant.scenario)
    if note and not switches:
        note += " The rules cannot meet them."
    in_order = sorted(described, key=lambda each: _place(variant.switch(each)))
    return Conflict([described[each] for each in in_order], minimal, note)


def _place(switch: Switch) -> tuple[float, Sequence[str]]:
    site, parameters, values = switch
    return site.statement.position if site else float("inf"), [natural(value) for value in (*parameters, *values)]
