"""An equation such as `X = 1..1000000000` in; out, what can be told of it without listing the interval's values."""

from __future__ import annotations

from .._base.terms import is_number
from .._read.syntax import Comparison, Literal, Operation, Term, equation
from .terms import Bindings, Terms

WIDE = 1000
"""An interval with more values is listed only a piece at a time."""


def within(literal: Literal, bindings: Bindings, terms: Terms) -> bool | None:
    """Whether the term lies in the interval. None if the literal is no such equation, or the term is still open."""
    ranged = _range(literal, bindings, terms)
    values = terms.known(ranged[0], bindings) if ranged else None
    if ranged is None or values is None:
        return None
    return any(is_number(value) and int(value) in ranged[1] for value in values)


def pieces(literal: Literal, bindings: Bindings, terms: Terms) -> list[Comparison]:
    """If the literal would bind a variable to each value of a wide interval, its first values and the rest."""
    ranged = _range(literal, bindings, terms)
    if not ranged or len(ranged[1]) <= WIDE or terms.known(ranged[0], bindings) is not None:
        return []
    halves = ranged[1][:WIDE], ranged[1][WIDE:]
    return [equation(ranged[0], Operation("..", (str(each[0]), str(each[-1])))) for each in halves]


def _range(literal: Literal, bindings: Bindings, terms: Terms) -> tuple[Term, range] | None:
    if isinstance(literal, Comparison) and literal.operators == ("=",) and not literal.sign:
        term, interval = literal.terms
        if isinstance(interval, Operation) and interval.operator == "..":
            ends = [terms.known(end, bindings) for end in interval.arguments]
            numbers = [int(end[0]) for end in ends if end and len(end) == 1 and is_number(end[0])]
            if len(numbers) == 2:
                return term, range(numbers[0], numbers[1] + 1)
    return None
