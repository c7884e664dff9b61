"""When a question must stop: at its time limit, or once it is cancelled.

Each question runs under a `Deadline` of its own. The stages are shared between questions, so they are not handed one:
they call this module's functions, which act on the deadline that is active in the calling thread.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from threading import RLock

from .._errors import Interrupted
from . import progress
from .progress import Progress

GRACE_SECONDS = 0.8
"""After an interrupt, the time that is left for explaining what had been found."""


class Deadline:
    """A time limit that any thread can `cancel`. It also ends with its parent, and shares that one's progress."""

    def __init__(
        self, seconds: float | None = None, parent: Deadline | None = None, progress: Progress | None = None
    ) -> None:
        self.progress: Progress = progress or (parent.progress if parent else Progress())
        self._parent = parent
        self._cancelled = False
        self.restart(seconds)

    def restart(self, seconds: float | None) -> None:
        """Allow so many seconds from now. None and 0 are no limit."""
        self._end = time.monotonic() + seconds if seconds else float("inf")

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def cancelled(self) -> bool:
        return self._cancelled or (self._parent is not None and self._parent.cancelled)

    def expired(self) -> bool:
        return self._cancelled or time.monotonic() > self._end or (self._parent is not None and self._parent.expired())

    def check(self) -> None:
        """Raise `Interrupted` if the work must stop."""
        if self.expired():
            raise Interrupted("interrupted" if self.cancelled else "the time limit was reached")

    @contextmanager
    def active(self) -> Iterator[None]:
        """Make this the deadline of the work inside. A generator must not yield from there."""
        ours, theirs = _CURRENT.set(self), progress.CURRENT.set(self.progress)
        try:
            yield
        finally:
            progress.CURRENT.reset(theirs)
            _CURRENT.reset(ours)


class _Grace(Deadline):
    """Outlives a deadline that has expired, but not a cancellation that comes later."""

    def __init__(self, seconds: float, expired: Deadline) -> None:
        super().__init__(seconds, progress=expired.progress)
        self._watched = None if expired.cancelled else expired

    def expired(self) -> bool:
        self._cancelled |= self._watched is not None and self._watched.cancelled
        return super().expired()


_CURRENT: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


def current() -> Deadline | None:
    return _CURRENT.get()


def expired() -> bool:
    active = _CURRENT.get()
    return active is not None and active.expired()


def check() -> None:
    """Raise `Interrupted` if the work must stop."""
    if active := _CURRENT.get():
        active.check()


def limit(seconds: float | None) -> AbstractContextManager[None]:
    """Give the work inside at most that long. None and 0 are no limit."""
    return Deadline(seconds, _CURRENT.get()).active()


def grace(seconds: float) -> AbstractContextManager[None]:
    """If the work has been stopped, let what is inside go on for a moment, to write down what was found."""
    active = _CURRENT.get()
    return _Grace(seconds, active).active() if active and active.expired() else limit(None)


@contextmanager
def holding(lock: RLock) -> Iterator[None]:
    """Take a lock. The wait for it counts against the deadline."""
    while not lock.acquire(timeout=0.02):
        check()
    try:
        yield
    finally:
        lock.release()
