"""How far a question has come, and what each stage has cost.

The stages report through this module's functions, to the `Progress` of the question that is running.
"""

from __future__ import annotations

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_DOING = {"read": "reading", "ground": "grounding", "solve": "solving", "trace": "tracing", "count": "counting"}
_DOING |= {"search": "searching for explanations", "conflict": "shrinking the conflict", "audit": "checking"}
_DOING |= {"witness": "looking for a nearest answer set", "why not": "following the failed rules", "batch": "cases"}
_DOING |= {"shortage": "looking for a shortage"}
_DOING |= {"profile": "profiling"}


class Statistics:
    """The CPU seconds and sizes of each stage, summed over the questions of one program."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self.sizes: dict[str, dict[str, int]] = {}


class Progress:
    """What one question is doing. Other threads may read `activity`, the stage, and `detail`, how far it has come.

    The stages make millions of tuples and few cycles, so they are quicker without the garbage collector. Only a front
    that has the process to itself may ask for `pause_collector`.
    """

    def __init__(self, statistics: Statistics | None = None, pause_collector: bool = False) -> None:
        self.statistics = statistics or Statistics()
        self.pause_collector = pause_collector
        self.activity = ""
        self.detail = ""
        self._since = time.process_time()

    def doing(self) -> str:
        """The running stage in words, with how far it has come."""
        return _DOING.get(self.activity, "explaining") + (f": {self.detail}" if self.detail else "")

    def switch(self, name: str) -> str:
        """Begin a stage, and return the one that it follows."""
        outer, now, seconds = self.activity, time.process_time(), self.statistics.seconds
        if outer:
            seconds[outer] = seconds.get(outer, 0.0) + now - self._since
        self.activity, self.detail, self._since = name, "", now
        return outer


_UNWATCHED = Progress()
CURRENT: ContextVar[Progress] = ContextVar("progress", default=_UNWATCHED)


@contextmanager
def stage(name: str, collect: bool = False) -> Iterator[None]:
    """Charge the time inside to a stage, less that of stages nested in it. `collect` keeps the collector running."""
    progress = CURRENT.get()
    outer, pause = progress.switch(name), progress.pause_collector and not collect and gc.isenabled()
    if pause:
        gc.disable()
    try:
        yield
    finally:
        progress.switch(outer)
        if pause:
            gc.enable()


def tally(stage: str, what: str, amount: int) -> None:
    """Add to one of a stage's sizes."""
    sizes = CURRENT.get().statistics.sizes.setdefault(stage, {})
    sizes[what] = sizes.get(what, 0) + amount


def report(detail: str) -> None:
    """Say how far the running stage has come."""
    CURRENT.get().detail = detail
