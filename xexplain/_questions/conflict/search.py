"""A goal that no answer set meets in, the switches of a minimal conflict out.

It is shrunk from coarse to fine: over source statements, then over the values of each variable, then over instances.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from ..._base import deadline
from ..._base.terms import split
from ..._read.source import Statement
from ..._semantics.goals import Goal, GoalLiteral
from ..._semantics.predicates import Predicates
from ..._variants.goals import derivable, goal_rewrites, literals_of
from ..._variants.rewrites import Bounded, Facts, TooLarge
from ..._variants.solver_options import solver_options
from ..._variants.subsets import quickxplain
from ..._variants.switches import RULES, STATEMENTS, Complements, OnlySuspects
from ..._variants.variant import Rewrite, Undecided, Variant
from ..context import Context
from .trials import EFFORT, Suspects, Trials

if TYPE_CHECKING:
    from ..._variants.slices import GroundProgram

LEAST_ALLOWANCE = 1.0
"""By default, hard trials on a large conflict get twice the time that its statements took, or so many seconds."""
LONG = 60
LARGE = 20_000
"""So many suspects make a search long, and so many atoms make each of its trials slow."""


class Search:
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
        start = time.process_time()
        variant = self._variants.enter_context(self._context.variant(*STATEMENTS))
        coarse = self.all_of(variant)
        if coarse.trials.can_hold(coarse.given):
            if self._is_known_to_conflict():
                self.statements = list(dict.fromkeys(site.statement for site in variant.sites))
            if not coarse.confirm():
                return False
            self._find_statements(coarse)
            fine = self.all_of(self._ground(OnlySuspects(self.statements), Complements()))
            fine.narrow = _Slicer((*self.goal, *self.assumed), self._context).narrow
        elif self.rules_to_blame():
            fine = self.all_of(self.with_breakable_rules(), "rule")
        else:
            fine = Suspects(coarse.trials, coarse.given, ())
        if self._context.options.budget is None:
            fine.allowance = max(LEAST_ALLOWANCE, 2 * (time.process_time() - start))
        with suppress(Undecided):
            if not fine.confirm(EFFORT):
                return False
        self.suspects = fine
        shrink(fine)
        self.assumed = self.guilty(Suspects(Trials(fine.trials.variant), fine.given, fine.left))
        return True

    def _is_known_to_conflict(self) -> bool:
        """Whether clingo's own verdict shows that all the statements conflict: nothing else can have caused it."""
        program = self._context.state.rules.program
        solve: Any = program.control.configuration.solve
        return not (self.goal or self.assumed or program.shared or "," in solve.opt_mode)

    def _ground(self, *rewrites: Rewrite) -> Variant:
        """A variant that is not kept, since no other question would have the same one."""
        state = self._context.state
        return Variant(state, *rewrites, *goal_rewrites(self.goal, state))

    def all_of(self, variant: Variant, kind: str | None = None) -> Suspects:
        """All the variant's switches, or those of one kind, under the goal and the assumptions."""
        switches = list(variant.switches)
        if kind:
            sites = {each: variant.switch(each).site for each in switches}
            switches = [s for s, site in sites.items() if site and site.requirement and site.requirement.kind == kind]
        given = literals_of(variant, (*self.goal, *self.assumed))
        return Suspects(Trials(variant), list(given.values()), switches)

    def _find_statements(self, coarse: Suspects) -> None:
        sites = {each: coarse.trials.variant.switch(each).site for each in coarse.left}
        statements = {each: site and site.statement for each, site in sites.items()}
        try:
            coarse.thin(lambda switch: statements[switch] or "complements")
        finally:
            self.statements = list(dict.fromkeys(filter(None, map(statements.get, coarse.left))))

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
                settled = Facts(plain.domain.facts)
                return self._ground(*RULES, settled)

    def guilty(self, found: Suspects) -> Goal:
        """A minimal set of the assumptions under which the suspects conflict."""
        if not self.assumed:
            return ()
        literals = literals_of(found.trials.variant, (*self.goal, *self.assumed))
        fixed = [*[literals[each] for each in self.goal if each in literals], *found.left]
        assumed = [each for each in self.assumed if each in literals]
        return tuple(
            quickxplain(assumed, lambda some: found.trials.can_hold([*fixed, *map(literals.__getitem__, some)]))
        )


class _Slicer:
    """Once a search in a large program proves long, it goes on in the ground rules that the suspects depend on."""

    def __init__(self, goal: Goal, context: Context) -> None:
        self._goal, self._context = goal, context
        self._program: GroundProgram | None = None
        self._atoms = self._literals = float("inf")
        """How many the latest slice has, and for how many literals a slice was last considered."""

    def narrow(self, trials: Trials, literals: Sequence[int]) -> Trials:
        variant = trials.variant
        if 2 * len(literals) > self._literals or (self._program is None and not self._pays(trials, literals)):
            return trials
        if self._program is None:
            from ..._variants.slices import GroundProgram

            self._program = GroundProgram()
            literals_of(Variant(self._context.state, *variant.rewrites, observer=self._program), self._goal)
            self._atoms = self._program.size
        self._literals = 0 if self._program.constrained else len(literals)
        atoms = self._program.below(literals) if self._literals else set()
        if not atoms or 2 * len(atoms) > self._atoms:
            return trials
        self._atoms = len(atoms)
        return Trials(variant, self._program.control(atoms, solver_options(variant.rules.program)))

    def _pays(self, trials: Trials, literals: Sequence[int]) -> bool:
        """It never does where a rule acts as a constraint, which may exclude an answer set of the slice."""
        large = len(literals) > LONG and trials.variant.domain.count > LARGE
        return large and trials.calls > LONG // 4 and not self._rules_forbid

    @cached_property
    def _rules_forbid(self) -> bool:
        predicates = Predicates(self._context.state.rules, self._context.state.scenario)
        return bool(predicates.odd or predicates.conditional)


def shrink(suspects: Suspects) -> Sequence[int]:
    """Make the suspects minimal. Whole values go first, so that what is left is about few objects."""
    variant = suspects.trials.variant
    texts = dict(zip(suspects.left, variant.spell([variant.switches[each] for each in suspects.left])))

    @cache
    def values(switch: int) -> list[str]:
        site, parameters, variables = split(texts[switch])[1]
        return [site, *split(parameters)[1], *split(variables)[1]]

    places = {(values(each)[0], place): None for each in suspects.left for place in range(1, len(values(each)))}
    suspects.thin(lambda switch: values(switch)[0])
    for site, place in sorted(places, key=lambda each: each[1]):
        column = {each: values(each)[place] for each in suspects.left if values(each)[0] == site}
        if 1 < len(set(column.values())) < len(column) or (place == 1 and len(column) > 1):
            suspects.thin(column.get)
    return suspects.minimise()
