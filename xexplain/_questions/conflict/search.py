"""Shrinks the switches of a variant to a minimal conflict.

It is shrunk from coarse to fine: over source statements, then over the values of each variable, then over instances.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import cache, partial
from math import inf
from typing import TypeVar

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import split
from ..._errors import Interrupted
from ..._findings.shortage import Shortage
from ..._read.source import Statement
from ..._semantics.goals import Goal, GoalLiteral
from ..._variants.goals import derivable, goal_rewrites, literals_of
from ..._variants.rewrites import AddedFacts, Bounded, TooLarge
from ..._variants.slices import GroundProgram
from ..._variants.solver import Undecided
from ..._variants.subsets import Grouping, Shrunk, minimal, shrink
from ..._variants.switches import REQUIREMENTS, RULES, STATEMENTS, Complements, OnlySuspects
from ..._variants.variant import Rewrite, Site, Variant
from ..context import Context
from .counting import Counted, count
from .trials import EFFORT, LONG, Shortcuts, SwitchTest

T = TypeVar("T")

LEAST_ALLOWANCE = 1.0
"""By default, hard trials on a large conflict get twice the time that its statements took, or so many seconds."""
MOST_OBSERVED = 50_000
"""No shortage is sought in the conflict of a program with more atoms, or four times as many if it is hard."""
MOST_COUNTED = 500_000
"""No shortage is sought among more ground rules."""
COUNTING_SHARE = 0.3
"""The part of the budget that the search for a shortage may take."""


class Suspects(NamedTuple):
    """Switches of a variant that may not be in force together, given some literals."""

    variant: Variant
    given: Sequence[int]
    switches: Sequence[int]
    minimal: bool = False
    program: GroundProgram | None = None
    """The variant's ground rules, if they were observed."""


class ConflictSearch:
    """One search for a conflict. If it is interrupted, its fields say how far it has come."""

    def __init__(self, goal: Goal, context: Context, variants: ExitStack) -> None:
        self._context, self._variants = context, variants
        self.goal = goal
        self.assumed: Goal = tuple(GoalLiteral(str(atom), true) for atom, true in context.state.scenario.assumptions)
        """The assumptions of the solve call. In the end, only those that the conflict needs."""
        self.statements: list[Statement] = []
        """Statements that conflict."""
        self.suspects: Suspects | None = None
        """Ground requirements that conflict."""
        self.shortage: Shortage | None = None

    def run(self) -> bool:
        """Whether there is a conflict. It is among constraints, and only if none is to blame, among rules."""
        start, shortcuts, bounds = time.process_time(), None, list[int]()
        coarse = self.all_of(self._variants.enter_context(self._context.variant(*STATEMENTS)))
        if coarse.variant.can_hold(coarse.given):
            if self._is_known_to_conflict():
                self.statements = list(dict.fromkeys(site.statement for site in coarse.variant.sites))
            test = SwitchTest(coarse.variant, coarse.given)
            try:
                core, is_hard = test.confirm(coarse.switches, EFFORT), False
            except Undecided:
                is_modest = coarse.variant.domain.count <= 4 * MOST_OBSERVED
                if is_modest and (counted := self._in_share_of_budget(self.count_all)):
                    return self._shrink_counted(*counted, is_hard=True)
                core, is_hard = test.confirm(coarse.switches), True
            if core is None:
                return False
            self._find_statements(core, coarse.variant, test)
            limits = [site.statement for site in coarse.variant.sites if _is_upper_bound(site)]
            rewrites = OnlySuspects([*self.statements, *limits]), Complements()
            is_small = coarse.variant.domain.count <= MOST_OBSERVED
            fine = self._observed(*rewrites) if is_small else self.all_of(self._ground(*rewrites))
            if not is_hard and (counted := self._in_share_of_budget(partial(self._count, fine))):
                if any(site.statement not in rewrites[0].suspects for site in coarse.variant.sites):
                    counted = self._in_share_of_budget(self.count_all) or counted  # it may be of fewer objects
                return self._shrink_counted(*counted, is_hard=False)
            bounds = upper_bounds(fine.variant, fine.switches)
            spare = set(limits).difference(self.statements)
            fine = fine._replace(
                switches=[
                    x for x, statement in fine.variant.statements_of(fine.switches).items() if statement not in spare
                ]
            )
            shortcuts = Shortcuts(fine.variant, (*self.goal, *self.assumed), self._context, fine.program)
        elif self.rules_to_blame():
            fine = self.all_of(self.with_breakable_rules(), "rule")
        else:
            fine = coarse._replace(switches=())
        test = SwitchTest(fine.variant, fine.given, self._allowance(time.process_time() - start), shortcuts)
        with suppress(Undecided):
            if (core := test.confirm(fine.switches, EFFORT)) is None:
                return False
            fine = fine._replace(switches=core)
        self._shrink(fine, test, bounds)
        assert self.suspects
        self.assumed = self.guilty(self.suspects)
        return True

    def _allowance(self, spent: float) -> float:
        return max(LEAST_ALLOWANCE, 2 * spent) if self._context.options.budget is None else inf

    def _shrink(self, fine: Suspects, test: SwitchTest, bounds: Sequence[int]) -> None:
        is_known = test.needed.issuperset(fine.switches)
        shrunk = shrink(fine.switches, test, () if is_known else by_values(fine.variant, fine.switches))
        shrunk = within_bounds(shrunk, fine.variant, fine.given, bounds, 0 if self.shortage else inf)
        self.suspects = fine._replace(switches=shrunk.items, minimal=shrunk.minimal)
        if shrunk.stopped:
            raise shrunk.stopped

    def count_all(self) -> tuple[Suspects, Counted] | None:
        """All the requirements, and a shortage among them, if one is found. That takes no solve call."""
        try:
            return self._count(self._observed(*REQUIREMENTS, Bounded(MOST_COUNTED)))
        except TooLarge:
            deadline.check()
            return None

    def _count(self, among: Suspects) -> tuple[Suspects, Counted] | None:
        if among.program is None:
            return None
        found = count(among.variant, among.program, [*among.switches, *among.given], self._context)
        return (among, found) if found else None

    def _in_share_of_budget(self, search: Callable[[], T | None]) -> T | None:
        with suppress(Interrupted), deadline.limit(COUNTING_SHARE * self._context.budget):
            return None if self.goal else search()
        return None

    def adopt(self, among: Suspects, counted: Counted) -> Suspects:
        """Take a shortage for the conflict. The result has only the switches and assumptions that it rests on."""
        literals = literals_of(among.variant, self.assumed)
        self.assumed = tuple([each for each, literal in literals.items() if literal in counted.literals])
        self.shortage = counted.shortage
        self.shortage.assumptions = tuple(map(str, self.assumed))
        switches = list(filter(counted.literals.__contains__, among.switches))
        self.statements = list(dict.fromkeys(filter(None, among.variant.statements_of(switches).values())))
        self.suspects = among._replace(given=[literals[each] for each in self.assumed], switches=switches)
        return self.suspects

    def _shrink_counted(self, among: Suspects, counted: Counted, is_hard: bool) -> bool:
        """The count shows that its members conflict, so the solver is only asked whether each is needed."""
        fine = self.adopt(among, counted)
        shortcuts = Shortcuts(fine.variant, self.assumed, self._context, fine.program)
        test = SwitchTest(fine.variant, fine.given, self._allowance(0), shortcuts, large=0)
        test.rotate(fine.switches)
        self._shrink(fine, test, () if is_hard else upper_bounds(among.variant, among.switches))
        if self.suspects and not is_hard:
            self.assumed = self.guilty(self.suspects)
        return True

    def _is_known_to_conflict(self) -> bool:
        """Whether clingo's own verdict shows that all the statements conflict: nothing else can have caused it."""
        program = self._context.state.rules.program
        return not (self.goal or self.assumed or program.shared or program.cost_bound)

    def _ground(self, *rewrites: Rewrite, observer: GroundProgram | None = None) -> Variant:
        """A variant that is not kept, since no other question would have the same one."""
        state = self._context.state
        return Variant(state, *rewrites, *goal_rewrites(self.goal, state), observer=observer)

    def _observed(self, *rewrites: Rewrite) -> Suspects:
        """All the switches of such a variant, with its ground rules."""
        program = GroundProgram()
        return self.all_of(self._ground(*rewrites, observer=program))._replace(program=program)

    def all_of(self, variant: Variant, kind: str | None = None) -> Suspects:
        """All the variant's switches, or those of one kind, under the goal and the assumptions."""
        variant.drop_assumptions()
        switches = list(variant.switches)
        if kind:
            sites = {each: variant.switch(each).site for each in switches}
            switches = [s for s, site in sites.items() if site and site.requirement and site.requirement.kind == kind]
        given = literals_of(variant, (*self.goal, *self.assumed))
        return Suspects(variant, list(given.values()), switches)

    def _find_statements(self, core: Sequence[int], variant: Variant, test: SwitchTest) -> None:
        """Leave in `statements` only those that are needed, of some whose switches conflict."""
        statements = variant.statements_of(core)
        shrunk = shrink(core, test, [lambda _: statements], singly=False)
        self.statements = list(dict.fromkeys(filter(None, map(statements.get, shrunk.items))))
        if shrunk.stopped:
            raise shrunk.stopped

    def rules_to_blame(self) -> bool:
        """Given that the rules alone have no answer set with the goal, whether an odd loop is the reason."""
        literals = (*self.goal, *self.assumed)
        return not literals or derivable(literals, self._context.state)

    def with_breakable_rules(self) -> Variant:
        """A variant in which rules can be broken. What they derive then no longer bounds the grounding."""
        with self._context.variant(*STATEMENTS) as plain:
            bound = Bounded(200_000 + 50 * plain.domain.count)
            try:
                return self._ground(*RULES, bound)
            except TooLarge:
                deadline.check()
                settled = AddedFacts(plain.domain.facts)
                return self._ground(*RULES, settled)

    def guilty(self, found: Suspects) -> Goal:
        """A minimal set of the assumptions under which the suspects conflict."""
        if not self.assumed:
            return ()
        literals = literals_of(found.variant, (*self.goal, *self.assumed))
        fixed = [*[literals[each] for each in self.goal if each in literals], *found.switches]
        assumed = [each for each in self.assumed if each in literals]
        return tuple(minimal(assumed, lambda some: found.variant.can_hold([*fixed, *map(literals.__getitem__, some)])))


def _is_upper_bound(site: Site | None) -> bool:
    return bool(site and site.requirement and site.requirement.is_upper_bound)


def upper_bounds(variant: Variant, switches: Sequence[int]) -> list[int]:
    """Those of the switches that limit how much of a choice can be taken."""
    return [each for each, site in variant.sites_of(switches).items() if _is_upper_bound(site)]


def within_bounds(
    found: Shrunk, variant: Variant, given: Sequence[int], bounds: Sequence[int], allowance: float = inf
) -> Shrunk:
    """A minimal conflict none of whose other members is needed only where a choice takes more than it may.

    A budget would else be blamed for the price of two options that exclude each other. So the other members are shrunk
    with all the bounds in force, and then the bounds are. If that is stopped, the conflict stays as it was.
    Those of a long conflict are only tried a rule at a time, and hard trials only for the `allowance`.
    """
    limits = set(bounds)
    others = [each for each in found.items if each not in limits]
    if not (found.minimal and others) or found.stopped or limits.issubset(found.items):
        return found
    groups = {each: each if len(others) <= LONG else id(site) for each, site in variant.sites_of(others).items()}
    needed = shrink(
        others, SwitchTest(variant, [*given, *bounds], allowance, large=0), [lambda _: groups], singly=False
    )
    if needed.stopped or len(needed.items) == len(others):
        return found
    test, items = SwitchTest(variant, given), [*needed.items, *bounds]
    better = shrink(items, test, by_values(variant, items))
    return better if better.minimal else found


def by_values(variant: Variant, switches: Sequence[int]) -> list[Grouping[int]]:
    """Groups switches by their rule, and then by each of its variables, so that what is left is about few objects."""
    texts = dict(zip(switches, variant.spell([variant.switches[each] for each in switches])))

    @cache
    def values(switch: int) -> list[str]:
        site, parameters, variables = split(texts[switch])[1]
        return [site, *split(parameters)[1], *split(variables)[1]]

    def by_rule(left: Sequence[int]) -> dict[int, str]:
        return {each: values(each)[0] for each in left}

    def by_variable(site: str, place: int, left: Sequence[int]) -> dict[int, str]:
        column = {each: values(each)[place] for each in left if values(each)[0] == site}
        return column if 1 < len(set(column.values())) < len(column) or (place == 1 and len(column) > 1) else {}

    places = {(values(each)[0], place): None for each in switches for place in range(1, len(values(each)))}
    return [by_rule, *[partial(by_variable, *each) for each in sorted(places, key=lambda each: each[1])]]
