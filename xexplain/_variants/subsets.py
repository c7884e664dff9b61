"""Switches that cannot be in force together in, a subset-minimal set of them out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .._base import progress
from .._base.records import NamedTuple
from .._errors import Interrupted
from .._program.answer_set import AnswerSet
from .variant import Variant

MOST_EXAMPLES = 25


class Unsatisfiable(NamedTuple):
    """Switches that no answer set meets together."""

    switches: Sequence[int]
    minimal: bool
    """False if the search was stopped: some of them may be needless."""
    model: AnswerSet | None = None
    """An answer set that need meet none of them."""
    examples: Mapping[int, AnswerSet] = {}
    """For the first few switches, an answer set that breaks that one alone."""


def minimal_unsatisfiable(variant: Variant, hard: Sequence[int], soft: Sequence[int]) -> Unsatisfiable | None:
    """A minimal part of `soft` that conflicts with `hard`. None if all can hold; empty if `hard` alone cannot."""
    left, model = list(soft), None
    examples: dict[int, AnswerSet] = {}

    def attempt(switches: list[int]) -> AnswerSet | list[int]:
        found = variant.solve([*hard, *switches])
        return found if isinstance(found, AnswerSet) else list(filter(set(found.literals).__contains__, switches))

    try:
        if not isinstance(found := attempt([]), AnswerSet):
            return Unsatisfiable((), True)
        model = found
        if isinstance(found := attempt(left), AnswerSet):
            return None
        left, needed = found, set[int]()
        stride = 1  # it doubles while switches turn out needless, since a core can be far from minimal
        while tried := [each for each in left if each not in needed][-stride:]:
            progress.report(f"{len(left):,} requirements left, {len(needed):,} of them needed")
            dropped = set(tried)
            if not isinstance(found := attempt([each for each in left if each not in dropped]), AnswerSet):
                left, stride = found, stride * 2
            elif len(tried) > 1:
                stride = len(tried) // 2
            else:
                needed.add(tried[0])
                stride = 1
                if len(examples) < MOST_EXAMPLES:
                    examples[tried[0]] = found
    except Interrupted:
        return Unsatisfiable(left, False, model)
    return Unsatisfiable(left, True, model, examples if len(left) <= MOST_EXAMPLES else {})
