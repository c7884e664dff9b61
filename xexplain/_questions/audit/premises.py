"""Whether a step's premises are those of its ground rule, by the rules of docs/semantics.md for aggregates."""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Iterable

from clingo import Infimum, Number, Supremum, Symbol, SymbolType

from ..._base.terms import parse, split_list
from .probes import ProbedAggregate, ProbedElement, ProbedRule

_HOLDS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "!=": operator.ne}


def related(left: Symbol, relation: str, right: Symbol) -> bool:
    """Whether two values compare so, in clingo's order."""
    return bool(_HOLDS[relation](left, right))


def all_premises(instance: ProbedRule) -> set[str]:
    """The positive body, and the atoms of every true element that is not under `not`."""
    inner = [atom for bag in instance.bags if not bag.group.sign for each in bag.elements for atom in each.atoms]
    return {*instance.premises, *inner}


def suffice(premises: set[str], instance: ProbedRule, may_recurse: Callable[[str], bool]) -> bool:
    """Whether they are the rule's premises, less some recursive elements without which its aggregates still hold."""
    if not set(instance.premises) <= premises <= all_premises(instance):
        return False
    explained = set(instance.premises)
    for bag in [each for each in instance.bags if not each.group.sign]:
        left_out = [each for each in bag.elements if not premises.issuperset(each.atoms)]
        if not all(any(map(may_recurse, each.atoms)) for each in left_out):
            return False
        kept = [each for each in bag.elements if all(atom in premises for atom in _core(bag, each))]
        explained.update([atom for each in kept for atom in _core(bag, each)])
        explained.update([atom for each in kept if all(a in premises for a in each.atoms) for atom in each.atoms])
        given = {each.terms for each in kept}
        spared = {each.terms for each in left_out} - given
        if spared and not (bag.group.function and _holds_without(bag, given, spared)):
            return False
    return explained == premises


def _core(bag: ProbedAggregate, element: ProbedElement) -> Iterable[str]:
    """What a recursive element needs: of a conditional literal, only the literal."""
    return element.atoms if bag.group.function else element.literal


def _weights(tuples: Iterable[str]) -> list[Symbol]:
    found = [parse(split_list(terms)[0]) for terms in tuples if terms]
    return [each for each in found if each is not None]


def _holds_without(bag: ProbedAggregate, given: Collection[str], spared: Collection[str]) -> bool:
    """Whether the aggregate holds with the given tuples, whichever of the spared ones are added."""
    function, guards = bag.group.function, [(relation, _weights([bound])[0]) for relation, bound in bag.guards]
    if function in ("#min", "#max"):
        pick, empty = (min, Supremum) if function == "#min" else (max, Infimum)
        least = pick(_weights(given), default=empty)
        values = [least, *[pick(least, each) for each in _weights(spared)]]
    else:
        amounts = _amounts(function, spared)
        sums = {sum(_amounts(function, given))}
        for amount in amounts:
            sums |= {each + amount for each in sums}
            if all(relation != "!=" for relation, _ in guards):
                sums = {min(sums), max(sums)}
        values = [Number(max(-(2**31), min(each, 2**31 - 1))) for each in sums]
    return all(related(value, *guard) for value in values for guard in guards)


def _amounts(function: str, tuples: Collection[str]) -> list[int]:
    if function == "#count":
        return [1] * len(tuples)
    numbers = [each.number for each in _weights(tuples) if each.type == SymbolType.Number]
    return [number for number in numbers if number > 0 or function == "#sum"]
