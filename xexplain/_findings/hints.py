"""Likely mistakes in a program, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .._base.records import NamedTuple
from .._graph import Displayed, phrase
from .patch import Patch

KINDS = "misspelt arity constant lowercase singleton swapped string symmetric no_instance part local global collapse"
KINDS += " overflow comparison undefined heuristic muted growing"


class Hint(NamedTuple):
    """Something in a statement that is legal, but probably not what its author meant. `text` says what."""

    kind: str
    """One of `KINDS`, which docs/hints.md describes."""
    file: str
    line: int
    form: str = ""
    """Which case of its kind it is."""
    subject: str = ""
    """The predicate, literal, term or variable that it is about, as the statement has it."""
    other: str = ""
    """What was probably meant, or what else the subject is set against."""
    see: tuple[str, int] | None = None
    """The file and line of a second statement that it concerns."""
    atoms: tuple[str, ...] = ()
    """Ground atoms that show it. These, `values` and `sentences` are empty if one of the atoms is muted."""
    values: tuple[tuple[str, str], ...] = ()
    """Variables or terms, each with the value that shows it."""
    sentences: tuple[str, ...] = ()
    """The sentences of the atoms, from `%!trace`."""
    column: int | None = None
    """Where its subject or else its statement starts on the line, in bytes from 1."""
    patches: tuple[Patch, ...] = ()
    """One likely fix, if that is plain. They are applied together, and clingo accepts what they change."""
    advice: str = ""
    """What its text quotes of the outcome of the patches."""

    @property
    def place(self) -> str:
        """`file:line:column`."""
        return f"{self.file}:{self.line}" + (f":{self.column}" if self.column else "")

    @property
    def is_slip(self) -> bool:
        """Whether it names a small change to what is written, and so a cause. A finding tells such hints first."""
        if self.kind == "symmetric":
            return bool(self.form)
        return self.kind in ("misspelt", "constant", "lowercase", "singleton", "global", "heuristic")

    @property
    def text(self) -> str:
        """The hint as a sentence or two, without its place."""
        return phrase(self)

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


class Hints(Displayed, Sequence[Hint]):
    """The hints about a whole program, in source order. It is a sequence, which is empty if there are none."""

    def __init__(self, hints: Iterable[Hint], complete: bool = True, full: bool = False) -> None:
        self.hints = tuple(hints)
        self.complete = complete
        """False if some checks were left out, since the budget ended or the program could not be grounded again."""
        self._full = full

    def __len__(self) -> int:
        return len(self.hints)

    def __getitem__(self, index: Any) -> Any:
        return self.hints[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hints | list | tuple) and self.hints == tuple(other)

    def __hash__(self) -> int:
        return hash(self.hints)

    def __repr__(self) -> str:
        return f"<Hints: {', '.join(each.kind for each in self.hints) or 'none'}>"
