"""Holds what the answer sets of a program differ in."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .._graph import Displayed


class Projection(NamedTuple):
    """How `--project` merges answer sets."""

    answers: int
    """How many answers are left, whatever they cost."""
    answer_sets: int
    """How many answer sets they stand for, which is more."""
    exact: bool = True
    """False if there are still more answer sets than that."""
    ignored: tuple[str, ...] = ()
    """The shown atoms that vary, but that it does not look at since their names start with `_`."""


class Varies(Displayed, tuple[str, ...]):
    """The shown atoms that some answer sets have and others lack, whatever those cost."""

    complete: bool = True
    """False if the search was cut short, so that others may vary too."""
    fixed: int = 0
    """How many shown atoms every answer set has."""
    satisfiable: bool = True
    costs: bool = False
    """Whether the program optimises."""
    hidden: bool = False
    """Whether there are several answer sets though no shown atom varies."""
    has_values: bool = False
    """Whether a theory solver gives values to variables, in which answers may differ too."""
    projection: Projection | None = None
    """Set if `--project` is known to merge some answer sets."""
    note: str | None = None
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the atoms, from `%!trace`."""
    muted: frozenset[str] = frozenset()
    full: bool = False
    """Whether its text prints every atom."""
