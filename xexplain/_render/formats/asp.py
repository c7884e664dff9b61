"""Spells any text as a term that clingo reads back."""

from __future__ import annotations

import re
from functools import lru_cache

from ..._base.words import printable

_STRING = re.compile(r'"(?:[^"\\]|\\["\\n])*"')
_OUTSIDE_STRINGS = re.compile(r"[A-Za-z0-9_'(),#-]*")
_KEYWORD = re.compile(r"(?<![\w'])not(?![\w'])")


def string(text: str) -> str:
    """The text as a clingo string. Control characters, for which clingo has no escapes, are spelled out."""
    return '"' + _visible(text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")) + '"'


@lru_cache(maxsize=1 << 14)
def term(text: str) -> str:
    """The text itself if clingo reads it back as the same term, else a string that holds it."""
    return _visible(text) if _is_term(text) else string(text)


def integer(value: int) -> str:
    """A number, or a string if it is too large for clingo's 32 bits."""
    return str(value) if abs(value) < 1 << 31 else f'"{value}"'


def _is_term(text: str) -> bool:
    from clingo import parse_term

    skeleton = _STRING.sub("0", text)
    # The term parser takes `not` for a name, which the program parser does not.
    if not _OUTSIDE_STRINGS.fullmatch(skeleton) or _KEYWORD.search(skeleton):
        return False
    plain = _STRING.sub('""', text)
    try:
        return str(parse_term(plain, logger=lambda code, message: None)) == plain
    except RuntimeError:
        return False


def _visible(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c == "\t" or printable(c) == c else "\\" + printable(c) for c in text)
