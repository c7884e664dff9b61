"""Tells whether the grounder makes rules that clingo's equivalence preprocessing can get wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from clingo import Observer

from .._base.components import components
from .._program.answer_set import ProgramState
from .variant import Opaque, Variant


class _Dependencies(Observer):
    """The literals that each atom of the ground program depends on."""

    def __init__(self) -> None:
        self.disjunctive = False
        self.bodies: defaultdict[int, list[int]] = defaultdict(list)

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.disjunctive |= len(head) > 1 and not choice
        for atom in head if body else ():
            self.bodies[atom] += body

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.rule(choice, head, [literal for literal, _ in body])

    def negative_cycles(self) -> list[set[int]]:
        """The components in which an atom depends on the negation of another, or of itself."""
        groups = map(set, components(list(self.bodies), lambda atom: list(map(abs, self.bodies.get(atom, ())))))
        return [group for group in groups if any(-each in group for a in group for each in self.bodies.get(a, ()))]


def endangers_preprocessing(state: ProgramState) -> bool:
    """Whether the ground program has a disjunction, or a cycle through negation and an atom of the grounder's own.

    A program that cannot be grounded again is taken to.
    """
    found = _Dependencies()
    with suppress(Opaque):
        variant = Variant(state, observer=found)
        with variant.backend():
            pass
        if found.disjunctive or not (cycles := found.negative_cycles()):
            return found.disjunctive
        named = {atom.literal for atom in variant.control.symbolic_atoms}
        return not all(map(named.issuperset, cycles))
    return True
