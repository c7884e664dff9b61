"""The exceptions that xexplain raises. Only the command turns them into messages and exit codes."""

from __future__ import annotations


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


class NoExplanation(XexplainError):
    """The atom is false, or the extensions exclude every explanation."""


class VerificationError(XexplainError):
    """A fed model or a saved document does not hold for the program."""


class Interrupted(XexplainError):
    """A signal or a time limit stopped the work."""
