"""Holds one change to the text of a source. Nothing ever writes it to the user's file."""

from __future__ import annotations

from .._base.records import NamedTuple


class Patch(NamedTuple):
    """The text takes the place of the characters from `start` up to `end`. A file that the program lacks is added."""

    file: str
    start: int
    end: int
    text: str
