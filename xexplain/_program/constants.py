"""Finds the constants that were set from outside a program's sources."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._base.terms import NAME, respell
from .program import Program


def constants_in(arguments: Sequence[str]) -> list[str]:
    """What follows each `-c` among clingo's arguments."""
    found = []
    for before, word in zip(["", *arguments], arguments):
        if before in ("-c", "--const"):
            found.append(word)
        elif joined := re.fullmatch(r"(?:--const=|-c(?=.))(.*)", word, re.S):
            found.append(joined[1])
    return found


def outside_constants(program: Program) -> dict[str, str]:
    """The constants of `-c`. In the user's own Control, those are the ones whose values no `#const` states."""
    if program.own_logger:
        pairs = [each.partition("=") for each in constants_in(program.arguments)]
        return {name.strip(): value for name, _, value in pairs}
    code = "\n".join(each.code for each in program.sources)
    stated = {name: respell(value) for name, value in re.findall(rf"#const\s+({NAME})\s*=([^.]*)", code)}
    values = {name: program.constant(name) for name in set(re.findall(NAME, code))}
    return {name: value for name, value in values.items() if value is not None and value != stated.get(name)}
