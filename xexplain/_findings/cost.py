"""What an answer set's cost is made of, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .._base.records import NamedTuple
from .._graph import Displayed
from .values import VariableRange


class CostSource(NamedTuple):
    """A ground instance of a weak constraint or of a `#minimize` element, whose body holds."""

    file: str
    line: int
    """Where its statement starts."""
    atoms: tuple[str, ...]
    """The true atoms of its body, also those inside aggregates."""
    conditions: tuple[str, ...] = ()
    """Its negated atoms, such as `not late(1)`."""
    rule: str = ""
    """The weak constraint or the element, as it is written."""
    label: str | None = None
    """From `%!label`."""
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_rule`."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """Those of its atoms and conditions, from `%!trace` and `%!trace_not`."""
    facts: tuple[str, ...] = ()
    """Those of its atoms that are input facts."""
    muted: tuple[str, ...] = ()
    """Those of its atoms and conditions that are muted or have muted values, and the variables that have those."""
    muted_weight: bool = False
    """Whether its weight comes from a muted atom."""


class CostItem(NamedTuple):
    """A tuple that counts, once, however many instances give it."""

    priority: int
    weight: int
    """What clingo adds, which for `#maximize` is the negated weight."""
    terms: tuple[str, ...]
    sources: tuple[CostSource, ...]

    @property
    def muted(self) -> bool:
        """Whether its weight comes from a muted atom."""
        return any(each.muted_weight for each in self.sources)


class TheoryCostItem(NamedTuple):
    """A term of a theory solver's own objective."""

    term: str
    """For `&maximize`, it is negated."""
    weight: int
    values: Mapping[str, int | float | str]
    """Those of its variables."""


class CostItems(Displayed, tuple[CostItem, ...]):
    """The items of an answer set's cost: the highest priority first, and there the largest weight."""

    cost: tuple[int, ...] = ()
    """The answer set's cost, as clingo gives it."""
    complete: bool = True
    """False if the items do not add up to it, since something else has added to the objective."""
    theory_cost: int | None = None
    """The value of a theory solver's own objective, such as clingcon's `&minimize`."""
    theory_items: tuple[TheoryCostItem, ...] = ()
    """Its terms, the largest first. There are none if they could give away muted atoms."""
    theory_places: tuple[tuple[str, int], ...] = ()
    """The file and line of each `&minimize` and `&maximize`."""
    variable: VariableRange | None = None
    """If that objective is one variable, what keeps it from being less."""
    full: bool = False
    """Whether its text prints every item."""


def totals(items: Iterable[CostItem]) -> dict[int, int]:
    """The sum of the weights at each priority where that is not zero, the highest priority first."""
    sums: dict[int, int] = {}
    for item in items:
        sums[item.priority] = sums.get(item.priority, 0) + item.weight
    return {priority: sums[priority] for priority in sorted(sums, reverse=True) if sums[priority]}
