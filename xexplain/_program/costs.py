"""Gives a model's cost in full, since clingo's library cuts each level down to 32 bits."""

from __future__ import annotations

from collections.abc import Sequence

from clingo import Control, Model, Observer


class ExactCosts(Observer):
    """Notes the weights of a Control's objective. They are added up only on a level where they can pass 32 bits."""

    def __init__(self, control: Control) -> None:
        self._weights: dict[int, list[tuple[int, int]]] = {}
        self._reach: dict[int, int] = {}
        control.register_observer(self)

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self._weights.setdefault(priority, []).extend(literals)
        self._reach[priority] = self._reach.get(priority, 0) + sum([abs(weight) for _, weight in literals])

    def clear(self) -> None:
        """To be called when the objective is removed, of which an observer is not told."""
        self._weights, self._reach = {}, {}

    def of(self, model: Model) -> list[int]:
        """The model's cost, highest priority first."""
        cost = model.cost
        if any(reach >= 2**31 for reach in self._reach.values()):
            for level, priority in enumerate(model.priority if cost else ()):
                exact = sum([weight for literal, weight in self._weights.get(priority, ()) if model.is_true(literal)])
                if (exact - cost[level]) % 2**32 == 0:  # else the owner of the Control has changed the objective
                    cost[level] = exact
        return cost
