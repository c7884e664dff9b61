"""Why an atom is false and why there is no answer set, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from .._base.records import NamedTuple
from .._graph import Displayed, Explanation, Node


class Requirement(NamedTuple):
    """One ground member of a conflict."""

    kind: str
    """`constraint`, `bound`, `edge`, `rule` or `complement`."""
    file: str | None
    """None, like the lines, for a complement."""
    line: int | None
    end_line: int | None
    bindings: Mapping[str, str]
    rule: str
    """The source statement with its values filled in."""
    text: tuple[str, ...] = ()
    """Sentences from `%!trace_rule`."""
    atoms: tuple[str, ...] = ()
    """The atoms that it speaks of and that the input does not settle; `p` and `-p` for a complement."""
    facts: tuple[Node, ...] = ()
    """The input facts that it rests on."""
    why_not: tuple[WhyNot, ...] = ()
    """Accounts of the atoms that break it whatever is chosen: why-not for a false one, a proof for a true one."""


class Conflict(Displayed):
    """Ground requirements that cannot hold together. Iterating gives them in source order."""

    __slots__ = ("minimal", "note", "requirements")

    def __init__(self, requirements: Iterable[Requirement], minimal: bool = True, note: str | None = None) -> None:
        self.requirements: tuple[Requirement, ...] = tuple(requirements)
        self.minimal = minimal
        """False if shrinking was cut short: it is a conflict, but some members may be needless."""
        self.note = note
        """What else the reader must know, such as the assumptions that it holds under."""

    def __iter__(self) -> Iterator[Requirement]:
        return iter(self.requirements)

    def __len__(self) -> int:
        return len(self.requirements)

    def __getitem__(self, index: int) -> Requirement:
        return self.requirements[index]

    def __repr__(self) -> str:
        return f"<Conflict of {len(self)} requirements>"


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


class Witness(NamedTuple):
    """The changes that lead from this answer set to a nearest one with the atom."""

    add: tuple[str, ...]
    remove: tuple[str, ...]
    choices: tuple[str, ...] = ()
    """Those of the changed atoms that are chosen; the others follow."""
    cost: tuple[int, ...] = ()
    nearest: bool = True
    """False if the search for a nearer one was cut short."""


class WhyNot(Displayed):
    """Why an atom is false in an answer set, and whether it could be true."""

    def __init__(self, atom: str, holds: bool, proofs: Explanation) -> None:
        self.atom = atom
        self.holds = holds
        self.proofs = proofs
        """The proof of the atom if it holds, else one graph for the true atoms that the failures name."""
        self.absences: Mapping[str, Absence] = {}
        """The atom itself, then every false atom that its failures lead to."""
        self.loops: tuple[tuple[str, ...], ...] = ()
        """Groups of false atoms that wait for each other."""
        self.possible: bool | None = True if holds else None
        """Whether some answer set has the atom. None if that could not be decided; `note` says why."""
        self.witness: Witness | None = None
        self.conflict: Conflict = Conflict(())
        """What forbids the atom. Empty if it is possible, or if nothing can derive it."""
        self.suggestion: str | None = None
        """The nearest predicate, if the atom's own occurs nowhere."""
        self.note: str | None = None

    @property
    def blocked(self) -> tuple[Blocked, ...]:
        """The rule instances that could have derived the atom."""
        return () if self.holds else self.absences[self.atom].blocked

    def __repr__(self) -> str:
        return f"<WhyNot {self.atom}: holds={self.holds}, possible={self.possible}>"
