"""The file of results: one JSON line for each case, appended as it ends, so that a run can resume."""

from __future__ import annotations

import json
import os
import stat
import sys

from .._errors import InputError

_START = b'{"case": '


class Results:
    def __init__(self, path: str, digest: str) -> None:
        self._path = path
        self.done: dict[str, str] = {}
        """The status of each case that the file has."""
        try:
            self._file = open(path, "ab", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise InputError(f"file could not be opened: {error.strerror}", path) from None
        try:
            if stat.S_ISREG(os.fstat(self._file.fileno()).st_mode):
                self._lock()
                self._resume(digest)
        except BaseException:
            self.close()
            raise

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("another run is writing these results", self._path) from None

    def _resume(self, digest: str) -> None:
        """A last line that was cut short is dropped. Any other fault leaves the file as it is."""
        size = 0
        with open(self._path, "rb") as file:
            for number, line in enumerate(file, 1):
                if not line.endswith(b"\n") and _START.startswith(line[: len(_START)]):
                    self._file.truncate(size)
                    return
                size += len(line)
                try:
                    record = json.loads(line)
                    self.done[record["case"]], job = record["status"], record["job"]
                except (ValueError, KeyError, TypeError, RecursionError):
                    raise InputError("this is no result of a batch; name another file", self._path, number) from None
                if job != digest:
                    problem = "this result is of another encoding or other options; name another file"
                    raise InputError(problem, self._path, number)

    def add(self, line: str) -> None:
        data = line.encode() + b"\n"
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            raise InputError(
                f"a result could not be written: {error.strerror}; run again to resume", self._path
            ) from None

    def close(self) -> None:
        self._file.close()
