"""Shrinks the switches of a variant to a minimal conflict.

It is shrunk from coarse to fine: over source statements, then over the values of each variable, then over instances.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cache, cached_property, partial
from math import inf
from typing import TYPE_CHECKING

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import split
from ..._read.source import Statement
from ..._semantics.goals import Goal, GoalLiteral
from ..._semantics.predicates import Predicates
from ..._variants.goals import derivable, goal_rewrites, literals_of
from ..._variants.rewrites import AddedFacts, Bounded, TooLarge
from ..._variants.solver import Solver, Undecided
from ..._variants.solver_options import tuning_of
from ..._variants.subsets import Grouping, Shrunk, minimal, shrink
from ..._variants.switches import RULES, STATEMENTS, Complements, OnlySuspects
from ..._variants.variant import Rewrite, Site, Variant
from ..context import Context
from .trials import EFFORT, SwitchTest

if TYPE_CHECKING:
    from ..._variants.slices import GroundProgram

LEAST_ALLOWANCE = 1.0
"""By default, hard trials on a large conflict get twice the time that its statements took, or so many seconds."""
LONG = 60
LARGE = 20_000
"""So many suspects make a search long, and so many atoms make each of its trials slow."""


class Suspects(NamedTuple):
    """Switches of a variant that may not be in force together, given some literals."""

    variant: Variant
    given: Sequence[int]
    switches: Sequence[int]
    minimal: bool = False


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

    def run(self) -> bool:
        """Whether there is a conflict. It is among constraints, and only if none is to blame, among rules."""
        start, narrowed, bounds = time.process_time(), None, list[int]()
        coarse = self.all_of(self._variants.enter_context(self._context.variant(*STATEMENTS)))
        if coarse.variant.can_hold(coarse.given):
            if not self._find_statements(coarse):
                return False
            limits = [site.statement for site in coarse.variant.sites if _is_upper_bound(site)]
            fine = self.all_of(self._ground(OnlySuspects([*self.statements, *limits]), Complements()))
            bounds = upper_bounds(fine.variant, fine.switches)
            spare = set(limits).difference(self.statements)
            fine = fine._replace(
                switches=[
                    x for x, site in _sites(fine.variant, fine.switches) if not site or site.statement not in spare
                ]
            )
            narrowed = _Slicer(fine.variant, (*self.goal, *self.assumed), self._context).narrowed
        elif self.rules_to_blame():
            fine = self.all_of(self.with_breakable_rules(), "rule")
        else:
            fine = coarse._replace(switches=())
        allowance = max(LEAST_ALLOWANCE, 2 * (time.process_time() - start))
        test = SwitchTest(
            fine.variant, fine.given, allowance if self._context.options.budget is None else inf, narrowed
        )
        with suppress(Undecided):
            if (core := test.confirm(fine.switches, EFFORT)) is None:
                return False
            fine = fine._replace(switches=core)
        shrunk = shrink(fine.switches, test, by_values(fine.variant, fine.switches))
        shrunk = within_bounds(shrunk, fine.variant, fine.given, bounds)
        self.suspects = fine._replace(switches=shrunk.items, minimal=shrunk.minimal)
        if shrunk.stopped:
            raise shrunk.stopped
        self.assumed = self.guilty(self.suspects)
        return True

    def _is_known_to_conflict(self) -> bool:
        """Whether clingo's own verdict shows that all the statements conflict: nothing else can have caused it."""
        program = self._context.state.rules.program
        return not (self.goal or self.assumed or program.shared or "," in program.solve_option("opt_mode"))

    def _ground(self, *rewrites: Rewrite) -> Variant:
        """A variant that is not kept, since no other question would have the same one."""
        state = self._context.state
        return Variant(state, *rewrites, *goal_rewrites(self.goal, state))

    def all_of(self, variant: Variant, kind: str | None = None) -> Suspects:
        """All the variant's switches, or those of one kind, under the goal and the assumptions."""
        variant.drop_assumptions()
        switches = list(variant.switches)
        if kind:
            sites = {each: variant.switch(each).site for each in switches}
            switches = [s for s, site in sites.items() if site and site.requirement and site.requirement.kind == kind]
        given = literals_of(variant, (*self.goal, *self.assumed))
        return Suspects(variant, list(given.values()), switches)

    def _find_statements(self, coarse: Suspects) -> bool:
        """Whether the statements conflict. If so, only those that are needed for it are left in `statements`."""
        variant, test = coarse.variant, SwitchTest(coarse.variant, coarse.given)
        if self._is_known_to_conflict():
            self.statements = list(dict.fromkeys(site.statement for site in variant.sites))
        core = test.confirm(coarse.switches)
        if core is None:
            return False
        statements = {each: site.statement if (site := variant.switch(each).site) else None for each in core}
        shrunk = shrink(core, test, [lambda _: statements], singly=False)
        self.statements = list(dict.fromkeys(filter(None, map(statements.get, shrunk.items))))
        if shrunk.stopped:
            raise shrunk.stopped
        return True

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


class _Slicer:
    """Once a search in a large program proves long, it goes on in the ground rules that the suspects depend on."""

    def __init__(self, variant: Variant, goal: Goal, context: Context) -> None:
        self._variant, self._goal, self._context = variant, goal, context
        self._program: GroundProgram | None = None
        self._atoms = self._literals = float("inf")
        """How many the latest slice has, and for how many literals a slice was last considered."""

    def narrowed(self, solver: Solver, literals: Sequence[int]) -> Solver:
        variant = self._variant
        if 2 * len(literals) > self._literals or (self._program is None and not self._pays(literals)):
            return solver
        if self._program is None:
            from ..._variants.slices import GroundProgram

            self._program = GroundProgram()
            literals_of(Variant(self._context.state, *variant.rewrites, observer=self._program), self._goal)
            self._atoms = self._program.size
        self._literals = 0 if self._program.constrained else len(literals)
        atoms = self._program.below(literals) if self._literals else set()
        if not atoms or 2 * len(atoms) > self._atoms:
            return solver
        self._atoms = len(atoms)
        return self._program.solver(atoms, tuning_of(variant.rules.program))

    def _pays(self, literals: Sequence[int]) -> bool:
        """It never does where a rule acts as a constraint, which may exclude an answer set of the slice."""
        large = len(literals) > LONG and self._variant.domain.count > LARGE
        return large and self._variant.calls > LONG // 4 and not self._rules_forbid

    @cached_property
    def _rules_forbid(self) -> bool:
        predicates = Predicates(self._context.state.rules, self._context.state.scenario)
        return bool(predicates.odd or predicates.conditional)


def _sites(variant: Variant, switches: Sequence[int]) -> Iterator[tuple[int, Site | None]]:
    """Each switch with its site. To read them in bulk is far quicker than `Variant.switch`."""
    for switch, text in zip(switches, variant.spell([variant.switches[each] for each in switches])):
        number = int(text.partition("(")[2].partition(",")[0])
        yield switch, variant.sites[number - 1] if number else None


def _is_upper_bound(site: Site | None) -> bool:
    return bool(site and site.requirement and site.requirement.is_upper_bound)


def upper_bounds(variant: Variant, switches: Sequence[int]) -> list[int]:
    """Those of the switches that limit how much of a choice can be taken."""
    return [each for each, site in _sites(variant, switches) if _is_upper_bound(site)]


def within_bounds(found: Shrunk, variant: Variant, given: Sequence[int], bounds: Sequence[int]) -> Shrunk:
    """A minimal conflict none of whose other members is needed only where a choice takes more than it may.

    A budget would else be blamed for the price of two options that exclude each other. So the other members are shrunk
    with all the bounds in force, and then the bounds are. If that is stopped, the conflict stays as it was.
    Those of a long conflict are only tried a rule at a time.
    """
    limits = set(bounds)
    others = [each for each in found.items if each not in limits]
    if not (found.minimal and others) or found.stopped or limits.issubset(found.items):
        return found
    groups = {each: each if len(others) <= LONG else id(site) for each, site in _sites(variant, others)}
    needed = shrink(others, SwitchTest(variant, [*given, *bounds]), [lambda _: groups], singly=False)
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
