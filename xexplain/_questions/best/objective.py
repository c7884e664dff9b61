"""Holds a search to the answer sets that are best by a theory solver's own objective, which outranks `#minimize`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..._base import deadline
from ..._semantics.variables import theory_cost, values_of
from ..._variants.values import UNBOUNDED, Extreme, at_most_cost, extreme
from ..._variants.variant import Opaque
from .space import AnswerSpace


def least_objective(space: AnswerSpace, goal: Sequence[int], seconds: float) -> Extreme | None:
    """Its least value among the answer sets that meet a goal. None if there are none, or there is no such objective."""
    answer, terms = space.answer, space.variant.theory.objective
    if theory_cost(answer) is None:
        return None
    optimal = bool(answer.theory_model and answer.theory_model.optimal)
    if optimal and not goal:
        return Extreme(theory_cost(answer), values_of(answer))
    with deadline.limit(seconds):
        start = space.variant.some_answer([*goal, *at_most_cost(space.variant, theory_cost(answer))])
        if start and optimal:
            return Extreme(theory_cost(start), values_of(start))
        if (start := start or space.variant.some_answer(goal)) is None:
            return None
        found = extreme(space.variant, terms, goal, values_of(start)) if theory_cost(start) is not None else None
    if found is None or found.value is None:
        raise Opaque(UNBOUNDED)
    return found


@contextmanager
def held_to(space: AnswerSpace, best: Extreme | None) -> Iterator[None]:
    """Inside, the space has only the answer sets that are no worse than that."""
    space.variant.held = at_most_cost(space.variant, best.value) if best else []
    try:
        yield
    finally:
        space.variant.held = []
