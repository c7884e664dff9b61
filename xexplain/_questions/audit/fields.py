"""Finds the first field in which a step of a document differs from a ground rule."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..._base.terms import NAME, STRING, is_number
from .premises import all_premises, suffice
from .probes import ProbedAggregate, ProbedRule
from .verdict import Record

Field = tuple[str, object, object]
"""A field's name, what the document has, and what the program gives."""

_TOKENS = re.compile(rf"{STRING}|[\w']+").findall
_WORDS = re.compile(rf"(?:{STRING}|\S)+").findall
_COMPARISON = re.compile(rf'(?:{STRING}|[^"<=>!])+[<=>!]').match
_THEORY = re.compile(rf"(?:not )*&\s*{NAME}").match
_COUNTED_COMPARISON = re.compile(r" \[\d+(,.*)?\]$")


def rule_fields(node: Record, instance: ProbedRule, may_recurse: Callable[[str], bool]) -> Iterator[Field]:
    """The fields that say which ground rule it is, and that its body is true."""
    probe = instance.probe
    yield "bindings", node["bindings"], dict(zip(probe.names, instance.values))
    yield "kind", node["kind"], probe.derivation.kind
    premises, real = set(node["premises"]), all_premises(instance)
    if premises != real and node["kind"] != "circular" and suffice(premises, instance, may_recurse):
        real = premises
    yield "premises", sorted(node["premises"]), sorted(real)
    written, bags = node.get("aggregates", ()), [bag for bag in instance.bags if bag.group.function]
    if written or bags:
        yield "aggregates", [_written(each) for each in written], [_found(bag, premises) for bag in bags]
    conditions = [*instance.conditions, *map(_negated, written), *probe.derivation.body.theories]
    conditions += [c for bag in instance.bags if not bag.group.function for e in bag.elements for c in e.conditions]
    if node["conditions"] != conditions:
        yield "conditions", _conditions(node["conditions"]), _conditions(filter(None, conditions))


def _conditions(texts: Iterable[str]) -> set[str]:
    """Side conditions, less what is a matter of printing: brackets around intervals, and a theory atom's inside."""
    plain = [text.replace("(", "").replace(")", "") if ".." in text else text for text in texts]
    return {theory[0] if (theory := _THEORY(text)) else text for text in plain}


def _negated(aggregate: Record) -> str:
    """An aggregate under `not` as a side condition. Its own fields have been compared before."""
    if not aggregate.get("sign"):
        return ""
    tuples = ";".join(each["terms"] for each in aggregate["elements"])
    bounds = ",".join(each.replace(" ", "", 1) for each in aggregate["bounds"])
    return f"{aggregate['sign']} {aggregate['function']}{{{tuples}}}{bounds}"


def _written(aggregate: Record) -> str:
    elements = [
        _element(_COUNTED_COMPARISON.sub("", e["terms"]), e["atoms"], e.get("conditions", ["?"]), e.get("used"))
        for e in aggregate["elements"]
    ]
    return _summary(aggregate.get("sign", "?"), aggregate["function"], elements, _cut(aggregate), aggregate["bounds"])


def _cut(aggregate: Record) -> str:
    """Its value. clingo compares a sum that overflows as it is, but can name only its lowest 32 bits."""
    value: str = aggregate["value"]
    overflows = aggregate["function"].startswith("#sum") and is_number(value) and 9 < len(value) < 21
    return str((int(value) + 2**31) % 2**32 - 2**31) if overflows else value


def _found(bag: ProbedAggregate, premises: set[str]) -> str:
    sign = bag.group.sign
    elements = [_element(e.terms, e.atoms, e.conditions, not sign and premises >= set(e.atoms)) for e in bag.elements]
    return _summary(sign, bag.group.function, elements, bag.value, [" ".join(guard) for guard in bag.guards])


def _element(terms: str, atoms: Sequence[str], conditions: Sequence[str], used: bool | None) -> str:
    note = {True: "", False: " (no premise)", None: " (?)"}[used]
    return (
        f"{''.join(_conditions([terms]))}: {', '.join([*sorted(set(atoms)), *sorted(_conditions(conditions))])}{note}"
    )


def _summary(sign: str, function: str, elements: Iterable[str], value: str, bounds: Sequence[str]) -> str:
    return f"{sign} {function}{{{'; '.join(sorted(set(elements)))}}} is {value}, {', '.join(bounds)}".strip()


def names_instance(rest: str, node: Record, instance: ProbedRule, code: str) -> bool:
    """Whether what follows the place in a step's `instance` has only words and values of that ground rule."""
    if rest in ("", node["atom"], ",".join(node["bindings"].values())):
        return True
    guards = [bound for bag in instance.bags for _, bound in bag.guards]
    own = [node["atom"], code, "not true false", *instance.values, *instance.shared, *instance.premises, *guards]
    own += instance.conditions
    known = set(_TOKENS(" ".join(own)))
    ranged = any(".." in each for each in (*instance.conditions, *instance.shared))
    for word in _WORDS(rest):
        strange = set(_TOKENS(word)) - known
        # A comparison with an interval is named by the interval's value, and arithmetic on it.
        if strange and not (ranged and _COMPARISON(word) and all(map(str.isdecimal, strange))):
            return False
    return True
