"""Follows some atoms up through the rules that they feed, since a constraint often tests what is derived from them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import slashed
from ..._program.answer_set import AnswerSet
from ..._semantics.failures import FailureFinder
from ..._semantics.terms import Bindings
from .near_misses import MOST_AT_ONCE, MOST_STEPS
from .statements import Trigger, requirements_on, seeds, triggers


class Feed(NamedTuple):
    """What one rule makes of some atoms."""

    atoms: Sequence[str]
    """The true atoms that it derives from them or, if there are none, the patterns of those that it would."""
    through: tuple[str, ...] = ()
    """The predicates on the way from the atoms that were asked about, up to its own."""
    silent: Sequence[tuple[Trigger, Sequence[Bindings]]] = ()
    """The first rule on that way that derives nothing from them, if there is one."""


def feeds(atoms: Sequence[str], answer: AnswerSet) -> Iterator[list[Feed]]:
    """The rules that mention the atoms, then those that mention their heads, and so on. Each rule comes once."""
    level, followed = [Feed(atoms)], set()
    while level:
        above = []
        for feed in level:
            for statement, block in requirements_on(feed.atoms, answer.rules):
                deadline.check()
                for trigger in triggers(statement, block, answer.rules):
                    key = statement, trigger.placed.call, trigger.placed.variant
                    if trigger.head and key not in followed and (values := seeds(trigger, feed.atoms, answer)):
                        followed.add(key)
                        above.append(_fed(feed, trigger, values, answer))
        yield (level := above)


def _fed(below: Feed, trigger: Trigger, values: Sequence[Bindings], answer: AnswerSet) -> Feed:
    finder, head = FailureFinder(answer, trigger.placed.call, MOST_STEPS), trigger.head
    assert head
    instances = (each for seed in values for each in finder.instances(trigger.body, seed, failing=False))
    derived = [finder.atom(head, each.bindings) for each in islice(instances, MOST_AT_ONCE)]
    through = tuple(dict.fromkeys([*below.through, slashed(head.signature)]))
    if derived:
        return Feed(list(dict.fromkeys(derived)), through, below.silent)
    silent = below.silent or ([] if finder.work.exhausted else [(trigger, values)])
    return Feed(list(dict.fromkeys([finder.atom(head, seed) for seed in values])), through, silent)
