"""A thread that watches a run: it shows progress, and ends the run in time after a signal or at the time limit.

Python handles signals only in the main thread, which may be in clingo's grounder for hours. So this thread learns of
them through a socket, asks the stages to stop, and if they do not, completes the document itself.
"""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import NoReturn

from .._base.deadline import GRACE_SECONDS, Deadline
from .streams import Streams, leave

if sys.platform == "win32":
    from socket import socket, socketpair
else:  # `socket` itself would add to the start-up time
    from _socket import socket, socketpair

GRACE = GRACE_SECONDS + 0.5
"""The seconds that the stages get to stop by themselves."""
_OTHER_GRACES = {"read": 0.1, "ground": 0.1, "profile": 4.0}
"""Reading and grounding cannot stop. A profile is all that its run gives, and has its figures still to add up."""
WRITING_SECONDS = 5.0
"""The further seconds that completing the document may take, if its reader is slow."""
QUIET = 1.0
"""Progress is shown once the run has taken this long."""


class Supervisor:
    """Cancels the deadline of the whole run, and so of every question in it."""

    def __init__(self, run: Deadline, streams: Streams, time_limit: float) -> None:
        self.on_stop: Callable[[], object] = int
        self.give_up: Callable[[], NoReturn] = lambda: leave(1)
        """Completes the document, and ends the process."""
        self._run, self._streams = run, streams
        self._start = time.monotonic()
        self._deadline = self._start + time_limit if time_limit else None
        self._hangs_up = hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN
        self._sockets: tuple[socket, socket] = socketpair()
        self._sockets[1].setblocking(False)
        signal.set_wakeup_fd(self._sockets[1].fileno(), warn_on_full_buffer=False)
        self.take_signals()
        threading.Thread(target=self._watch, daemon=True).start()

    def take_signals(self) -> None:
        """To be called again inside clingo's application, which sets handlers of its own."""
        for name in ("SIGINT", "SIGTERM", "SIGXCPU", *["SIGHUP"] * self._hangs_up):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda _number, _frame: None)
        if hasattr(signal, "SIGXFSZ"):
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)

    def _signalled(self, seconds: float | None) -> bool:
        self._sockets[0].settimeout(seconds)
        try:
            return bool(self._sockets[0].recv(1))
        except (TimeoutError, BlockingIOError):
            return False

    def _watch(self) -> None:
        progress = self._run.progress
        while True:
            left = None if self._deadline is None else max(self._deadline - time.monotonic(), 0)
            if left == 0 or self._signalled(min(left or 0.2, 0.2) if self._streams.terminal else left):
                break
            elapsed = time.monotonic() - self._start
            if elapsed > QUIET and progress.activity not in ("", "write"):
                self._streams.status(f"{progress.doing()} ({elapsed:.0f} s)")
        self._run.cancel()
        self.on_stop()
        time.sleep(_OTHER_GRACES.get(progress.activity, GRACE))
        timer = threading.Timer(WRITING_SECONDS, leave, [1])
        timer.daemon = True
        timer.start()
        self.give_up()
