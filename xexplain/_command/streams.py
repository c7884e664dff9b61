"""Standard output and error, kept apart from what clingo and users' scripts print."""

from __future__ import annotations

import os
import signal
import sys
import threading
from contextlib import suppress
from typing import IO, NoReturn

from .._base.words import printable
from .._errors import InputError

ERROR = 65


def check_streams() -> None:
    """Raise `InputError` if standard output is closed. A closed standard error only loses the messages."""
    try:
        os.fstat(1)
    except OSError:
        raise InputError("standard output is closed, so nothing can be written") from None
    try:
        os.fstat(2)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)


class Streams:
    """The document goes to standard output. Unless it is for people, all else goes to standard error."""

    def __init__(self, for_people: bool, stats: bool) -> None:
        encoding = sys.stdout.encoding if sys.stdout and for_people else "utf-8"
        self.out = open(os.dup(1), "w", encoding=encoding, errors="backslashreplace")  # noqa: SIM115
        self.unicode = encoding.lower().startswith("utf")
        self.colour = self.out.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.terminal = bool(sys.stderr and sys.stderr.isatty()) and os.environ.get("TERM") != "dumb"
        self.written = False
        self._lock = threading.RLock()
        self._status = False
        self._captured: IO[bytes] | None = None
        if stats:
            from tempfile import TemporaryFile

            self._captured = TemporaryFile()  # noqa: SIM115
        os.dup2(self._captured.fileno() if self._captured else 2, 1)
        sys.stdout = self.out if for_people else sys.stderr

    def write(self, text: str) -> None:
        """A reader that has gone ends the run quietly, and any other failure ends it with an error."""
        with self._lock:
            self.status("")
            self.written = True
            try:
                self.out.write(text)
                self.out.flush()
            except BrokenPipeError:
                if hasattr(signal, "SIGPIPE"):
                    leave(128 + signal.SIGPIPE)
                leave(1)
            except OSError as error:
                self.say(f"xexplain: error: the output could not be written, and is incomplete: {error.strerror}")
                leave(ERROR)

    def say(self, message: str) -> None:
        """A message on standard error."""
        self.status("")
        say(message)

    def status(self, text: str) -> None:
        """Show a line of progress on a terminal, until the next thing is printed."""
        if self.terminal and (text or self._status) and self._lock.acquire(blocking=False):
            with suppress(OSError):
                width = (os.get_terminal_size(2).columns or 80) - 1
                os.write(2, f"\r{printable(text)[:width]}\x1b[K".encode())
            self._status = bool(text)
            self._lock.release()

    def clingos_statistics(self) -> str:
        assert self._captured
        self._captured.seek(0)
        _, start, rest = self._captured.read().decode(errors="replace").partition("Calls        :")
        return start + rest


def say(message: str) -> None:
    with suppress(OSError, AttributeError):
        sys.stderr.write("\n".join(map(printable, message.rstrip().split("\n"))) + "\n")
        sys.stderr.flush()


def leave(code: int) -> NoReturn:
    """End at once, from any thread, without freeing a ground program object by object."""
    os._exit(code)
