"""Watches the stages: stops them on request, and keeps their progress, time and size."""

from __future__ import annotations

import gc
import threading
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager

from clingo import Control, Model, SolveResult, Symbol

from .._errors import Interrupted

GRACE_SECONDS = 0.8
"""After an interrupt, the seconds left for explaining what had been found."""

Assumptions = Sequence[int | tuple[Symbol, bool]]


class _Clock(threading.local):
    deadline: float | None = None


class Monitor:
    """Shared by everything that one run does. Other threads may read it, and set `stopped`."""

    def __init__(self) -> None:
        self.stopped = False
        self._clock = _Clock()
        self.activity = ""
        """The stage that is running, and `detail` how far it has come."""
        self.detail = ""
        self.seconds: dict[str, float] = {}
        self.sizes: dict[str, dict[str, int]] = {}
        self._since = time.perf_counter()

    def expired(self) -> bool:
        deadline = self._clock.deadline
        return self.stopped or (deadline is not None and time.monotonic() > deadline)

    @contextmanager
    def limit(self, seconds: float | None) -> Iterator[None]:
        """Give this thread's work inside at most that long. None and 0 are no limit."""
        outer = self._clock.deadline
        if seconds:
            self._clock.deadline = min(time.monotonic() + seconds, outer or float("inf"))
        try:
            yield
        finally:
            self._clock.deadline = outer

    @contextmanager
    def reprieve(self, seconds: float) -> Iterator[None]:
        """After a stop, let the work inside go on for a moment, to write down what was found."""
        if not self.expired():
            yield
            return
        stopped, outer = self.stopped, self._clock.deadline
        self.stopped, self._clock.deadline = False, time.monotonic() + seconds
        try:
            yield
        finally:
            self.stopped, self._clock.deadline = stopped or self.stopped, outer

    def check(self) -> None:
        """Raise `Interrupted` if the work must stop."""
        if self.expired():
            raise Interrupted("interrupted" if self.stopped else "the time limit was reached")

    def tally(self, stage: str, what: str, amount: int) -> None:
        sizes = self.sizes.setdefault(stage, {})
        sizes[what] = sizes.get(what, 0) + amount

    @contextmanager
    def stage(self, name: str, collect: bool = False) -> Iterator[None]:
        """Charge the time inside to a stage, less that of stages nested in it.

        Unless told to `collect`, the garbage collector pauses: the stages make millions of tuples, and few cycles.
        """
        outer, collecting = self._switch(name), gc.isenabled()
        if collecting and not collect:
            gc.disable()
        try:
            yield
        finally:
            self._switch(outer)
            if collecting:
                gc.enable()

    def _switch(self, name: str) -> str:
        outer, now = self.activity, time.perf_counter()
        if outer:
            self.seconds[outer] = self.seconds.get(outer, 0.0) + now - self._since
        self.activity, self.detail, self._since = name, "", now
        return outer


class Search:
    """One solve call. It runs beside the caller, so that Ctrl-C and the monitor can stop it.

    Iterating gives the models, and raises `Interrupted` if it is stopped. Then `result` and `core` are set.
    """

    def __init__(self, control: Control, monitor: Monitor, assumptions: Assumptions = ()) -> None:
        self._control, self._check, self._assumptions = control, monitor.check, assumptions
        self.result: SolveResult | None = None
        self.core: Sequence[int] = ()

    def __iter__(self) -> Generator[Model, None, None]:
        with self._control.solve(assumptions=self._assumptions, yield_=True, async_=True) as handle:
            while True:
                self._check()
                handle.resume()
                while not handle.wait(0.05):
                    self._check()
                model = handle.model()
                if model is None:
                    break
                yield model
            self.result = handle.get()
            if self.result.unsatisfiable:
                self.core = handle.core()

    def satisfiable(self) -> bool:
        """Search for one model only."""
        return any(True for _ in self)
