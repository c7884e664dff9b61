"""A program's source, read with clingo's parser into the records that the step checker evaluates."""

import operator
import os
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from clingo import parse_term
from clingo.ast import AggregateFunction, ASTType, ComparisonOperator, parse_files, parse_string

from .terms import named, read_term, subterms, variables

RELATIONS = {
    ComparisonOperator.Equal: operator.eq,
    ComparisonOperator.NotEqual: operator.ne,
    ComparisonOperator.LessThan: operator.lt,
    ComparisonOperator.LessEqual: operator.le,
    ComparisonOperator.GreaterThan: operator.gt,
    ComparisonOperator.GreaterEqual: operator.ge,
}
CONVERSE = {operator.lt: operator.gt, operator.le: operator.ge, operator.gt: operator.lt, operator.ge: operator.le}


class Atom(NamedTuple):
    nots: int
    signature: tuple
    """Name, arity, and whether it is without classical negation."""
    term: tuple

    def terms(self):
        return [self.term]


class Comparison(NamedTuple):
    nots: int
    operands: tuple
    relations: tuple

    def terms(self):
        return self.operands


class Truth(NamedTuple):
    """`#true`, `#false`, or a theory atom, which the checker takes on trust."""

    value: bool

    def terms(self):
        return ()


class Element(NamedTuple):
    """A conditional literal, or an element of a head or an aggregate."""

    literal: object
    condition: tuple
    weights: tuple = ()
    group: tuple = ()
    """In a conditional disjunct with a pool or interval, all its literals."""

    def terms(self):
        return [*self.weights, *(term for part in (self.literal, *self.condition) for term in part.terms())]


class Aggregate(NamedTuple):
    nots: int
    function: object
    """None for `{ a : b }`."""
    elements: tuple
    guards: tuple
    """Relations and terms, with the value on the left."""

    def terms(self):
        return [term for _, term in self.guards] + [term for element in self.elements for term in element.terms()]


class Variant(NamedTuple):
    """A statement with one alternative picked from each pool that makes separate rules."""

    kind: str
    head: tuple
    body: tuple
    globals: frozenset


class Statement:
    """A rule or `#external`, in its `#program` part."""

    def __init__(self, node, part, source):
        self.node = node
        self.part, self.parameters = part
        self.source = source

    def constant(self, name):
        return ("variable", f"#{name}") if name in self.parameters else self.source.constant(name)

    def term(self, node):
        return read_term(node, self.constant)

    def atom(self, node, nots=0):
        term = node.symbol
        positive = True
        while term.ast_type == ASTType.UnaryOperation:
            term, positive = term.argument, not positive
        name, arguments = (term.name, term.arguments) if term.ast_type == ASTType.Function else (term.symbol.name, ())
        read = ("function", name, tuple(map(self.term, arguments)))
        return Atom(nots, (name, len(arguments), positive), read if positive else ("unary", operator.neg, read))

    def guards(self, node):
        left, right = node.left_guard, node.right_guard
        found = [(RELATIONS[ComparisonOperator(g.comparison)], self.term(g.term)) for g in (left, right) if g]
        if left:
            found[0] = (CONVERSE.get(found[0][0], found[0][0]), found[0][1])
        return tuple(found)

    def literal(self, node):
        if node.ast_type == ASTType.ConditionalLiteral:
            return self.element(node)
        atom, nots = node.atom, int(node.sign)
        if atom.ast_type == ASTType.SymbolicAtom:
            return self.atom(atom, nots)
        if atom.ast_type == ASTType.Comparison:
            operands = (self.term(atom.term), *(self.term(guard.term) for guard in atom.guards))
            return Comparison(nots, operands, tuple(RELATIONS[ComparisonOperator(g.comparison)] for g in atom.guards))
        if atom.ast_type == ASTType.BooleanConstant:
            return Truth(bool(atom.value) != (nots == 1))
        if atom.ast_type == ASTType.Aggregate:
            return Aggregate(nots, None, tuple(map(self.element, atom.elements)), self.guards(atom))
        if atom.ast_type == ASTType.BodyAggregate:
            elements = tuple(
                Element(Truth(True), tuple(map(self.literal, e.condition)), tuple(map(self.term, e.terms)))
                for e in atom.elements
            )
            return Aggregate(nots, AggregateFunction(atom.function), elements, self.guards(atom))
        return Truth(True)

    def element(self, node):
        return Element(self.literal(node.literal), tuple(map(self.literal, node.condition)))

    def disjuncts(self, node):
        """The elements of a conditional disjunct, one for each alternative of its pools."""
        found = [self.element(alternative) for alternative in node.unpool()]
        literals = tuple(element.literal for element in found)
        has_interval = any(part[0] == "interval" for t in literals[0].terms() for part in subterms(t))
        spread = has_interval or len(list(node.literal.unpool())) > 1
        return [element._replace(group=literals if spread else ()) for element in found]

    def variant(self, node, disjuncts=()):
        body = tuple(map(self.literal, node.body))
        outside = [t for part in body if isinstance(part, Atom | Comparison) for t in part.terms()]
        outside += [term for part in body if isinstance(part, Aggregate) for _, term in part.guards]
        if node.ast_type == ASTType.External:
            kind, head = "external", [Element(self.atom(node.atom), ())]
        elif node.head.ast_type == ASTType.Literal:
            kind, head = "rule" if body else "fact", [Element(self.literal(node.head), ())]
        elif node.head.ast_type == ASTType.Disjunction:
            kind, head = "disjunction", [*map(self.element, node.head.elements), *disjuncts]
        elif node.head.ast_type == ASTType.TheoryAtom:
            kind, head = "theory", []
        else:
            elements = node.head.elements
            kind, head = "choice", [self.element(e.condition if "terms" in e.keys() else e) for e in elements]  # noqa: SIM118
            outside += [term for _, term in self.guards(node.head)]
        if kind != "choice":
            outside += [term for element in head if not element.condition for term in element.terms()]
        return Variant(kind, tuple(head), body, frozenset(named(variables(*outside))))

    @cached_property
    def variants(self):
        node, disjuncts = self.node, []
        if node.ast_type == ASTType.Rule and node.head.ast_type == ASTType.Disjunction:
            disjuncts = [d for element in node.head.elements if element.condition for d in self.disjuncts(element)]
            node = node.update(head=node.head.update(elements=[e for e in node.head.elements if not e.condition]))
        return [self.variant(alternative, disjuncts) for alternative in node.unpool()]


class Source:
    """The statements of files or of one text, by (file, line, column). `arguments` may hold clingo's `-c` options."""

    def __init__(self, files=(), arguments=(), text=None):
        self.statements = {}
        self.nodes = []
        self.definitions = {}
        self.given = dict(value.split("=", 1) for flag, value in pairwise(arguments) if flag == "-c")
        self._part = ("base", ())
        if text is None:
            parse_files([str(file) for file in files], self._add, logger=lambda code, message: None)
        else:
            parse_string(text, self._add)

    def _add(self, node):
        self.nodes.append(node)
        if node.ast_type == ASTType.Program:
            self._part = (node.name, tuple(parameter.name for parameter in node.parameters))
        elif node.ast_type == ASTType.Definition:
            self.definitions[node.name] = node.value
        elif node.ast_type in (ASTType.Rule, ASTType.External):
            begin = node.location.begin
            file = "<string-1>" if begin.filename == "<string>" else os.path.normpath(begin.filename)
            self.statements[file, begin.line, begin.column] = Statement(node, self._part, self)

    def constant(self, name):
        if name in self.given:
            return ("value", parse_term(self.given[name]))
        return read_term(self.definitions[name], self.constant) if name in self.definitions else None
