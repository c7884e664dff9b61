"""Whether some statements fire in an answer set, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._base.records import NamedTuple
from .._graph import Displayed, View
from .absence import Blocked
from .hints import Hint


class Fired(NamedTuple):
    """An instance of a statement whose body holds."""

    bindings: Mapping[str, str]
    given: tuple[str, ...]
    """Its true body atoms."""
    derives: str | None = None
    """Its head, if the statement is an ordinary rule or a fact."""
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_rule`."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the atoms that it names."""
    muted: tuple[str, ...] = ()
    """The muted atoms among those, and the variables that would give them away."""


class RuleCheck(NamedTuple):
    """One statement, and whether the body of some instance of it holds. A `bound` fires if it is broken."""

    file: str
    line: int
    end_line: int
    label: str
    kind: str
    """`constraint`, `bound`, `rule`, `fact`, `choice`, `disjunction`, `external`, `edge`, `optimise` or `show`."""
    rule: str
    """The statement as it is written, on one line."""
    fires: bool | None
    """None if the budget ended before that was known."""
    nearest: tuple[Blocked, ...] = ()
    """If it does not fire, the instances that come nearest, best first.

    Where one lacks an atom, its `instead` may have a true one that differs from that in one argument.
    """
    fired: tuple[Fired, ...] = ()
    """If it fires, the first instances that do."""
    instances: int = 0
    """How many instances fire."""
    complete: bool = True
    """False if the search was cut short, so that more instances may fire or others may come nearer."""
    part: str | None = None
    """Its `#program` part, if that was not grounded."""
    muted: bool = False
    """Whether the statement names a muted predicate, so that text does not quote it."""
    through: tuple[str, ...] = ()
    """If it does not mention the atoms that were asked about, the predicates of the rules that lead from them to it."""


class RuleChecks(Displayed, Sequence[RuleCheck]):
    """The statements of one line in source order, or the constraints and bounds on some atoms, the nearest first."""

    atoms: tuple[str, ...] = ()
    """The true atoms that match the pattern, less those that are muted."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the first of those."""
    absent: tuple[str, ...] = ()
    """The patterns that no true atom matches."""
    note: str | None = None
    hints: tuple[Hint, ...] = ()
    """The likely mistakes in these statements, and in the rules that they rest on."""

    def __init__(self, subject: str, checks: Iterable[RuleCheck], view: View, of_atoms: bool = False) -> None:
        self.subject = subject
        """The pattern or the `FILE:LINE` that was asked about."""
        self.checks = tuple(checks)
        self._view, self._of_atoms = view, of_atoms

    @property
    def fires(self) -> bool | None:
        """Whether some statement fires. None if that is not known."""
        verdicts = {each.fires for each in self.checks}
        return True if True in verdicts else None if None in verdicts else False

    @property
    def nearest(self) -> tuple[Blocked, ...]:
        """The nearest instances of all the statements that do not fire."""
        return tuple([blocked for each in self.checks for blocked in each.nearest])

    def __len__(self) -> int:
        return len(self.checks)

    def __getitem__(self, index: Any) -> Any:
        return self.checks[index]

    def __repr__(self) -> str:
        return f"<RuleChecks {self.subject}: {len(self)} statements, fires={self.fires}>"
