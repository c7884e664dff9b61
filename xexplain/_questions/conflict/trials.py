"""Switches of a variant in; whether they can be in force together, and minimal sets of those that cannot, out."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import closing
from typing import Any

from clingo import Control, Model

from ..._base import deadline, progress
from ..._base.solve_call import SolveCall
from ..._variants.variant import Core, Undecided, Variant

GLANCE = 200
"""So many conflicts of the solver take too little time to be worth a thread that the deadline can stop."""
EFFORT = 3_000
"""The conflicts of the solver after which a trial is put off, since an easier one may make it needless."""
PATIENCE = 8
"""After so many trials in a row that drop nothing, all the switches that are needed are looked for at once."""
LARGE = 500
"""A conflict with more switches is large."""


class Trials:
    """Solves one variant, or a slice of it, many times. It takes no snapshots, and assumes only what it is given."""

    def __init__(self, variant: Variant, control: Control | None = None) -> None:
        self.variant, self._control = variant, control or variant.control
        self.calls = 0
        variant.seal()
        configuration: Any = self._control.configuration
        self._settings = configuration.solve
        self._one_thread = str(self._settings.parallel_mode).partition(",")[0] == "1"

    def solve(self, assume: Sequence[int], watch: Sequence[int] = (), effort: int = 0) -> list[int] | Core:
        """Those watched literals that are true in some answer set with the assumed ones, or a core if there is none.

        With an `effort`, so many conflicts of the solver raise `Undecided`. The literal 0 cannot be true.
        """
        deadline.check()
        self.calls += 1
        if 0 in assume:
            return Core([0])
        try:
            found = self._glance(assume, watch) if self._one_thread else None
            return self._search(assume, watch, effort) if found is None else found
        finally:
            self._settings.solve_limit = "umax"

    def can_hold(self, assume: Sequence[int], effort: int = 0) -> bool:
        return not isinstance(self.solve(assume, (), effort), Core)

    def broken_alone(
        self, given: Sequence[int], switches: Sequence[int], others: Sequence[int], effort: int
    ) -> set[int]:
        """Those switches that some answer set breaks, while it keeps the rest and the `others`. It may miss some.

        One solve call lists these answer sets, which is far cheaper than a call for each.
        """
        control, found = self._control, set[int]()
        with control.backend() as backend:
            two, bits = backend.add_atom(), [backend.add_atom() for _ in range(len(switches).bit_length())]
            backend.add_weight_rule([two], 2, [(-each, 1) for each in switches])
            for number, switch in enumerate(switches, 1):  # the bits spell which one is broken
                for place, bit in enumerate(bits):
                    if number >> place & 1:
                        backend.add_rule([bit], [-switch])

        def on_model(model: Model) -> bool:
            switch = switches[sum(model.is_true(bit) << place for place, bit in enumerate(bits)) - 1]
            found.add(switch)
            model.context.add_clause([switch])
            return len(found) < len(switches)

        models, self._settings.models, self._settings.solve_limit = self._settings.models, 0, str(effort)
        try:
            with control.solve([*given, *others, -two], on_model=on_model, async_=True) as handle:
                while not handle.wait(0.05):
                    deadline.check()
        finally:
            self._settings.models, self._settings.solve_limit = models, "umax"
        return found

    def _glance(self, assume: Sequence[int], watch: Sequence[int]) -> list[int] | Core | None:
        found: list[list[int] | Core] = []

        def on_model(model: Model) -> bool:
            found.append(list(filter(model.is_true, watch)))
            return False

        self._settings.solve_limit = str(GLANCE)
        result = self._control.solve(assume, on_model=on_model, on_core=lambda core: found.append(Core(core)))
        return found[0] if found else Core() if result.unsatisfiable else None

    def _search(self, assume: Sequence[int], watch: Sequence[int], effort: int) -> list[int] | Core:
        self._settings.solve_limit = str(effort or "umax")
        call = SolveCall(self._control, assume)
        with closing(iter(call)) as models:
            for model in models:
                return list(filter(model.is_true, watch))
        if not (call.result and call.result.unsatisfiable):
            raise Undecided
        return Core(call.core)


class Suspects:
    """Switches that cannot be in force together, given some literals. They get fewer, and are a conflict throughout."""

    def __init__(self, trials: Trials, given: Sequence[int], switches: Iterable[int]) -> None:
        self.trials, self.given = trials, given
        self.narrow: Callable[[Trials, Sequence[int]], Trials] = lambda trials, _: trials
        """Gives trials that are cheaper, and as good for these literals."""
        self.left = list(switches)
        self._needed: set[int] = set()
        self._patience = PATIENCE
        self.allowance = float("inf")
        """The seconds of CPU time that a large conflict gets, from a hard trial on, to lose half of its switches."""
        self._stuck: tuple[float, int] | None = None
        """The time of that trial, and how many switches were left."""

    @property
    def minimal(self) -> bool:
        return len(self._needed) == len(self.left)

    @property
    def _given_up(self) -> bool:
        """Whether it has used up its allowance. Folded, a slightly smaller conflict would read much the same."""
        if self._stuck and 2 * len(self.left) <= self._stuck[1]:
            self._stuck = None
        return bool(self._stuck and len(self.left) > LARGE and time.process_time() > self._stuck[0] + self.allowance)

    def confirm(self, effort: int = 0) -> bool:
        """Whether they really cannot be in force together. If so, only those that the solver used are left."""
        return self._can_go(set(), effort)

    def thin(self, group_of: Callable[[int], Hashable | None], effort: int = EFFORT) -> None:
        """Drop whole groups, the last first, until each is needed or too hard to tell. None is no group, and stays."""
        groups: dict[Hashable, list[int]] = {}
        for switch in self.left:
            groups.setdefault(group_of(switch), []).append(switch)
        groups.pop(None, None)
        waiting = [each for each in groups.values() if self._needed.isdisjoint(each)]
        stride = len(waiting) // 2  # it halves and doubles as in QuickXplain, and each core drops further groups
        while waiting and not self._given_up:
            progress.report(f"{len(self.left):,} requirements left, {len(self._needed):,} of them needed")
            self.trials = self.narrow(self.trials, [*self.given, *self.left])
            tried = waiting[-max(stride, 1) :]
            try:
                gone = self._can_go({switch for group in tried for switch in group}, effort)
            except Undecided:
                gone = False
            if gone:
                self._patience = max(self._patience, PATIENCE)
                left = set(self.left)
                waiting = [kept for group in waiting if (kept := [each for each in group if each in left])]
                stride = min(2 * len(tried), len(waiting) // 2)
            else:
                stride = len(tried) // 2
                del waiting[len(waiting) - (not stride) :]
                self._patience -= 1
                if self._patience < 0 and len(waiting) > PATIENCE:
                    self._find_needed(effort)
                    waiting = [each for each in waiting if self._needed.isdisjoint(each)]

    def minimise(self) -> list[int]:
        """Drop single switches until each is needed. Hard trials come last, with ever more effort."""
        effort = EFFORT
        while not (self.minimal or self._given_up):
            self.thin(lambda switch: switch, effort)
            effort = min(4 * effort, 2**30)
        return self.left

    def _find_needed(self, effort: int) -> None:
        unknown = [each for each in self.left if each not in self._needed]
        found = self.trials.broken_alone(self.given, unknown, list(self._needed), effort // 3 + 3 * len(unknown))
        self._needed |= found
        self._patience = PATIENCE if found else 4 * PATIENCE

    def _can_go(self, dropped: set[int], effort: int) -> bool:
        rest = [each for each in self.left if each not in dropped]
        try:
            found = self.trials.solve([*self.given, *rest], [-each for each in dropped], effort)
        except Undecided:
            self._stuck = self._stuck or (time.process_time(), len(self.left))
            raise
        if isinstance(found, Core):
            self.left = list(filter(set(found.literals).__contains__, rest))
        elif len(found) == 1:  # an answer set that breaks one switch alone shows that every conflict here has it
            self._needed.add(-found[0])
        return isinstance(found, Core)
