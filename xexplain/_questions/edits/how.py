"""A goal in; the minimal ways to edit the inputs so that some answer set meets it out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._findings.edits import Claim, How, Way
from ..._graph import View
from ..._program.answer_set import AnswerSet
from ..._semantics.goals import goal_of
from ..context import Context
from .claims import Claims, edits_of
from .gathered import Gathered
from .inputs import Input, Inputs
from .search import Search


class WaysQuestion(NamedTuple):
    """The ways one by one, for `Gathered`."""

    goal: str

    def ask(self, context: Context) -> Iterator[How | Way]:
        state, view = context.state, View(full=context.options.full)
        search = Search(context, Inputs(state, context.options.inputs), goal_of(self.goal, state))
        claims = Claims(state, context.options.mute, search.inputs.facts, None)
        how = How(
            tuple(claims.claim(*each) for each in search.goal),
            (),
            search.coverage._replace(gap="more"),
            view,
            search.is_ranked,
        )
        yield how
        for number, (way, goal) in enumerate(search.within_budget(_ways(search, context))):
            if not number:
                yield (how := replace(how, goal=goal))
            yield way
        yield replace(how, coverage=search.coverage)


def _ways(search: Search, context: Context) -> Iterator[tuple[Way, tuple[Claim, ...]]]:
    """Each way, with the goal in the words of the answer set that confirms it."""

    def claims(answer: AnswerSet | None) -> Claims:
        return Claims(search.inputs.state, context.options.mute, search.inputs.facts, answer)

    seen: set[frozenset[Input]] = set()
    goal: tuple[Claim, ...] = ()
    now = claims(search.answer(()) if search.inputs.state.rules.annotations else None)
    for values in search.ways():
        found = search.numbers.tightened(values)
        if frozenset(found.values) not in seen and (answer := search.confirmed(found.values)):
            seen.add(frozenset(found.values))
            then = claims(answer)
            goal = goal or tuple((then if each.true else now).derived(*each) for each in search.goal)
            yield Way(edits_of(found, search.inputs.all, now, then), search.is_minimal(found.values)), goal


class HowQuestion(NamedTuple):
    """As many ways as the option `ways` asks for, and whether there are more."""

    goal: str

    def ask(self, context: Context) -> Iterator[How]:
        yield Gathered[How, Way](WaysQuestion(self.goal).ask(context)).result(context.options.ways)
        deadline.check()
