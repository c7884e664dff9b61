"""Keeps clingcon from following a cycle such as `x < y, y < x` through all 2^31 values of its variables.

A variant can switch off the bounds that end such a walk in the user's program, and nothing interrupts a propagator.
"""

from __future__ import annotations

import re

from clingo import PropagateControl, PropagateInit, Propagator, PropagatorCheckMode

LEAST_STEPS = 10_000
MOST_STEPS = 1_000_000
"""The bounds that clingcon may tighten between two decisions. Each takes about 160 bytes."""

_FACTOR = re.compile(r"(\d+)[) ]*\*|\*[( -]*(\d+)")


def largest_factor(atom: str) -> int:
    """The largest number that a ground theory atom multiplies by."""
    return max([1, *[int(left or right) for left, right in _FACTOR.findall(atom)]])


class CycleGuard(Propagator):
    """It must be registered before clingcon, so that the solver calls it after each bound that clingcon tightens.

    Bounds that settle do so within a number of steps that the number of constraints and their coefficients limit. A
    longer walk can only end in a conflict, so the guard reports that conflict at once.
    """

    def __init__(self) -> None:
        self.gave_up = False
        """Whether it has ended a walk that might have settled. From then on the solver's verdicts mean nothing."""
        self._atoms, self._factor = 0, 1
        self._enough = LEAST_STEPS
        self._walks: dict[int, tuple[int, int]] = {}
        """For each thread, its decision level and the steps that it has taken there."""

    def init(self, init: PropagateInit) -> None:
        init.check_mode = PropagatorCheckMode.Fixpoint
        for atom in init.theory_atoms:
            self._atoms += 1
            self._factor = max(self._factor, largest_factor(str(atom)))
        self._enough = LEAST_STEPS + self._atoms**2 + 100 * self._factor**2
        self._walks.clear()

    def check(self, control: PropagateControl) -> None:
        assignment, thread = control.assignment, control.thread_id
        level, (before, steps) = assignment.decision_level, self._walks.get(thread, (-1, 0))
        self._walks[thread] = level, steps + 1 if level == before else 0
        if level == before and steps > min(self._enough, MOST_STEPS):
            self.gave_up |= steps <= self._enough
            levels = () if self.gave_up else range(1, level + 1)
            control.add_clause([-assignment.decision(each) for each in levels])
