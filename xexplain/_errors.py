"""The exceptions that xexplain raises. Only the command turns them into messages and exit codes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple


class Diagnostic(NamedTuple):
    """One error in the input: its place, its cause in words, and what would mend it."""

    kind: str
    """`syntax`, `unsafe`, `redefinition`, or `input` for any other."""
    file: str | None
    line: int | None
    column: int | None
    text: str
    patches: Sequence[Any] = ()
    """The `Patch`es after all of which clingo accepts the statement. There are none if no such edit was found."""


class XexplainError(Exception):
    """Base of every error of this package. `file`, `line` and `column` give its place, if it has one."""

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(message, file, line, column)
        self.message = message
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        return f"{place}: {self.message}" if place else self.message


class InputError(XexplainError):
    """A program, annotation, pattern, option or other input cannot be used."""

    @cached_property
    def errors(self) -> list[Diagnostic]:
        """All the errors that were found. Unless a list has been assigned, that is this one alone."""
        return [Diagnostic("input", self.file, self.line, self.column, self.message)]


class NoExplanation(XexplainError):
    """The atom is false, or the extensions exclude every explanation."""


class VerificationError(XexplainError):
    """A fed model or a saved document does not hold for the program."""


class Interrupted(XexplainError):
    """A signal or a time limit stopped the work."""
