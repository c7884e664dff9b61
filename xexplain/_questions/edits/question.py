"""Answers `--how` and `--reasons`, whose results are found one by one as they are asked for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Generic, TypeVar

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._errors import InputError
from ..._findings.edits import Claim, How, Reason, Reasons, Way
from ..._graph import View
from ..._program.answer_set import AnswerSet
from ..._semantics.goals import GoalLiteral, goal_of
from ..context import Context
from .claims import Claims, edits_of
from .inputs import Input, Inputs
from .numbers import Tightened
from .search import EditSearch

Whole = TypeVar("Whole", How, Reasons)
Item = TypeVar("Item", Way, Reason)


class Gathered(Generic[Whole, Item]):
    """The results are items, with the record of the whole, less its items, first and whenever more is known of it."""

    def __init__(self, results: Iterator[Whole | Item]) -> None:
        self._results: Iterator[Whole | Item] = results
        self._items: list[Item] = []
        self._whole: Whole = next(results)  # type: ignore[assignment]

    def __iter__(self) -> Iterator[Item]:
        number = 0
        while number < len(self._items) or self._advance():
            yield self._items[number]
            number += 1

    def _advance(self) -> bool:
        for each in self._results:
            if isinstance(each, How | Reasons):
                self._whole = each
            else:
                self._items.append(each)
                return True
        return False

    def result(self, most: int = 0) -> Whole:
        """The record with the first items, or with 0 all of them."""
        items = list(islice(self, most + 1 if most else None))
        found = self._whole._having(items[: most or None], 0 < most < len(items))  # type: ignore[arg-type]
        object.__setattr__(found, "_background", self._whole._background)
        return found


class WaysQuestion(NamedTuple):
    """The ways one by one, for `Gathered`."""

    goal: str

    def ask(self, context: Context) -> Iterator[How | Way]:
        state, view = context.state, View(full=context.options.full)
        search = EditSearch(context, Inputs(state, context.options.inputs), goal_of(self.goal, state, comparisons=True))
        search.inputs.check_goal(self.goal)
        claims = Claims(state, context.options.muting, search.inputs.facts, None)
        how = How(
            tuple(claims.claim(*each) for each in search.goal),
            (),
            search.coverage._replace(gap="more"),
            view,
            search.is_ranked,
            search.optimal,
        )
        yield how
        for number, (way, goal) in enumerate(search.within_budget(_ways(search, context))):
            if not number:
                yield (how := replace(how, goal=goal))
            yield way
        yield replace(how, coverage=search.coverage)


def _ways(search: EditSearch, context: Context) -> Iterator[tuple[Way, tuple[Claim, ...]]]:
    """Each way, with the goal in the words of the answer set that confirms it."""

    def claims(answer: AnswerSet | None) -> Claims:
        return Claims(search.inputs.state, context.options.muting, search.inputs.facts, answer)

    seen: set[frozenset[tuple[Input, int]]] = set()
    goal: tuple[Claim, ...] = ()
    now = claims(search.answer(()) if search.inputs.state.rules.annotations else None)
    for found in _in_turn(search):
        if frozenset(found.values.items()) not in seen and (answer := search.confirmed(found.values)):
            seen.add(frozenset(found.values.items()))
            then = claims(answer)
            goal = goal or tuple((then if each.true else now).derived(*each) for each in search.goal)
            yield Way(edits_of(found, search.inputs.all, now, then), search.is_minimal(found.values)), goal


def _in_turn(search: EditSearch) -> Iterator[Tightened]:
    """Of the ways with equally many edits, the nearest for each set of inputs comes before any further stretch."""
    waiting: list[Iterator[Tightened]] = []
    size = 0
    for values in search.ways():
        if len(values) != size or search.is_ranked:
            yield from chain.from_iterable(waiting)
            waiting, size = [], len(values)
        waiting.append(search.stretches(values))
        yield from islice(waiting[-1], 1)
    yield from chain.from_iterable(waiting)


class HowQuestion(NamedTuple):
    """As many ways as the option `ways` asks for, and whether there are more."""

    goal: str

    def ask(self, context: Context) -> Iterator[How]:
        yield Gathered[How, Way](WaysQuestion(self.goal).ask(context)).result(context.options.ways)
        deadline.check()


class EachReasonQuestion(NamedTuple):
    """The reasons one by one, for `Gathered`."""

    atom: str

    def ask(self, context: Context) -> Iterator[Reasons | Reason]:
        state = context.state
        literal, *others = goal_of(self.atom, state)
        if others or not literal.true:
            raise InputError(f"reasons are given for one atom, not for '{self.atom}'")
        search = EditSearch(context, Inputs(state, context.options.inputs), (GoalLiteral(literal.atom, False),))
        search.inputs.check_goal(self.atom)
        subject = Claims(state, context.options.muting, search.inputs.facts, None).claim(literal.atom)
        whole = Reasons(subject, (), (), None, search.coverage._replace(gap="more"), View(full=context.options.full))
        yield (whole := replace(whole, optimal=search.optimal))
        for each in search.within_budget(_reasons(search, whole, context)):
            whole = each if isinstance(each, Reasons) else whole
            yield each
        yield replace(whole, coverage=search.coverage)


def _reasons(search: EditSearch, whole: Reasons, context: Context) -> Iterator[Reasons | Reason]:
    literal, inputs = GoalLiteral(whole.subject.atom), search.inputs
    having = search.answer((literal,))
    if search.as_it_is is None:
        standing = "always" if having else "unsatisfiable"
    else:
        standing = "sometimes" if having else "never"
    claims = Claims(inputs.state, context.options.muting, inputs.facts, having or search.as_it_is)
    yield (whole := replace(whole, subject=claims.derived(*literal), standing=standing))
    used: set[str] = set()
    for reason in search.reasons():
        used.update(group[0].atom for group in reason)
        yield Reason(tuple(claims.claim(group[0].atom, group[0].true) for group in reason))
    if search.coverage.gap is None:
        unused = {each.atom: each.true for each in inputs.all if each.atom not in used}
        yield replace(whole, unused=tuple(claims.claim(*each) for each in unused.items()))


class ReasonsQuestion(NamedTuple):
    """All the reasons that are found within the budget."""

    atom: str

    def ask(self, context: Context) -> Iterator[Reasons]:
        yield Gathered[Reasons, Reason](EachReasonQuestion(self.atom).ask(context)).result()
        deadline.check()
