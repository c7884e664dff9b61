"""Parses one statement into rules, through clingo's AST.

Pools are resolved here as the grounder resolves them, so each function returns a list of alternatives.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TypeVar

from clingo import ast
from clingo.ast import AST, ASTType

from .._base.terms import NAME, STRING
from .._errors import InputError
from .syntax import (
    FALSE,
    MIRRORED,
    TRUE,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Function,
    Head,
    Literal,
    Operation,
    Rule,
    Simple,
    Term,
    Theory,
    Variable,
)

T = TypeVar("T")

_RELATIONS = (">", "<", "<=", ">=", "!=", "=")
_UNARY = ("-", "~", "|")
_BINARY = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
_FUNCTIONS = ("#count", "#sum", "#sum+", "#min", "#max")
_VARIABLE = r"[_']*[A-Z][A-Za-z0-9_']*|_"
_LEAF = re.compile(rf"({_VARIABLE})|{NAME}|\d+").fullmatch
_FLAT = re.compile(rf"(not not |not |)(-?{NAME})(?:\(([\w',]+)\))?").fullmatch


def parse_rules(code: str, file: str | None, line: int | None) -> list[Rule]:
    """The rules of one rule, `#external` or `#edge`; none for any other statement."""
    nodes: list[AST] = []
    errors: list[str] = []
    try:
        ast.parse_string(code, nodes.append, logger=lambda _, message: errors.append(message))
    except RuntimeError:
        raise InputError(errors[0].partition("error: ")[2].strip() if errors else "syntax error", file, line) from None
    return [rule for node in nodes[1:] for rule in _statement(node)]


def _statement(node: AST) -> list[Rule]:
    kind = node.ast_type
    if kind == ASTType.Rule:
        return [Rule("rule", head, body) for head in _head(node.head) for body in _body(node.body)]
    if kind == ASTType.External:
        choices = product(_atom(node.atom.symbol, 0), _body(node.body), _term(node.external_type))
        return [Rule("external", atom, body, (value,)) for atom, body, value in choices]
    if kind == ASTType.Edge:
        ends = _terms([node.node_u, node.node_v])
        return [Rule("edge", FALSE, body, pair) for pair in ends for body in _body(node.body)]
    return []


def _all(alternatives: Iterable[Sequence[T]]) -> list[tuple[T, ...]]:
    return list(product(*alternatives))


def _leaf(text: str) -> Term | None:
    match = _LEAF(text)
    return None if match is None else Variable(text) if match[1] else text


def _terms(nodes: Iterable[AST]) -> list[tuple[Term, ...]]:
    return _all([_term(node) for node in nodes])


def _term(node: AST) -> list[Term]:
    kind = node.ast_type
    if kind == ASTType.Variable:
        return [Variable(node.name)]
    if kind == ASTType.SymbolicTerm:
        return [str(node.symbol)]
    if kind == ASTType.Function:
        name, choices = node.name, _terms(node.arguments)
        if node.external:
            return [Operation("@" + name, arguments) for arguments in choices]
        return [Function(name, arguments) if arguments or not name else name for arguments in choices]
    if kind == ASTType.Pool:
        return [term for argument in node.arguments for term in _term(argument)]
    if kind == ASTType.UnaryOperation:
        operator = _UNARY[node.operator_type]
        return [_unary(operator, term) for term in _term(node.argument)]
    operator = ".." if kind == ASTType.Interval else _BINARY[node.operator_type]
    return [Operation(operator, pair) for pair in _terms([node.left, node.right])]


def _unary(operator: str, term: Term) -> Term:
    if operator == "-" and isinstance(term, str) and term.isdecimal():
        return str(-int(term))
    return Operation(operator, (term,))


def _atom(node: AST, sign: int) -> list[Atom]:
    atoms = []
    for term in _term(node):
        minus = ""
        while isinstance(term, Operation):
            minus, term = "" if minus else "-", term.arguments[0]
        name, arguments = term if isinstance(term, Function) else (str(term), ())
        atoms.append(Atom(sign, minus + name, arguments))
    return atoms


def _flat_atom(node: AST) -> Atom | None:
    """An atom without nested terms, read from its text: to print takes one call into clingo, to walk a dozen."""
    match = _FLAT(str(node))
    if match is None:
        return None
    arguments = [_leaf(text) for text in match[3].split(",")] if match[3] else []
    if None in arguments:
        return None
    return Atom(len(match[1]) // 4, match[2], tuple(filter(None, arguments)))


def _simple(node: AST) -> list[Simple]:
    if flat := _flat_atom(node):
        return [flat]
    sign, atom = int(node.sign), node.atom
    kind = atom.ast_type
    if kind == ASTType.SymbolicAtom:
        return [*_atom(atom.symbol, sign)]
    if kind == ASTType.BooleanConstant:
        return [TRUE if bool(atom.value) == (sign != 1) else FALSE]
    guards = list(atom.guards)
    operators = tuple([_RELATIONS[guard.comparison] for guard in guards])
    return [Comparison(sign, terms, operators) for terms in _terms([atom.term, *[guard.term for guard in guards]])]


def _conditions(nodes: Iterable[AST]) -> list[tuple[Simple, ...]]:
    return _all([_simple(node) for node in nodes])


def _conditionals(node: AST) -> tuple[Conditional, ...]:
    literals = tuple(_simple(node.literal))
    return tuple([Conditional(literals, condition) for condition in _conditions(node.condition)])


def _elements(node: AST) -> list[AggregateElement]:
    kind = node.ast_type
    if kind == ASTType.BodyAggregateElement:
        return [AggregateElement(t, None, c) for t in _terms(node.terms) for c in _conditions(node.condition)]
    tuples, inner = ([()], node) if kind == ASTType.ConditionalLiteral else (_terms(node.terms), node.condition)
    return [AggregateElement(*each) for each in product(tuples, _simple(inner.literal), _conditions(inner.condition))]


def _aggregate(node: AST, sign: int) -> list[AggregateLiteral]:
    function = "" if node.ast_type == ASTType.Aggregate else _FUNCTIONS[node.function]
    elements = tuple([element for each in node.elements for element in _elements(each)])
    guards = []
    for guard, on_left in ((node.left_guard, True), (node.right_guard, False)):
        if guard is not None:
            operator = _RELATIONS[guard.comparison]
            guards.append([(MIRRORED[operator] if on_left else operator, term) for term in _term(guard.term)])
    return [AggregateLiteral(sign, function, each, elements) for each in _all(guards)]


def _tokens(text: str) -> tuple[Term, ...]:
    tokens: list[Term] = []
    for token in re.findall(rf"{STRING}|#\w+|not\b|{NAME}\(?|{_VARIABLE}|.", text):
        leaf = None if token == "not" or token.isdecimal() else _leaf(token)
        tokens.append(leaf or Operation("'" + token, ()))
    return tuple(tokens)


def _theory(node: AST, sign: int) -> list[Theory]:
    elements = tuple(
        AggregateElement(_tokens(",".join(map(str, element.terms))), None, condition)
        for element in node.elements
        for condition in _conditions(element.condition)
    )
    guard = _tokens(f"{node.guard.operator_name} {node.guard.term}") if node.guard else ()
    return [Theory(sign, name, elements, guard) for name in _atom(node.term, 0)]


def _body(nodes: Iterable[AST]) -> list[tuple[Literal, ...]]:
    parts: list[Sequence[Literal]] = []
    for node in nodes:
        if flat := _flat_atom(node):
            parts.append([flat])
        elif node.ast_type == ASTType.ConditionalLiteral:
            parts += [[conditional] for conditional in _conditionals(node)]
        elif (kind := node.atom.ast_type) == ASTType.TheoryAtom:
            parts.append(_theory(node.atom, int(node.sign)))
        elif kind in (ASTType.Aggregate, ASTType.BodyAggregate):
            parts.append(_aggregate(node.atom, int(node.sign)))
        else:
            parts.append(_simple(node))
    return _all(parts)


def _head(node: AST) -> Sequence[Head]:
    kind = node.ast_type
    if kind == ASTType.Literal:
        return _simple(node)
    if kind == ASTType.TheoryAtom:
        return _theory(node, 0)
    if kind != ASTType.Disjunction:
        return _aggregate(node, 0)
    parts: list[list[Conditional]] = []
    for element in node.elements:
        if len(element.condition):
            parts += [[conditional] for conditional in _conditionals(element)]
        else:
            parts.append([Conditional((literal,), ()) for literal in _simple(element.literal)])
    return [Disjunction(elements) for elements in _all(parts)]
