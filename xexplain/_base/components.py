"""Strongly connected components, without recursion."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def components(roots: Iterable[T], successors: Callable[[T], Iterable[T]]) -> list[list[T]]:
    """The components that the roots reach, each after those that it points to (the path-based algorithm)."""
    found: list[list[T]] = []
    position: dict[T, int] = {}  # on `pending`, or -1 once in a component
    pending: list[T] = []
    boundaries: list[int] = []
    path: list[T] = []
    stack = [iter(roots)]
    while stack:
        for node in stack[-1]:
            at = position.get(node)
            if at is None:
                position[node] = len(pending)
                boundaries.append(len(pending))
                pending.append(node)
                path.append(node)
                stack.append(iter(successors(node)))
                break
            while at >= 0 and boundaries[-1] > at:
                boundaries.pop()
        else:
            stack.pop()
            if path and boundaries[-1] == position[path.pop()]:
                start = boundaries.pop()
                found.append(pending[start:])
                del pending[start:]
                for member in found[-1]:
                    position[member] = -1
    return found
