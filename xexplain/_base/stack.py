"""Room on Python's stack for deeply nested terms.

The recursion limit belongs to the whole process. So it is raised only once such a term has been read, only while
xexplain is at work, and is then put back.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _Limit:
    lock = threading.Lock()
    needed = 0
    users = 0
    original: int | None = None


def need(frames: int = 0) -> None:
    """Ask for a recursion limit of at least so many frames, inside this and every later `room`."""
    with _Limit.lock:
        _Limit.needed = max(_Limit.needed, frames)
        if _Limit.users and _Limit.needed > sys.getrecursionlimit():
            _Limit.original = _Limit.original or sys.getrecursionlimit()
            sys.setrecursionlimit(_Limit.needed)


@contextmanager
def room() -> Iterator[None]:
    """The work inside may recurse as deep as the terms that have been read."""
    with _Limit.lock:
        _Limit.users += 1
    try:
        need()
        yield
    finally:
        with _Limit.lock:
            _Limit.users -= 1
            if not _Limit.users and _Limit.original:
                sys.setrecursionlimit(_Limit.original)
                _Limit.original = None
