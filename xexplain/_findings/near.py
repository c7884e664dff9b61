"""How an answer set differs from a plan, and why, as plain data."""

from __future__ import annotations

from .._base.records import NamedTuple
from .best import Difference
from .conflict import Conflict


class PlanStep(NamedTuple):
    """Some changes to a plan, and what stays broken if the earlier steps are all that is changed."""

    add: tuple[str, ...]
    remove: tuple[str, ...]
    conflict: Conflict
    """The requirements that cannot hold until one of these changes is made. Empty if the rules alone see to that."""
    after: tuple[int, ...] = ()
    """The indexes of the earlier steps that have brought this about."""


class Replanned(Difference):
    """The changes that lead from a plan to the nearest answer set. They are all among the plan's predicates.

    `nearest` says that no answer set has fewer changes, and `proven` that none with as few costs less.
    """

    predicates: tuple[str, ...] = ()
    """Those of the plan, such as `works/3`."""
    breaks: Conflict = Conflict(())
    """The fewest requirements that the plan breaks as it stands, less its atoms that the rules no longer allow."""
    steps: tuple[PlanStep, ...] = ()
    """The changes in an order in which each is needed. Some are missing if `note` says so."""
    has_theory_cost: bool = False
    """Whether the theory solver has an objective of its own, which outranks `cost`."""
    note: str | None = None

    def __repr__(self) -> str:
        return f"<Replanned: {len(self.add)} added, {len(self.remove)} removed, cost {list(self.cost)}>"
