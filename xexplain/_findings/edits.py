"""What would change the outcome, as plain data: ways to a goal, reasons for an atom, and the effect of edits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .._base.records import NamedTuple
from .._base.terms import natural
from .._graph import Displayed, View


class Claim(NamedTuple):
    """That an atom is true, or that it is false, with the program's words for that."""

    atom: str
    true: bool = True
    text: tuple[str, ...] = ()
    """Sentences from `%!trace`, or for a false atom from `%!trace_not`."""
    opposite: tuple[str, ...] = ()
    """The sentences that it would have if it were the other way round."""
    muted: bool = False
    file: str | None = None
    line: int | None = None
    """Where a fact is stated."""
    rule_text: tuple[str, ...] = ()
    """For a derived atom, the sentences from `%!trace_rule` of a rule that derives it."""

    def __str__(self) -> str:
        return self.atom if self.true else f"not {self.atom}"


class Number(NamedTuple):
    """A constant, or one number of a fact, that takes another value."""

    now: int
    value: int
    around: tuple[str, str]
    """The new fact's text before and after the number."""
    phrase: tuple[str, str] | None = None
    """The same for its sentence, if that says the number once."""
    relation: str = "="
    """What has been checked, in every combination with the way's other numbers. `>=` and `<=` say that every value from
    this one to the end of the range works, `..` that those up to `until` do, and `=` says nothing of further values."""
    until: int | None = None
    nearest: bool = True
    """False if not every value that is nearer to `now` was tried."""


class Edit(NamedTuple):
    """The change of one input."""

    kind: str
    """`add`, `remove` or `set`."""
    before: Claim
    after: Claim
    """For `set` these are the old and the new fact. Otherwise they speak of one atom."""
    input: str = "fact"
    """`fact`, `external`, `assumption` or `constant`. An assumption is only ever given up, so its kind is `remove`.
    A constant is only ever set, and its atoms are such as `horizon=8`."""
    number: Number | None = None
    beside: Claim | None = None
    """In a what-if, a fact that stays although the added one is like it."""

    @property
    def muted(self) -> bool:
        return self.before.muted or self.after.muted


@dataclass(frozen=True)
class Way:
    """Edits after which some answer set meets a goal. It prints as the literals that `what_if` takes."""

    edits: tuple[Edit, ...] = ()
    minimal: bool = True
    """False if some of these inputs might do by themselves, with values that were too many to try."""

    @property
    def add(self) -> tuple[str, ...]:
        """The facts to add, and the externals to make true."""
        return tuple(each.after.atom for each in self.edits if each.kind == "add")

    @property
    def remove(self) -> tuple[str, ...]:
        """The facts to drop, the externals to make false, and the assumed literals to give up."""
        return tuple(str(each.before) for each in self.edits if each.kind == "remove")

    @property
    def set(self) -> tuple[tuple[str, str], ...]:
        """Each fact in which a number changes, with the fact that takes its place; or `("horizon=8", "horizon=14")`."""
        return tuple(dict.fromkeys((each.before.atom, each.after.atom) for each in self.edits if each.kind == "set"))

    def __iter__(self) -> Iterator[Edit]:
        return iter(self.edits)

    def __len__(self) -> int:
        return len(self.edits)

    def __str__(self) -> str:
        gone = [each.before.atom for each in self.edits if each.kind != "add" and each.input in ("fact", "external")]
        new = [*self.add, *[atom for _, atom in self.set]]
        return ", ".join([*new, *[f"not {atom}" for atom in dict.fromkeys(gone) if atom not in new]])

    def __repr__(self) -> str:
        return f"<Way {self}>"


class Coverage(NamedTuple):
    """How far a search over the inputs came."""

    gap: str | None = None
    """Why something may be missing: `more` were not asked for, the `budget` ended, some `ranges` were too wide, some
    `inputs` were left out, a `grounding` was too large, a result was `unconfirmed`, the program is `opaque`,
    or it is incremental and an edit may make it take other `steps` than were searched."""
    inputs: int = 0
    searched: int = 0
    """How many inputs there are, and how many of them the search covered."""
    named: bool = True
    """False if every fact and external counted as an input."""
    note: str | None = None
    """Why the program is opaque."""


_COMPLETE, _SCREEN = Coverage(), View()


@dataclass(frozen=True, repr=False)
class How(Displayed):
    """The minimal ways to a goal, fewest edits first. Iterating gives them."""

    goal: tuple[Claim, ...]
    ways: tuple[Way, ...] = ()
    coverage: Coverage = _COMPLETE
    view: View = _SCREEN
    ranked: bool = False
    """Whether the ways are in the order that an extension gave them."""
    optimal: bool = False
    """Whether only optimal answer sets counted."""

    @property
    def complete(self) -> bool:
        """Whether no way is missing."""
        return self.coverage.gap is None

    @property
    def shared(self) -> tuple[Edit, ...]:
        """The edits that all these ways have."""
        others = [frozenset(way) for way in self.ways[1:]]
        return tuple(edit for way in self.ways[:1] for edit in way if all(edit in each for each in others))

    @property
    def _has_spare_inputs(self) -> bool:
        """Whether a way changes a number and leaves an input alone. To edit that too may let other values work."""
        return any(way.set and len(way) < self.coverage.inputs for way in self.ways)

    def _having(self, ways: Sequence[Way], more: bool) -> How:
        if not self.ranked:
            ways = sorted(ways, key=lambda way: (len(way), [natural(each.before.atom) for each in way]))
        return replace(self, ways=tuple(ways), coverage=self.coverage._replace(gap="more") if more else self.coverage)

    def __iter__(self) -> Iterator[Way]:
        return iter(self.ways)

    def __len__(self) -> int:
        return len(self.ways)

    def __repr__(self) -> str:
        return f"<How to {', '.join(map(str, self.goal))}: {len(self)} ways>"


@dataclass(frozen=True)
class Reason:
    """Inputs that keep an atom in every answer set, whatever the others are. Iterating gives their literals."""

    inputs: tuple[Claim, ...] = ()

    def __iter__(self) -> Iterator[str]:
        return map(str, self.inputs)

    def __len__(self) -> int:
        return len(self.inputs)

    def __str__(self) -> str:
        return ", ".join(self)

    def __repr__(self) -> str:
        return f"<Reason {self}>"


@dataclass(frozen=True, repr=False)
class Reasons(Displayed):
    """The minimal sets of inputs that are enough for an atom. Iterating gives them."""

    subject: Claim
    sets: tuple[Reason, ...] = ()
    unused: tuple[Claim, ...] = ()
    """The inputs that are in no reason. They are known only once all reasons are."""
    standing: str | None = "always"
    """Whether the unedited program has the atom `always`, `sometimes` or `never`, or is `unsatisfiable`."""
    coverage: Coverage = _COMPLETE
    view: View = _SCREEN
    optimal: bool = False
    """Whether only optimal answer sets counted."""

    @property
    def complete(self) -> bool:
        """Whether no reason is missing, and each is known to be minimal."""
        return self.coverage.gap is None

    @property
    def irrelevant(self) -> tuple[str, ...]:
        """The atoms of the inputs that are in no reason."""
        return tuple(each.atom for each in self.unused)

    def _having(self, sets: Sequence[Reason], more: bool) -> Reasons:
        coverage = self.coverage._replace(gap="more") if more else self.coverage
        return replace(
            self, sets=tuple(sorted(sets, key=lambda each: (len(each), natural(str(each))))), coverage=coverage
        )

    def __iter__(self) -> Iterator[Reason]:
        return iter(self.sets)

    def __len__(self) -> int:
        return len(self.sets)

    def __repr__(self) -> str:
        return f"<Reasons for {self.subject}: {len(self)}>"


@dataclass(frozen=True, repr=False)
class WhatIf(Displayed):
    """Some edits, and how the first answer of the edited program differs from that of the program as it was."""

    edits: Way
    before: str
    after: str
    """clingo's word for each of the two programs. It is UNKNOWN for one that was not solved."""
    gained: tuple[Claim, ...] = ()
    lost: tuple[Claim, ...] = ()
    """The shown atoms that only the new answer has, and those that only the old one had, other than the edited."""
    costs: tuple[tuple[int, ...], tuple[int, ...]] = ((), ())
    """The old answer's cost and the new one's."""
    beside: tuple[Claim, ...] = ()
    """Facts that stay, although an added one is like them."""
    view: View = _SCREEN
    shows_edits: bool = False
    """Whether the two answers differ in some of the edited atoms themselves."""

    def __repr__(self) -> str:
        return f"<WhatIf {self.edits}>"
