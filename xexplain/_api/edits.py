"""Front: the lazy results of `Explainer.how` and `Explainer.reasons`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, Generic

from .._findings.edits import How, Reason, Reasons, Way
from .._graph import Displayed
from .._questions.edits.question import Gathered, Item, Whole


class LazyResults(Displayed, Generic[Whole, Item]):
    """Ways or reasons, each found when it is asked for. It is an iterator, and prints as the command would.

    It keeps what it has found, so `result` and its text also have those that were taken from it.
    """

    def __init__(self, results: Iterator[Whole | Item], most: int = 0, printed: int = 0) -> None:
        self._gathered: Gathered[Whole, Item] = Gathered(results)
        self._most, self._printed = most, printed
        self._cursor: Iterator[Item] = islice(self._gathered, most or None)

    def __iter__(self) -> Iterator[Item]:
        return self

    def __next__(self) -> Item:
        return next(self._cursor)

    def result(self) -> Whole:
        """All that the search finds within its budget, as a record that pickles."""
        return self._gathered.result(self._most)

    @property
    def complete(self) -> bool:
        """Whether none is missing. To know that, the search is run to its end."""
        return self.result().complete

    def render(self, format: str = "text") -> str:
        """As one of the command's formats."""
        return self._gathered.result(self._printed).render(format)

    def letter(self) -> Any:
        return self._gathered.result(self._printed).letter()

    def _repr_html_(self) -> str:
        return self._gathered.result(self._printed)._repr_html_()


class FoundWays(LazyResults[How, Way]):
    """The ways to a goal, fewest edits first."""


class FoundReasons(LazyResults[Reasons, Reason]):
    """The reasons for an atom."""

    @property
    def irrelevant(self) -> tuple[str, ...]:
        """The atoms of the inputs that are in no reason. Empty unless the search is complete."""
        return self.result().irrelevant
