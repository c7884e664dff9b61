"""The models of whether an atom is forced, cheaper or free."""

from __future__ import annotations

from typing import Literal

from .best import Difference
from .conflict import ConflictDetails
from .findings import Requirement
from .graph import Record
from .hints import ShownNode
from .values import TheoryCondition, VariableRange

Standing = Literal["forced", "cheaper", "free"]


class Choice(Record):
    """An atom of a proof whose own step is a choice, a disjunction or a free external."""

    atom: str
    standing: Standing | None


class Forcing(ConflictDetails):
    """An atom, with the requirements that forbid its absence."""

    atom: str
    conflict: list[Requirement] = []
    """Empty unless the atom is forced, and also if the rules alone derive it."""


class Why(Forcing):
    """Whether other answer sets could do without an atom. A false atom is also in the answer's `why_not`."""

    holds: bool
    standing: Standing | None
    """forced: every answer set has it. cheaper: each that lacks it is not optimal. free: an optimal one lacks it.
    Null for a false atom, or if that was not decided."""
    given: list[str] | None = None
    """For a free atom, a minimal set of this answer's other true chosen atoms under which it is forced."""
    given_known: bool = True
    """False if the search for such a set was cut short."""
    best: Difference | None = None
    """The changes that reach the cheapest answer set without the atom, or for a false atom with it."""
    choices: list[Choice] = []
    """The choices in its proof."""
    forced_choices: list[Forcing] = []
    """What forces the first few forced ones."""
    proof: list[ShownNode] = []
    """Given only if the rules alone derive it."""
    sentences: dict[str, list[str]] = {}
    note: str | None = None
    meant: Literal["atom", "term"] | None = None
    """Which of the two this is about, if an atom and a shown term are spelt alike."""
    variable: VariableRange | None = None
    """If `atom` names a variable of a theory solver, its value and its limits."""
    theory_conditions: list[TheoryCondition] = []
    """The theory atoms that its proof rests on."""
