"""Notes a Control's objective, and gives a model's cost in full, since clingo's library cuts it down to 32 bits."""

from __future__ import annotations

from collections.abc import Sequence

from clingo import Control, Model, Observer

Weights = Sequence[tuple[int, int]]
"""Literals with their weights. Its value in an answer set is the sum over those that hold."""


class ObjectiveLevels(Observer):
    """Notes the weighted literals of an objective, by priority."""

    def __init__(self) -> None:
        self._weights: dict[int, list[tuple[int, int]]] = {}

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self._weights.setdefault(priority, []).extend(literals)

    def levels(self) -> dict[int, Weights]:
        """The objective as it stands, the highest priority first, without the literals that weigh nothing."""
        return {at: [each for each in self._weights[at] if each[1]] for at in sorted(self._weights, reverse=True)}


class ExactCosts(ObjectiveLevels):
    """The objective of a Control. Its weights are added up only on a level where they can pass 32 bits."""

    def __init__(self, control: Control) -> None:
        super().__init__()
        self._reach: dict[int, int] = {}
        control.register_observer(self)

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        super().minimize(priority, literals)
        self._reach[priority] = self._reach.get(priority, 0) + sum([abs(weight) for _, weight in literals])

    @property
    def has_several_levels(self) -> bool:
        return len(self._weights) > 1

    @property
    def is_wide(self) -> bool:
        """Whether the cost at some level can pass 32 bits."""
        return any(reach >= 2**31 for reach in self._reach.values())

    def clear(self) -> None:
        """To be called when the objective is removed, of which an observer is not told."""
        self._weights, self._reach = {}, {}

    def of(self, model: Model) -> list[int]:
        """The model's cost, highest priority first."""
        cost = model.cost
        if self.is_wide:
            for level, priority in enumerate(model.priority if cost else ()):
                exact = sum([weight for literal, weight in self._weights.get(priority, ()) if model.is_true(literal)])
                if (exact - cost[level]) % 2**32 == 0:  # else the owner of the Control has changed the objective
                    cost[level] = exact
        return cost
