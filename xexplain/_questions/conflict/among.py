"""Finds conflicts in one variant that has a switch for each requirement, for a question that needs many of them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from ..._base import deadline
from ..._base.deadline import GRACE_SECONDS
from ..._base.options import Options
from ..._findings.conflict import Conflict
from ..._semantics.goals import Goal
from ..._variants.subsets import Shrunk, shrink
from ..._variants.variant import Variant
from .account import brief_conflict
from .members import Members
from .search import upper_bounds
from .trials import SwitchTest

OWN_CONTROL = "Only what went through the explainer was considered, not what else your Control was given."
_MOST_MOVED = 30
"""A conflict with more members than this is shrunk by halves."""


def clashing(variant: Variant, given: Sequence[int], literals: Sequence[int]) -> Shrunk | None:
    """A minimal part of the literals that cannot hold with the given ones. None if all can. It prefers early ones.

    If propagation refutes an assumption, clasp's core is that one with all before it. So the last of each core goes to
    the front, which takes one call for each member where halving takes several.
    """
    test, front = SwitchTest(variant, given), list[int]()
    if (rest := test.confirm(literals)) is None:
        return None
    while rest and len(front) < _MOST_MOVED:
        front.append(rest.pop())
        rest = list(filter(set(test.confirm([*front, *rest]) or ()).__contains__, rest)) if rest else []
    test.halves = bool(rest)
    return shrink(list(filter({*front, *rest}.__contains__, literals)), test)


def forbidding(variant: Variant, given: Sequence[int], without: Collection[int] = ()) -> Shrunk | None:
    """The same for the variant's switches, less some.

    It prefers the upper bounds of choices, or a budget would be blamed for two options that exclude each other.
    """
    if forbidding not in variant.kept:
        variant.kept[forbidding] = [*dict.fromkeys([*upper_bounds(variant, [*variant.switches]), *variant.switches])]
    return clashing(variant, given, [each for each in variant.kept[forbidding] if each not in without])


def members_of(found: Shrunk | None) -> list[int]:
    """The members of such a set, or none if there is no set. Raises `Interrupted` if its search was stopped."""
    if found and found.stopped:
        raise found.stopped
    return found.items if found else []


def described(
    variant: Variant, switches: Iterable[int], goal: Goal, options: Options, minimal: bool = True
) -> Conflict:
    """The requirements behind some switches as a brief conflict, which has the sentences of the goal too."""
    key = Members, options.muting
    if key not in variant.kept:
        variant.kept[key] = Members(variant, options)
    with deadline.grace(GRACE_SECONDS):
        return brief_conflict(variant.kept[key], switches, goal, minimal, options.full)
