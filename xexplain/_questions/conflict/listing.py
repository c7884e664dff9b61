"""Lists each minimal conflict of a program, or each repair. They are each other's hitting sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import islice
from typing import TypeVar

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._errors import InputError, Interrupted
from ..._findings.conflict import Conflict
from ..._findings.listing import Conflicts, Repair, Repairs
from ..._variants.subsets import corrections, marco, shrink
from ..._variants.switches import REQUIREMENTS
from ..._variants.variant import Opaque, Variant
from ..context import Context, why_stopped
from ..edits import input_conflicts, input_repairs, over_inputs
from .account import brief_conflict
from .dropping import dropping
from .members import Members, repair_objective
from .question import need_answer, told
from .search import ConflictSearch, Suspects, by_values, upper_bounds, within_bounds
from .trials import SwitchTest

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
        return found, False, why_stopped(error)
    return found, len(found) != most or not most, None


def _everything(context: Context) -> tuple[ConflictSearch, Suspects]:
    """All requirements, in a variant of their own. Rules are among them only if they conflict by themselves."""
    search = ConflictSearch((), context, ExitStack())
    every = search.all_of(Variant(context.state, *REQUIREMENTS))
    if not every.variant.can_hold(every.given) and search.rules_to_blame():
        every = search.all_of(search.with_breakable_rules())
    return search, every


def _conflicts(context: Context) -> Iterator[Conflict]:
    if over_inputs(context):
        yield from input_conflicts(context)
        return
    if context.has_answer:
        return
    search, every = _everything(context)
    variant, members = every.variant, Members(every.variant, context.options)

    def shrunk(switches: Sequence[int]) -> Sequence[int]:
        test = SwitchTest(variant, every.given)
        core = test.confirm(switches) or []
        found = shrink(core, test, by_values(variant, core))
        if found.stopped:
            raise found.stopped
        return within_bounds(found, variant, every.given, upper_bounds(variant, switches)).items

    for is_conflict, found in marco(every.switches, lambda some: variant.can_hold([*every.given, *some]), shrunk):
        if is_conflict:
            yield told(members, found, (), search.guilty(every._replace(switches=found)), context)[0]
        elif not found:
            need_answer(context)


def _repairs(context: Context) -> Iterator[Repair]:
    """The solver breaks as few requirements as it can, and may then no longer break all of those together."""
    if over_inputs(context):
        yield from input_repairs(context)
        return
    if context.has_answer:
        yield Repair(Conflict(()))
        return
    variant, given, switches, *_ = _everything(context)[1]
    if variant.can_hold([*given, *switches]):
        need_answer(context)
        yield Repair(Conflict(()))
        return
    members = Members(variant, context.options)
    for broken in corrections(variant, switches, repair_objective(variant, switches, context.extensions), given):
        patches = dropping(map(members.switch, broken))
        yield Repair(brief_conflict(members, broken, (), True, context.options.full), patches)
