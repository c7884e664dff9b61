"""Writes the shell's files. Each is written whole or not at all, and another's is replaced only on request."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Iterable
from contextlib import suppress

from .._errors import InputError

REPLACE = "--replace"


class SavedFiles:
    """The files that one shell has saved. It may save them again, as long as nobody else has changed them."""

    def __init__(self) -> None:
        self._stamps: set[tuple[int, ...]] = set()

    def save(self, path: str, text: str, sources: Iterable[str], replace: bool) -> None:
        """Raises `InputError` and leaves the path as it is, if it is one of the sources or cannot be written."""
        data = text.encode(errors="backslashreplace")
        try:
            real = os.path.realpath(path)
            if real in map(os.path.realpath, sources):
                raise InputError("this is a source of the program, so it is left as it is", path)
            if os.path.isfile(path) and not replace and _stamp(path) not in self._stamps:
                raise InputError(f"this file exists, so it is left as it is; add {REPLACE} to replace it", path)
            if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device has nothing to lose
                with open(path, "wb") as file:
                    file.write(data)
            else:
                _write_whole(real, data)
                self._stamps.add(_stamp(real))
        except (OSError, ValueError) as error:
            raise InputError(f"file could not be written: {getattr(error, 'strerror', error)}", path) from None


def _stamp(path: str) -> tuple[int, ...]:
    status = os.stat(path)
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def _write_whole(path: str, data: bytes) -> None:
    """Write a draft beside the file, with the file's permissions, and then put it in the file's place."""
    draft = os.path.join(os.path.dirname(path), f".xexplain-{uuid.uuid4().hex}")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(path):
                open(path, "ab").close()  # raises for a file that is write-protected
                shutil.copymode(path, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.remove(draft)
