"""Tries the changes that only a solver can judge: a relation both ways, one spelling for like constants, a heuristic.

Correct programs are full of directed relations and of like names. So these hints come only where the change gives an
answer set that is wanted and that there is not.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from ..._base import deadline, native
from ..._base.terms import STRING, Signature, parse, split
from ..._errors import XexplainError
from ..._read.plain import pattern_of
from ..._read.source import Block, Statement
from ..._semantics.body import Evaluator
from ..._semantics.goals import Goal
from ..._variants.goals import goal_literals, goal_rewrites
from ..._variants.rewrites import AddedFacts, Edited
from ..._variants.variant import Rewrite, Variant
from . import symmetry
from .constants import vocabulary
from .growth import may_run_away
from .survey import Survey, Suspicion

if TYPE_CHECKING:
    from ..context import Context

_MOST_ATOMS = 20_000
"""A larger program is not grounded and solved again for a hint."""
_MOST_TRIALS = 4
_SECONDS = 2
"""How many changes are tried, and how long that may take."""


class _Respelt(Rewrite):
    """Puts one constant for another."""

    def __init__(self, slip: str, meant: str) -> None:
        self.slip, self.meant = slip, meant

    def _changed(self, code: str) -> str:
        words = rf"{STRING}|[\w'#@]+(?:\s*\()?"
        return re.sub(words, lambda match: self.meant if match[0] == self.slip else match[0], code)

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        return [self._changed(atom) if self.slip in atom else atom for atom in atoms]

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        return self._changed(statement.ground_code) if self.slip in statement.code else None


class _Steered(Rewrite):
    """Has the solver follow the program's `#heuristic` statements."""

    steers = True


def steered(context: Context, survey: Survey, ignored: Suspicion, missing: Sequence[str]) -> Suspicion | None:
    """An ignored `#heuristic` with the missing atom that it brings, the last if several. None if it brings none.

    It stays as it is where no trial is made: in a large program, and where costs decide the answer.
    """
    if survey.program.atom_count <= _MOST_ATOMS and all(x.statement.kind != "optimise" for x in survey.statements):
        with suppress(XexplainError), deadline.limit(_SECONDS):
            first = Variant(context.state, _Steered()).some_answer()
            matches = [x.atom for each in missing if first for x in Evaluator(first).matches(pattern_of(each), {})]
            atoms = tuple(filter(None, matches[-1:]))
            return ignored._replace(hint=ignored.hint._replace(atoms=atoms)) if atoms else None
    return ignored


def confirmed(
    context: Context, survey: Survey, predicates: Mapping[Signature, int], goal: Goal, missing: Sequence[str]
) -> Suspicion | None:
    """The first change below a goal after which some answer set meets it. Raises `Opaque` and `Interrupted`."""
    if survey.program.atom_count > _MOST_ATOMS:
        return None
    with deadline.limit(_SECONDS):
        for rewrite, found in islice(_changes(survey, predicates, missing), _MOST_TRIALS):
            if may_run_away(survey, found.predicates):
                continue
            with context.variant(rewrite, Edited(), *goal_rewrites(goal, context.state)) as variant:
                if variant.can_hold(goal_literals(variant, goal)):
                    return found._replace(hint=found.hint._replace(form="goal" if goal else "conflict"), sure=True)
    return None


def _fits(atom: str, pattern: str) -> bool:
    (name, ours), (their_name, theirs) = split(atom), split(pattern)
    return (name, len(ours)) == (their_name, len(theirs)) and all(b in (a, "_") for a, b in zip(ours, theirs))


def _changes(
    survey: Survey, predicates: Mapping[Signature, int], missing: Sequence[str]
) -> Iterator[tuple[Rewrite, Suspicion]]:
    for each in vocabulary(survey).two_ways:
        if not each.sure and any(predicate in predicates for predicate in each.predicates):
            yield _Respelt(each.hint.subject, each.hint.other), each
    for predicate in predicates:
        if survey.joiner and (lacking := symmetry.one_way(survey, survey.joiner, predicate)):
            wanted = [atom for pattern in missing for atom in lacking if _fits(atom, pattern)]
            example = next(iter(wanted or lacking))
            for each in symmetry.suspicion(survey, predicate, lacking[example], example):
                yield AddedFacts(native.handles(list(filter(None, map(parse, lacking))))), each
