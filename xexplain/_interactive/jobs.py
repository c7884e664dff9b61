"""Work that runs in a thread of its own, can be watched, and can be cancelled."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from .._base.deadline import GRACE_SECONDS, Deadline
from .._errors import Interrupted, XexplainError

T = TypeVar("T")


class Job(Generic[T]):
    """Starts at once, under a deadline of its own.

    Nothing stops the grounder, so cancelled work that is in there is left behind. It can no longer change a workbench.
    """

    def __init__(self, work: Callable[[], T], title: str = "") -> None:
        self.title, self.deadline, self.done = title, Deadline(), threading.Event()
        self._start, self._end = time.monotonic(), float("inf")
        self._outcome: T | XexplainError = Interrupted("interrupted")
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[], T]) -> None:
        try:
            with self.deadline.active():
                self._outcome = work()
        except XexplainError as error:
            self._outcome = error
        except Exception as error:
            self._outcome = XexplainError(f"internal error: {type(error).__name__}: {error}")
        self._end = min(self._end, time.monotonic())
        self.done.set()

    @property
    def seconds(self) -> float:
        return min(self._end, time.monotonic()) - self._start

    @property
    def running(self) -> bool:
        """Whether it is still waited for."""
        return not self.done.is_set() and time.monotonic() < self._end

    def cancel(self) -> None:
        """It has a moment to give what it has found."""
        if self.running:
            self.deadline.cancel()
            self._end = min(self._end, time.monotonic() + 2 * GRACE_SECONDS)

    def result(self) -> T:
        """What the work returned. Raises what it raised, or `Interrupted` if it has not ended."""
        if isinstance(self._outcome, XexplainError):
            raise self._outcome
        return self._outcome


def patiently(work: Callable[[], T], status: Callable[[str], object]) -> T:
    """Do the work, and show its progress in a terminal, where Ctrl-C cancels it."""
    job = Job(work)
    while job.running:
        try:
            if not job.done.wait(0.2) and job.seconds > 1:
                status(f"{job.deadline.progress.doing()} ({job.seconds:.0f} s; Ctrl-C cancels)")
        except KeyboardInterrupt:
            if job.deadline.cancelled:
                break
            job.cancel()
    status("")
    return job.result()
