"""Tests whether switches of a variant can be in force together, putting off the trials that are hard."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Sequence

from ..._base import progress
from ..._variants.solver import Core, Solution, Solver, Undecided
from ..._variants.subsets import SubsetTest

EFFORT = 3_000
"""The conflicts of the solver after which a trial is put off, since an easier one may make it needless."""

PATIENCE = 8
"""After so many trials in a row that drop nothing, all the switches that are needed are looked for at once."""

MANY = 500
"""A conflict with more switches is large."""


class SwitchTest(SubsetTest[int]):
    """Tests switches under some given literals. It takes the solver's cores, and learns from its answer sets."""

    def __init__(
        self,
        solver: Solver,
        given: Sequence[int],
        allowance: float = float("inf"),
        narrowed: Callable[[Solver, Sequence[int]], Solver] | None = None,
    ) -> None:
        """From a hard trial on, a large conflict has `allowance` seconds of CPU time to lose half of its switches.

        `narrowed` gives a solver that is quicker, and as good for some literals.
        """
        super().__init__(self.confirm)
        self._solver, self._given, self._allowance, self._narrowed = solver, given, allowance, narrowed
        self._effort, self._patience = EFFORT, PATIENCE
        self._stuck: tuple[float, int] | None = None
        """The time of that trial, and how many switches were left."""

    def confirm(self, switches: Sequence[int], effort: int = 0) -> list[int] | None:
        """The switches that the solver uses to show that they cannot all be in force. None if they can."""
        found = self._solve(switches, (), effort)
        return list(filter(set(found.literals).__contains__, switches)) if isinstance(found, Core) else None

    def core(self, kept: Sequence[int], dropped: Collection[int]) -> Collection[int] | None:
        progress.report(f"{len(kept) + len(dropped):,} requirements left, {len(self.needed):,} of them needed")
        if self._narrowed:
            self._solver = self._narrowed(self._solver, [*self._given, *kept, *dropped])
        try:
            found = self._solve(kept, dropped, self._effort)
        except Undecided:
            return None
        if isinstance(found, Core):
            self._patience = max(self._patience, PATIENCE)
            return found.literals
        if len(found.true) == 1:  # an answer set that breaks one switch alone shows that every conflict here has it
            self.needed.add(-found.true[0])
        return None

    def find_needed(self, left: Sequence[int], waiting: int) -> bool:
        self._patience -= 1
        if self._patience >= 0 or waiting <= PATIENCE:
            return False
        unknown = [each for each in left if each not in self.needed]
        found = self._solver.false_alone(unknown, [*self._given, *self.needed], self._effort // 3 + 3 * len(unknown))
        self.needed |= found
        self._patience = PATIENCE if found else 4 * PATIENCE
        return True

    def gives_up(self, left: Sequence[int]) -> bool:
        """Whether it has used up its allowance. Folded, a slightly smaller conflict would read much the same."""
        if self._stuck and 2 * len(left) <= self._stuck[1]:
            self._stuck = None
        return bool(self._stuck and len(left) > MANY and time.process_time() > self._stuck[0] + self._allowance)

    def try_harder(self) -> None:
        self._effort = min(4 * self._effort, 2**30)

    def _solve(self, kept: Sequence[int], dropped: Collection[int], effort: int) -> Solution | Core:
        try:
            return self._solver.solve([*self._given, *kept], [-each for each in dropped], effort)
        except Undecided:
            self._stuck = self._stuck or (time.process_time(), len(kept) + len(dropped))
            raise
