"""A conflict by counting, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple
from .._graph import Displayed


class Share(NamedTuple):
    """What the instances of one statement add to a side of a shortage."""

    file: str
    line: int
    end_line: int
    rule: str
    """With the values that all of them share, and without muted atoms."""
    amount: int
    """0 for a limit that only rules options out, or ties them to others."""
    bounds: int
    """How many bounds make up the amount, or how often the only one counts. A group of exclusive atoms is one."""
    each: int | None = None
    """The amount of each bound, if they are alike."""
    values: Mapping[str, tuple[str, ...]] = {}
    """The values of each variable that tells the bounds apart."""
    text: tuple[str, ...] = ()
    """The sentences of its first instance, from `%!trace_rule`."""


class Shortage(Displayed):
    """Lower bounds on chosen atoms that add up to more than the upper bounds allow. So there is no answer set."""

    predicates: tuple[str, ...] = ()
    """Those of the atoms that are counted, such as `load/2`."""
    weighted: bool = False
    """Whether the numbers are sums of weights, and not of atoms."""
    minimal: bool = True
    """False if the search for fewer demands was cut short."""
    assumptions: tuple[str, ...] = ()
    """Those of the solve call that it holds under."""
    given: bool = False
    """Whether some atoms of those predicates are true whatever is chosen. They count on neither side."""
    muted: bool = False
    """Whether the numbers may give away something that is muted."""

    def __init__(
        self, needed: int, available: int, demands: tuple[Share, ...], limits: tuple[Share, ...], in_all: int
    ) -> None:
        self.needed, self.available, self.demands, self.limits = needed, available, demands, limits
        self.in_all = in_all
        """`needed` is of as few objects as are short. With the others that draw on the same limits, it is this."""

    def __repr__(self) -> str:
        return f"<Shortage: {self.needed} needed, {self.available} available>"
