"""A goal and an answer set in; the changes that reach a nearest answer set that meets it out, whatever that costs."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base import deadline
from ..._base.deadline import GRACE_SECONDS
from ..._findings.best import Witness
from ..._program.answer_set import AnswerSet
from ..context import Context
from .changes import changed
from .search import nearest, share
from .space import Found, Space

_OF_CHOICES = -1
"""The level of `encodings/nearest.lp` that counts the changed choices."""


def witness(space: Space, goal: Sequence[int], found: Found, context: Context) -> Witness:
    """It starts from an answer set that meets the goal. If the search is stopped, it is the nearest so far."""
    levels = [level for priority, level in space.nearness.levels.items() if priority != _OF_CHOICES]
    found, proven = nearest(space, goal, found, levels, share(context.budget))
    here, there = space.answer, found.answer
    add, remove = changed(here, there), changed(there, here)
    with deadline.grace(GRACE_SECONDS):
        choices = _chosen(add, there, context) + _chosen(remove, here, context)
    return Witness(add, remove, choices, found.cost, proven and not space.nearness.extended)


def _chosen(atoms: Sequence[str], answer: AnswerSet, context: Context) -> tuple[str, ...]:
    """Those of the true atoms whose own step is a choice, a disjunction or an external."""
    labels = context.prover(None if answer is context.answer else answer).labels(list(atoms))
    return tuple([atom for atom in atoms if labels[atom].origin.kind in ("choice", "disjunction", "external")])
