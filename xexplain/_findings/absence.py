"""What stops the rules of a false atom, as plain data."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.records import NamedTuple


class Failure(NamedTuple):
    """A body literal that is false in the answer."""

    literal: str
    """With its values, as clingo spells it: `loan(map,_)`, `not banned(kim)`, `2500<1000`."""
    reading: str
    """For people: `no loan(map,_)`, `2500 < 1000 is false`, `the count is 2, but 3 are needed`."""
    missing: tuple[str, ...] = ()
    """The false atoms to blame; `_` stands for an unmatched variable."""
    present: tuple[str, ...] = ()
    """The true atoms to blame."""


class Blocked(NamedTuple):
    """An instance of a source rule that could have derived an atom, and what stopped it."""

    file: str
    line: int
    end_line: int
    label: str
    bindings: Mapping[str, str]
    reason: str
    """`body`, `not_chosen` or `other_disjunct`."""
    failed: tuple[Failure, ...] = ()
    given: tuple[str, ...] = ()
    """The true body atoms that gave the variables their values."""
    instead: tuple[str, ...] = ()
    """The true atoms of the same head: the other disjuncts, or what was chosen."""
    external: bool = False
    """Whether the statement is an `#external`, which is false."""


class Absence(NamedTuple):
    """A false atom, or a pattern without a true match, and the rules that failed to derive it."""

    atom: str
    blocked: tuple[Blocked, ...] = ()
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_not`."""
    omitted: int = 0
    """How many further blocked instances are not listed."""
    cut: bool = False
    """Whether the descent stopped here, before looking at its rules."""
