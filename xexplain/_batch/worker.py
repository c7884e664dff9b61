"""The task that an executor runs: it hands a case to a runner process, which it keeps for the next."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress

from .._base.deadline import GRACE_SECONDS
from .._errors import XexplainError
from .job import Case, Job

MOST_IDLE = 64
"""A worker that outlives its batches, as Dask's do, keeps no more runners than this."""

_START = "import sys; sys.path[:] = sys.argv[1:]; from xexplain._batch.runner import main; main()"
_LOCK = threading.Lock()
_RUNNERS: list[_Runner] = []


class _Runner:
    def __init__(self, job: Job) -> None:
        self.run, self.owner, self.busy, self.overdue = job.run, os.getpid(), True, False
        # In a session of its own, Ctrl-C at the terminal does not look like a case that crashed.
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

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
        self._process.kill()
        code = self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        with _LOCK, suppress(ValueError):
            _RUNNERS.remove(self)
        return code


def run_case(job: Job, case: Case) -> str:
    """The case's line, whatever becomes of it."""
    runner, limit = _borrow(job), job.options.time_limit
    line = runner.ask(case, limit and limit + GRACE_SECONDS + 0.5)
    if line is not None and not runner.overdue:
        runner.busy = False
        return line
    code = runner.close()
    if line is not None:
        return line
    if runner.overdue:
        return job.line(case.name, "timeout", "the time limit was reached")
    how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    return job.line(case.name, "error", f"the process of this case {how}")


def _borrow(job: Job) -> _Runner:
    with _LOCK:
        idle = [each for each in _RUNNERS if not each.busy and each.owner == os.getpid()]
        for runner in idle:
            if runner.run == job.run and runner.alive:
                runner.busy = True
                return runner
        runner = _Runner(job)
        _RUNNERS.append(runner)
    for old in idle[: max(len(idle) - MOST_IDLE, 0)]:
        old.close()
    if runner.ask(job) is None:
        raise XexplainError(f"a process for the cases could not be started (exit code {runner.close()})")
    return runner


def release(job: Job) -> None:
    """End this process's runners for the job, busy or not."""
    for runner in [each for each in _RUNNERS if each.run == job.run and each.owner == os.getpid()]:
        runner.close()
