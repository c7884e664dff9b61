"""The edits after which a program does what is wanted, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .._base.records import NamedTuple
from .._graph import Displayed
from .patch import Patch


class Retyped(NamedTuple):
    """One statement, before and after a fix."""

    file: str
    line: int
    before: str
    after: str
    """Empty if it is dropped. A statement that is added stands on a further line."""
    muted: bool = False


class FixEdit(NamedTuple):
    """One of a fix's edits, in words."""

    text: str
    file: str | None = None
    """With the line, where it is. None for a constant that only `-c` sets."""
    line: int | None = None
    muted: bool = False

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.text}" if self.file else self.text


class Fix(NamedTuple):
    """Up to three edits. The program was solved with them, and did what is wanted."""

    edits: tuple[FixEdit, ...]
    patches: tuple[Patch, ...]
    constants: Mapping[str, str]
    """New values, as `-c` takes them. Where a `#const` gives the old value, a patch changes that too."""
    statements: tuple[Retyped, ...]
    diff: str
    """The patches as a unified diff."""
    resizes: bool = False
    """Whether it leaves the rules alone, and changes only a number that sets the size of the instance."""
    fails_with: int | None = None
    """If so, the next value towards the old one, if that was shown not to work."""
    disables: bool = False
    """Whether a statement that it edits no longer does anything."""
    fails_until: int | None = None
    """Every value from `fails_with` to this one was shown not to work."""
    undecided: tuple[int, ...] = ()
    """The first and the last of the values between the old and the new one that were not shown to fail, if any."""

    @property
    def text(self) -> str:
        return "; ".join(map(str, self.edits))


class SuspectLine(NamedTuple):
    """A line that may have to change."""

    file: str
    line: int
    text: str
    """The edit that fixes it, or else what it should do."""
    muted: bool = False


@dataclass(frozen=True, repr=False)
class Fixes(Displayed):
    """The result of `--fix`. Iterating gives the fixes, the likeliest first."""

    wanted: str
    """What holds after each fix, such as `every test passes`."""
    fixes: tuple[Fix, ...] = ()
    suspects: tuple[SuspectLine, ...] = ()
    complete: bool = True
    """Whether every edit was tried that could rank among the fixes."""
    needed: bool = True
    """False if the program already does what is wanted."""
    tried: int = 0
    """How many edited programs were solved."""
    stopped: str | None = None
    """What ended the search early, if anything did."""
    full: bool = False
    undecided: tuple[str, ...] = ()
    """New values of constants and sizes whose trials did not end in time. They may work."""

    @property
    def passed(self) -> bool:
        return not self.needed

    def __iter__(self) -> Iterator[Fix]:
        return iter(self.fixes)

    def __len__(self) -> int:
        return len(self.fixes)

    def __getitem__(self, index: int) -> Fix:
        return self.fixes[index]

    def __repr__(self) -> str:
        return f"<Fixes: {len(self)} found>"
