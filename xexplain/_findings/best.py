"""How another answer set differs from this one, as plain data."""

from __future__ import annotations

from .._base.records import NamedTuple


class Witness(NamedTuple):
    """The changes that lead from this answer set to a nearest one with the atom."""

    add: tuple[str, ...]
    remove: tuple[str, ...]
    choices: tuple[str, ...] = ()
    """Those of the changed atoms that are chosen; the others follow."""
    cost: tuple[int, ...] = ()
    nearest: bool = True
    """False if the search for a nearer one was cut short."""
