"""Finds the atoms that a conflict's members need and nothing can derive, each down to its cause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..._base.terms import is_number, signature, split
from ..._findings.conflict import Lack
from ..._read.plain import pattern_of
from ..._read.syntax import AggregateLiteral, Atom, Comparison, Conditional, Literal, variables
from ..._semantics.possible import DomainEvaluator
from ..._semantics.terms import Bindings
from ..._semantics.voice import Voice
from .cone import Cone

MOST_LACKS = 5
MOST_COMPARED = 20_000


def lacking(evaluator: DomainEvaluator, body: Iterable[Literal], bindings: Bindings) -> Iterator[str]:
    """The atoms under `not` that cannot be true, and those for want of which a choice or an aggregate is empty."""
    for literal in body:
        if isinstance(literal, Atom) and literal.sign == 1 and not evaluator.matches(literal, bindings):
            yield from evaluator.named(literal, bindings)
        elif isinstance(literal, Conditional):
            instances = [(each, way) for way, own in evaluator.inner_ways(literal, bindings) for each in own]
            found = [list(lacking(evaluator, [each], way.bindings)) for each, way in instances if not way.obstacle]
            yield from (atom for atoms in found for atom in atoms) if all(found) else ()
        elif isinstance(literal, AggregateLiteral) and all(
            way.obstacle for way, _ in evaluator.inner_ways(literal, bindings)
        ):
            for way, _ in evaluator.inner_ways(literal, bindings):
                if isinstance(way.obstacle, Atom) and not way.obstacle.sign:
                    yield evaluator.atom(way.obstacle, way.bindings)


def lacks_of(cone: Cone, atoms: Iterable[str], voice: Voice) -> tuple[tuple[Lack, ...], ...]:
    """One chain for each predicate. Derived predicates come first: that a fact is not there is seldom news."""
    last = {signature(atom): atom for atom in atoms}
    ordered = sorted(last.values(), key=lambda atom: cone.domain.rules.is_data(split(atom)[0]))
    return tuple(tuple(_chain(cone, atom, voice)) for atom in ordered[:MOST_LACKS])


def _chain(cone: Cone, start: str, voice: Voice) -> Iterator[Lack]:
    """It ends where a predicate would come again, since a recursion can be followed down for ever."""
    atom, seen = start, {signature(start)}
    while atom:
        lack, miss, following = Lack(atom), cone.misses.get(atom), ""
        if miss:
            statement, obstacle = miss.placed.statement, miss.way.obstacle
            assert obstacle is None or isinstance(obstacle, Atom | Comparison)
            text = obstacle and cone.evaluator.literal(obstacle, miss.way.bindings)[1]
            lack = Lack(
                atom, statement.source.name, statement.line, text, muted=voice.stops(miss.placed, miss.way, atom)
            )
            if isinstance(obstacle, Comparison):
                values = {miss.way.bindings.get(name) for name in variables(obstacle)}
                lack = lack._replace(given=tuple(a for a in miss.way.atoms if not values.isdisjoint(split(a)[1])))
            elif (
                obstacle and obstacle.sign != 1 and (own := cone.evaluator.with_variables(obstacle, miss.way.bindings))
            ):
                lack = lack._replace(obstacle=own)
            elif obstacle and obstacle.sign != 1:
                following = "" if obstacle.signature in seen else cone.evaluator.atom(obstacle, miss.way.bindings)
                seen.add(obstacle.signature)
        others = cone.domain.of(signature(atom))
        others = [each for each in others if cone.domain.literal(each) > 0] or others
        yield lack._replace(nearest=_nearest(atom, others), similar=() if others else _similar(cone, atom))
        atom = following


def _nearest(atom: str, others: Sequence[str]) -> str | None:
    """The atom that differs in the fewest arguments, and then by the least amount."""
    wanted = split(atom)[1]
    if len(wanted) == 1 and not split(wanted[0])[1] and not is_number(wanted[0]):
        return None
    goal = pattern_of(atom).arguments

    def distance(other: str) -> tuple[int, int]:
        differing = [(a, b) for a, b, term in zip(wanted, split(other)[1], goal) if a != b and isinstance(term, str)]
        return len(differing), sum(_gap(*pair) for pair in differing)

    return min(others[:MOST_COMPARED], key=distance, default=None)


def _gap(one: str, other: str) -> int:
    if is_number(one) and is_number(other):
        return abs(int(one) - int(other))
    (name, ours), (other_name, theirs) = split(one), split(other)
    if ours and not name and not other_name and len(ours) == len(theirs):
        return sum(map(_gap, ours, theirs))
    return 0 if one == other else 2**32


def _similar(cone: Cone, atom: str) -> tuple[str, ...]:
    name = split(atom)[0]
    arities = sorted(arity for other, arity in cone.domain.rules.predicates if other == name)
    return tuple(f"{name}/{arity}" for arity in arities if cone.domain.of((name, arity)))
