"""The models of `--fix` in the JSON document."""

from __future__ import annotations

from .errors import Patch
from .graph import Record


class Retyped(Record):
    """One statement, before and after a fix. `after` is empty if it is dropped."""

    file: str
    line: int
    before: str
    after: str


class Fix(Record):
    """Up to three edits, after which the program was solved and did what is wanted."""

    text: str
    patches: list[Patch]
    constants: dict[str, str]
    """New values, as -c takes them. Where a #const gives the old value, a patch changes that too."""
    statements: list[Retyped]
    diff: str
    """The patches as a unified diff."""
    resizes: bool
    """Whether it leaves the rules alone, and changes only a number that sets the size of the instance."""
    fails_with: int | None
    """If so, the next value towards the old one, if that was shown not to work."""
    disables: bool
    """Whether a statement that it edits no longer does anything."""
    fails_until: int | None = None
    """Every value from `fails_with` to this one was shown not to work."""
    undecided: list[int] = []
    """The first and the last of the values between the old and the new one that were not shown to fail, if any."""


class SuspectLine(Record):
    """A line that may have to change, with the edit that fixes it or else with what it should do."""

    file: str
    line: int
    text: str


class Fixes(Record):
    """The fixes and the suspects, each list with its best first."""

    wanted: str
    """What holds after each fix."""
    fixes: list[Fix]
    suspects: list[SuspectLine]
    complete: bool
    """Whether every edit was tried that could rank among the fixes."""
    needed: bool
    """False if the program already does what is wanted."""
    tried: int
    """How many edited programs were solved."""
    stopped: str | None
    """What ended the search early."""
    undecided: list[str] = []
    """New values of constants and sizes whose trials did not end in time. They may work."""
