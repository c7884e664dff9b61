"""Finds what gives each constant its value: a `#const`, or a `-c` from outside the program's sources."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from .._base.terms import NAME, respell
from .._read.source import Block, Statement
from .program import Program

if TYPE_CHECKING:
    from .._findings.patch import Patch


def constants_in(arguments: Sequence[str]) -> list[str]:
    """What follows each `-c` among clingo's arguments."""
    return [text for text, _ in _options(arguments)]


def without_constants(arguments: Sequence[str], names: Collection[str]) -> list[str]:
    """clingo's arguments, less the `-c` of some constants. Nothing in a program could override that."""
    gone = {at for text, places in _options(arguments) if text.partition("=")[0].strip() in names for at in places}
    return [word for at, word in enumerate(arguments) if at not in gone]


def _options(arguments: Sequence[str]) -> Iterator[tuple[str, list[int]]]:
    """The text of each `-c`, with the places of its words."""
    for at, (before, word) in enumerate(zip(["", *arguments], arguments)):
        if before in ("-c", "--const"):
            yield word, [at - 1, at]
        elif joined := re.fullmatch(r"(?:--const=|-c(?=.))(.*)", word, re.S):
            yield joined[1], [at]


def definitions(blocks: Iterable[Block]) -> dict[str, Statement]:
    """For each constant, the `#const` that counts unless there is a `-c`."""
    statements = [each for block in blocks for each in block.statements if each.kind == "const"]
    return {each.subject: each for each in sorted(statements, key=overrides)}


def overrides(definition: Statement) -> bool:
    return bool(re.search(r"\[\s*override\s*\]$", definition.code))


def value_span(definition: Statement) -> tuple[int, int]:
    """Where the value stands in the code of a `#const`."""
    value = re.search(r"=\s*(.*?)\s*\.\s*(?:\[\s*\w+\s*\])?$", definition.code, re.S)
    assert value
    return value.span(1)


def redefined(definition: Statement, value: str) -> Patch:
    """The patch that gives a `#const` another value. Every statement keeps its line."""
    start, end = value_span(definition)
    lines = "\n" * definition.code.count("\n", start, end)
    return definition.source.patch(definition.start + start, definition.start + end, value + lines)


def outside_constants(program: Program) -> dict[str, str]:
    """The constants of `-c`. In the user's own Control, those are the ones whose values no `#const` states."""
    if program.own_logger:
        pairs = [each.partition("=") for each in constants_in(program.arguments)]
        return {name.strip(): value for name, _, value in pairs}
    code = "\n".join(each.code for each in program.sources)
    stated = {name: respell(value) for name, value in re.findall(rf"#const\s+({NAME})\s*=([^.]*)", code)}
    values = {name: program.constant(name) for name in set(re.findall(NAME, code))}
    return {name: value for name, value in values.items() if value is not None and value != stated.get(name)}
