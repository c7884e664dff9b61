"""Holds one change to the text of a source. Nothing ever writes it to the user's file."""

from __future__ import annotations

from collections.abc import Iterable

from .._base.records import NamedTuple


class Patch(NamedTuple):
    """The text takes the place of the characters from `start` up to `end`. A file that the program lacks is added."""

    file: str
    start: int
    end: int
    text: str
    line: int = 0
    column: int = 0
    end_line: int = 0
    end_column: int = 0
    """The same stretch as users get it, counted from 1 and in bytes. `Source.patch` fills these four in."""


def patched(text: str, patches: Iterable[Patch]) -> str:
    """The text after some patches. Those that add text at one place keep their order."""
    pieces: list[str] = []
    done = 0
    for patch in sorted(patches, key=lambda each: (each.start, each.end)):
        assert done <= patch.start <= patch.end, "patches do not overlap"
        pieces += text[done : patch.start], patch.text
        done = patch.end
    return "".join([*pieces, text[done:]])
