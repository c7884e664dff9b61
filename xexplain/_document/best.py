"""The models of how another answer set differs from this one."""

from __future__ import annotations

from .graph import Record


class Witness(Record):
    """The changes that reach a nearest answer set with the atom."""

    add: list[str]
    remove: list[str]
    choices: list[str] = []
    """Those of the changed atoms that are chosen."""
    cost: list[int] = []
    nearest: bool = True
    """False if the search for a nearer one was cut short."""
