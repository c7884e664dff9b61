"""Bounds a search by the amount that it does, so that it ends at the same place on every machine."""

from __future__ import annotations

from . import deadline

_CHECK_EVERY = 128
"""After so much work the deadline is checked. A short join therefore still runs once time is up."""


class OutOfWork(Exception):
    """A search has done all that it was allowed, so nothing is known of its further results."""


class Work:
    """Counts what a search has done, in about the time that it takes to extend a join by one literal."""

    __slots__ = ("_checked", "done", "limit")

    def __init__(self, limit: float = float("inf")) -> None:
        self.limit, self.done, self._checked = limit, 0.0, 0.0

    def allow(self, more: float = float("inf")) -> None:
        """Set the limit so far ahead."""
        self.limit = self.done + more

    @property
    def exhausted(self) -> bool:
        return self.done > self.limit

    def spend(self, amount: float = 1) -> None:
        """Count some work. Raises `OutOfWork` past the limit, and `Interrupted` past the deadline."""
        self.done += amount
        if self.done > self.limit:
            raise OutOfWork
        if self.done > self._checked + _CHECK_EVERY:
            self._checked = self.done
            deadline.check()
