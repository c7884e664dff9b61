"""The models of a why-not finding and of a conflict's members, which hold each other."""

from __future__ import annotations

from typing import Literal

from .absence import Blockage, FalseCause, Need, Path, TrueCause
from .best import Difference, Witness
from .conflict import ConflictDetails
from .graph import Record
from .hints import Hint
from .values import VariableRange


class Fact(Record):
    """An input fact or a true external."""

    atom: str
    file: str | None
    line: int | None
    text: list[str] = []
    """Sentences from %!trace."""


class Requirement(Record):
    """A ground member of a conflict."""

    kind: Literal["constraint", "bound", "edge", "rule", "complement", "theory", "input"]
    file: str | None
    line: int | None
    bindings: dict[str, str]
    text: list[str]
    """Sentences from %!trace_rule."""
    rule: str = ""
    """The statement with its values filled in."""
    atoms: list[str] = []
    """The open atoms that it speaks of; p and -p for a complement."""
    facts: list[Fact] = []
    """What it rests on."""
    why_not: list[WhyNot] = []
    """Accounts of the atoms that break it whatever is chosen: why-not for a false one, a proof for a true one."""


class WhyNot(ConflictDetails, Blockage):
    """Why an atom is false, and whether it could be true."""

    holds: bool
    causes: list[FalseCause | TrueCause] = []
    loops: list[list[str]] = []
    """Groups of false atoms that wait for each other."""
    unmet: list[str] = []
    """The literals of the goal that do not hold."""
    roots: list[str] = []
    """The few atoms or comparisons where the failure starts, best first."""
    roots_omitted: int = 0
    paths: list[Path] = []
    """For each root, its kind and the way to it."""
    needs: list[Need] = []
    """If the goal is not possible, a minimal set of externals and assumptions to change so that it is."""
    possible: bool | None
    """Whether some answer set has the atom. Null if that was not decided; `note` says why."""
    witness: Witness | None = None
    best: Difference | None = None
    """The cheapest answer set that meets the goal."""
    hints: list[Hint] = []
    conflict: list[Requirement] = []
    """What forbids the atom. Empty if it is possible, or if nothing can derive it."""
    suggestion: str | None = None
    """The nearest predicate, if the atom's own occurs nowhere."""
    note: str | None = None
    variables: list[VariableRange] = []
    """The variables of a theory solver that the goal compares with numbers."""
