"""Finds the answer set that is nearest to some given atoms, such as those of an answer before an edit."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..._base import deadline, progress
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._program.answer_set import AnswerSet
from ..._variants.solver import Core
from ..._variants.variant import Opaque
from ..context import Context
from .search import nearest_as_cheap, share
from .space import space_of


class NearestQuestion(NamedTuple):
    """Of the answer sets that cost no more than the one that is asked about, the nearest by `encodings/nearest.lp`.

    If time runs out it is the nearest so far. Where a variant may have other answer sets than the user's Control, it
    is the answer itself.
    """

    origin: frozenset[Handle]
    """The true atoms that it is to be near to."""

    def ask(self, context: Context) -> Iterator[AnswerSet]:
        found, program = context.answer, context.state.rules.program
        stable = context.options.semantics == "stable" and program.solve_option("enum_mode") != "domRec"
        if stable and not (program.shared or program.theory.any):
            with suppress(Interrupted, Opaque), progress.stage("nearest"):
                found = context.memory((self, tuple(found.cost)), lambda: self._nearest(context))
        yield found

    def _nearest(self, context: Context) -> AnswerSet:
        answer, own = context.answer, frozenset(context.answer.handles)
        with deadline.limit(context.budget), space_of(context, self.origin) as space:
            literals = space.variant.domain.literals.items()
            start = space.solve([each if atom in own else -each for atom, each in literals if each > 0])
            if isinstance(start, Core) or not space.priced:
                return answer
            found, _ = nearest_as_cheap(space, (), start, share(context.budget))
        if found.true == own:
            return answer
        nearest = found.answer
        nearest.optimal, nearest.call = answer.optimal, answer.call
        nearest.is_fact = {atom: answer.is_fact.get(atom, False) for atom in nearest.handles} if answer.is_fact else {}
        return nearest
