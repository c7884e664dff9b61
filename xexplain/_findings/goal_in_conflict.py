"""What the conflict of a program without an answer set has to do with a goal, as plain data."""

from __future__ import annotations

from .._graph import Displayed
from .conflict import Conflict
from .why_not import WhyNot


class GoalInConflict(Displayed):
    """The why-not of a program without an answer set. Its tuples of numbers are indexes into `conflict`."""

    derivable: bool | None = None
    """Whether the rules can meet the goal once every requirement is given up. None if `note` says why that is open."""
    demands: tuple[int, ...] | None = None
    """A minimal part of the conflict, and not all of it, that cannot hold without the goal."""
    forbids: tuple[int, ...] | None = None
    """The same for a part that cannot hold with it."""
    give_up: tuple[int, ...] | None = None
    """A minimal part without which some answer set meets the goal. None if it is not enough to give up all."""
    further: Conflict = Conflict(())
    """If that is not enough, the other requirements that then cannot hold with the goal."""
    further_needs_goal: bool = False
    """Whether those can hold without the goal."""
    mentioned: bool = False
    """If the goal is not derivable, whether the conflict speaks of one of its atoms."""
    why_not: WhyNot | None = None
    """If the goal is not derivable, its why-not in an answer set of the rules alone."""
    note: str | None = None
    full: bool = False

    def __init__(self, goal: str, conflict: Conflict) -> None:
        self.goal = goal
        self.conflict = conflict
        """The program's conflict."""

    def __repr__(self) -> str:
        return f"<GoalInConflict {self.goal}: derivable={self.derivable}>"
