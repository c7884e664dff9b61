"""How another answer set differs from this one, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .._graph import Displayed
from .conflict import Conflict
from .cost import CostItem


class Witness(NamedTuple):
    """The changes that lead from this answer set to a nearest one with the atom."""

    add: tuple[str, ...]
    remove: tuple[str, ...]
    choices: tuple[str, ...] = ()
    """Those of the changed atoms that are chosen; the others follow."""
    cost: tuple[int, ...] = ()
    nearest: bool = True
    """False if the search for a nearer one was cut short."""


class Obstacle(NamedTuple):
    """Why a goal needs further changes: some of this answer's choices cannot stay as they are beside it."""

    literals: tuple[str, ...]
    """Those choices. No answer set meets the goal and all of them."""
    conflict: Conflict
    """The requirements that forbid it. Empty if the search for them was cut short."""


class TheoryCostChange(NamedTuple):
    """A theory solver's own objective in two answer sets."""

    objective: str
    """The variable of `--minimize-variable`, or else `&minimize`."""
    before: int
    after: int


class Difference(Displayed):
    """The changes that lead from one answer set to another, and what they do to the cost."""

    proven: bool = True
    """Whether it is known that no answer set costs less than the other one. With a goal: none that meets it."""
    nearest: bool = True
    """False if the search for an equally cheap one with fewer changes was cut short."""
    cost: tuple[int, ...] = ()
    """That of the other answer set."""
    cost_before: tuple[int, ...] = ()
    """That of the answer set that the changes start from."""
    cost_changes: tuple[CostItem, ...] = ()
    """The cost items that come, and with their weight negated those that go."""
    from_first: bool = False
    """Whether the changes start from the first answer of a document."""
    goal: tuple[str, ...] = ()
    """The literals that the other answer set was to meet, if any."""
    obstacles: tuple[Obstacle, ...] = ()
    """For a why-not, what makes the changes beside the goal necessary."""
    merged: bool = False
    """Whether `--project` counts the two answer sets as one."""
    theory_objective: bool = False
    """In a result of release 1.1.0, whether a theory solver's own objective was left out."""
    hidden: frozenset[str] = frozenset()
    """The changed atoms that clingo does not show."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the atoms that it names."""
    muted: frozenset[str] = frozenset()
    """The atoms that it names and that are muted."""
    full: bool = False
    """Whether its text prints every change."""
    margin: Difference | None = None
    """What the goal itself costs, if an answer set that does not meet it is cheaper than this one: the changes from
    the cheapest such answer set to the other one. Its `proven` says that none without the goal is cheaper still."""
    assignment: Mapping[str, int | float | str] = {}
    """The values of a theory solver's variables in the other answer set."""
    theory_cost: TheoryCostChange | None = None
    """That solver's own objective, which outranks `cost`."""
    fewest: Difference | None = None
    """If this changes many choices, and a dearer answer set meets the goal with fewer: the cheapest with the fewest."""

    def __init__(self, add: tuple[str, ...], remove: tuple[str, ...], choices: tuple[str, ...]) -> None:
        self.add = add
        """The atoms that only the other answer set has."""
        self.remove = remove
        """The atoms that only this one has."""
        self.choices = choices
        """Those of the changed atoms that a choice, a disjunction or a free external can derive."""

    def __repr__(self) -> str:
        return f"<Difference: {len(self.add)} added, {len(self.remove)} removed, cost {list(self.cost)}>"
