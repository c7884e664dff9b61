"""Why a goal does not hold, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._graph import Displayed, Explanation
from .absence import Absence, Blocked
from .best import Witness
from .conflict import Conflict


class WhyNot(Displayed):
    """Why an atom is false in an answer set, and whether it could be true."""

    def __init__(self, atom: str, holds: bool, proofs: Explanation) -> None:
        self.atom = atom
        self.holds = holds
        self.proofs = proofs
        """The proof of the atom if it holds, else one graph for the true atoms that the failures name."""
        self.absences: Mapping[str, Absence] = {}
        """The atom itself, then every false atom that its failures lead to."""
        self.loops: tuple[tuple[str, ...], ...] = ()
        """Groups of false atoms that wait for each other."""
        self.possible: bool | None = True if holds else None
        """Whether some answer set has the atom. None if that could not be decided; `note` says why."""
        self.witness: Witness | None = None
        self.conflict: Conflict = Conflict(())
        """What forbids the atom. Empty if it is possible, or if nothing can derive it."""
        self.suggestion: str | None = None
        """The nearest predicate, if the atom's own occurs nowhere."""
        self.note: str | None = None

    @property
    def blocked(self) -> tuple[Blocked, ...]:
        """The rule instances that could have derived the atom."""
        return () if self.holds else self.absences[self.atom].blocked

    def __repr__(self) -> str:
        return f"<WhyNot {self.atom}: holds={self.holds}, possible={self.possible}>"
