"""Finds the atoms that a conflict's members need and nothing can derive, each down to its cause."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from ..._base.terms import is_number, signature, split
from ..._base.work import OutOfWork, Work
from ..._findings.conflict import EmptyHead, Lack
from ..._read.plain import pattern_of
from ..._read.syntax import (
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Literal,
    Variable,
    positive,
    variables,
)
from ..._semantics.failures import FailureFinder
from ..._semantics.possible import DomainEvaluator
from ..._semantics.terms import Bindings
from ..._semantics.voice import Voice
from .cone import WORK, Cone, DroppedInstance
from .members import GroundRequirement

MOST_LACKS = 5
MOST_COMPARED = 20_000


def lacking(evaluator: DomainEvaluator, body: Iterable[Literal], bindings: Bindings) -> Iterator[str]:
    """The atoms under `not` that cannot be true, and those for want of which a choice or an aggregate is empty."""
    for literal in body:
        if isinstance(literal, Atom) and literal.sign == 1 and not evaluator.has_match(literal, bindings):
            yield from evaluator.named(literal, bindings)
        elif isinstance(literal, Conditional):
            instances = [(each, way) for way, own in evaluator.inner_ways(literal, bindings) for each in own]
            found = [list(lacking(evaluator, [each], way.bindings)) for each, way in instances if not way.obstacle]
            yield from (atom for atoms in found for atom in atoms) if all(found) else ()
        elif isinstance(literal, AggregateLiteral):
            yield from _emptying(evaluator, [literal], bindings)


def _emptying(evaluator: DomainEvaluator, literals: Iterable[Literal], bindings: Bindings) -> list[str]:
    """If no element of some aggregates or conditional literals has an instance, the atoms that they lack."""
    ways = []
    for way, _ in (pair for literal in literals for pair in evaluator.inner_ways(literal, bindings)):
        if not way.obstacle:
            return []
        ways.append(way)
    return [evaluator.atom(atom, way.bindings) for way in ways for atom in positive([way.obstacle])]


def empty_heads(cone: Cone, members: Iterable[GroundRequirement], voice: Voice) -> dict[str, EmptyHead]:
    """The atoms for want of which a head such as `serve(X) : stock(X)` is empty, so that its rule forbids its body.

    The rule is a member, or else all the open atoms of its body lie below the members.
    """
    evaluator, found = cone.evaluator, {}
    instances = [(each.placed, each.bindings) for each in members if each.kind == "rule"]
    others = [placed for predicate in cone.predicates.conditional for placed in cone.domain.rules.deriving(predicate)]
    with suppress(OutOfWork):
        work = Work(WORK)
        for placed in [each for each in others if isinstance(each.rule.head, Disjunction)]:
            for way in evaluator.instances(placed.rule.body, {}, work):
                open_ = [atom for atom in way.atoms if cone.domain.literal(atom) > 0]
                instances += [(placed, way.bindings)] * (bool(open_) and all(each in cone.below for each in open_))
    for placed, bindings in instances:
        statement, head = placed.statement, placed.rule.head
        if isinstance(head, Disjunction) and not voice.may_mute(statement):
            body = tuple([evaluator.atom(each, bindings) for each in positive(placed.rule.body)])
            for atom in _emptying(evaluator, head.elements, bindings):
                found[atom] = EmptyHead(statement.source.name, statement.line, body)
    return found


def lacks_of(
    cone: Cone, atoms: Iterable[str], heads: Mapping[str, EmptyHead], voice: Voice
) -> tuple[tuple[Lack, ...], ...]:
    """One chain for each predicate. Derived predicates come first: that a fact is not there is seldom news."""
    last = {signature(atom): atom for atom in (*atoms, *heads)}
    ordered = sorted(last.values(), key=lambda atom: cone.domain.rules.is_data(split(atom)[0]))
    chains = [list(_chain(cone, atom, voice)) for atom in ordered[:MOST_LACKS]]
    return tuple([(first._replace(empties=heads.get(first.atom)), *rest) for first, *rest in chains])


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
            lack = lack._replace(
                expression=_expression(cone, miss) if obstacle and not voice.may_mute(statement) else ""
            )
            if isinstance(obstacle, Comparison):
                values = {miss.way.bindings.get(name) for name in variables(obstacle)}
                given = tuple([atom for atom in miss.way.atoms if not values.isdisjoint(split(atom)[1])])
                lack = lack._replace(given=given)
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


def _expression(cone: Cone, miss: DroppedInstance) -> str:
    """How the obstacle computes its values if it is a comparison, or else how an equation gave it one."""
    stop = miss.way.stops[0]
    free = set(variables(stop.literal)).difference(variables(*[each for each, _ in stop.given]))
    equations = [
        each
        for each in miss.placed.rule.body
        if isinstance(each, Comparison) and each.operators == ("=",) and set(variables(each)) <= stop.bindings.keys()
        if any(isinstance(term, Variable) and term.name in free for term in each.terms)
    ]
    for each in [stop.literal] if isinstance(stop.literal, Comparison) else equations[:1]:
        return FailureFinder(cone.domain).explained(stop._replace(literal=each), ()).failures[0].expression
    return ""


def _nearest(atom: str, others: Sequence[str]) -> str | None:
    """The atom that differs in the fewest arguments, and then by the least amount. It may have a name elsewhere."""
    wanted = split(atom)[1]
    if len(wanted) == 1 and not split(wanted[0])[1] and not is_number(wanted[0]):
        return None
    goal = pattern_of(atom).arguments

    def distance(other: str) -> tuple[int, int, int]:
        values = split(other)[1]
        differing = [(a, b) for a, b, term in zip(wanted, values, goal) if a != b and isinstance(term, str)]
        return len(differing), sum(_gap(*pair) for pair in differing), sum(a not in values for a, _ in differing)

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
