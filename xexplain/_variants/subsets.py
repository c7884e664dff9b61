"""Finds minimal sets of items that cannot hold together, and minimal sets without which the rest can.

Each test must be monotone: what can hold still can without one of its items. Each set keeps the order of the items.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, TypeVar

from clingo import Control, HeuristicType

from .._base.records import NamedTuple
from .._base.terms import quiet
from .._errors import Interrupted
from .objectives import Objective
from .solver import Solution, Solver

T = TypeVar("T", bound=Hashable)
CanHold = Callable[[Sequence[T]], bool]
Grouping = Callable[[Sequence[T]], Mapping[T, Hashable]]
"""Takes the items that are left, and gives some of them a group. A group is dropped as a whole or not at all."""


class SubsetTest(Generic[T]):
    """Tells `shrink` whether items can be dropped. A subclass can save it calls, or put hard ones off."""

    def __init__(self, core: Callable[[Sequence[T]], Collection[T] | None], halves: bool = True) -> None:
        """`core` gives some of the items that cannot hold together, or None if all can.

        Without `halves` items are dropped one by one, for a test that is the dearer the more is dropped.
        """
        self._core, self.halves = core, halves
        self.needed: set[T] = set()
        """The items that are known to be in every conflict among those that are left."""

    def core(self, kept: Sequence[T], dropped: Collection[T]) -> Collection[T] | None:
        """Some of the kept items that cannot hold together, or None if that is not known of them."""
        found = self._core(kept)
        if found is None and len(dropped) == 1:
            self.needed.update(dropped)
        return found

    def find_needed(self, left: Sequence[T], waiting: int) -> bool:
        """Called when some items could not be dropped. Returns whether it has looked for further `needed` ones."""
        return False

    def gives_up(self, left: Sequence[T]) -> bool:
        return False

    def try_harder(self) -> None:
        """Called before the items that were put off are tried again."""


class Shrunk(NamedTuple):
    """Items that cannot hold together."""

    items: list[Any]
    minimal: bool
    stopped: Interrupted | None = None


def shrink(
    items: Sequence[T], test: SubsetTest[T], groupings: Iterable[Grouping[T]] = (), singly: bool = True
) -> Shrunk:
    """Drop from items that cannot hold: by each grouping in turn, and then one by one until each is needed.

    Late items go first, so the result is the one that Junker's QuickXplain prefers. If stopped, it is what is left.
    """
    left = list(items)
    try:
        for grouping in groupings:
            _thin(left, grouping(left), test)
        while singly and not (test.needed.issuperset(left) or test.gives_up(left)):
            _thin(left, {each: each for each in left}, test)
            test.try_harder()
    except Interrupted as error:
        return Shrunk(left, test.needed.issuperset(left), error)
    return Shrunk(left, test.needed.issuperset(left))


def _thin(left: list[T], group_of: Mapping[T, Hashable], test: SubsetTest[T]) -> None:
    """Take whole groups out of `left`. It tries twice as many after a success, and half as many after a failure."""
    groups: dict[Hashable, list[T]] = {}
    for each in filter(group_of.__contains__, left):
        groups.setdefault(group_of[each], []).append(each)
    waiting = [each for each in groups.values() if test.needed.isdisjoint(each)]
    stride = len(waiting) // 2
    while waiting and not test.gives_up(left):
        tried = waiting[-max(stride, 1) :] if test.halves else waiting[-1:]
        dropped = {each for group in tried for each in group}
        kept = [each for each in left if each not in dropped]
        core = test.core(kept, dropped)
        if core is not None:
            staying = set(core).difference(dropped)
            left[:] = [each for each in kept if each in staying]
            waiting = [rest for group in waiting if (rest := [each for each in group if each in staying])]
            stride = min(2 * len(tried), len(waiting) // 2)
            continue
        stride = len(tried) // 2
        if len(tried) == 1:
            waiting.pop()
        if test.find_needed(left, len(waiting)):
            waiting = [each for each in waiting if test.needed.isdisjoint(each)]


def minimal(items: Sequence[T], test: CanHold[T] | SubsetTest[T]) -> list[T]:
    """A minimal part that cannot hold, of items that cannot. It prefers early items, and raises if it is stopped."""
    found = shrink(
        items, test if isinstance(test, SubsetTest) else SubsetTest(lambda some: None if test(some) else some)
    )
    if found.stopped:
        raise found.stopped
    return found.items


def corrections(
    solver: Solver, switches: Sequence[int], objective: Objective, assume: Sequence[int]
) -> Iterator[list[int]]:
    """Each minimal set of switches without which the others can be assumed, in the order of the objective.

    Each is ruled out in the solver for good.
    """
    while (off := _best_correction(solver, switches, objective, assume)) is not None:
        yield off
        solver.forbid([-each for each in off])


def _best_correction(
    solver: Solver, switches: Sequence[int], objective: Objective, assume: Sequence[int]
) -> list[int] | None:
    found = solver.best(list(objective.levels.values()), assume, [-each for each in switches])
    if found is None:
        return None

    def is_too_few(off: Sequence[int]) -> bool:
        return not solver.can_hold([*assume, *set(switches).difference(off)])

    off = [-each for each in found.true]
    return minimal(off, is_too_few) if objective.extended else off  # an extension may pay for what is not broken


def marco(
    items: Sequence[T],
    can_hold: CanHold[T],
    shrunk: Callable[[Sequence[T]], Sequence[T]] | None = None,
    ranking: Callable[[Solver, Sequence[int]], Objective] | None = None,
) -> Iterator[tuple[bool, list[T]]]:
    """Each minimal conflict after True, and each minimal correction after False (Liffiton et al.'s MARCO).

    It leaves out a minimal set that hits the known conflicts and holds no known correction: either that is a further
    correction, or the rest has a further conflict, which `shrunk` finds. `ranking` orders the corrections: it gets
    for each item the literal that leaves it out.
    """
    unexplored = _Unexplored(len(items), ranking)
    index = {item: number for number, item in enumerate(items)}
    while (out := unexplored.next()) is not None:
        rest = [item for number, item in enumerate(items) if number not in out]
        if can_hold(rest):
            unexplored.keep_one_of(sorted(out))
            yield False, [items[number] for number in sorted(out)]
        else:
            conflict = sorted(index[item] for item in (shrunk(rest) if shrunk else minimal(rest, can_hold)))
            unexplored.leave_out_one_of(conflict)
            yield True, [items[number] for number in conflict]


class _Unexplored:
    """MARCO's map: a solver over which items are left out. Without a ranking, an item gets its atom when needed."""

    def __init__(self, size: int, ranking: Callable[[Solver, Sequence[int]], Objective] | None) -> None:
        self._solver = Solver(Control(["--heuristic=Domain"], quiet))
        self._out: dict[int, int] = {}
        self._objective = ranking(self._solver, self._atoms(range(size))) if ranking else None

    def leave_out_one_of(self, numbers: Sequence[int]) -> None:
        self._solver.forbid([-atom for atom in self._atoms(numbers)])

    def keep_one_of(self, numbers: Sequence[int]) -> None:
        self._solver.forbid(self._atoms(numbers))

    def next(self) -> set[int] | None:
        """A minimal set of items to leave out that has not been ruled out, or None if there is none."""
        atoms = list(self._out.values())
        if self._objective:
            off = _best_correction(self._solver, [-atom for atom in atoms], self._objective, ())
            true = None if off is None else {-each for each in off}
        else:
            found = self._solver.solve((), atoms)
            true = set(found.true) if isinstance(found, Solution) else None
        return None if true is None else {number for number, atom in self._out.items() if atom in true}

    def _atoms(self, numbers: Sequence[int]) -> list[int]:
        with self._solver.backend() as backend:
            for number in [each for each in numbers if each not in self._out]:
                atom = self._out[number] = backend.add_atom()
                backend.add_rule([atom], choice=True)
                backend.add_heuristic(atom, HeuristicType.False_, 1, 1, [])
        return [self._out[number] for number in numbers]
