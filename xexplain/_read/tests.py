"""Reads a test file: its cases, each with the statements that it adds and what it expects."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from .._base.records import NamedTuple
from .._base.terms import STRING, parse, split_list
from .._errors import InputError
from . import lexer
from .annotations import parse_pattern
from .source import Block, Part, Source, Statement
from .text import legible

_FORMS = {kind: f"%!{kind} {{a, not b}}." for kind in ("possible", "impossible", "always", "optimal")}
_FORMS |= {"cost": "%!cost {3, 0}.", "answer": "%!answer {a, b(1)}.", "on": "%!on {p/2}.", "test": "%!test NAME"}
_OF_PROGRAMS = "trace", "trace_rule", "trace_not", "show_trace", "mute", "mute_body", "label", "input"


class Expectation(NamedTuple):
    """One annotation, such as `%!possible {a, not b}.`"""

    kind: str
    line: int
    items: tuple[str, ...]
    """What stands between the commas in its braces."""


class WrittenCase(NamedTuple):
    """One `%!test`, together with what belongs to all cases."""

    name: str
    file: str
    line: int
    text: str
    """The file without the other cases. Each statement keeps its line, and each `#const` overrides the program's."""
    constants: frozenset[str]
    expectations: tuple[Expectation, ...]
    on: tuple[str, ...]


def cases_in(text: str, file: str, expecting: bool = True) -> list[WrittenCase]:
    """Raises `InputError` for a malformed file, and if it is `expecting`, for a case without an expectation."""
    source = Source(file, text, Part(), Part())
    asides = lexer.blank(text, file)[1]
    marks = [(at, mark) for at, end in asides if (mark := _annotation(text[at:end], file, source.line(at)))]
    starts = [(at, mark) for at, mark in marks if mark.kind == "test"]
    if not starts:
        raise InputError("this test file has no case: start one with `%!test NAME`", file, 1)
    blocks = [each for each in source.items if isinstance(each, Block)]
    constants = [each for block in blocks for each in block.statements if each.kind == "const"]
    first, cases = starts[0][0], list[WrittenCase]()
    for (start, mark), (end, _) in zip(starts, [*starts[1:], (len(text), None)]):
        own = [each for at, each in marks if at < first or start < at < end]
        expected = tuple([each for each in own if each.kind != "on"])
        if expecting and not expected:
            raise InputError("this case expects nothing: add a line such as `%!possible {}.`", file, mark.line)
        if source.code[first if cases else 0 : start].rstrip()[-1:] not in ("", ".", "]"):
            raise InputError("the statement before this %!test lacks its period", file, mark.line)
        shared, local = ([s for s in constants if low <= s.start < high] for low, high in ((0, first), (start, end)))
        names = {each.subject for each in local}
        gap = "#program base. " + "\n" * text.count("\n", first, start)
        added = _overriding(text, 0, first, shared, names) + gap + _overriding(text, start, end, local, ())
        on = tuple([pattern for each in own if each.kind == "on" for pattern in each.items])
        defined = frozenset([*names, *[each.subject for each in shared]])
        cases.append(WrittenCase(mark.items[0], file, mark.line, added, defined, expected, on))
    return cases


def _overriding(text: str, start: int, end: int, constants: Sequence[Statement], dropped: Iterable[str]) -> str:
    """A stretch of the text, in which each `#const` is an override unless it is dropped."""
    pieces: list[str] = []
    for each in constants:
        code = re.sub(r"\[\s*(?:default|override)\s*\]$", "", each.code) + "[override]"
        pieces += text[start : each.start], lexer.spaces(each.code) if each.subject in dropped else code
        start = each.start + len(each.code)
    return "".join([*pieces, text[start:end]])


def _annotation(comment: str, file: str, line: int) -> Expectation | None:
    """What a comment says. A misspelt keyword is an error, since the case would pass without its line."""
    match = re.fullmatch(r"%!([ \t]*)(\w+)(.*)", comment, re.S)
    if match is None or match[2] in _OF_PROGRAMS:
        return None
    gap, kind, rest = match[1], match[2], match[3].strip()
    if gap and kind != "test" and not rest.startswith("{"):
        return None  # prose, such as "%! always look twice"
    if kind not in _FORMS:
        raise InputError(f"a test file has no %!{kind}: it takes {', '.join(f'%!{k}' for k in _FORMS)}", file, line)
    try:
        if kind == "test" and not rest:
            raise InputError("expected a name")
        return Expectation(kind, line, (legible(rest),) if kind == "test" else _items(kind, rest))
    except InputError as error:
        raise InputError(f"malformed %!{kind}: {error.message}; the form is {_FORMS[kind]}", file, line) from None


def _items(kind: str, text: str) -> tuple[str, ...]:
    match = re.fullmatch(rf'\{{((?:{STRING}|[^"{{}}])*)\}}\s*\.?\s*(?:%(?!!).*)?', text)
    if match is None:
        raise InputError("expected one pair of braces, on one line")
    lexer.check_characters(match[1], None)
    lexer.check_nesting(match[1], None, None)
    items = tuple([each.strip() for each in split_list(match[1])]) if match[1].strip() else ()
    if not items and kind in ("on", "cost"):
        raise InputError("the braces are empty")
    for item in items:
        if kind == "cost":
            if not re.fullmatch(r"-?[0-9]{1,20}", item):
                raise InputError(f"`{item}` is no whole number")
        elif kind in ("on", "answer"):
            if kind == "on" or parse(item) is None:
                parse_pattern(item)
        elif not re.match(r"[^:]*[<>=]", re.sub(STRING, "", item)):  # else it compares a variable with a number
            parse_pattern(re.sub(r"^not\s+", "", item))
    return items
