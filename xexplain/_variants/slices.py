"""Cuts a variant's ground rules down to those that some atoms depend on, which are quicker to solve."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from clingo import Control
from clingox.program import Program, ProgramObserver, Rule, WeightRule

from .._base import deadline
from .._base.terms import quiet
from .solver import Solver
from .solver_options import Tuning

_UNTUNED = Tuning()


class GroundProgram(ProgramObserver):
    """Observes a grounding, and afterwards gives slices of it. Atoms keep their numbers in each slice."""

    def __init__(self) -> None:
        self._whole, self._foreign = Program(), False
        super().__init__(self._whole)
        self._theory_atoms: list[int] = []

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self._foreign = True

    def theory_term_string(self, term_id: int, name: str) -> None:
        self._foreign = True

    def theory_atom(self, atom_id_or_zero: int, term_id: int, elements: Sequence[int]) -> None:
        self._theory_atoms.append(atom_id_or_zero)

    def theory_atom_with_guard(
        self, atom_id_or_zero: int, term_id: int, elements: Sequence[int], operator_id: int, right_hand_side_id: int
    ) -> None:
        self._theory_atoms.append(atom_id_or_zero)

    @cached_property
    def undefined(self) -> set[int]:
        """The atoms that may be true without a rule: externals and theory atoms."""
        return {*self._theory_atoms, *[each.atom for each in self._whole.externals]}

    @cached_property
    def by_head(self) -> dict[int, list[Rule | WeightRule]]:
        """The rules under each atom of their heads, and the constraints under 0."""
        found: dict[int, list[Rule | WeightRule]] = {}
        rules: list[Rule | WeightRule] = [*self._whole.rules, *self._whole.weight_rules]
        for rule in rules:
            for atom in rule.head or [0] * (not rule.choice):
                found.setdefault(atom, []).append(rule)
        return found

    @cached_property
    def _deriving(self) -> dict[int, list[Rule | WeightRule]]:
        """The same, under only those atoms that they can support."""
        found = dict(self.by_head)
        for rule in self._whole.rules:
            if len(rule.head) == 2 and len(rule.body) == 1 and not rule.choice:
                _move_saturation(rule, found)
        return found

    @property
    def constrained(self) -> bool:
        """Whether it has constraints, edges or theory atoms, which no slice has."""
        return self._foreign or 0 in self.by_head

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

    @property
    def disjunctive(self) -> bool:
        return any(len(each.head) > 1 and not each.choice for each in self._whole.rules)

    def solver(self, atoms: set[int], tuning: Tuning = _UNTUNED) -> Solver:
        """The rules of a splitting set. If they have no answer set with some literals, nor has the whole program."""
        part = Program(externals=[each for each in self._whole.externals if each.atom in atoms])
        taken: set[int] = set()
        for atom in sorted(atoms):
            for rule in self._deriving.get(atom, ()):
                if rule.choice or id(rule) not in taken:
                    taken.add(id(rule))
                    own = rule._replace(head=[atom]) if rule.choice else rule
                    part.rules.append(own) if isinstance(own, Rule) else part.weight_rules.append(own)
        solver = Solver(tuning.apply(Control(tuning.arguments, logger=quiet)))
        with solver.backend() as backend:
            for _ in range(max(atoms, default=0)):
                backend.add_atom()
            part.add_to_backend(backend)
        return solver


def _move_saturation(rule: Rule, deriving: dict[int, list[Rule | WeightRule]]) -> None:
    """For a recursive `l : c`, gringo writes `h ; c :- not not l. h :- l.` That only tests minimality, and never
    supports c, so c does not depend on it. Nor do the atoms of a conjunction c depend on the `a :- c.` that go with it.
    """
    negating = deriving.get(-rule.body[0], ())
    if len(negating) != 1 or not isinstance(negating[0], Rule) or negating[0].choice or len(negating[0].body) != 1:
        return
    for implied, condition in (rule.head, rule.head[::-1]):
        if len(negating[0].head) == 1 and _has_rule(deriving, implied, -negating[0].body[0]):
            own = deriving[condition] = [each for each in deriving[condition] if each is not rule]
            for atom in own[0].body if len(own) == 1 and isinstance(own[0], Rule) else ():
                if back := _has_rule(deriving, atom, condition):
                    deriving[atom] = [each for each in deriving[atom] if each is not back]
                    deriving[implied] = [*deriving[implied], back]
            return


def _has_rule(deriving: dict[int, list[Rule | WeightRule]], head: int, literal: int) -> Rule | WeightRule | None:
    """The rule `head :- literal.`, if there is one."""
    plain = (each for each in deriving.get(head, ()) if not each.choice and len(each.head) == 1)
    return next((each for each in plain if list(each.body) == [literal]), None)
