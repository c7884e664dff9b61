"""Cuts a program into comments, scripts and statements, as clingo's lexer would, without parsing them.

Parsing through clingo's AST costs hundreds of microseconds a statement. Most statements of a large program are
plain facts, which are recognised here; the others are parsed only when a query reaches them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, islice, repeat
from operator import add, sub

from .._base import stack
from .._base.terms import NAME, STRING
from .._errors import InputError
from .text import complaint, line_of

MAX_NESTING = 2000

_SIMPLE = rf"(?:0|-?[1-9][0-9]{{0,8}}|{NAME}|{STRING})"
FLAT_ATOM = rf"-?{NAME}(?:\({_SIMPLE}(?:,{_SIMPLE})*\))?"
"""An atom without nested terms, already spelled as clingo spells it."""

_ASIDE = re.compile(STRING + r"|%\*|%.*|#!.*|#script\b")
_SIGN = re.compile('["%#]')
"""How an aside can start. To search for that first is several times quicker in a file of facts."""
_START = re.compile(rf"[ \t\r\n]*(?:({FLAT_ATOM})\.(?!\.)|(?=[^ \t\r\n]))")
_RUN = rf"(?:[ \t\r\n]*{FLAT_ATOM.replace('|' + STRING, '')}\.){{1,2000}}"
_STOP = re.compile(STRING + r"|\.\.?|[&{}]")
_TRAILING = (":~", "#external", "#heuristic", "#const")


def blank(text: str, name: str, check: bool = True) -> tuple[str, list[tuple[int, int]]]:
    """The text with spaces for its comments and scripts, and the offsets of each `%!` comment and script."""
    pieces: list[str] = []
    asides: list[tuple[int, int]] = []
    done = at = 0
    last = max(text.rfind("%"), text.rfind("#"))
    while at <= last and (sign := _SIGN.search(text, at)) and (match := _ASIDE.search(text, sign.start())):
        start, at = match.span()
        token = match[0]
        if token[0] == '"':
            continue
        if token == "%*":
            at = _end_of_block(text, start, name)
        elif token == "#script":
            code_end, at = _end_of_script(text, start, name)
            asides.append((start, code_end))
        elif token.startswith("%!"):
            asides.append((start, at))
        pieces += text[done:start], spaces(text[start:at])
        done = at
    code = "".join([*pieces, text[done:]])
    if check:
        check_characters(code, name)
    return code, asides


def spaces(text: str) -> str:
    """White space that takes the same lines and columns as the text."""
    return "\n".join([" " * len(line) for line in text.split("\n")])


def _end_of_script(text: str, start: int, name: str) -> tuple[int, int]:
    """Where a script's code ends, and where its statement does. Comments may stand between `#end` and the dot."""
    for end in re.compile("#end").finditer(text, start):
        at = end.end()
        while gap := re.compile(r"[ \t\r\n]+|%\*|%.*").match(text, at):
            at = _end_of_block(text, at, name) if gap[0] == "%*" else gap.end()
        if text.startswith(".", at):
            return end.start(), at + 1
    raise InputError("this #script has no `#end.`", name, line_of(text, start))


def _end_of_block(text: str, start: int, name: str) -> int:
    """Where a block comment ends. They nest, and a line comment inside one hides a closing mark."""
    depth = 0
    for match in re.compile(r"%\*|\*%|%.*").finditer(text, start):
        depth += {"%*": 1, "*%": -1}.get(match[0], 0)
        if not depth:
            return match.end()
    raise InputError("this block comment is never closed", name, line_of(text, start))


def check_characters(code: str, name: str | None) -> None:
    """Refuse what clingo's lexer would, but with the cause: its own message splits the character's bytes."""
    if code.isascii():
        return
    stray = re.search("[\ud800-\udfff]", code) or next(
        (match for match in re.finditer(STRING + r"|[^\x00-\x7f]", code) if match[0][0] != '"'), None
    )
    if stray:
        raise InputError(complaint(stray[0]), name, line_of(code, stray.start()) if name else None)


@cache
def _nested_start() -> re.Pattern[str]:
    """`_START` for facts with functions in them, a few levels deep. To compile it would slow a small run."""
    atom = NAME
    for _ in range(4):
        atom = rf"{NAME}(?:\((?:(?:0|-?[1-9][0-9]{{0,8}}|{STRING}|{atom})(?:,(?!\))|(?=\))))+\))?"
    return re.compile(rf"[ \t\r\n]*(?:(-?{atom})\.(?!\.)|(?=[^ \t\r\n]))")


def statements(code: str, at: int = 0) -> Iterator[tuple[int, int, str | None]]:
    """Each statement's start and end in blanked text, and its atom if it is a fact that is spelled as clingo would."""
    start_of = _nested_start() if len(code) > 20_000 else _START
    while match := start_of.match(code, at):
        at = match.end()
        if match.lastindex:
            yield match.start(1), at, match[1]
        else:
            start, at = at, end_of_statement(code, at)
            yield start, at, None


def fact_run(code: str, start: int, end: int) -> tuple[list[str], list[int], int]:
    """The flat facts without strings that follow each other from here: their atoms, their starts, and the end."""
    match = re.compile(_RUN).match(code, start, end)
    if match is None or code.startswith(".", match.end()):
        return [], [], start
    pieces = match[0].split(".")[:-1]
    atoms = list(map(str.lstrip, pieces))
    stops = accumulate(map(add, map(len, pieces), repeat(1)), initial=start - 1)
    return atoms, list(map(sub, islice(stops, 1, None), map(len, atoms))), match.end()


def end_of_statement(code: str, start: int) -> int:
    at, depth, theory = start, 0, False
    while match := _STOP.search(code, at):
        at, token = match.end(), match[0]
        if token == "." and depth <= 0:
            if code.startswith(_TRAILING, start):
                trailer = re.compile(rf"[ \t\r\n]*\[(?:{STRING}|[^\]\"])*\]").match(code, at)
                return trailer.end() if trailer else at
            return at
        if token == "&":
            theory = True
        elif token == "{":
            depth += 1
        elif token == "}":
            depth -= 1
            if theory and not depth and _closes_theory_atom(code, start, at):
                at = _end_of_guard(code, at)
    return len(code)


def _closes_theory_atom(code: str, start: int, end: int) -> bool:
    """Whether the braces that end here follow `&name` or `&name(...)`, and no bitwise `X&name`."""
    before = re.sub(STRING, '""', code[start:end])
    for innermost in (r"\{[^{}]*\}(?!$)", r"\([^()]*\)"):
        count = 1
        while count:
            before, count = re.subn(innermost, "`", before)
    return bool(re.search(rf"(?:^|:-|:~|[,;:]|\bnot)\s*&\s*{NAME}\s*`?\s*\{{[^{{}}]*\}}$", before))


def _end_of_guard(code: str, at: int) -> int:
    """Where a theory atom's guard ends. A dot in it may be part of an operator, as in `&a{} .>= 3`."""
    depth = 0
    for match in re.compile(STRING + r"|[/!<=>+\-*\\?&@|:;~^.]+|[][(){},]").finditer(code, at):
        token = match[0]
        if token in "([{":
            depth += 1
        elif token in ")]}":
            depth -= 1
        elif depth <= 0 and token in (".", ",", ";", ":", ":-"):
            return match.start()
    return len(code)


def check_nesting(code: str, name: str | None, line: int | None) -> None:
    """Refuse terms so deep that clingo's recursion would crash, and give Python's room for the others."""
    if len(code) < 100 or sum(map(code.count, "([{+-*/\\&?^~|.")) < 50:
        return
    outer: list[int] = []
    base = depth = deepest = 0
    for match in re.finditer(STRING + r"|\*\*|\.\.|[-+*/\\&?^~|()\[\]{},;]", code):
        token = match[0]
        if token in "([{":
            outer += base, depth
            base = depth = depth + 1
        elif token in ")]}":
            if outer:
                depth, base = outer.pop(), outer.pop()
        elif token in ",;":
            depth = base
        elif token[0] != '"':
            depth += 1
        deepest = max(deepest, depth)
        if deepest > MAX_NESTING:
            raise InputError(f"a term is nested deeper than the limit of {MAX_NESTING} levels", name, line)
    if deepest > 40:
        stack.need(1000 + 5 * deepest)
