"""Writes the lines of Python that compute and match terms, of which join plans are made.

No text of the user's program gets into those lines. Names, constants and tables are passed in as values, so rules of
one shape share one compiled function. All arithmetic but `+`, `-` and `*` is left to the evaluator's own functions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from .._base.terms import compare, is_number, split
from .._read.syntax import Atom, Function, Operation, Term, Variable
from .._semantics.terms import BINARY, apply, invert, word

_UNDEFINED = float("nan")
NEVER = 2**62
"""The depth of an atom that has no proof yet."""


class Declined(Exception):
    """Join plans do not cover the rule or the query, so the grounder must trace it."""


class Integers(dict[str, float]):
    """The integer that a term spells. Any other term is NaN, which spreads through sums as undefinedness does."""

    def __missing__(self, term: str) -> float:
        self[term] = number = int(term) if term.isdecimal() or is_number(term) else _UNDEFINED
        return number


class Spellings(dict[float, str | None]):
    """The term for the result of a sum or product, or None if that is undefined."""

    def __missing__(self, number: float) -> str | None:
        if not isinstance(number, int):
            return None
        self[number] = term = str(number) if -(2**31) <= number < 2**31 else word(number)
        return term


class Code:
    """The body of one function. It lies inside a loop, so that a line can reject an instance by `continue`."""

    def __init__(self, numbers: Integers, spellings: Spellings) -> None:
        self.bound: dict[str, str] = {}
        """The rule's variables that have a value here, each with the name that holds it."""
        self._lines: list[str] = []
        self._constants: list[object] = [numbers, spellings]
        self._indent = "  "
        self._count = 0

    def constant(self, value: object) -> str:
        self._constants.append(value)
        return f"k{len(self._constants) - 1}"

    def fresh(self) -> str:
        self._count += 1
        return f"v{self._count}"

    def line(self, text: str) -> None:
        self._lines.append(self._indent + text)

    def let(self, expression: str) -> str:
        name = self.fresh()
        self.line(f"{name} = {expression}")
        return name

    def unless(self, condition: str) -> None:
        self.line(f"if {condition}: continue")

    def loop(self, targets: str, values: str) -> None:
        self.line(f"for {targets} in {values}:")
        self._indent += " "

    def function(self, parameters: str = "") -> Callable[..., Any]:
        constants = ",".join([f"k{number}" for number in range(len(self._constants))])
        source = "\n".join([f"def make({constants}):", f" def run({parameters}):", *self._lines, " return run"])
        made: Callable[..., Any] = _compiled(source)(*self._constants)
        return made

    def value(self, term: Term) -> str:
        """The name of the one value of a term whose variables are bound."""
        if isinstance(term, str):
            return self.constant(term)
        if isinstance(term, Variable):
            return self.bound[term.name]
        if isinstance(term, Function):
            return self.let(self.spelling(term))
        if _is_sum(term):
            return self._defined(f"k1[{self._number(term)}]")
        if len(term.arguments) == 2 and term.operator in BINARY:
            left, right = [self.value(each) for each in term.arguments]
            return self._defined(f"k1[operate({self.constant(BINARY[term.operator])}, k0[{left}], k0[{right}])]")
        operands = listed(map(self.value, term.arguments))
        return self._defined(f"next(iter(apply({self.constant(term.operator)}, {operands})), None)")

    def _defined(self, expression: str) -> str:
        name = self.let(expression)
        self.unless(f"{name} is None")
        return name

    def _number(self, term: Term) -> str:
        if isinstance(term, Operation) and _is_sum(term):
            return f"({term.operator.join(map(self._number, term.arguments))})"
        return self.constant(int(term)) if isinstance(term, str) and is_number(term) else f"k0[{self.value(term)}]"

    def spelling(self, whole: Atom | Function) -> str:
        """An expression for the text of an atom or a function."""
        values, is_tuple = [self.value(term) for term in whole.arguments], whole.name in ("", "-")
        if not values:
            return self.constant(whole.name + "()" * is_tuple)
        inside = ",".join([f"{{{value}}}" for value in values]) + "," * (is_tuple and len(values) == 1)
        return f'f"{{{self.constant(whole.name + "(")}}}{inside})"'

    def test(self, left: Term, relation: str, right: Term) -> None:
        one, other = self.value(left), self.value(right)
        if relation in ("=", "!="):
            self.unless(f"{one} {'!=' if relation == '=' else '=='} {other}")
        else:
            gap = self.let(f"k0[{one}] - k0[{other}]")
            self.unless(f"not ({gap} if {gap} == {gap} else compare({one}, {other})) {relation} 0")

    def match(self, term: Term, value: str) -> None:
        """Bind the term's open variables so that it has the value. `solvable` says for which terms that works."""
        if self.knows(term):
            self.unless(f"{self.value(term)} != {value}")
        elif isinstance(term, Variable):
            if term.name != "_":
                self.bound[term.name] = value
        elif isinstance(term, Function):
            if term.name:
                self.unless(f"not {value}.startswith({self.constant(term.name)})")
            name, arguments, parts = self.fresh(), self.fresh(), [self.fresh() for _ in term.arguments]
            self.line(f"{name}, {arguments} = split({value})")
            self.unless(f"{name} != {self.constant(term.name)} or len({arguments}) != {len(parts)}")
            self.line(f"{listed(parts)} = {arguments}")
            for argument, part in zip(term.arguments, parts):
                self.match(argument, part)
        elif isinstance(term, Operation):
            self._invert(term, value)

    def _invert(self, term: Operation, value: str) -> None:
        place = next(place for place, operand in enumerate(term.arguments) if not self.knows(operand))
        if _is_sum(term) and term.operator != "*":
            result, other = f"k0[{value}]", self._number(term.arguments[1 - place])
            solved = (
                f"{result}-{other}" if term.operator == "+" else f"{other}-{result}" if place else f"{result}+{other}"
            )
            self.match(term.arguments[place], self._defined(f"k1[{solved}]"))
            return
        operands = listed(["None" if i == place else f"[{self.value(t)}]" for i, t in enumerate(term.arguments)])
        inverse = self._defined(f"next(iter(invert({self.constant(term)}, {operands}, {value})), None)")
        self.match(term.arguments[place], inverse)

    def knows(self, term: Term) -> bool:
        if isinstance(term, str | Variable):
            return isinstance(term, str) or term.name in self.bound
        return all(map(self.knows, term.arguments))

    def solvable(self, term: Term) -> bool:
        """Whether a value of the term tells those of its open variables. No function in it may hold arithmetic."""
        if not isinstance(term, Operation):
            return True
        open_ = [operand for operand in term.arguments if not self.knows(operand)]
        factor = any(isinstance(each, str) and each != "0" for each in term.arguments)
        invertible = term.operator in ("+", "-") or (term.operator == "*" and factor)
        return invertible and len(open_) == 1 and self.solvable(open_[0])


def _operate(function: Callable[[int, int], int], left: float, right: float) -> float:
    try:
        return function(left, right) if isinstance(left, int) and isinstance(right, int) else _UNDEFINED
    except ZeroDivisionError:
        return _UNDEFINED


def _is_sum(term: Operation) -> bool:
    return term.operator in ("+", "-", "*") and len(term.arguments) == 2


def listed(names: Iterable[str]) -> str:
    """An expression for the tuple of the names."""
    return f"({''.join([name + ',' for name in names])})"


def key_of(names: Sequence[str]) -> str:
    """An expression for the key of an index: one value is its own key."""
    return names[0] if len(names) == 1 else listed(names)


@lru_cache(maxsize=4096)
def _compiled(source: str) -> Any:
    scope = {"split": split, "compare": compare, "apply": apply, "invert": invert, "new": tuple.__new__}
    scope["operate"] = _operate
    try:
        exec(source.replace("NEVER", str(NEVER)), scope)
    except (SyntaxError, MemoryError):  # how Python refuses an expression that is nested too deeply
        raise Declined from None
    return scope["make"]
