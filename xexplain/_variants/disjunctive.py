"""Tells whether the grounder makes a disjunction of a program that has none written."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from clingo import Observer

from .._program.answer_set import ProgramState
from .variant import Opaque, Variant


class _Heads(Observer):
    """Looks at nothing but the heads of rules, since every run of such a program pays for it."""

    disjunctive = False

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.disjunctive |= len(head) > 1 and not choice


def is_disjunctive(state: ProgramState) -> bool:
    """Whether the ground program has a disjunction. One that cannot be grounded again is taken to."""
    heads = _Heads()
    with suppress(Opaque):
        with Variant(state, observer=heads).backend():
            pass
        return heads.disjunctive
    return True
