"""Which ground call first saw each atom. A rule sees only the atoms of its own call and earlier ones.

The Control's atoms are listed between calls. To mark the boundary with an atom of our own would be cheaper, but
shifts the solver's numbering, and with it the answers.
"""

from __future__ import annotations

from collections.abc import Container

from clingo import Control, Symbol

from .._base import native
from .._base.native import Handle


class AtomOrigins:
    def __init__(self, control: Control) -> None:
        self.calls: dict[Handle, int] = {}
        self.foreign: set[Handle] = set()
        """The atoms that reached the Control by another way than our ground calls."""
        self.listed = 0
        """The number of ground calls whose atoms are in `calls`."""
        self._control = control

    def after(self, calls: int, names: Container[str]) -> None:
        """Note the atoms that the last of `calls` ground calls made. `names` are the names in its statements."""
        if self.listed < calls:
            self.calls.update(dict.fromkeys(self._new(names), calls - 1))
            self.listed = calls

    def before(self, call: int) -> list[tuple[Symbol, str]]:
        """Note the atoms that others made since the last call, each as a `fact`, an `external` or `derived`."""
        new = self._new(None)
        self.calls.update(dict.fromkeys(new, call))
        self.foreign.update(new)
        atoms = filter(None, [self._control.symbolic_atoms[native.symbol(each)] for each in new])
        return [(a.symbol, "fact" if a.is_fact else "external" if a.is_external else "derived") for a in atoms]

    def _new(self, names: Container[str] | None) -> list[Handle]:
        atoms = self._control.symbolic_atoms
        predicates = [each for each in atoms.signatures if names is None or each[0] in names]
        return [atom for each in predicates for atom in native.members(atoms, *each) if atom not in self.calls]
