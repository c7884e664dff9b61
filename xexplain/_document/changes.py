"""The changes under which a shell or a live page has saved a document."""

from __future__ import annotations

from .graph import Record


class ChangeMade(Record):
    """One what-if, assumption, repair or fix. Each of its parts is told with its old value, unless that is muted."""

    code: list[str]
    text: list[str]
    """The same in the program's sentences."""
