"""Several conflicts of one program, and the ways out of them, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Generic, TypeVar

from .._graph import Displayed
from .conflict import Conflict, Requirements


class Repair(Requirements):
    """A minimal set of requirements without which there is an answer set. Iterating gives them in source order."""

    _remedy: Any = None
    """The `Way` or the patches that carry it out, if there are any."""

    def __init__(self, members: Conflict, remedy: object = None) -> None:
        self.requirements, self._remedy = members.requirements, remedy
        self._members = members
        """The same with their folding and sentences, which a conflict's record holds."""


T = TypeVar("T", Conflict, Repair)


class Listing(Displayed, Generic[T]):
    """What a document lists. If it is neither `complete` nor `stopped`, it has as many as were asked for."""

    def __init__(self, found: Iterable[T], complete: bool, stopped: str | None, full: bool) -> None:
        self.found: Sequence[T] = tuple(found)
        self.complete = complete
        self.stopped = stopped
        """Why the search ended early, if it did."""
        self.full = full


class Conflicts(Listing[Conflict]):
    """The result of `--conflicts`."""


class Repairs(Listing[Repair]):
    """The result of `--repairs`."""
