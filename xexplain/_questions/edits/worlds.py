"""Rewrites a program so that one grounding has a *world* for each of many versions of some facts.

To ground a program once for each of 10,000 salaries is slow, and a choice among them makes `T = #sum {...}` explode.
So the part that depends on those facts gets the world as a further argument, and the grounder evaluates all worlds side
by side. Whatever could rule an answer set out applies only in the worlds that the solver makes *active*, and the goal
must hold in those. A world works if some answer set has it active.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ..._base import native
from ..._base.terms import Signature, signature, term_of
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Rule, Variable, mentioned, with_atoms
from ..._semantics.goals import Goal
from ..._variants.variant import Rewrite, Variant
from .dependence import DependentPart

_WORLD = Variable("#world")


class Worlds(Rewrite):
    """Each world has its own facts, beside those that the program still states. `part` is what depends on them."""

    def __init__(self, worlds: Sequence[Iterable[str]], part: DependentPart, goal: Goal) -> None:
        self._worlds, self._part, self._goal = worlds, part, goal

    def before(self, variant: Variant) -> Iterator[str]:
        prefix = variant.prefix
        yield f"{prefix}world(1..{len(self._worlds)}). {{ {prefix}active(W) }} :- {prefix}world(W)."
        yield f"{prefix}some :- {prefix}active(_). #show {prefix}active/1."
        for number, facts in enumerate(self._worlds, 1):
            yield from (f"{_inside(prefix, atom, number)}." for atom in facts)

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterator[str]:
        """Every world also has the facts that are common to all."""
        yield from atoms
        if block is next(each.block for each in variant.rules.groundings if not each.parameters):
            for name, arity in sorted(self._part.predicates):
                atom = term_of(name, [f"X{place}" for place in range(arity)])
                yield f"{_inside(variant.prefix, atom, 'W')} :- {atom}, {variant.prefix}world(W)"

    def touches(self, statement: Statement) -> bool:
        return statement in self._part.statements

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        def inside(atom: Atom) -> Atom:
            if atom.signature not in self._part.predicates:
                return atom
            return Atom(atom.sign, _name(variant.prefix, atom.name), (_WORLD, *atom.arguments))

        if self._part.predicates.isdisjoint(mentioned(rule)):
            return [rule]
        head = rule.head
        guard = Atom(0, variant.prefix + ("world" if self._part.is_harmless(rule) else "active"), (_WORLD,))
        return [Rule("rule", with_atoms(head, inside), (guard, *[with_atoms(each, inside) for each in rule.body]))]

    def after(self, variant: Variant) -> Iterator[str]:
        prefix = variant.prefix
        for number, (atom, true) in enumerate(self._goal):
            inner = _inside(prefix, atom, "W") if signature(atom) in self._part.predicates else atom
            yield f"{prefix}goal({number},W) :- {inner}, {prefix}world(W)."
            yield f":- {prefix}active(W), {'not ' * true}{prefix}goal({number},W)."
        for name, arity in sorted(self._part.predicates):
            if name[0] == "-":
                atom = term_of(name, [f"X{place}" for place in range(arity)])
                yield f":- {prefix}active(W), {_inside(prefix, atom, 'W')}, {_inside(prefix, atom[1:], 'W')}."


def atoms_by_world(variant: Variant, predicates: Iterable[Signature]) -> dict[int, set[str]] | None:
    """What each world has of some predicates, under its number. None unless the grounder has settled all of that."""
    found: dict[int, set[str]] = {}
    for name, arity in predicates:
        members = variant.domain.members((_name(variant.prefix, name), arity + 1))
        if any(literal > 0 for literal in members.values()):
            return None
        for atom in chain.from_iterable(native.spell(list(members))):
            world, _, rest = atom.partition("(")[2][:-1].partition(",")
            found.setdefault(int(world), set()).add(f"{name}({rest})")
    return found


def _name(prefix: str, name: str) -> str:
    return f"{prefix}{'out' if name[0] == '-' else 'in'}_{name.removeprefix('-')}"


def _inside(prefix: str, atom: str, world: object) -> str:
    """The text of an atom in a world."""
    name, bracket, rest = atom.partition("(")
    return f"{_name(prefix, name)}({world}{',' if bracket else ')'}{rest}"
