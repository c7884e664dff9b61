"""A variant's ground rules in; a Control with only those that some atoms depend on out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from clingo import Control
from clingox.program import Program, ProgramObserver, Rule, WeightRule

from .._base import deadline
from .._base.terms import quiet


class GroundProgram(ProgramObserver):
    """Observes a grounding, and afterwards gives slices of it. Atoms keep their numbers in each slice."""

    def __init__(self) -> None:
        self._whole, self._foreign = Program(), False
        super().__init__(self._whole)

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self._foreign = True

    def theory_term_string(self, term_id: int, name: str) -> None:
        self._foreign = True

    @cached_property
    def _deriving(self) -> dict[int, list[Rule | WeightRule]]:
        """The rules under each atom of their heads, and the constraints under 0."""
        found: dict[int, list[Rule | WeightRule]] = {}
        rules: list[Rule | WeightRule] = [*self._whole.rules, *self._whole.weight_rules]
        for rule in rules:
            for atom in rule.head or [0] * (not rule.choice):
                found.setdefault(atom, []).append(rule)
        return found

    @property
    def constrained(self) -> bool:
        """Whether it has constraints, edges or theory atoms, which no slice has."""
        return self._foreign or 0 in self._deriving

    @property
    def size(self) -> int:
        """How many atoms it can derive."""
        return len(self._deriving)

    def below(self, literals: Iterable[int]) -> set[int]:
        """Their atoms, and all that those depend on. This is a splitting set."""
        atoms = set(map(abs, literals))
        stack = list(atoms)
        while stack:
            for rule in self._deriving.get(stack.pop(), ()):
                body = rule.body if isinstance(rule, Rule) else [literal for literal, _ in rule.body]
                new = {*map(abs, body), *(() if rule.choice else rule.head)} - atoms
                atoms |= new
                stack += new
        deadline.check()
        return atoms

    def control(self, atoms: set[int], arguments: Sequence[str] = ()) -> Control:
        """The rules of a splitting set. If they have no answer set with some literals, nor has the whole program."""
        part = Program(externals=[each for each in self._whole.externals if each.atom in atoms])
        for atom in sorted(atoms):
            for rule in self._deriving.get(atom, ()):
                if rule.choice or atom == rule.head[0]:
                    own = rule._replace(head=[atom]) if rule.choice else rule
                    part.rules.append(own) if isinstance(own, Rule) else part.weight_rules.append(own)
        control = Control(arguments, logger=quiet)
        with control.backend() as backend:
            for _ in range(max(atoms, default=0)):
                backend.add_atom()
            part.add_to_backend(backend)
        return control
