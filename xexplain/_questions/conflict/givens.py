"""Checks that a cone's facts and rules are enough for its conflict, and shares the facts among the members."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..._base import deadline, native
from ..._base.terms import parse, signature, term_of
from ..._program.answer_set import ProgramState
from ..._read.source import Block, Statement
from ..._read.syntax import is_fact
from ..._semantics.goals import Goal
from ..._variants.goals import goal_literals
from ..._variants.rewrites import AddedFacts, Bounded, TooLarge
from ..._variants.solver import Undecided
from ..._variants.switches import Complements, OnlySuspects
from ..._variants.variant import Opaque, Rewrite, Variant
from .cone import Cone, Needs
from .trials import EFFORT

MOST_SHARED = 200_000
"""After so many facts have been listed, a member no longer repeats those that an earlier one has."""


class _Only(Rewrite):
    """Of the program's statements only these stay, and none of its plain facts."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.statements = frozenset(statements)

    def drops(self, statement: Statement) -> bool:
        return statement not in self.statements

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        return ()


def add_odd_loops(cone: Cone, variant: Variant, switches: Sequence[int], goal: Goal) -> None:
    """`x :- a, not x.` and `x : y :- a.` are constraints that no atom of a member leads to. Add such if they matter."""
    odd, conditional = cone.predicates.odd, cone.predicates.conditional
    if cone.whole:
        cone.take_whole([*odd, *conditional])
    elif (odd or conditional) and not _is_enough(cone, variant, switches, goal):
        cone.take_whole(conditional)
        blanks = [term_of(name, ["_"] * arity) for name, arity in odd]
        kept = dict.fromkeys(atom for predicate in odd for atom in cone.domain.of(predicate))
        cone.add(Needs(kept, {each: None for each in blanks if each not in kept}))
        cone.grow()


def _is_enough(cone: Cone, variant: Variant, switches: Sequence[int], goal: Goal) -> bool:
    """Whether the members conflict with only the cone's facts and the rules that they depend on."""
    suspects = {site.statement for site in variant.sites}
    rules = [
        each
        for below in cone.predicates.below(map(signature, cone.below))
        for each in cone.domain.rules.deriving(below)
    ]
    kept = _Only([*suspects, *[each.statement for each in rules if not is_fact(each.rule)]])
    facts = AddedFacts(
        native.handles([s for atom in cone.facts if cone.domain.literal(atom) < 0 and (s := parse(atom))])
    )
    bound = Bounded(200_000 + 50 * variant.domain.count)
    state = ProgramState(variant.rules, variant.scenario, variant.spell)
    try:
        small = Variant(state, kept, OnlySuspects(suspects), Complements(), facts, bound)
        broken = small.domain.literals_of([variant.switches[each] for each in switches])
        return not small.can_hold([*goal_literals(small, goal), *[-abs(x) for x in broken if x]], EFFORT)
    except (TooLarge, Undecided, Opaque):
        deadline.check()
        return False


def facts_by_member(cone: Cone, roots: Sequence[Needs]) -> list[list[str]]:
    """Each member has the facts below its settled and absent atoms. Any other goes to the first that leads to it."""
    found: list[dict[str, None]] = []
    seen: set[str] = set()
    listed = 0
    for needs in roots:
        seen = set() if listed < MOST_SHARED else seen
        before = len(seen)
        found.append(dict.fromkeys(_facts_below(cone, needs, seen, settled=True)))
        listed += len(seen) - before
    told, seen = {atom for each in found for atom in each}, set()
    for facts, needs in zip(found, roots):
        facts.update({atom: None for atom in _facts_below(cone, needs, seen, settled=False) if atom not in told})
        told.update(facts)
    if found:
        found[-1].update({atom: None for atom in cone.facts if atom not in told})
    return list(map(list, found))


def _facts_below(cone: Cone, needs: Needs, seen: set[str], settled: bool) -> list[str]:
    facts, stack = [], [*needs.kept, *needs.absent][::-1]
    while stack:
        atom = stack.pop()
        if atom not in seen:
            seen.add(atom)
            if atom in cone.facts:
                facts.append(atom)
            elif not settled or cone.domain.literal(atom) <= 0:
                stack += reversed(cone.below.get(atom, ()))
    return facts
