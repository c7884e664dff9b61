"""The models of errors and of patches in the JSON document."""

from __future__ import annotations

from .graph import Record


class Patch(Record):
    """The text replaces that from the first place up to, and not including, the second. Columns count bytes from 1."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    text: str


class Diagnostic(Record):
    """One error in the input."""

    kind: str
    """Such as syntax, unsafe, redefinition or input. A later release may add kinds."""
    file: str | None
    line: int | None
    column: int | None
    text: str
    patches: list[Patch]
    """After all of them clingo accepts the statement. There are none if no such edit was found."""
