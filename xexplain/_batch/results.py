"""The file of results: one JSON line for each case, appended as it ends, so that a run can resume."""

from __future__ import annotations

import json
import os
import re
import stat
import sys
from collections.abc import Iterable

from .._errors import InputError
from .job import BatchJob, Case

_HEAD = (
    rb'\{"case": "(?:[^"\\]|\\.)*", "status": "(?:ok|timeout|error)", "error": .*?, "warnings": \[.*?\], "job": "(\w+)"'
)


class Results:
    """`names` are the run's cases, as far as they are known. They help to recognise a line that was cut short."""

    def __init__(self, path: str, job: BatchJob, names: Iterable[str] = ()) -> None:
        self._path, self._digests, self._names = path, {job.digest, *job.older}, names
        self._done: dict[str, tuple[str, object]] = {}
        """The status and the digest in each case's last line. Releases up to 1.1.0 wrote no digest."""
        self._by_file: dict[str, tuple[str, object]] = {}
        self._unended = False
        try:
            self._file = open(path, "ab", buffering=0)  # noqa: SIM115
        except OSError as error:
            raise InputError(f"file could not be opened: {error.strerror}", path) from None
        try:
            if stat.S_ISREG(os.fstat(self._file.fileno()).st_mode):
                self._lock()
                self._resume()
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

    def status(self, name: str, text: str | None = None) -> str | None:
        """The status in a case's last line, unless the case has changed since. Its path may be spelt otherwise."""
        latest = self._by_file.get(_real(name)) if text is None and self._by_file else self._done.get(name)
        if latest is None:
            return None
        status, digest = latest
        try:
            return status if digest is None or digest == Case.read(name, text).digest() else None
        except InputError:  # what was decided stays, if the file has been moved away since
            return status

    def _resume(self) -> None:
        """A last line of ours that was cut short is dropped. Any other fault leaves the file as it is."""
        size = 0
        with open(self._path, "rb") as file:
            for number, line in enumerate(file, 1):
                if line.strip() and not self._take(line, number):
                    if line.endswith(b"\n") or not self._is_cut(line):
                        raise InputError("this is no result of a batch; name another file", self._path, number)
                    self._file.truncate(size)
                    break
                size += len(line)
                self._unended = not line.endswith(b"\n")
        self._by_file = {_real(name): latest for name, latest in self._done.items()}

    def _take(self, line: bytes, number: int) -> bool:
        try:
            record = json.loads(line)
            name, status, job = record["case"], record["status"], record["job"]
        except (ValueError, KeyError, TypeError, RecursionError):
            return False
        if not all(isinstance(each, str) for each in (name, status, job)):
            return False
        if job not in self._digests:
            problem = "this result is of another encoding or other options; name another file"
            raise InputError(problem, self._path, number)
        self._done.pop(name, None)  # so that it is in the order of the last lines
        self._done[name] = status, record.get("digest")
        return True

    def _is_cut(self, line: bytes) -> bool:
        """Whether it starts a line of this job: it has the digest, or ends before that but has begun as one."""
        if head := re.match(_HEAD, line):
            return head[1].decode() in self._digests
        if line.rstrip().endswith(b"}") and _is_json(line):
            return False
        starts = [b'{"case": "'] if self._done else [_start(name) for name in self._names]
        return any(start.startswith(line) or line.startswith(start) for start in starts)

    def add(self, line: str) -> None:
        data, self._unended = b"\n" * self._unended + line.encode() + b"\n", False
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            raise InputError(
                f"a result could not be written: {error.strerror}; run again to resume", self._path
            ) from None

    def close(self) -> None:
        self._file.close()


def _start(name: str) -> bytes:
    return f'{{"case": {json.dumps(name)}, "status": "'.encode()


def _is_json(line: bytes) -> bool:
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _real(name: str) -> str:
    return name if "\0" in name else os.path.realpath(name)
