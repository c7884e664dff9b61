"""Why there is no answer set, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._base.records import NamedTuple
from .._graph import Displayed, Explanation, Node, View
from .shortage import Shortage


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
    why_not: tuple[Any, ...] = ()
    """A `WhyNot` for each atom that breaks it whatever is chosen. That of a true atom holds its proof."""
    redacted: str | None = None
    """If `rule` has muted atoms, the same without them and their values."""
    muted_body: bool = False
    """Whether `%!mute_body` hides its body, and so all that lies below it."""
    muted: tuple[str, ...] = ()
    """The atoms that it wants or offers, and whose values come from muted atoms."""
    reading: str | None = None
    """The rule for people, if `rule` has lost the variable of an interval, as in `1 = 1..3`."""


class Alike(NamedTuple):
    """The members that are instances of one source rule."""

    kind: str
    file: str | None
    line: int | None
    end_line: int | None
    members: tuple[int, ...]
    """Indexes into the conflict. Empty if the search was stopped before it came to instances."""
    rule: str
    """With the values that all of them share, and without muted atoms."""
    values: Mapping[str, tuple[str, ...]] = {}
    """The values of each other variable, in order."""


class Objects(NamedTuple):
    """Those objects of one kind that a conflict rests on."""

    predicate: str
    values: tuple[str, ...]
    """The first arguments of its atoms in the conflict."""
    total: int
    """How many the program has."""


class EmptyHead(NamedTuple):
    """An instance of a rule whose head has only conditional atoms, none of whose conditions can hold."""

    file: str
    line: int
    body: tuple[str, ...]
    """Its positive atoms."""


class Lack(NamedTuple):
    """An atom that no choice can derive, or a pattern of which no match can be derived."""

    atom: str
    file: str | None = None
    """With the line, the rule that comes nearest to deriving it. None if no rule has it in its head."""
    line: int | None = None
    obstacle: str | None = None
    """The literal that stops that rule."""
    nearest: str | None = None
    """The most similar atom that can be derived."""
    similar: tuple[str, ...] = ()
    """If its predicate has no atom at all, those of the same name that have, such as `room/3`."""
    given: tuple[str, ...] = ()
    """If the obstacle is a comparison, the atoms that gave it its values."""
    muted: bool = False
    """Whether the obstacle would give away a muted atom, value or body."""
    expression: str = ""
    """If a comparison computes the obstacle's values, how it is written and what that gives."""
    empties: EmptyHead | None = None
    """The rule that acts as a constraint for want of the atom."""


class Cause(NamedTuple):
    """The test on the data by which one member is broken in an answer set that meets all the others."""

    member: int
    """An index into the conflict."""
    kind: str
    """`missing` for a fact that is not there, `comparison`, `aggregate`, or `closest` for a comparison in the member
    itself that holds by no more than in any other instance of its rule in the conflict."""
    test: str
    """The missing atom, or else the test in words."""
    file: str | None
    """With the line, the rule that has the test."""
    line: int | None
    given: tuple[str, ...] = ()
    """The true atoms that give the test its values."""
    written: str = ""
    """A `closest` comparison with its variables."""
    path: tuple[str, ...] = ()
    """The literals from the member's own down to the head of that rule, which is under `not` if the test stops it."""
    forced: tuple[str, ...] | None = None
    """That rule's true premises that the facts leave open, if the other members force them all."""
    proof: Explanation = Explanation((), ())
    """How the `given` atoms come about in that answer set."""
    main: tuple[str, ...] = ()
    """The steps of the proof that text prints."""
    muted: bool = False
    """Whether to tell it would give away a muted atom, value or body."""

    @property
    def places(self) -> list[tuple[str | None, int | None]]:
        """The file and line of the test's rule, and of the main steps."""
        return [(self.file, self.line), *[(self.proof[atom].file, self.proof[atom].line) for atom in self.main]]


class ConflictRule(NamedTuple):
    """A source rule that is no member of a conflict, but takes part in it."""

    file: str
    line: int
    end_line: int
    rule: str
    """As it is written."""
    role: str = "carries"
    """`carries` if the conflict runs through it, `gives` if it derives given atoms from the facts, or `lacking` if it
    would have derived what the conflict lacks."""
    text: tuple[str, ...] = ()
    """Its sentence from `%!trace_rule`, if that has no arguments."""


class ConflictStep(NamedTuple):
    """With only some members of a conflict in force, every answer set that meets `from_` has `derives`."""

    suppose: tuple[str, ...]
    """The literals of the case that the step belongs to."""
    from_: tuple[str, ...]
    """Literals that are supposed, in the goal, or known from earlier steps."""
    members: tuple[int, ...]
    """Indexes into the conflict."""
    derives: str | None
    """A literal, or None if there is no such answer set."""


class Requirements(Displayed):
    """A result that is a set of ground requirements. Iterating gives them in source order."""

    requirements: tuple[Requirement, ...]

    def __iter__(self) -> Iterator[Requirement]:
        return iter(self.requirements)

    def __len__(self) -> int:
        return len(self.requirements)

    def __getitem__(self, index: int) -> Requirement:
        return self.requirements[index]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self)} requirements>"


class Conflict(Requirements):
    """Ground requirements that cannot hold together. Iterating gives them in source order."""

    steps: tuple[ConflictStep, ...] = ()
    """The conflict told in order. The last step is a contradiction with nothing supposed."""
    rules: tuple[ConflictRule, ...] = ()
    """The rules that carry it between its members and down to its facts, and those that would derive what it lacks."""
    alike: tuple[Alike, ...] = ()
    """The members, folded by source rule."""
    objects: tuple[Objects, ...] = ()
    """The kinds of object of which only a few matter."""
    lacks: tuple[tuple[Lack, ...], ...] = ()
    """Atoms that members need and nothing can derive. Each comes with what it lacks in turn, down to the cause."""
    hints: tuple[Any, ...] = ()
    """The hints that bear on it."""
    view: View = View()
    goal: tuple[str, ...] = ()
    """The literals that it holds under: those of the goal that was asked about, and the assumptions that matter."""
    sentences: Mapping[str, tuple[str, ...]] = {}
    """The sentences of the literals that it names, such as `motor` and `not motor`."""
    settled: frozenset[str] = frozenset()
    """The atoms of its choices that are true whatever is chosen."""
    muted: frozenset[str] = frozenset()
    """The atoms that it names and that are muted."""
    cause: Cause | None = None
    """The missing fact or the comparison that it turns on, if one was found and `lacks` is empty."""
    constants: Mapping[str, str] = {}
    """Without a cause, the constants in its statements that stand for numbers, with their values."""
    shortage: Shortage | None = None
    """The count that shows it, if one was found."""

    def __init__(self, requirements: Iterable[Requirement], minimal: bool = True, note: str | None = None) -> None:
        self.requirements = tuple(requirements)
        self.minimal = minimal
        """False if shrinking was cut short: it is a conflict, but some members may be needless."""
        self.note = note
        """What else the reader must know, such as the assumptions that it holds under."""
