"""Says what each stretch of a statement is, and where its name and arguments stand, so that one can be retyped."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from ..._base.records import NamedTuple
from ..._base.terms import NAME, Signature
from ..._read.rough import TOKEN, is_variable, stretches

VARIABLE = r"_*[A-Z][\w']*"
RELATION = r"[<>!=]=|<>|[<>=]"
_ATOM = re.compile(rf"((?:not\s+)*)(-?{NAME})\s*")
_OR = re.compile(rf"(?<=[\w)\s])\|(?=\s*-?{NAME})")


class Span(NamedTuple):
    """A stretch of a statement's code."""

    start: int
    end: int
    text: str


class Parentheses(NamedTuple):
    """What stands between one pair of parentheses."""

    owner: tuple[object, ...]
    """The name and arity before them. For a tuple, the place where that stands."""
    terms: tuple[Span, ...]


class Piece(NamedTuple):
    """What stands between two separators, such as a comma and a brace."""

    span: Span
    role: str
    """An atom is `derived` or `used`. The others are a `comparison`, a `bound` beside a brace, and a `term`."""
    before: Span
    after: Span
    """The separators. That before the first piece is empty."""
    nested: bool
    """Whether it stands in braces or in a condition."""
    condition: bool
    tokens: tuple[Span, ...]
    groups: tuple[Parentheses, ...]
    """Its parentheses, the outermost last."""
    name: Span = Span(0, 0, "")
    negated: bool = False

    @property
    def arguments(self) -> tuple[Span, ...]:
        return self.groups[-1].terms if self.name.text and self.groups else ()

    @property
    def predicate(self) -> Signature:
        return self.name.text, len(self.arguments)

    @property
    def atom(self) -> str:
        """Its atom, without `not` and white space."""
        return "".join(each.text for each in self.tokens if each.start >= self.name.start)

    @property
    def variables(self) -> list[Span]:
        return [each for each in self.tokens if is_variable(each.text)]

    def places(self) -> Iterator[tuple[tuple[object, ...], Span]]:
        """Each argument at any depth, after its place: the owner of its parentheses, and its index in them."""
        return (((*group.owner, index), term) for group in self.groups for index, term in enumerate(group.terms))


@lru_cache(maxsize=4096)
def pieces_of(code: str) -> tuple[Piece, ...]:
    """The pieces of a rule, a constraint or a directive with a body, from left to right."""
    found: list[Piece] = []
    head, neck, body = code.partition(":-")
    condition = tuples = False
    for start, end, _, before, after, braced, in_body in stretches(_OR.sub(";", head) + neck + body):
        condition = before == ":" or (condition and before == ",")
        tuples = before == "[" or (tuples and before != "}")
        role = "term" if tuples and not condition else "used" if in_body or condition else "derived"
        opening, closing = len(code[:start].rstrip()), len(code) - len(code[end:].lstrip())
        around = Span(opening - len(before), opening, before), Span(closing, closing + len(after), after)
        role = "bound" if after == "{" or before == "}" else role
        found.append(_piece(code, Span(start, end, code[start:end]), role, *around, braced or condition, condition))
        tuples = "#" in code[start:end] if after == "{" else tuples
    return tuple(found)


def _piece(code: str, span: Span, role: str, before: Span, after: Span, nested: bool, condition: bool) -> Piece:
    tokens = [Span(*each.span(), each[0]) for each in TOKEN.finditer(code, span.start, span.end)]
    groups, outermost = _groups(code, tokens)
    piece = Piece(span, role, before, after, nested, condition, tuple(tokens), groups)
    if role not in ("used", "derived"):
        return piece
    atom = _ATOM.match(code, span.start)
    if atom and all(each.start < atom.end() for each in outermost):
        return piece._replace(name=Span(*atom.span(2), atom[2]), negated=bool(atom[1]))
    return piece._replace(role="comparison")


def _groups(code: str, tokens: list[Span]) -> tuple[tuple[Parentheses, ...], list[Span]]:
    """The parentheses among some tokens, and the tokens that are in none."""
    groups: list[Parentheses] = []
    outermost: list[Span] = []
    open_: list[tuple[str, list[list[Span]]]] = []
    for previous, token in zip([tokens[0], *tokens], tokens):
        if token.text == ")" and open_:
            name, terms = open_.pop()
            spans = tuple(Span(t[0].start, t[-1].end, code[t[0].start : t[-1].end]) for t in terms if t)
            around = (open_[-1][0], len(open_[-1][1])) if open_ and not name else ()
            groups.append(Parentheses((*around, name, len(spans)), spans))
        if open_ and token.text == ",":
            open_[-1][1].append([])
        elif open_:
            open_[-1][1][-1].append(token)
        elif token.text not in "()":
            outermost.append(token)
        if token.text == "(":
            open_.append((previous.text if re.fullmatch(NAME, previous.text) else "", [[]]))
    return tuple(groups), outermost
