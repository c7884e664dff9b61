"""Runs work that may never end in a copy of this process, since nothing else can stop a grounder."""

from __future__ import annotations

import os
import signal
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from . import deadline


class Overran(Exception):
    """The copy was ended, because it was over its allowance or out of memory."""


class Forked:
    """Calls an object's methods in a copy of the process. The copy is made when it is first needed, and is kept.

    Arguments, results and exceptions must pickle. The wait for a result ends with the deadline.
    """

    def __init__(self, target: object) -> None:
        self._target = target
        self._child: tuple[int, Connection] | None = None

    def call(self, method: str, *arguments: object) -> Any:
        """Raises `Overran`, after which the next call gets a new copy."""
        _, pipe = self._child = self._child or self._fork()
        try:
            pipe.send((method, arguments))
            while not pipe.poll(0.05):
                deadline.check()
            result, error = pipe.recv()
        except BaseException as stop:
            self.close()
            if isinstance(stop, EOFError | ConnectionError):
                raise Overran from None
            raise
        if error:
            raise error
        return result

    def close(self) -> None:
        if self._child:
            (number, pipe), self._child = self._child, None
            pipe.close()
            os.kill(number, signal.SIGKILL)
            os.waitpid(number, 0)

    def _fork(self) -> tuple[int, Connection]:
        ours, theirs = Pipe()
        with warnings.catch_warnings():  # of threads: a copy that waits for one's lock is ended at the deadline
            warnings.simplefilter("ignore", DeprecationWarning)
            number = os.fork()
        if not number:
            ours.close()
            self._serve(theirs)
        theirs.close()
        return number, ours

    def _serve(self, pipe: Connection) -> NoReturn:
        try:
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
            signal.set_wakeup_fd(-1)
            while True:
                method, arguments = pipe.recv()
                try:
                    pipe.send((getattr(self._target, method)(*arguments), None))
                except MemoryError:
                    break
                except Exception as error:
                    pipe.send((None, error))
        finally:
            os._exit(0)


@contextmanager
def allowance(seconds: float) -> Iterator[None]:
    """In a forked copy: end it if the work inside takes more than so much of the processor's time."""
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
