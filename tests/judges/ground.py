"""Ground programs as plain data: their text, and their truth in an interpretation.

Truth is that of here-and-there logic. `holds(model)` is classical, and `holds(model, here)` says whether a subset
`here` of the model satisfies the reduct.
"""

import operator
from math import inf
from typing import NamedTuple

COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
MIRRORED = {"<": ">", "<=": ">=", "=": "=", "!=": "!=", ">=": "<=", ">": "<"}


def all_hold(parts, model, here=None):
    return all(part.holds(model, here) for part in parts)


def positive(parts):
    """The atoms of the plain positive literals."""
    return frozenset(part.atom for part in parts if isinstance(part, Literal) and not part.nots)


def listed(parts, separator=", "):
    return separator.join(map(str, parts))


def guarded(text, guards):
    """`text` between its guards, each of which is a comparison with the value on the left."""
    left = f"{guards[0][1]} {MIRRORED[guards[0][0]]} " if len(guards) == 2 else ""
    right = f" {guards[-1][0]} {guards[-1][1]}" if guards else ""
    return left + text + right


def within(value, guards):
    return all(COMPARE[relation](value, bound) for relation, bound in guards)


class Literal(NamedTuple):
    atom: str
    nots: int = 0

    def __str__(self):
        return "not " * self.nots + str(self.atom)

    def holds(self, model, here=None):
        if self.nots:
            return (self.atom in model) == (self.nots == 2)
        return self.atom in (model if here is None else here)

    def literals(self):
        return (self,)


class Conditional(NamedTuple):
    """One instance of a conditional literal in a body."""

    literal: Literal
    condition: tuple

    def __str__(self):
        return f"{self.literal} : {listed(self.condition) or '#true'}"

    def holds(self, model, here=None):
        return all(self.literal.holds(model, w) or not all_hold(self.condition, model, w) for w in (None, here))

    def literals(self):
        return (self.literal, *self.condition)


class Element(NamedTuple):
    """An element of a body aggregate. The first of its terms is its weight."""

    terms: tuple
    condition: tuple

    def __str__(self):
        return f"{listed(self.terms, ',')} : {listed(self.condition)}"


class Aggregate(NamedTuple):
    """An aggregate in a body. Without a function it is written `{ a : b }`, and counts its elements' first literals."""

    function: str
    elements: tuple
    guards: tuple
    nots: int = 0

    def __str__(self):
        elements = self.elements
        if not self.function:
            elements = [Conditional(e.condition[0], e.condition[1:]) for e in elements]
        inner = listed(elements, "; ").replace(" : #true", "")
        return "not " * self.nots + guarded(f"{self.function}{{ {inner} }}", self.guards)

    def accepts(self, elements):
        weights = [terms[0] for terms in {element.terms for element in elements}]
        if self.function in ("", "#count"):
            value = len(weights)
        elif self.function == "#min":
            value = min(weights, default=inf)
        elif self.function == "#max":
            value = max(weights, default=-inf)
        else:
            value = sum(weight for weight in weights if weight > 0 or self.function == "#sum")
        return within(value, self.guards)

    def true_elements(self, model, here=None):
        return {element for element in self.elements if all_hold(element.condition, model, here)}

    def holds(self, model, here=None):
        there = self.accepts(self.true_elements(model))
        if self.nots:
            return there == (self.nots == 2)
        return there and (here is None or self.accepts(self.true_elements(model, here)))

    def literals(self):
        return tuple(literal for element in self.elements for literal in element.condition)


class Head(NamedTuple):
    """An element of a head. It has several atoms only as a conditional disjunct with a pool or interval."""

    atoms: tuple
    condition: tuple = ()
    bindings: tuple = ()

    def __str__(self):
        if len(self.atoms) > 1:
            name = self.atoms[0].partition("(")[0]
            pool = ";".join(atom[len(name) + 1 : -1] for atom in self.atoms)
            return f"{name}({pool}) : {listed(self.condition) or '#true'}"
        return f"{self.atoms[0]} : {listed(self.condition)}" if self.condition else str(self.atoms[0])

    def is_true(self, model):
        return all_hold(self.condition, model) and model.issuperset(self.atoms)

    def is_met(self, model, here):
        return here.issuperset(self.atoms) or not all_hold(self.condition, model, here)


class Rule(NamedTuple):
    """A ground statement: a `fact`, `rule`, `choice`, `disjunction`, `constraint`, `external` or `edge`."""

    kind: str
    head: tuple = ()
    body: tuple = ()
    guards: tuple = ()
    """A choice's bounds."""
    detail: object = None
    """An external's value, or an edge's two nodes."""
    line: int = 0
    bindings: tuple = ()

    def __str__(self):
        head, body = listed(self.head, "; "), listed(self.body, "; ")
        if self.kind == "external":
            return f"#external {head}. [{self.detail}]"
        if self.kind == "edge":
            return f"#edge ({listed(self.detail, ',')}) : {body}."
        if self.kind == "choice":
            head = guarded(f"{{ {head} }}", self.guards)
        return f"{head} :- {body}.".lstrip() if body or not head else f"{head}."

    def head_atoms(self):
        return {atom for element in self.head for atom in element.atoms}

    def literals(self):
        conditions = [literal for element in self.head for literal in element.condition]
        return conditions + [literal for part in self.body for literal in part.literals()]

    def holds(self, model, here=None):
        """Whether the rule is satisfied, leaving its bounds aside. A false external is satisfied by being false."""
        here = model if here is None else here
        if self.kind == "external":
            true = self.head[0].is_true(model)
            return self.detail != "true" if not true else self.detail != "false" and self.head[0].is_met(model, here)
        if self.kind == "edge" or not all_hold(self.body, model, here):
            return True
        met = [element.is_met(model, here) for element in self.head if element.is_true(model)]
        return all(met) if self.kind == "choice" else any(met)

    def keeps_bounds(self, model):
        chosen = {element.atoms for element in self.head if element.is_true(model)}
        return not all_hold(self.body, model) or within(len(chosen), self.guards)


def text(program):
    return "".join(f"{rule}\n" for rule in program)


def head_atoms(program):
    return sorted({atom for rule in program for atom in rule.head_atoms()})


def relevant(program):
    """The rules whose positive body can be reached bottom-up. The others change no answer set."""
    atoms = set()
    while True:
        rules = [rule for rule in program if positive(rule.body) <= atoms]
        if len(head_atoms(rules)) == len(atoms):
            return rules
        atoms = set(head_atoms(rules))
