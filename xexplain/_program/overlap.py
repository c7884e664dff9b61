"""Two answer sets in, the large predicates that they have in common out.

Most of a large model is data, and the same in every answer. A later answer neither prints nor indexes it again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, filterfalse

from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import Signature, signature


class Overlap(NamedTuple):
    """A later answer set, as the stretches of its atoms that an earlier one has too, and the gaps between them."""

    shared: Mapping[Signature, slice]
    gaps: Sequence[slice]
    own: Sequence[Handle]
    """The atoms in the gaps."""
    atoms: Mapping[str, Handle]


class _Atoms(Mapping[str, Handle]):
    """An answer set's own atoms, and those of an earlier one but for the `dropped`."""

    def __init__(self, own: Mapping[str, Handle], earlier: Mapping[str, Handle], dropped: set[str]) -> None:
        self._own, self._earlier, self._dropped = own, earlier, dropped

    def __contains__(self, atom: object) -> bool:
        return atom in self._own or (atom in self._earlier and atom not in self._dropped)

    def __getitem__(self, atom: str) -> Handle:
        return self._own[atom] if atom in self._own or atom in self._dropped else self._earlier[atom]

    def __iter__(self) -> Iterator[str]:
        return chain(filterfalse(self._dropped.__contains__, self._earlier), self._own)

    def __len__(self) -> int:
        return len(self._own) + len(self._earlier) - len(self._dropped)


def overlap(
    handles: Sequence[Handle],
    spans: Mapping[Signature, slice],
    earlier: Sequence[Handle],
    atoms: Mapping[str, Handle],
    spell: Callable[[Sequence[Handle]], list[str]],
    large: int,
) -> Overlap | None:
    """What some atoms share with `earlier` ones, which have those `spans` and `atoms`. None if that is under half."""
    shared: dict[Signature, slice] = {}
    gaps, dropped, start = [], list[Handle](), 0
    for predicate, span in spans.items():
        theirs = earlier[span]
        with suppress(ValueError):
            at = handles.index(theirs[0], start) if len(theirs) >= large else None
            if at is not None and handles[at : at + len(theirs)] == theirs:
                end = at + len(theirs)
                beside = [*handles[max(at - 1, 0) : at], *handles[end : end + 1]]
                if predicate not in map(signature, spell(beside)):
                    gaps.append(slice(start, at))
                    shared[predicate], start = slice(at, end), end
                    continue
        dropped += theirs
    gaps.append(slice(start, len(handles)))
    own = [each for gap in gaps for each in handles[gap]]
    if 2 * len(own) > len(handles):
        return None
    return Overlap(shared, gaps, own, _Atoms(dict(zip(spell(own), own)), atoms, set(spell(dropped))))
