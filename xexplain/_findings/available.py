"""Which options are still open, and what decides the others, as plain data."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from .._graph import Displayed
from .conflict import Conflict


class OptionStatus:
    """Whether all answer sets have an atom, or some, or none. `because` and `conflict` are found when first read."""

    def __init__(
        self,
        atom: str,
        status: str | None,
        find_because: Callable[[], tuple[tuple[str, ...], bool]] = lambda: ((), True),
        find_conflict: Callable[[tuple[str, ...]], Conflict] = lambda _: Conflict(()),
    ) -> None:
        self.atom = atom
        self.status = status
        """`forced`, `open` or `excluded`, whatever the cost. None if the budget ended first."""
        self._find_because, self._find_conflict = find_because, find_conflict

    @cached_property
    def _because(self) -> tuple[tuple[str, ...], bool]:
        return self._find_because()

    @property
    def because(self) -> tuple[str, ...]:
        """A minimal set of inputs and assumptions, such as `click(a)` or `not premium`, that decides the status.

        It does so however the other inputs are set. It is empty for an open atom, and where the program alone decides.
        """
        return self._because[0]

    @cached_property
    def conflict(self) -> Conflict:
        """A minimal set of the requirements by which `because` decides it. Empty if the rules alone do."""
        return self._find_conflict(self.because)

    @property
    def minimal(self) -> bool:
        """False if the budget ended first, so that `because` may have too much and `conflict` too much or nothing."""
        return self._because[1] and self.conflict.minimal

    def __getstate__(self) -> dict[str, object]:
        return {"atom": self.atom, "status": self.status, "_because": self._because, "conflict": self.conflict}

    def __repr__(self) -> str:
        return f"<OptionStatus {self.atom}: {self.status}>"


class Availability(Displayed):
    """The result of `--available`. Iterating gives each matching atom's status, and `result[atom]` that of one."""

    clash: OptionStatus | None = None
    """If there is no answer set, so that every atom is excluded: the `because` and the `conflict` of that."""
    complete: bool = True
    """False if some statuses, or even the atoms, are missing. `note` says why."""
    note: str | None = None
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the matching atoms, from `%!trace`."""
    muted: frozenset[str] = frozenset()
    """The matching atoms that are muted."""
    full: bool = False

    def __init__(self, pattern: str, options: Iterable[OptionStatus]) -> None:
        self.pattern = pattern
        self._options = {each.atom: each for each in options}

    def __iter__(self) -> Iterator[OptionStatus]:
        return iter(self._options.values())

    def __len__(self) -> int:
        return len(self._options)

    def __contains__(self, atom: object) -> bool:
        return str(atom) in self._options

    def __getitem__(self, atom: object) -> OptionStatus:
        return list(self)[atom] if isinstance(atom, int) else self._options[str(atom)]

    def __repr__(self) -> str:
        return f"<Availability of {self.pattern}: {len(self)} atoms>"
