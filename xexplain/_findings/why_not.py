"""Why a goal does not hold, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .._graph import Displayed, Explanation
from .absence import Absence, Blocked, Failure
from .best import Difference, Witness
from .conflict import Conflict
from .hints import Hint
from .values import VariableRange


class Link(NamedTuple):
    """An atom on the way from a goal to a root."""

    atom: str
    holds: bool = False
    """Whether it is a true atom that is in the way, and not a false one that is missing."""
    blocked: int | None = None
    """For a false atom, the index of the blocked instance through which the path goes on or at which it ends."""


class Path(NamedTuple):
    """A root, which is an atom or a comparison where a failure starts, and the way to it from the goal."""

    root: str
    kind: str
    """For a false atom: `not_chosen`, `other_disjunct`, `external`, `assumed`, `missing` (nothing derives it),
    `beyond`, `part`, `loop` or `cut`. For a true one, `present`. Otherwise the kind of its `failure`, or `muted`."""
    links: tuple[Link, ...]
    file: str | None = None
    """With `line`, the statement that the root fails in, if there is one."""
    line: int | None = None
    failure: Failure | None = None
    """The failed literal, if the root is no atom."""
    main: bool = True
    """Whether it stops the derivation that comes nearest. If not, it stops another way to the goal."""


class Need(NamedTuple):
    """A setting of the solve call that keeps the goal from every answer set."""

    kind: str
    """`external` or `assumption`."""
    atom: str
    value: bool
    """The value that the atom would need, which is the opposite of its setting."""
    text: tuple[str, ...] = ()
    """The sentences of the atom as it is now."""
    muted: bool = False


class WhyNot(Displayed):
    """Why a goal does not hold in an answer set, and whether it could. `atom` is the goal's text."""

    unmet: tuple[str, ...] = ()
    """The literals of the goal that do not hold."""
    paths: tuple[Path, ...] = ()
    """One for each of the `roots`."""
    roots_omitted: int = 0
    """How many further roots stop the derivation that comes nearest."""
    needs: tuple[Need, ...] = ()
    """If the goal is not `possible`, a minimal set of externals and assumptions to change so that it is."""
    best: Difference | None = None
    """If it is, the changes that reach the cheapest answer set that meets it."""
    hints: tuple[Hint, ...] = ()
    """Likely mistakes in the statements that the paths go through."""
    variables: tuple[VariableRange, ...] = ()
    """The variables of a theory solver that the goal compares with numbers."""

    def __init__(self, atom: str, holds: bool, proofs: Explanation) -> None:
        self.atom = atom
        self.holds = holds
        self.proofs = proofs
        """The proof of the atom if it holds, else one graph for the true atoms that the failures name."""
        self.absences: Mapping[str, Absence] = {}
        """The goal's false atoms, then every false atom that its failures lead to."""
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
    def roots(self) -> tuple[str, ...]:
        """The few atoms or comparisons where the failure starts, best first."""
        return tuple([path.root for path in self.paths])

    @property
    def blocked(self) -> tuple[Blocked, ...]:
        """The rule instances that could have derived the goal's false atoms."""
        atoms = [atom for atom in self.unmet or [self.atom] if atom in self.absences]
        return tuple([each for atom in atoms for each in self.absences[atom].blocked])

    def _retrace(self, other: WhyNot) -> None:
        """Take the descent of another finding about the same goal."""
        self.proofs, self.absences, self.loops = other.proofs, other.absences, other.loops
        self.paths, self.roots_omitted = other.paths, other.roots_omitted

    def __repr__(self) -> str:
        return f"<WhyNot {self.atom}: holds={self.holds}, possible={self.possible}>"
