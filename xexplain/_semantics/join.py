"""Finds the instances of a rule body, one literal at a time.

This is the only join that is interpreted; the proofs of large answer sets use compiled plans instead (`_trace/`).
Which literal comes next is up to an `Order`: a why-not needs the reader's order, and a hint the cheapest.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._base.work import Work
from .._read.syntax import Literal
from .terms import Bindings

if TYPE_CHECKING:
    from .._findings.absence import Failure


class Outcome(NamedTuple):
    """One way for a literal to hold."""

    bindings: Bindings
    atom: str | None = None
    pending: Sequence[Literal] = ()
    """Equations that must wait for more bindings."""
    open: bool = False
    """Whether it is not known to hold, and is only passed over."""
    alike: Sequence[str] = ()
    """Further atoms that match with the same bindings."""
    scanned: str | None = None
    """The pattern that was looked up, if a further match of it would be a further instance."""


class Stop(NamedTuple):
    """A literal that does not hold, with what was known when the join came to it."""

    literal: Literal
    bindings: Bindings
    given: tuple[tuple[Literal, str], ...] = ()
    failures: Sequence[Failure] = ()
    """What is wrong with it, once `FailureFinder` has worked that out."""


class Instance(NamedTuple):
    """Values for the variables of a body, as far as the join has come."""

    bindings: Bindings
    given: tuple[tuple[Literal, str], ...] = ()
    """The positive literals that hold, each with its atom."""
    stops: tuple[Stop, ...] = ()
    open: tuple[Literal, ...] = ()
    """The literals that were not decided: only the solver could, or nothing gives their variables a value."""
    scanned: tuple[str, ...] = ()

    @property
    def atoms(self) -> list[str]:
        return [atom for _, atom in self.given]

    @property
    def obstacle(self) -> Literal | None:
        """The first literal that does not hold."""
        return self.stops[0].literal if self.stops else None

    @property
    def failed(self) -> list[tuple[Literal, Failure]]:
        return [(stop.literal, failure) for stop in self.stops for failure in stop.failures]


Pick = tuple[int, Iterable[Outcome]]
Order = Callable[[list[Literal], Instance], Pick | None]
"""Picks a literal of those that are left: its index, and the ways in which it holds. None ends the instance."""


def join(
    body: Sequence[Literal], bindings: Bindings, order: Order, work: Work, failing: bool = False
) -> Iterator[Instance]:
    """Each instance that extends the bindings, depth first. With `failing`, also those that some literals stop.

    Raises `OutOfWork`.
    """
    stack = [iter([(list(body), Instance(bindings))])]
    while stack:
        for rest, so_far in stack[-1]:
            work.spend()
            if rest and (pick := order(rest, so_far)):
                stack.append(_extended(so_far, rest.pop(pick[0]), pick[1], rest, failing))
                break
            yield so_far._replace(open=(*so_far.open, *rest)) if rest else so_far
        else:
            stack.pop()


def _extended(
    so_far: Instance, literal: Literal, outcomes: Iterable[Outcome], rest: list[Literal], failing: bool
) -> Iterator[tuple[list[Literal], Instance]]:
    known, given, stops, open_, scanned = so_far
    holds = False
    for bindings, atom, pending, undecided, alike, pattern in outcomes:
        holds = True
        matched = (*given, (literal, atom), *[(literal, each) for each in alike]) if atom else given
        left_open = (*open_, literal) if undecided else open_
        yield (
            [*pending, *rest],
            Instance(bindings, matched, stops, left_open, (*scanned, pattern) if pattern else scanned),
        )
    if failing and not holds:
        yield rest, so_far._replace(stops=(*stops, Stop(literal, known, given)))
