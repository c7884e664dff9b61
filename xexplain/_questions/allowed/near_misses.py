"""Finds the instances of a body that come nearest to holding.

Each literal in turn is left out, and the others are joined. An atom is also tried with one argument set free, which
finds `moored(bea,1,starboard)` where the body asks for `moored(bea,1,port)`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from ..._base.records import NamedTuple
from ..._base.terms import split
from ..._base.work import Work
from ..._program.answer_set import AnswerSet
from ..._program.rules import Placed
from ..._read.syntax import (
    AggregateLiteral,
    Atom,
    Comparison,
    Literal,
    Variable,
    global_variables,
    names,
    positive,
    variables,
)
from ..._semantics.failures import FailureFinder, gap_of
from ..._semantics.join import Instance, Stop
from ..._semantics.terms import Bindings
from ..absence import Attempt, attempt

MOST_STEPS = 30_000
MOST_STEPS_AT_ONCE = 3_000
"""The steps of all the joins for one body, and of one of them."""
MOST_AT_ONCE = 200

_FREE = Variable("#free")


class NearMiss(NamedTuple):
    """An instance that does not hold. The nearer it comes, the less its distance."""

    distance: tuple[int, ...]
    attempt: Attempt

    @property
    def trivial(self) -> bool:
        """Whether it takes one atom for two literals, as in `ada != ada`."""
        return bool(self.distance[0])


class NearMisses:
    """Searches the instances of one body. Those with more of the `asked` atoms come nearer."""

    def __init__(self, answer: AnswerSet, placed: Placed, body: Sequence[Literal], asked: Collection[str]) -> None:
        self._finder, self._placed, self._body, self._asked = FailureFinder(answer, placed.call), placed, body, asked
        self._outer = global_variables(body)
        self.complete = True
        """Whether no join was ended early."""

    def from_seeds(self, seeds: Sequence[Bindings]) -> Iterator[NearMiss]:
        """The instances that extend one of the seeds and that one literal stops or, if there are none, any others."""
        found = False
        for seed in seeds:
            for index, literal in enumerate(self._body):
                for miss in self._stopped_by(literal, [*self._body[:index], *self._body[index + 1 :]], seed):
                    found |= not miss.trivial
                    yield miss
        self._finder.work = Work()
        for seed in () if found else seeds:
            yield from (self._miss(each) for each in self._instances(self._body, seed, True) if each.failed)

    def _instances(self, body: Sequence[Literal], seed: Bindings, failing: bool = False) -> list[Instance]:
        work = self._finder.work
        work.limit = min(work.done + MOST_STEPS_AT_ONCE, MOST_STEPS)
        found = list(islice(self._finder.instances(body, seed, failing), MOST_AT_ONCE))
        self.complete &= len(found) < MOST_AT_ONCE and not work.exhausted
        work.allow(MOST_STEPS_AT_ONCE)  # for what an aggregate lacks
        return found

    def _stopped_by(self, literal: Literal, others: Sequence[Literal], seed: Bindings) -> Iterator[NearMiss]:
        binding = [each for each in others if _binds(each)]
        bound = {*seed, *global_variables(binding)}
        tries: list[Atom | None] = [None] * bound.issuperset(set(variables(*others)).intersection(self._outer))
        for atom in positive([literal]):
            for place, argument in enumerate(atom.arguments if len(atom.arguments) > 1 else ()):
                freed = atom._replace(arguments=(*atom.arguments[:place], _FREE, *atom.arguments[place + 1 :]))
                tries += [freed] * bound.issuperset(names([argument]))
        for near in tries:
            for bindings, given, *_ in self._instances([*others, *filter(None, [near])], seed):
                if self._finder.outcomes(literal, bindings, self._outer) == []:
                    others_given = tuple([pair for pair in given if pair[0] is not near])
                    stop = self._finder.explained(Stop(literal, bindings, others_given), self._body)
                    yield self._miss(
                        Instance(bindings, others_given, (stop,)), [a for each, a in given if each is near]
                    )

    def _miss(self, instance: Instance, instead: Sequence[str] = ()) -> NearMiss:
        found = attempt(self._placed, None, self._body, instance)
        failed = found.blocked.failed
        atoms = [*instance.atoms, *instead]
        named = {*atoms, *[atom for each in failed for atom in each.present]}
        literals = len({id(literal) for literal in found.literals})
        bare = failed[0].kind == "missing" and not instead
        pairs = [pair for atom in instead for pair in zip(split(atom)[1], split(failed[0].subject)[1])]
        gap = gap_of([pair for pair in pairs if pair[0] != pair[1]]) if instead else failed[0].gap
        distance = len(set(atoms)) < len(atoms), literals, -len(named.intersection(self._asked)), bare, gap or 1
        return NearMiss(distance, found._replace(blocked=found.blocked._replace(instead=tuple(instead))))


def _binds(literal: Literal) -> bool:
    if isinstance(literal, Comparison):
        return "=" in literal.operators
    if isinstance(literal, AggregateLiteral):
        return any(operator == "=" for operator, _ in literal.guards)
    return isinstance(literal, Atom) and not literal.sign and bool(variables(literal))
