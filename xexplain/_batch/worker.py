"""The task that an executor runs: it hands a case to a runner process, which it keeps for the next."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from .._base.deadline import GRACE_SECONDS
from .._errors import XexplainError
from .job import BatchJob, Case

IDLE_SECONDS = 10.0
"""A runner that gets no case for so long is ended, since an executor's worker may never hear that the batch is over."""

_START = "import sys; sys.path[:] = sys.argv[1:]; from xexplain._batch.runner import main; main()"
_LOCK = threading.Lock()
_RUNNERS: list[_Runner] = []
_RELEASED: deque[str] = deque(maxlen=1000)
"""The latest runs that have ended. A task of theirs that starts late gets no runner."""


class _Runner:
    def __init__(self, job: BatchJob) -> None:
        self.run, self.owner, self.busy, self.overdue = job.run, os.getpid(), True, False
        # In a session of its own, Ctrl-C at the terminal does not look like a case that crashed.
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self.used = time.monotonic()
        self.unwanted: Callable[[], bool] = bool
        """Whether nobody waits for the present case any more."""
        self._closed = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not self._closed.wait(0.5):
            with _LOCK:
                over = self.unwanted() if self.busy else time.monotonic() - self.used > IDLE_SECONDS
                self.busy |= over
            if over:
                self.close()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, message: object, seconds: float | None = None) -> str | None:
        """The reply, or None if the process ended first."""
        assert self._process.stdin and self._process.stdout
        timer = threading.Timer(seconds, self._expire) if seconds else None
        if timer:
            timer.daemon = True
            timer.start()
        reply = b""
        with suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()
            reply = self._process.stdout.readline()
        if timer:
            timer.cancel()
        return reply[:-1].decode() if reply.endswith(b"\n") else None

    def _expire(self) -> None:
        self.overdue = True
        self._process.kill()

    def close(self) -> int:
        self._closed.set()
        self._process.kill()
        code = self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        with _LOCK, suppress(ValueError):
            _RUNNERS.remove(self)
        return code


def run_case(job: BatchJob, case: Case) -> str:
    """The case's line, whatever becomes of it."""
    runner, limit = _borrow(job), job.options.time_limit
    line = runner.ask(case, limit and limit + GRACE_SECONDS + 0.5)
    if line is not None and not runner.overdue:
        runner.used, runner.busy = time.monotonic(), False
        return line
    code = runner.close()
    if line is not None:
        return line
    if runner.overdue:
        return job.line(case.name, "timeout", "the time limit was reached")
    how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    return job.line(case.name, "error", f"the process of this case {how}")


def _cancellation() -> Callable[[], bool]:
    """A test of whether the calling task has been cancelled. Dask does that to those of a client that was killed."""
    with suppress(KeyError, AttributeError, ValueError):
        worker = sys.modules["distributed"].get_worker()
        task = worker.state.tasks[worker.get_current_task()]
        return lambda: bool(task.state == "cancelled")
    return bool


def _borrow(job: BatchJob) -> _Runner:
    unwanted = _cancellation()
    with _LOCK:
        if job.run in _RELEASED:
            raise XexplainError("the batch has ended")
        idle = [each for each in _RUNNERS if not each.busy and each.owner == os.getpid()]
        for runner in idle:
            if runner.run == job.run and runner.alive:
                runner.busy, runner.unwanted = True, unwanted
                return runner
        runner = _Runner(job)
        runner.unwanted = unwanted
        _RUNNERS.append(runner)
    if runner.ask(job) is None:
        raise XexplainError(f"a process for the cases could not be started (exit code {runner.close()})")
    return runner


def release(job: BatchJob) -> None:
    """End this process's runners for the job, busy or not."""
    with _LOCK:
        _RELEASED.append(job.run)
        runners = [each for each in _RUNNERS if each.run == job.run and each.owner == os.getpid()]
    for runner in runners:
        runner.close()
