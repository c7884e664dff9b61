"""The model of what the conflict of a program without an answer set has to do with a goal."""

from __future__ import annotations

from .best import Member
from .findings import WhyNot
from .graph import Record


class GoalInConflict(Record):
    """The result of --why-not where there is no answer set. Its lists of numbers are indexes into `conflict`."""

    goal: str
    conflict: list[Member]
    """The program's conflict."""
    derivable: bool | None
    """Whether the rules can meet the goal once every requirement is given up. Null if that was not decided."""
    demands: list[int] | None = None
    """A minimal part of the conflict, and not all of it, that cannot hold without the goal."""
    forbids: list[int] | None = None
    """The same for a part that cannot hold with it."""
    give_up: list[int] | None = None
    """A minimal part without which some answer set meets the goal. Null if it is not enough to give up all."""
    further: list[Member] = []
    """If that is not enough, the other requirements that then cannot hold with the goal."""
    further_needs_goal: bool = False
    """Whether those can hold without the goal."""
    mentioned: bool = False
    """If the goal is not derivable, whether the conflict speaks of one of its atoms."""
    why_not: list[WhyNot] = []
    """If the goal is not derivable, its why-not in an answer set of the rules alone."""
    note: str | None = None
