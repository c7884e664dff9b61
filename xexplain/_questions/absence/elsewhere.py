"""A rule and an atom in; out, values for the rule's variables that come from other atoms than this answer set has.

Joined against the answer alone, `at(R,C,T) :- move(R,D,T), at(R,B,T-1), next(B,D,C).` may only find that there is no
`move(r,_,5)`. The atoms that can exist, or those of a better answer set, tell which D and B are worth asking about.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice

from ..._read.syntax import Atom, Comparison, Literal, Term, equation
from ..._semantics.body import Outcome
from ..._semantics.failures import Join
from ..._semantics.terms import Bindings
from .blocked import MOST_STEPS_AGAIN, Attempt, instances_for
from .scope import Scope

MOST_SEEDS = 8

Rows = Callable[[Atom], Iterable[Sequence[str]]]
"""Gives the arguments of at least all those atoms that match an atom with some known arguments."""


class Elsewhere(Join):
    """A join that takes the atoms which depend on a choice from `rows`, and all others from the answer set."""

    def __init__(self, scope: Scope, rows: Rows) -> None:
        super().__init__(scope.answer)
        self._scope, self._rows = scope, rows

    def seeds(self, attempt: Attempt, goal: Atom, failing: bool) -> list[Bindings]:
        """The values of the first instances of the attempt's rule that hold there or, with `failing`, of any."""
        assert attempt.clause
        simple = [each for each in attempt.clause.body if isinstance(each, Atom | Comparison)]
        body = [each for each in simple if self._settled(each) or not each.sign]
        clause, last = attempt.clause._replace(body=tuple(body)), [each for each in body if not self._settled(each)]
        self.most_steps = self.steps + MOST_STEPS_AGAIN
        found = instances_for(self, clause, goal, {}, last if failing else (), failing)
        return [each.bindings for each in islice(found, MOST_SEEDS)]

    def _settled(self, literal: Literal) -> bool:
        return not isinstance(literal, Atom) or self._scope.predicates.settled(literal.signature)

    def outcomes(self, literal: Literal, bindings: Bindings, outer: Collection[str]) -> list[Outcome] | None:
        if not isinstance(literal, Atom) or self._settled(literal):
            return super().outcomes(literal, bindings, outer)
        found = []
        known = literal._replace(arguments=tuple([self.filled(each, bindings) for each in literal.arguments]))
        for row in islice(self._rows(known), MOST_STEPS_AGAIN):
            values = dict(bindings)
            later: list[tuple[Term, str]] = []
            if self.match_all(literal.arguments, row, values, later):
                found.append(Outcome(values, None, [equation(*pair) for pair in later]))
        self.steps += len(found) // 8
        return found
