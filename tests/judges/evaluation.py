"""The ground instances of a body that are true in a set of atoms, found by backtracking."""

import operator
from itertools import product
from typing import NamedTuple

from clingo import Infimum, Number, Supremum, SymbolType
from clingo.ast import AggregateFunction

from .source import Aggregate, Atom, Comparison, Element, Truth
from .terms import binds, is_ground, match, named, values, variables


def signature(atom):
    return atom.name, len(atom.arguments), atom.positive


class World:
    """A set of true atoms."""

    def __init__(self, atoms):
        self.atoms = set(atoms)
        self._predicates = {}
        self._indexes = {}
        for atom in self.atoms:
            self._predicates.setdefault(signature(atom), []).append(atom)

    def matches(self, literal, bindings):
        """Each true atom that the literal's atom matches, with the extended bindings."""
        if is_ground(literal.term, bindings):
            return [(atom, bindings) for atom in values(literal.term, bindings) if atom in self.atoms]
        arguments = (literal.term if literal.signature[2] else literal.term[2])[2]
        fixed = tuple(i for i, argument in enumerate(arguments) if is_ground(argument, bindings))
        if (literal.signature, fixed) not in self._indexes:
            index = self._indexes[literal.signature, fixed] = {}
            for atom in self._predicates.get(literal.signature, ()):
                index.setdefault(tuple(atom.arguments[i] for i in fixed), []).append(atom)
        index = self._indexes[literal.signature, fixed]
        keys = product(*(values(arguments[i], bindings) for i in fixed))
        pairs = [(atom, match(literal.term, atom, bindings)) for key in keys for atom in index.get(key, ())]
        return [(atom, extended) for atom, extended in pairs if extended is not None]


class Held(NamedTuple):
    """A literal that holds, as clingo spells it, with its atom if it is positive."""

    text: str
    atom: object = None
    is_negation: bool = False


class HeldConditional(NamedTuple):
    instances: tuple
    """For each instance whose condition holds, the positive atoms of its literal and of its condition."""


class HeldAggregate(NamedTuple):
    nots: int
    function: object
    guards: tuple
    elements: frozenset
    """Those that hold, each as its tuple, its positive atoms and its ground condition."""

    def accepts(self, value):
        return all(relation(value, bound) for relation, bound in self.guards)


def positive_atoms(held):
    return frozenset(part.atom for part in held if isinstance(part, Held) and part.atom is not None)


def neutral(function):
    return {AggregateFunction.Min: Supremum, AggregateFunction.Max: Infimum}.get(function, Number(0))


def accumulate(function, value, terms):
    """An aggregate's value after one more tuple."""
    if function in (None, AggregateFunction.Count):
        return Number(value.number + 1)
    if not terms:
        return value
    if function in (AggregateFunction.Min, AggregateFunction.Max):
        return (min if function == AggregateFunction.Min else max)(value, terms[0])
    weight = terms[0].number if terms[0].type == SymbolType.Number else 0
    return Number(value.number + (weight if function == AggregateFunction.Sum else max(weight, 0)))


def total(function, tuples):
    value = neutral(function)
    for terms in tuples:
        value = accumulate(function, value, terms)
    return value


def solutions(parts, bindings, world, outer=frozenset()):
    """Each way to make all parts true: the extended bindings, and what held. `outer` names the global variables."""
    if not parts:
        yield bindings, ()
        return
    known = set(bindings)
    ranks = [(rank, i) for i, part in enumerate(parts) if (rank := _rank(part, known, outer)) is not None]
    if not ranks:
        raise NotImplementedError(f"the checker cannot bind the variables of {parts}")
    first = min(ranks)[1]
    for extended, held in _holds(parts[first], bindings, world):
        for final, rest in solutions(parts[:first] + parts[first + 1 :], extended, world, outer):
            yield final, (*rest[:first], held, *rest[first:])


def _is_equation(part):
    return len(part.relations) == 1 and (part.nots, part.relations[0]) in ((0, operator.eq), (1, operator.ne))


def _rank(part, known, outer):
    """How early to evaluate a part, given the bound variables; None if it must wait."""
    free = variables(*part.terms()) - known
    if isinstance(part, Element):
        return None if free & outer else 100
    if isinstance(part, Aggregate):
        inner = variables(*(term for element in part.elements for term in element.terms()))
        guards = all(variables(term) <= known or relation is operator.eq for relation, term in part.guards)
        return 101 if guards and not (inner & outer) - known else None
    if not free or (isinstance(part, Atom) and part.nots and not named(free)):
        return 0
    if isinstance(part, Atom):
        return None if part.nots or binds(part.term, known) is None else 1 + len(free)
    sides = (part.operands, part.operands[::-1]) if _is_equation(part) else ()
    return 1 if any(variables(a) <= known and binds(b, known) is not None for a, b in sides) else None


def _holds(part, bindings, world):
    if isinstance(part, Truth):
        return [(bindings, Held(""))] if part.value else []
    evaluate = {Atom: _atom, Comparison: _comparison, Element: _conditional, Aggregate: _aggregate}[type(part)]
    return evaluate(part, bindings, world)


def _atom(part, bindings, world):
    if not part.nots:
        return [(extended, Held(str(atom), atom)) for atom, extended in world.matches(part, bindings)]
    if not is_ground(part.term, bindings):
        return [(bindings, Held(""))] if bool(world.matches(part, bindings)) == (part.nots == 2) else []
    atoms = [atom for atom in values(part.term, bindings) if (atom in world.atoms) == (part.nots == 2)]
    return [(bindings, Held("not " * part.nots + str(atom), is_negation=True)) for atom in atoms]


def _comparison(part, bindings, world):
    if all(is_ground(term, bindings) for term in part.operands):
        for picked in product(*(values(term, bindings) for term in part.operands)):
            if all(relation(a, b) for relation, a, b in zip(part.relations, picked, picked[1:])) != (part.nots == 1):
                yield bindings, Held(" ".join(map(str, picked)))
        return
    known, unknown = part.operands if is_ground(part.operands[0], bindings) else part.operands[::-1]
    for value in values(known, bindings):
        extended = match(unknown, value, bindings)
        if extended is not None:
            yield extended, Held(f"{value} {value}")


def _conditional(part, bindings, world):
    instances = []
    for local, condition in solutions(part.condition, bindings, world):
        literals = [held for _, (held,) in solutions((part.literal,), local, world)]
        if not literals:
            return []
        instances.append((positive_atoms(literals), positive_atoms(condition)))
    return [(bindings, HeldConditional(tuple(instances)))]


def _aggregate(part, bindings, world):
    elements = set()
    for position, element in enumerate(part.elements):
        for local, held in solutions((element.literal, *element.condition), bindings, world):
            if part.function is None:
                tuples = [(held[0].text, None if isinstance(element.literal, Atom) else position)]
            else:
                tuples = product(*(values(term, local) for term in element.weights))
            elements.update((terms, positive_atoms(held), held) for terms in tuples)
    value = total(part.function, {terms for terms, _, _ in elements})
    for _, term in part.guards:
        if not is_ground(term, bindings):
            bindings = match(term, value, bindings)
            if bindings is None:
                return
    for bounds in product(*(values(term, bindings) for _, term in part.guards)):
        guards = tuple((relation, bound) for (relation, _), bound in zip(part.guards, bounds))
        held = HeldAggregate(part.nots, part.function, guards, frozenset(elements))
        if held.accepts(value) != (part.nots == 1):
            yield bindings, held
