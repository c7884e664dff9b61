"""Tests whether switches of a variant can be in force together, putting off the trials that are hard."""

from __future__ import annotations

import time
from collections.abc import Collection, Sequence
from functools import cached_property
from math import inf

from ..._base import progress
from ..._semantics.goals import Goal
from ..._semantics.predicates import Predicates
from ..._variants.circuit import Circuit
from ..._variants.goals import literals_of
from ..._variants.slices import GroundProgram
from ..._variants.solver import Core, Solution, Solver, Undecided
from ..._variants.solver_options import tuning_of
from ..._variants.subsets import SubsetTest
from ..._variants.variant import Variant
from ..context import Context
from .rotation import rotated

EFFORT = 3_000
"""The conflicts of the solver after which a trial is put off, since an easier one may make it needless."""

IDLE_TRIALS = 8
"""After so many trials in a row that drop nothing, all the switches that are needed are looked for at once."""

MANY = 500
"""A conflict with more switches is large."""

LONG = 60
LARGE = 20_000
"""So many suspects make a search long, and so many atoms make each of its trials slow."""


class SwitchTest(SubsetTest[int]):
    """Tests switches under some given literals. It takes the solver's cores, and learns from its answer sets."""

    def __init__(
        self,
        solver: Solver,
        given: Sequence[int],
        allowance: float = inf,
        shortcuts: Shortcuts | None = None,
        large: int = MANY,
    ) -> None:
        """From a hard trial on, a `large` conflict has `allowance` seconds of CPU time to lose half of its switches."""
        super().__init__(self.confirm)
        self._solver, self._given, self._allowance = solver, given, allowance
        self._shortcuts, self._large = shortcuts, large
        self._effort, self._patience = EFFORT, IDLE_TRIALS
        self._worth_rotating = inf
        """After a rotation that finds nothing, the next waits until only so many switches are left."""
        self._stuck: tuple[float, int] | None = None
        """The time of that trial, and how many switches were left."""

    def confirm(self, switches: Sequence[int], effort: int = 0) -> list[int] | None:
        """The switches that the solver uses to show that they cannot all be in force. None if they can."""
        found = self._solve(switches, (), effort)
        return list(filter(set(found.literals).__contains__, switches)) if isinstance(found, Core) else None

    def core(self, kept: Sequence[int], dropped: Collection[int]) -> Collection[int] | None:
        progress.report(f"{len(kept) + len(dropped):,} requirements left, {len(self.needed):,} of them needed")
        if self._shortcuts:
            self._solver = self._shortcuts.narrowed(self._solver, [*self._given, *kept, *dropped])
        try:
            found = self._solve(kept, dropped, self._effort)
        except Undecided:
            return None
        if isinstance(found, Core):
            self._patience = max(self._patience, IDLE_TRIALS)
            return found.literals
        if len(found.true) == 1:  # an answer set that breaks one switch alone shows that every conflict here has it
            self.needed.add(-found.true[0])
        return None

    def find_needed(self, left: Sequence[int], waiting: int) -> bool:
        self._patience -= 1
        if self.needed and self._worth_rotating == inf and len(left) > MANY and self.rotate(left):
            return True
        if self._patience >= 0 or waiting <= IDLE_TRIALS:
            return False
        if self.rotate(left):
            return True
        unknown = [each for each in left if each not in self.needed]
        found = self._solver.false_alone(unknown, [*self._given, *self.needed], self._effort // 3 + 3 * len(unknown))
        self.needed |= found
        self._patience = IDLE_TRIALS if found else 4 * IDLE_TRIALS
        return True

    def rotate(self, left: Sequence[int]) -> bool:
        """Look for needed switches near an answer set of all but one. Returns whether that has found any."""
        before = len(self.needed)
        if self._shortcuts and before < len(left) <= self._worth_rotating:
            self.needed |= self._shortcuts.needed(self._given, left, self.needed)
            self._worth_rotating = len(left) if len(self.needed) > before or not before else len(left) // 2
        return len(self.needed) > before

    def gives_up(self, left: Sequence[int]) -> bool:
        """Whether it has used up its allowance. Folded, a slightly smaller conflict would read much the same."""
        if self._stuck and 2 * len(left) <= self._stuck[1]:
            self._stuck = None
        return bool(self._stuck and len(left) > self._large and time.process_time() > self._stuck[0] + self._allowance)

    def try_harder(self) -> None:
        self._effort = min(4 * self._effort, 2**30)

    def _solve(self, kept: Sequence[int], dropped: Collection[int], effort: int) -> Solution | Core:
        try:
            return self._solver.solve([*self._given, *kept], [-each for each in dropped], effort)
        except Undecided:
            self._stuck = self._stuck or (time.process_time(), len(kept) + len(dropped))
            raise


class Shortcuts:
    """Makes a long search shorter with the variant's ground rules. Unless they are given, a large one is observed."""

    def __init__(self, variant: Variant, goal: Goal, context: Context, program: GroundProgram | None) -> None:
        self._variant, self._goal, self._context, self._program = variant, goal, context, program
        self._atoms = self._literals = inf
        """How many the latest slice has, and for how many literals a slice was last considered."""

    def narrowed(self, solver: Solver, literals: Sequence[int]) -> Solver:
        """A solver that is as good for the literals: if that is quicker, one of the rules that they depend on."""
        variant, is_first = self._variant, self._literals == inf
        if 2 * len(literals) > self._literals or (is_first and not self._pays(literals)):
            return solver
        if self._program is None:
            self._program = GroundProgram()
            literals_of(Variant(self._context.state, *variant.rewrites, observer=self._program), self._goal)
        if is_first:
            self._atoms = self._program.size
        self._literals = 0 if self._program.constrained else len(literals)
        atoms = self._program.below(literals) if self._literals else set()
        if not atoms or 2 * len(atoms) > self._atoms:
            return solver
        self._atoms = len(atoms)
        return self._program.solver(atoms, tuning_of(variant.rules.program))

    def needed(self, given: Sequence[int], left: Sequence[int], known: set[int]) -> set[int]:
        """Further switches that every conflict among those that are left has, found by model rotation."""
        if self._program is None or self._program.constrained or self._rules_forbid or 0 in given:
            return set()
        circuit = self._variant.kept.get(Circuit)
        if not (circuit and circuit.exact):
            circuit = self._variant.kept[Circuit] = Circuit(self._variant, self._program)
        wires, goal = list(map(circuit.wire, left)), list(map(circuit.wire, given))
        if not circuit.exact:
            return set()
        # To place the pigeons but one is easy, and to find that just two may share a hole is not.
        start = max(known.intersection(left) or left, key=lambda each: len(circuit.free_below([circuit.wire(each)])))
        try:
            kept = [each for each in left if each != start]
            model = self._variant.solve([*given, *kept], circuit.free_below([*wires, *goal]), EFFORT)
        except Undecided:
            return set()
        if isinstance(model, Core):
            return set()
        switches = dict(zip(wires, left))
        old = {wire for wire, each in switches.items() if each in known}
        return set(map(switches.__getitem__, rotated(circuit, wires, goal, model.true, old)))

    def _pays(self, literals: Sequence[int]) -> bool:
        """It never does where a rule acts as a constraint, which may exclude an answer set of the slice."""
        large = len(literals) > LONG and self._variant.domain.count > LARGE
        return large and self._variant.calls > LONG // 4 and not self._rules_forbid

    @cached_property
    def _rules_forbid(self) -> bool:
        predicates = Predicates(self._context.state.rules, self._context.state.scenario)
        return bool(predicates.odd or predicates.conditional)
