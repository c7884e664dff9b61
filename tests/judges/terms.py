"""The terms of clingo's language: what they evaluate to, and how they match a value.

A term is a tuple: ("value", symbol), ("variable", name), ("function", name, arguments), ("unary", operator, term),
("binary", operator, left, right) or ("interval", left, right). Pools are expanded before.
"""

import operator
from itertools import count, product

from clingo import Function, Number, SymbolType
from clingo.ast import ASTType, BinaryOperator, UnaryOperator

_anonymous = count()


def _quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


UNARY = {UnaryOperator.Minus: operator.neg, UnaryOperator.Absolute: abs, UnaryOperator.Negation: operator.invert}
BINARY = {
    BinaryOperator.Plus: operator.add,
    BinaryOperator.Minus: operator.sub,
    BinaryOperator.Multiplication: operator.mul,
    BinaryOperator.Division: _quotient,
    BinaryOperator.Modulo: lambda a, b: a - b * _quotient(a, b),
    BinaryOperator.Power: lambda a, b: int(a**b),
    BinaryOperator.And: operator.and_,
    BinaryOperator.Or: operator.or_,
    BinaryOperator.XOr: operator.xor,
}


def read_term(node, constant):
    """The term of an AST node. `constant` gives the term that a name stands for, or None. Each `_` gets a name."""
    kind = node.ast_type
    if kind == ASTType.Variable:
        return ("variable", f"#{next(_anonymous)}" if node.name == "_" else node.name)
    if kind == ASTType.SymbolicTerm:
        symbol = node.symbol
        is_name = symbol.type == SymbolType.Function and symbol.positive and not symbol.arguments
        return (is_name and constant(symbol.name)) or ("value", symbol)
    if kind == ASTType.Function and not node.external:
        arguments = tuple(read_term(argument, constant) for argument in node.arguments)
        return (not arguments and constant(node.name)) or ("function", node.name, arguments)
    if kind == ASTType.UnaryOperation:
        return ("unary", UNARY[UnaryOperator(node.operator_type)], read_term(node.argument, constant))
    if kind == ASTType.BinaryOperation:
        sides = read_term(node.left, constant), read_term(node.right, constant)
        return ("binary", BINARY[BinaryOperator(node.operator_type)], *sides)
    if kind == ASTType.Interval:
        return ("interval", read_term(node.left, constant), read_term(node.right, constant))
    raise NotImplementedError(f"the checker cannot evaluate {node}")


def subterms(term):
    yield term
    children = {"function": term[-1], "unary": term[2:], "binary": term[2:], "interval": term[1:]}
    for child in children.get(term[0], ()):
        yield from subterms(child)


def variables(*terms):
    return {part[1] for term in terms for part in subterms(term) if part[0] == "variable"}


def named(names):
    return {name for name in names if not name.startswith("#")}


def _numbers(term, bindings):
    return [value.number for value in values(term, bindings) if value.type == SymbolType.Number]


def _negated(value):
    return Function(value.name, value.arguments, not value.positive)


def values(term, bindings):
    """The values of a term whose variables are all bound: none if it is undefined, several if it has an interval."""
    match term:
        case ("value", value):
            return [value]
        case ("variable", name):
            return [bindings[name]]
        case ("function", name, arguments):
            return [Function(name, picked) for picked in product(*(values(a, bindings) for a in arguments))]
        case ("unary", apply, argument):
            found = [Number(apply(n)) for n in _numbers(argument, bindings)]
            if apply is operator.neg:
                found += [_negated(v) for v in values(argument, bindings) if v.type == SymbolType.Function]
            return found
        case ("interval", left, right):
            pairs = product(_numbers(left, bindings), _numbers(right, bindings))
            return [Number(n) for low, high in pairs for n in range(low, high + 1)]
        case ("binary", apply, left, right):
            found = []
            for pair in product(_numbers(left, bindings), _numbers(right, bindings)):
                try:
                    found.append(Number(apply(*pair)))
                except ZeroDivisionError:
                    continue
            return found


def is_ground(term, bindings):
    return term[0] == "value" or variables(term) <= bindings.keys()


def binds(term, known):
    """The variables that are bound after matching the term, if the `known` ones were before; None if it must wait."""
    match term:
        case ("variable", name):
            return known | {name}
        case ("function", _, arguments):
            while arguments:
                results = [binds(argument, known) for argument in arguments]
                if all(result is None for result in results):
                    return None
                known = known.union(*filter(None, results))
                arguments = [argument for argument, result in zip(arguments, results) if result is None]
            return known
        case ("unary", operator.neg, argument):
            return binds(argument, known)
        case ("binary", operator.add | operator.sub | operator.mul, left, right):
            if variables(left) <= known:
                return binds(right, known)
            return binds(left, known) if variables(right) <= known else None
    return known if variables(term) <= known else None


def match(term, value, bindings):
    """The bindings, extended so that the term has the value; None if it cannot. `binds` must allow the match."""
    kind = term[0]
    if kind == "variable" and term[1] not in bindings:
        return {**bindings, term[1]: value}
    if kind == "function":
        return _match_function(term, value, bindings)
    if is_ground(term, bindings):
        return bindings if value in values(term, bindings) else None
    if kind == "unary":
        opposite = values(("unary", operator.neg, ("value", value)), {})
        return match(term[2], opposite[0], bindings) if opposite else None
    return _match_linear(term, value, bindings) if value.type == SymbolType.Number else None


def _match_function(term, value, bindings):
    if not value.match(term[1], len(term[2])):
        return None
    pairs = list(zip(term[2], value.arguments))
    while pairs and bindings is not None:
        ready = next(i for i, (a, _) in enumerate(pairs) if a[0] == "variable" or binds(a, set(bindings)) is not None)
        bindings = match(*pairs.pop(ready), bindings)
    return bindings


def _match_linear(term, value, bindings):
    _, apply, left, right = term
    known, unknown = (left, right) if is_ground(left, bindings) else (right, left)
    for n in _numbers(known, bindings):
        if apply is operator.add:
            return match(unknown, Number(value.number - n), bindings)
        if apply is operator.sub:
            return match(unknown, Number(n - value.number if known is left else value.number + n), bindings)
        if n and value.number % n == 0:
            return match(unknown, Number(value.number // n), bindings)
    return None
