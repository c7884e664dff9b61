"""Finds the shown atoms that all answer sets have, or some, as far as the time allows."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from .._base import deadline
from .._base.native import Handle
from .._errors import Interrupted
from .._program.answer_set import AnswerSet
from .solver import Undecided
from .variant import Variant

_EFFORT = 2_000
"""After so many conflicts, and one for each atom, random choices give way to the solver's own, as a plan needs."""


def consequences(
    variant: Variant, kind: str, some: AnswerSet, seconds: float, assume: Sequence[int] = ()
) -> tuple[set[Handle], bool]:
    """The `cautious` or `brave` consequences, and whether all answer sets were considered. `some` is one of those."""
    scattered = plain = some.shown_handles
    complete = False
    with suppress(Interrupted), deadline.limit(seconds):
        try:
            for estimate in variant.scattered_consequences(kind, _EFFORT + variant.domain.count, assume):
                scattered = plain = estimate
        except Undecided:
            for estimate in variant.consequences(kind, assume):
                plain = estimate
        complete = True
    return {*scattered, *plain} if kind == "brave" else set(scattered).intersection(plain), complete
