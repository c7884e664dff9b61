"""The models of a conflict by counting."""

from __future__ import annotations

from .graph import Record


class Share(Record):
    """What the instances of one statement add to a side of a shortage."""

    file: str
    line: int
    rule: str = ""
    amount: int = 0
    """0 for a limit that only rules options out, or ties them to others."""
    bounds: int = 0
    """How many bounds make up the amount."""
    each: int | None = None
    """The amount of each bound, if they are alike."""
    values: dict[str, list[str]] = {}
    """The values of each variable that tells the bounds apart."""
    text: list[str] = []


class Shortage(Record):
    """Lower bounds on chosen atoms that add up to more than the upper bounds allow."""

    needed: int
    available: int
    demands: list[Share]
    limits: list[Share]
    in_all: int = 0
    """What is needed together with the other demands that draw on the same limits."""
    predicates: list[str] = []
    """Those of the atoms that are counted."""
    weighted: bool = False
    """Whether the numbers are sums of weights, and not of atoms."""
    minimal: bool = True
    """False if the search for fewer demands was cut short."""
    assumptions: list[str] = []
    """Those of the solve call that it holds under."""
    given: bool = False
    """Whether some atoms of those predicates are true whatever is chosen. They count on neither side."""
