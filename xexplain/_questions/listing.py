"""A program in; each of its minimal conflicts, or each of its repairs, out. They are each other's hitting sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import islice
from typing import TypeVar

from .._base import deadline, progress
from .._base.records import NamedTuple
from .._errors import InputError, Interrupted
from .._findings.conflict import Conflict
from .._findings.listing import Conflicts, Repair, Repairs
from .._variants.subsets import minimal_conflicts
from .._variants.switches import REQUIREMENTS
from .._variants.variant import Opaque, Variant
from .conflict.account import brief_conflict
from .conflict.members import Members
from .conflict.question import told
from .conflict.search import Search, shrink
from .conflict.trials import Suspects
from .context import Context
from .edits.conflicts import input_conflicts, input_repairs, over_inputs

T = TypeVar("T")


class EachConflict(NamedTuple):
    """Each minimal conflict. `Interrupted` is raised if the next is not found within the budget."""

    def ask(self, context: Context) -> Iterator[Conflict]:
        return _each_in_time(_conflicts(context), context, "conflicts")


class EachRepair(NamedTuple):
    """Each repair, fewest members first. A program with an answer set has only the empty one."""

    def ask(self, context: Context) -> Iterator[Repair]:
        return _each_in_time(_repairs(context), context, "repairs")


class ConflictsQuestion(NamedTuple):
    """So many minimal conflicts as one result; 0 is all."""

    most: int = 0

    def ask(self, context: Context) -> Iterator[Conflicts]:
        yield Conflicts(*_first(EachConflict().ask(context), self.most, context), context.options.full)


class RepairsQuestion(NamedTuple):
    """So many repairs as one result; 0 is all."""

    most: int = 0

    def ask(self, context: Context) -> Iterator[Repairs]:
        yield Repairs(*_first(EachRepair().ask(context), self.most, context), context.options.full)


def _each_in_time(results: Iterator[T], context: Context, stage: str) -> Iterator[T]:
    while True:
        with progress.stage(stage), deadline.limit(context.budget):
            found = next(results, None)
        if found is None:
            return
        yield found


def _first(results: Iterator[T], most: int, context: Context) -> tuple[list[T], bool, str | None]:
    """Those that one budget finds, whether they are all, and why the search was stopped."""
    if most < 0:
        raise InputError("the number of conflicts or repairs must be at least 0")
    found: list[T] = []
    try:
        with deadline.limit(context.budget):
            for each in islice(results, most or None):
                found.append(each)
    except (Interrupted, Opaque) as error:
        spent = isinstance(error, Interrupted) and not deadline.expired()
        return found, False, "its budget was used up" if spent else str(error)
    return found, len(found) != most or not most, None


def _everything(context: Context) -> tuple[Search, Suspects]:
    """All requirements, in a variant of their own. Rules are among them only if they conflict by themselves."""
    search = Search((), context, ExitStack())
    every = search.all_of(Variant(context.state, *REQUIREMENTS))
    if not every.trials.can_hold(every.given) and search.rules_to_blame():
        every = search.all_of(search.with_breakable_rules())
    return search, every


def _conflicts(context: Context) -> Iterator[Conflict]:
    if over_inputs(context):
        yield from input_conflicts(context)
        return
    if context.has_answer:
        return
    search, every = _everything(context)
    trials, members = every.trials, Members(every.trials.variant, context.options)

    def minimal(switches: Sequence[int]) -> Sequence[int]:
        suspects = Suspects(trials, every.given, switches)
        suspects.confirm()
        return shrink(suspects)

    for found in minimal_conflicts(every.left, lambda some: trials.can_hold([*every.given, *some]), minimal):
        yield told(members, found, (), search.guilty(Suspects(trials, every.given, found)), context)[0]


def _repairs(context: Context) -> Iterator[Repair]:
    """The solver breaks as few requirements as it can, and may then no longer break all of those together."""
    if over_inputs(context):
        yield from input_repairs(context)
        return
    if context.has_answer:
        yield Repair(Conflict(()))
        return
    _, every = _everything(context)
    variant, members = every.trials.variant, Members(every.trials.variant, context.options)
    if every.trials.can_hold([*every.given, *every.left]):
        yield Repair(Conflict(()))
        return
    variant.minimise({-each: 1 for each in every.left})
    while True:
        broken = None
        for model in variant.models(every.given):
            broken = [each for each in every.left if not model.is_true(each)]
        if broken is None:
            return
        yield Repair(brief_conflict(members, broken, (), True, context.options.full))
        with variant.backend() as backend:
            backend.add_rule([], [-each for each in broken])
