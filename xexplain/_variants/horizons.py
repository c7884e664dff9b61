"""Takes the steps of `#include <incmode>.` again for an edited program, which may end sooner or later."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping

from clingo import Function, Number

from .._program.answer_set import ProgramState
from .._program.program import Call, Parts
from .._program.rules import Rules
from .variant import Variant

MORE_STEPS = 10
"""An edited program may never have an answer set. It gets twice the steps that the user's took, and so many more."""


class Horizons:
    """The states of an incremental program after each of its steps, also those that it did not take."""

    def __init__(self, state: ProgramState, constants: Mapping[str, str] = {}) -> None:
        """`constants` are those that the state has in place of the program's own."""
        self._program, self._taken = copy.copy(state.rules.program), state.rules.calls
        self._program.calls = self._program.calls[: self._taken]
        self._rules = {self._taken: state.rules}
        values = {**state.rules.constants, **constants}
        limits = [values.get(name) or self._program.constant(name) or "" for name in ("imin", "imax")]
        self._least, self._most = [int(each) if each.isdigit() else None for each in limits]

    @staticmethod
    def apply(state: ProgramState) -> bool:
        """Whether the program took its own steps, and takes them until it has an answer set."""
        program = state.rules.program
        own = program.incmode and not program.shared and program.calls[0].parts == _parts(0)
        return own and program.constant("istop") in (None, '"SAT"', "SAT")

    def last(self, state: ProgramState, ground: Callable[[ProgramState], Variant]) -> tuple[Variant, bool]:
        """The variant of the step at which clingo would stop, and True; or that of the last one tried, and False."""
        most = 2 * self._taken + MORE_STEPS
        steps = min(self._least or 1, self._most or most)
        while True:
            variant = ground(self._after(steps, state))
            ends = steps == self._most or variant.can_hold()
            if ends or steps >= most:
                return variant, ends
            steps += 1

    def _after(self, steps: int, state: ProgramState) -> ProgramState:
        program = self._program
        for step in range(len(program.calls), steps):
            program.calls.append(Call(_parts(step), len(program.blocks), program.groundings(_parts(step))))
        if steps not in self._rules:
            self._rules[steps] = Rules(program, steps)
        queries = {Function("query", [Number(step)]): step == steps - 1 for step in range(steps)}
        scenario = state.scenario._replace(externals={**state.scenario.externals, **queries})
        return state._replace(rules=self._rules[steps], scenario=scenario)


def _parts(step: int) -> Parts:
    now = (Number(step),)
    return [("check", now), ("step", now) if step else ("base", ())]
