"""The results of a lazy question in; its items as far as they are asked for, and a record of them, out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Generic, TypeVar

from ..._findings.edits import How, Reason, Reasons, Way

Whole = TypeVar("Whole", How, Reasons)
Item = TypeVar("Item", Way, Reason)


class Gathered(Generic[Whole, Item]):
    """The results are items, with the record of the whole, less its items, first and whenever more is known of it."""

    def __init__(self, results: Iterator[Whole | Item]) -> None:
        self._results: Iterator[Whole | Item] = results
        self._items: list[Item] = []
        self._whole: Whole = next(results)  # type: ignore[assignment]

    def __iter__(self) -> Iterator[Item]:
        number = 0
        while number < len(self._items) or self._advance():
            yield self._items[number]
            number += 1

    def _advance(self) -> bool:
        for each in self._results:
            if isinstance(each, How | Reasons):
                self._whole = each
            else:
                self._items.append(each)
                return True
        return False

    def result(self, most: int = 0) -> Whole:
        """The record with the first items, or with 0 all of them."""
        items = list(islice(self, most + 1 if most else None))
        return self._whole._having(items[: most or None], 0 < most < len(items))  # type: ignore[arg-type]
