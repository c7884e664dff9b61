"""Ground terms as text. Every stage holds atoms and values as strings, spelled as clingo spells them."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

import clingo

STRING = r'"(?:[^"\\\n]|\\["\\n])*"'
NAME = r"[_']*[a-z][A-Za-z0-9_']*"

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
"""For each relation, the one that holds where it does not."""

Signature = tuple[str, int]
"""A predicate: its name, with `-` if classically negated, and its arity."""

_PUNCTUATION = re.compile(STRING + "|[(),]")
_FATAL = r"\\|/(?!\s*(?:-\s*(?!1\b))?(?:0|[1-9]\d{0,8})\b(?!\s*\*\*))"
"""clingo's term parser dies of a remainder by zero and of -2147483648/-1, so it only gets divisors that are plain."""
_DIGITS = re.compile(r"\d+")


def quiet(_code: object, _message: str) -> None:
    """A logger that drops clingo's messages."""


def split(term: str) -> tuple[str, list[str]]:
    """The name and arguments of a function or tuple. Any other term is a name without arguments."""
    name, bracket, inside = term.partition("(")
    if not bracket or term[0] == '"':
        return term, []
    if "(" not in inside and '"' not in inside:
        arguments = inside[:-1].split(",")
    else:
        arguments = split_list(inside[:-1])
    if not arguments[-1]:
        arguments.pop()
    return name, arguments


def split_list(text: str) -> list[str]:
    """The pieces between the commas that lie outside brackets and strings."""
    pieces, depth, start = [], 0, 0
    for match in _PUNCTUATION.finditer(text):
        token = match[0]
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        elif token == "," and not depth:
            pieces.append(text[start : match.start()])
            start = match.end()
    pieces.append(text[start:])
    return pieces


@lru_cache(maxsize=1024)
def splitter(predicate: Signature) -> Callable[[str], re.Match[str] | None]:
    """Matches the predicate's atoms, with a group for each argument. It beats `split`, but fails on deep terms."""
    inside = '[^()"]*'
    for _ in range(3):
        inside = rf'[^()"]*(?:(?:"[^"\\]*"|\({inside}\))[^()"]*)*'
    argument = rf'([^(),"]*(?:(?:"[^"\\]*"|\({inside}\))[^(),"]*)*)'
    name, arity = predicate
    return re.compile(
        re.escape(name) + (rf"\({','.join([argument] * arity)}\)" if 0 < arity <= 8 else "(?!)")
    ).fullmatch


def term_of(name: str, arguments: list[str]) -> str:
    """The inverse of `split`."""
    if name in ("", "-"):
        return f"{name}({','.join(arguments)}{',' * (len(arguments) == 1)})"
    return f"{name}({','.join(arguments)})" if arguments else name


def signature(atom: str) -> Signature:
    name, arguments = split(atom)
    return name, len(arguments)


def slashed(predicate: Signature) -> str:
    """A predicate as `#show` names it: `p/2`."""
    return "{}/{}".format(*predicate)


def is_atom(term: str) -> bool:
    """Whether a term could be an atom, as a number, a string or a tuple cannot."""
    return term.lstrip("-_'")[:1].islower()


def is_number(term: str) -> bool:
    return term.removeprefix("-").isdecimal()


def parse(text: str) -> clingo.Symbol | None:
    """The value of a variable-free term, or None if it has none."""
    if not text.isascii() and not re.sub(STRING, "", text).isascii():
        return None  # clingo's message would quote half a character, which its binding cannot decode
    if ("\\" in text or "/" in text) and re.search(_FATAL, re.sub(STRING, "s", text)):
        return None
    try:
        return clingo.parse_term(text, quiet)
    except (RuntimeError, UnicodeError):
        return None


def respell(text: str) -> str:
    """A term as clingo spells it, or the text itself if it is no term."""
    symbol = parse(text) if text.count("(") < 5000 else None
    return text if symbol is None else str(symbol)


def quote(text: str) -> str:
    """The string term with this content."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def unquote(term: str) -> str:
    """A string term's content; any other term as it is."""
    if term[:1] != '"':
        return term
    return re.sub(r"\\(.)", lambda match: "\n" if match[1] == "n" else match[1], term[1:-1])


def compare(left: str, right: str) -> int:
    """Negative, zero or positive, by clingo's order of terms."""
    if left == right:
        return 0
    if is_number(left) and is_number(right):
        return int(left) - int(right)
    return -1 if _symbol(left) < _symbol(right) else 1


@lru_cache(maxsize=4096)
def _symbol(term: str) -> clingo.Symbol:
    symbol = parse(term)
    if symbol is not None:
        return symbol
    name, arguments = split(term)  # built in Python, with a name that the language cannot spell
    return clingo.Function(name.removeprefix("-"), [_symbol(a) for a in arguments], not name.startswith("-"))


def natural(term: str) -> str:
    """A sort key that puts `p(2)` before `p(10)`."""
    return _DIGITS.sub(_pad, term)


def _pad(match: re.Match[str]) -> str:
    return match[0].zfill(10)


def decimal(number: int) -> str:
    """An integer's digits, however many: `str` refuses more than 4,300."""
    from decimal import Decimal

    return format(Decimal(number), "f")
