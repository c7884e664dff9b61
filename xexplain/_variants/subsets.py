"""Items and a test of whether some of them can hold together in; minimal sets that cannot, and ways out, out.

The test must be monotone: what can hold still can without one of its items. Each set keeps the order of the items.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import TypeVar

from clingo import Control, HeuristicType

from .._base.solve_call import SolveCall
from .._base.terms import quiet

T = TypeVar("T")
CanHold = Callable[[Sequence[T]], bool]
Shrink = Callable[[Sequence[T]], Sequence[T]]
"""Gives a minimal part that cannot hold, of items that cannot."""


def quickxplain(items: Sequence[T], can_hold: CanHold[T]) -> list[T]:
    """A minimal part that cannot hold, of items that cannot. It prefers early items (Junker's QuickXplain)."""

    def needed(kept: list[T], rest: Sequence[T], changed: bool) -> list[T]:
        if changed and not can_hold(kept):
            return []
        if len(rest) <= 1:
            return list(rest)
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        late = needed([*kept, *first], second, True)
        return [*needed([*kept, *late], first, bool(late)), *late]

    return needed([], items, True)


def minimal_conflicts(items: Sequence[T], can_hold: CanHold[T], shrink: Shrink[T] | None = None) -> Iterator[list[T]]:
    """Each minimal set that cannot hold. There is none if all can hold, and only the empty one if nothing can."""
    return (found for is_conflict, found in marco(items, can_hold, shrink) if is_conflict)


def minimal_corrections(items: Sequence[T], can_hold: CanHold[T], shrink: Shrink[T] | None = None) -> Iterator[list[T]]:
    """Each minimal set without which the rest can hold, fewest first. It is only the empty one if all can hold."""
    return (found for is_conflict, found in marco(items, can_hold, shrink, fewest_first=True) if not is_conflict)


def marco(
    items: Sequence[T], can_hold: CanHold[T], shrink: Shrink[T] | None = None, fewest_first: bool = False
) -> Iterator[tuple[bool, list[T]]]:
    """Each minimal conflict after True, and each minimal correction after False (Liffiton et al.'s MARCO).

    Items must be hashable. It leaves out a minimal set that hits the known conflicts and holds no known correction:
    either that is a further correction, or the rest has a further conflict.
    """
    unexplored = _Unexplored(fewest_first)
    index = {item: number for number, item in enumerate(items)}
    while (out := unexplored.next()) is not None:
        rest = [item for number, item in enumerate(items) if number not in out]
        if can_hold(rest):
            unexplored.keep_one_of(sorted(out))
            yield False, [items[number] for number in sorted(out)]
        else:
            conflict = sorted(index[item] for item in (shrink(rest) if shrink else quickxplain(rest, can_hold)))
            unexplored.leave_out_one_of(conflict)
            yield True, [items[number] for number in conflict]


class _Unexplored:
    """MARCO's map: a solver over which items are left out. An item gets its atom when a set first has it."""

    def __init__(self, fewest_first: bool) -> None:
        self._control = Control(
            ["--heuristic=Domain", "--opt-strategy=usc", f"--models={int(not fewest_first)}"], quiet
        )
        self._fewest_first = fewest_first
        self._out: dict[int, int] = {}

    def leave_out_one_of(self, numbers: Sequence[int]) -> None:
        with self._control.backend() as backend:
            for number in numbers:
                if number not in self._out:
                    atom = self._out[number] = backend.add_atom()
                    backend.add_rule([atom], choice=True)
                    backend.add_heuristic(atom, HeuristicType.False_, 1, 1, [])
                    if self._fewest_first:
                        backend.add_minimize(0, [(atom, 1)])
            backend.add_rule([], [-self._out[number] for number in numbers])

    def keep_one_of(self, numbers: Sequence[int]) -> None:
        with self._control.backend() as backend:
            backend.add_rule([], [self._out[number] for number in numbers])

    def next(self) -> set[int] | None:
        """A minimal set of items to leave out that has not been ruled out, or None if there is none."""
        found = None
        with closing(iter(SolveCall(self._control))) as models:
            for model in models:
                found = {number for number, atom in self._out.items() if model.is_true(atom)}
                if not model.cost:
                    break
        return found
