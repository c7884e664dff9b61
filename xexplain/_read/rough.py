"""Reads text that clingo may refuse, roughly: its tokens, its literals, and the names that a program uses."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from .._base.records import NamedTuple
from .._base.terms import NAME, STRING, split

TOKEN = re.compile(STRING + r"|#?[A-Za-z_'][A-Za-z0-9_']*|[0-9]+|:-|:~|\.\.|[<>!=]=|<>|\*\*|[^ \t\r\n]")
is_variable = re.compile(r"[_']*[A-Z][A-Za-z0-9_']*").fullmatch
is_name = re.compile(rf"(?!not$){NAME}").fullmatch

Argument = tuple[str, int, int]
"""A predicate's name and arity, and the index of one of its arguments."""
_SEPARATORS = {",", ";", ":", ":-", ":~", "{", "}", "[", "]", "."}


class Stretch(NamedTuple):
    """The text between two separators outside round brackets, which is a literal, a bound or a term of a tuple."""

    start: int
    end: int
    text: str
    before: str
    after: str
    """The separators on its two sides."""
    in_braces: bool
    in_body: bool

    @property
    def negated(self) -> bool:
        return bool(re.match(r"not\b", self.text))

    @property
    def atom(self) -> tuple[str, list[str]] | None:
        """Its name and arguments, if it is an atom with or without `not`."""
        text = re.sub(r"^(?:not\s+)*|\s+", "", self.text)
        outline, count = re.sub(STRING, "s", text), 1
        while count:
            outline, count = re.subn(r"\([^()]*\)", "`", outline)
        return split(text) if re.fullmatch(rf"-?{NAME}`?", outline) else None


def stretches(text: str) -> Iterator[Stretch]:
    """Cut statements at their separators."""
    start, end, before, depth, braces, body = -1, 0, "", 0, False, False
    for match in TOKEN.finditer(text):
        token = match[0]
        depth = 0 if token == "." else depth + (token == "(") - (token == ")")
        if depth <= 0 and token in _SEPARATORS:
            if start >= 0:
                yield Stretch(start, end, text[start:end], before, token, braces, body)
            braces = token == "{" or (braces and token not in "}.")
            body = token in (":-", ":~", "[") or (token == ":" and not braces) or (body and token != ".")
            start, before = -1, token
        elif start >= 0 or not re.match("#(?:show|external|heuristic|project)", token):
            start, end = match.start() if start < 0 else start, match.end()


def signatures(text: str) -> Counter[tuple[str, int, bool]]:
    """How often each name occurs, by its number of arguments and by whether it stands as an atom."""
    found: Counter[tuple[str, int, bool]] = Counter()
    opened: list[tuple[str, int]] = []
    tokens = ["", *TOKEN.findall(text), ""]
    for before, token, after in zip(tokens, tokens[1:], tokens[2:]):
        name, arity = "", 0
        if token == "(":
            opened.append((before, 1))
        elif token in ",;" and opened:
            opened[-1] = opened[-1][0], opened[-1][1] + 1 if token == "," else 1
        elif token == ")" and opened:
            name, arity = opened.pop()
        elif token == ".":
            opened.clear()
        elif after != "(":
            name = token
        if is_name(name) or arity > 1:
            name = name if is_name(name) else ""  # a tuple
            found[name, arity, bool(arity) and not opened and after in _SEPARATORS] += 1
    return found


class Vocabulary:
    """What a program's statements say about the one that is to be mended."""

    def __init__(self, statements: Sequence[str]) -> None:
        self.text = "\n".join(statements)
        self.signatures = signatures(self.text)
        self.names = {name for name, _, _ in self.signatures}
        self.values: dict[Argument, set[str]] = defaultdict(set)
        """What stands at each argument. A variable is there with the number of its statement, and without."""
        for number, statement in enumerate(statements):
            for name, arguments in filter(None, [each.atom for each in stretches(statement)]):
                for index, argument in enumerate(arguments):
                    values = self.values[name, len(arguments), index]
                    if is_variable(argument):
                        values.update([argument, f"{argument} {number}"])
                    elif ends := re.fullmatch(r"(\d{1,9})\.\.(\d{1,9})", argument):
                        values.update(map(str, range(int(ends[1]), int(ends[2]) + 1)[:20]))
                    elif argument != "_":
                        values.update(argument.split(";"))
