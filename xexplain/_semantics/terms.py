"""Evaluates and matches terms by clingo's arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Generic, TypeVar

from .._base.terms import compare, is_number, split, term_of
from .._errors import InputError
from .._program.functions import Results
from .._read.printer import Printer
from .._read.syntax import NOTS, Atom, Comparison, Function, Operation, Simple, Term, Variable

Bindings = Mapping[str, str]
T = TypeVar("T")


class Unbound(Exception):
    """A term has a variable without a value."""


def _divide(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _power(base: int, exponent: int) -> int:
    if exponent < 0 and not base:
        raise ZeroDivisionError
    return 0 if exponent < 0 else pow(base, exponent, 2**32)


_UNARY: dict[str, Callable[[int], int]] = {"-": operator.neg, "~": operator.invert, "|": abs}
BINARY: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "\\": lambda left, right: left - right * _divide(left, right),
    "**": _power,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
}
RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


def related(left: str, relation: str, right: str) -> bool:
    return RELATIONS[relation](compare(left, right), 0)


def word(number: int) -> str:
    return str((number + 2**31) % 2**32 - 2**31)


LONGEST_INTERVAL = 10_000_000
"""An interval is written out, and a longer one would take all memory."""


def apply(symbol: str, operands: Sequence[str]) -> list[str]:
    if not all(map(is_number, operands)):
        if symbol != "-" or len(operands) > 1 or operands[0][0] in '"#':
            return []
        return [operands[0][1:] if operands[0][0] == "-" else "-" + operands[0]]
    if len(operands) == 1:
        return [word(_UNARY[symbol](int(operands[0])))]
    left, right = map(int, operands)
    if symbol == "..":
        if right - left >= LONGEST_INTERVAL:
            raise InputError(f"the interval {left}..{right} has more than the limit of {LONGEST_INTERVAL:,} values")
        return list(map(str, range(left, right + 1)))
    try:
        return [word(BINARY[symbol](left, right))]
    except ZeroDivisionError:
        return []


class Terms:
    """Evaluates, matches and prints terms. @-functions give their recorded results."""

    def __init__(self, results: Results) -> None:
        self._results = results

    def values(self, term: Term, bindings: Bindings) -> list[str]:
        """The term's values: several for an interval, none if the arithmetic is undefined. Raises `Unbound`."""
        if isinstance(term, str):
            return [term]
        if isinstance(term, Variable):
            if term.name not in bindings:
                raise Unbound
            return [bindings[term.name]]
        choices = product(*[self.values(argument, bindings) for argument in term.arguments])
        if isinstance(term, Function):
            return [term_of(term.name, list(arguments)) for arguments in choices]
        if term.operator[0] == "@":
            return [str(symbol) for each in choices for symbol in self._results.get((term.operator[1:], each), ())]
        if term.operator[0] == "'":
            return [term.operator[1:]]
        return [value for operands in choices for value in apply(term.operator, operands)]

    def known(self, term: Term, bindings: Bindings) -> list[str] | None:
        """The term's values, or None while a variable is unbound."""
        try:
            return self.values(term, bindings)
        except Unbound:
            return None

    def match(self, term: Term, value: str, bindings: dict[str, str], later: list[tuple[Term, str]]) -> bool:
        """Bind variables so that the term has the value. Arithmetic that cannot be inverted is left for `later`."""
        if isinstance(term, str):
            return term == value
        if isinstance(term, Variable):
            return term.name == "_" or bindings.setdefault(term.name, value) == value
        if isinstance(term, Function):
            name, arguments = split(value)
            if name != term.name or len(arguments) != len(term.arguments):
                return False
            return self.match_all(term.arguments, arguments, bindings, later)
        operands = [self.known(argument, bindings) for argument in term.arguments]
        if None not in operands:
            if term.operator == ".." and is_number(value):
                lows, highs = ([int(end) for end in ends or () if is_number(end)] for ends in operands)
                return bool(lows and highs) and min(lows) <= int(value) <= max(highs)
            return value in self.values(term, bindings)
        inverse = invert(term, operands, value)
        if inverse is None:
            later.append((term, value))
            return term.operator[0] == "@" or is_number(value)
        return bool(inverse) and self.match(term.arguments[operands.index(None)], inverse[0], bindings, later)

    def match_all(
        self, terms: Sequence[Term], values: Sequence[str], bindings: dict[str, str], later: list[tuple[Term, str]]
    ) -> bool:
        for term, value in zip(terms, values):  # noqa: SIM110 (a generator would halve how deep a term can be)
            if not self.match(term, value, bindings, later):
                return False
        return True

    def filled(self, term: Term, bindings: Bindings, evaluate: bool = True, blank: bool = True) -> Term:
        """The term with the values that are known. With `blank`, what stays open becomes `_`."""
        if isinstance(term, str):
            return term
        if isinstance(term, Variable):
            return bindings.get(term.name) or (Variable("_") if blank else term)
        arguments = tuple([self.filled(argument, bindings, evaluate, blank) for argument in term.arguments])
        whole = type(term)(term[0], arguments)
        if not all(isinstance(argument, str) for argument in arguments):
            open_ = isinstance(term, Operation) and self.known(term, bindings) is None
            return Variable("_") if blank and open_ else whole
        if isinstance(term, Operation) and (not evaluate or term.operator == ".."):
            return whole
        values = self.values(whole, {})
        return values[0] if len(values) == 1 else whole

    def atom(self, atom: Atom, bindings: Bindings) -> str:
        """The atom with its values, and `_` for what is open."""
        return term_of(atom.name, [_PRINTER.term(self.filled(argument, bindings)) for argument in atom.arguments])

    def literal(self, literal: Simple, bindings: Bindings) -> tuple[str, str]:
        """A literal with its values: as clingo spells it, and for people, who see how an equation's sides arise."""
        if isinstance(literal, Atom):
            text = NOTS[literal.sign] + self.atom(literal, bindings)
            return text, text
        worked = Comparison(literal.sign, tuple([self.filled(t, bindings) for t in literal.terms]), literal.operators)
        readable = worked
        if literal.operators == ("=",) and worked.terms[0] == worked.terms[1]:
            readable = worked._replace(terms=tuple([self.filled(t, bindings, False) for t in literal.terms]))
        return _PRINTER.comparison(worked, ""), _PRINTER.comparison(readable)


class Candidates(Generic[T]):
    """Finds, among many patterns of one predicate, the few whose ground arguments an atom has."""

    def __init__(self, patterns: Iterable[tuple[Sequence[Term], T]]) -> None:
        self._shapes: dict[tuple[int, ...], dict[tuple[str, ...], list[tuple[int, T]]]] = {}
        for number, (terms, item) in enumerate(patterns):
            ground = {place: text for place, term in enumerate(terms) if (text := ground_text(term))}
            self._shapes.setdefault(tuple(ground), {}).setdefault(tuple(ground.values()), []).append((number, item))

    def of(self, arguments: Sequence[str]) -> list[T]:
        """The items whose patterns may match, in the order in which they were given."""
        keys = [(by_value, tuple([arguments[i] for i in places])) for places, by_value in self._shapes.items()]
        return [item for _, item in sorted([pair for by_value, key in keys for pair in by_value.get(key, ())])]


def ground_text(term: Term) -> str | None:
    """The spelling of a term that has neither variables nor arithmetic."""
    if isinstance(term, Function):
        arguments = [ground_text(argument) for argument in term.arguments]
        return term_of(term.name, list(filter(None, arguments))) if all(arguments) else None
    return term if isinstance(term, str) else None


def unify(terms: Terms, head: Term, goal: Term, bindings: dict[str, str], later: list[tuple[Term, str]]) -> bool:
    """Whether a head's term can be the goal's. What the goal leaves open binds nothing."""
    if isinstance(goal, str):
        return terms.match(head, goal, bindings, later)
    if isinstance(goal, Function) and isinstance(head, str):
        return terms.match(goal, head, {}, [])
    if not (isinstance(goal, Function) and isinstance(head, Function)):
        return True
    alike = head.name == goal.name and len(head.arguments) == len(goal.arguments)
    return alike and all(unify(terms, *pair, bindings, later) for pair in zip(head.arguments, goal.arguments))


def invert(term: Operation, operands: Sequence[list[str] | None], value: str) -> list[str] | None:
    """What the one open operand must be: nothing if no value fits, None if that cannot be told."""
    if term.operator == "-" and len(operands) == 1:
        return apply("-", [value])
    if term.operator not in ("+", "-", "*") or operands.count(None) > 1:
        return None
    other = operands[0] or operands[1] or []
    if len(other) > 1 or (other == ["0"] and term.operator == "*"):
        return None
    if not other or not is_number(other[0]) or not is_number(value):
        return []
    result, known = int(value), int(other[0])
    if term.operator == "*":
        return [] if result % known else [word(result // known)]
    if term.operator == "+":
        return [word(result - known)]
    return [word(result + known if operands[0] is None else known - result)]


_PRINTER = Printer()


def fits(pattern: Atom, atom: str) -> bool:
    """Whether an atom is a match of a pattern, which has only values and `_`."""
    name, arguments = split(atom)
    return (name, len(arguments)) == pattern.signature and Terms({}).match_all(pattern.arguments, arguments, {}, [])
