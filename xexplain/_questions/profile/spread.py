"""Looks at a heavy statement beside the atoms that were ground: why it is large, and a few atoms to try it on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from math import prod
from random import Random

from ..._base.terms import Signature
from ..._base.work import OutOfWork, Work
from ..._findings.profile import Spread
from ..._program.atoms import Atoms
from ..._program.rules import Placed
from ..._read.printer import Printer
from ..._read.syntax import (
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Literal,
    Rule,
    Simple,
    Variable,
    atoms_of,
    global_variables,
    head_elements,
    names,
    positive,
    variables,
)
from ..._semantics.join import Instance
from ..._semantics.possible import DomainEvaluator
from ..._semantics.terms import Bindings
from ..._variants.meter import Extent

_MOST_READ = 100_000
"""A predicate with more atoms is not read."""
_INSTANCES = 6
_STRAYS = 3
"""A sample has the atoms of so many instances of each body and condition, and so many others of each predicate."""


def conditions(rule: Rule) -> Iterator[list[Simple]]:
    """The literals of each element and conditional literal."""
    yield from (list(condition) for _, condition in head_elements(rule.head) if condition)
    for literal in rule.body:
        if isinstance(literal, AggregateLiteral):
            yield from ([*filter(None, [each.literal]), *each.condition] for each in literal.elements)
        elif isinstance(literal, Conditional):
            yield list(literal.condition)


def assignments(rule: Rule) -> Iterator[tuple[AggregateLiteral, str]]:
    """The aggregates that give a variable its value, each with that variable."""
    for literal in rule.body:
        if isinstance(literal, AggregateLiteral) and not literal.sign and len(literal.guards) == 1:
            relation, term = literal.guards[0]
            if relation == "=" and isinstance(term, Variable) and term.name not in variables(*positive(rule.body)):
                yield literal, term.name


def parts_of(literals: Iterable[Literal]) -> list[list[Literal]]:
    """The atoms and equations that have variables, in groups that share none."""
    parts: list[list[Literal]] = []
    for literal in filter(_binds, literals):
        if own := set(variables(literal)):
            joined = [each for each in parts if own.intersection(variables(*each))]
            parts = [*[each for each in parts if each not in joined], [*[x for each in joined for x in each], literal]]
    return parts


def _binds(literal: Literal) -> bool:
    return (
        isinstance(literal, Simple) and not literal.sign and (isinstance(literal, Atom) or literal.operators == ("=",))
    )


def _readable(literal: Literal, sizes: Mapping[Signature, Extent]) -> bool:
    return "@" not in Printer().literal(literal) and all(
        sizes[atom.signature].atoms <= _MOST_READ for atom in atoms_of(literal) if atom.signature in sizes
    )


def _values_in(literal: Literal, evaluator: DomainEvaluator) -> dict[str, set[str]]:
    """The values that a literal alone allows its variables. Each argument of an atom is looked at by itself."""
    values: dict[str, set[str]] = {}
    found: list[Bindings] = []
    if isinstance(literal, Atom):
        rows = evaluator.atoms.lookup(literal.signature, [x if isinstance(x, str) else None for x in literal.arguments])
        for place, term in [each for each in enumerate(literal.arguments) if names([each[1]])]:
            column = {row[place] for _, row in rows}
            if isinstance(term, Variable):
                values[term.name] = column
            else:
                tried = [(value, dict[str, str]()) for value in column]
                found += [bindings for value, bindings in tried if evaluator.match(term, value, bindings, [])]
    else:
        with suppress(OutOfWork):
            found = [each.bindings for each in evaluator.instances([literal], {}, Work(_MOST_READ))]
    for name in set(variables(literal)) - values.keys():
        values.update({name: own} if (own := {each[name] for each in found if name in each}) else {})
    return {name: values[name] for name in variables(literal) if name in values and name[0] != "#"}


def spread_of(
    placed: Sequence[Placed], domain: Atoms, sizes: Mapping[Signature, Extent], rules: int | None
) -> Spread | None:
    """Of the statement's last rule. `rules` is how many it has in all, if that is known."""
    if not placed:
        return None
    rule, evaluator = placed[-1].rule, DomainEvaluator(domain)
    inner = max(conditions(rule), key=lambda each: len(variables(*each)), default=[])
    values: dict[str, set[str]] = {}
    for literal in [each for each in (*rule.body, *inner) if _binds(each) and _readable(each, sizes)]:
        for name, own in _values_in(literal, evaluator).items():
            values[name] = values.get(name, own) & own
    counts = {name.rstrip("#"): len(own) for name, own in values.items() if len(own) > 1}
    parts = max(
        [[it for it in parts_of(each) if counts.keys() & variables(*it)] for each in (rule.body, inner)], key=len
    )
    exact = rules and len(placed) == 1 and not inner and values.keys() >= set(global_variables(rule.body))
    passing = rules / prod(counts.values()) if rules and exact else None
    guessed = [
        name
        for aggregate, name in assignments(rule)
        if _readable(aggregate, sizes)
        and any(domain.truth(atom) is None for each in atoms_of(aggregate) for atom in domain.of(each.signature))
    ]
    unjoined = [", ".join(x.rstrip("#") for x in variables(*each) if x[0] != "#") for each in parts if len(parts) > 1]
    return Spread(counts, passing if passing and passing <= 1 else None, tuple(unjoined), next(iter(guessed), None))


def sample_of(
    rules: Sequence[Rule], without: Signature | None, domain: Atoms, sizes: Mapping[Signature, Extent]
) -> dict[str, bool]:
    """Some atoms that the rules read, and whether each is a fact. It is empty if a rule has no instance on them."""
    evaluator, atoms = DomainEvaluator(domain), dict[str, None]()
    for rule in rules:
        if not all(
            _readable(each, sizes) for each in rule.body if without not in [x.signature for x in positive([each])]
        ):
            return {}
        body = [
            each
            for each in rule.body
            if isinstance(each, Comparison) or (isinstance(each, Atom) and each.signature != without)
        ]
        for inner in [[], *conditions(rule)]:
            found: list[Instance] = []
            with suppress(OutOfWork):
                found += islice(evaluator.instances([*body, *inner], {}, Work(50_000)), _INSTANCES)
            if not (found or inner):
                return {}
            atoms.update({atom: None for each in found for atom in each.atoms})
        for predicate in sorted({atom.signature for each in rule.body for atom in atoms_of(each)} - {without}):
            every = domain.of(predicate)
            atoms.update(dict.fromkeys(Random(0).sample(every, min(len(every), _STRAYS))))
    return {atom: bool(domain.truth(atom)) for atom in atoms}
