"""What an aggregate means: its value over ground tuples, and whether its elements give premises."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cmp_to_key

from .._base.terms import compare, is_number, split_list
from .._read.syntax import AggregateLiteral, Conditional

order = cmp_to_key(compare)


def gives_premises(group: AggregateLiteral | Conditional, violated: bool = False) -> bool:
    """Whether the atoms of its true elements are premises. Under `not` they are so only for a violated requirement."""
    return violated or isinstance(group, Conditional) or not group.sign


def weight(terms: str) -> str:
    """A tuple's first term."""
    first = terms.partition(",")[0]
    return split_list(terms)[0] if "(" in first or '"' in first else first


def addend(function: str, terms: str) -> int:
    """What a tuple adds to a count or a sum."""
    if function not in ("#sum", "#sum+"):
        return 1
    first = weight(terms)
    number = int(first) if is_number(first) else 0
    return max(number, 0) if function == "#sum+" else number


def value_of(function: str, tuples: Iterable[str]) -> str:
    distinct = set(tuples)
    if function == "#min":
        return min([weight(terms) for terms in distinct if terms], key=order, default="#sup")
    if function == "#max":
        return max([weight(terms) for terms in distinct if terms], key=order, default="#inf")
    if function not in ("#sum", "#sum+"):
        return str(len(distinct))
    if function == "#sum":
        with suppress(ValueError):  # nearly always, every weight is a number
            return str(sum([int(terms.partition(",")[0]) for terms in distinct]))
    return str(sum([addend(function, terms) for terms in distinct]))
