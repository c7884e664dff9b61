"""Reads from a grounded Control which atoms can be true, and which are true whatever is chosen."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from clingo import Control

from .._base import native
from .._base.native import Handle
from .._base.terms import Signature, parse, signature
from .._program.answer_set import Spell
from .._program.atoms import Atoms
from .._program.rules import Rules


class Domain(Atoms):
    """The atoms that the grounder could not rule out: every answer set is among them. They are read on demand.

    A *literal* here is the solver's number for an atom: negated if the atom is a fact, and 0 if it cannot be true.
    `rename` gives the Control's name for one of the user's predicates or atoms.
    """

    def __init__(self, rules: Rules, control: Control, spell: Spell, rename: Callable[[str], str] = str) -> None:
        super().__init__(rules)
        self._control, self._spell, self._rename = control, spell, rename
        self._known: dict[str, int] = {}
        self._of: dict[Signature, list[str]] = {}

    def literal(self, atom: str) -> int:
        """The atom's literal. That of a pattern is 0."""
        if atom not in self._known:
            symbol = None if signature(atom) in self._of else parse(self._rename(atom))
            self._known[atom] = 0 if symbol is None else self.literals_of([native.handle(symbol)])[0]
        return self._known[atom]

    def literals_of(self, atoms: Iterable[Handle]) -> list[int]:
        """The literals of some atoms, under the Control's own names."""
        return native.literals(self._control.symbolic_atoms, atoms)

    def truth(self, atom: str, call: int | None = None) -> bool | None:
        literal = self.literal(atom)
        return None if literal > 0 else literal < 0

    def of(self, predicate: Signature) -> list[str]:
        if predicate not in self._of:
            name, inner = predicate[0], self._rename(predicate[0])
            found = self.members((inner, predicate[1]))
            texts = self._spell(list(found))
            self._of[predicate] = texts if inner == name else [name + text[len(inner) :] for text in texts]
            self._known.update(zip(self._of[predicate], found.values()))
        return self._of[predicate]

    def members(self, predicate: Signature) -> dict[Handle, int]:
        """The atoms of a predicate under the Control's own name, with their literals."""
        name, arity = predicate
        return native.domain(self._control.symbolic_atoms, name.removeprefix("-"), arity, name[0] != "-")

    def declared(self, predicate: Signature) -> list[Handle]:
        """All its atoms that the grounder has met, also the released externals."""
        name, arity = predicate
        return native.members(self._control.symbolic_atoms, name.removeprefix("-"), arity, name[0] != "-")

    @property
    def predicates(self) -> list[Signature]:
        """Under the Control's own names."""
        return [("-" * (not sign) + name, arity) for name, arity, sign in self._control.symbolic_atoms.signatures]

    @cached_property
    def literals(self) -> dict[Handle, int]:
        """The literal of each atom that can be true. Our own atoms are left out."""
        found = {}
        for predicate in self.predicates:
            if not predicate[0].lstrip("-").startswith(self.rules.prefix):
                found.update(self.members(predicate))
        return found

    @property
    def facts(self) -> list[Handle]:
        """The atoms that are true whatever is chosen."""
        return [atom for atom, literal in self.literals.items() if literal < 0]

    @property
    def count(self) -> int:
        """How many atoms the Control has, our own included."""
        return len(self._control.symbolic_atoms)


class Settled(Atoms):
    """Those atoms of a domain that are true whatever is chosen."""

    def __init__(self, domain: Domain) -> None:
        super().__init__(domain.rules)
        self._domain = domain

    def of(self, predicate: Signature) -> list[str]:
        return list(filter(self._domain.truth, self._domain.of(predicate)))

    def truth(self, atom: str, call: int | None = None) -> bool:
        return bool(self._domain.truth(atom))
