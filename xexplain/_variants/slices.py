"""A variant's ground rules in; a Control with only those that some atoms depend on out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from clingo import Control, Observer, TruthValue

from .._base import deadline
from .._base.terms import quiet

GroundRule = tuple[bool, Sequence[int], Sequence[int], int | None, Sequence[tuple[int, int]]]
"""Whether it is a choice, its head and its body's literals; for a weight rule also its bound and weighted literals."""


class GroundProgram(Observer):
    """Records ground rules under their heads. Atoms keep their numbers in each slice."""

    def __init__(self) -> None:
        self._deriving: dict[int, list[GroundRule]] = {}
        self._externals: dict[int, TruthValue] = {}
        self.constrained = False
        """Whether it has constraints, edges or theory atoms, which no slice has."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._add((choice, head, body, None, ()))

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self._add((choice, head, [literal for literal, _ in body], lower_bound, body))

    def external(self, atom: int, value: TruthValue) -> None:
        self._externals[atom] = value

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self.constrained = True

    def theory_term_string(self, term_id: int, name: str) -> None:
        self.constrained = True

    def _add(self, rule: GroundRule) -> None:
        self.constrained |= not (rule[0] or rule[1])
        for atom in rule[1]:
            self._deriving.setdefault(atom, []).append(rule)

    @property
    def size(self) -> int:
        """How many atoms it can derive."""
        return len(self._deriving)

    def below(self, literals: Iterable[int]) -> set[int]:
        """Their atoms, and all that those depend on. This is a splitting set."""
        atoms = set(map(abs, literals))
        stack = list(atoms)
        while stack:
            for choice, head, body, _, _ in self._deriving.get(stack.pop(), ()):
                new = {*map(abs, body), *(() if choice else head)} - atoms
                atoms |= new
                stack += new
        deadline.check()
        return atoms

    def control(self, atoms: set[int], arguments: Sequence[str] = ()) -> Control:
        """The rules of a splitting set. If they have no answer set with some literals, nor has the whole program."""
        control = Control(arguments, logger=quiet)
        with control.backend() as backend:
            for _ in range(max(atoms, default=0)):
                backend.add_atom()
            for atom in sorted(atoms):
                if atom in self._externals:
                    backend.add_external(atom, self._externals[atom])
                for choice, head, body, bound, weighted in self._deriving.get(atom, ()):
                    if bound is not None and (choice or atom == head[0]):
                        backend.add_weight_rule([atom] if choice else head, bound, weighted, choice)
                    elif choice or atom == head[0]:
                        backend.add_rule([atom] if choice else head, body, choice)
        return control
