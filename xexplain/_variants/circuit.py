"""Reads ground rules as a circuit over the chosen atoms, so that they can be counted or evaluated without a solver.

Each gate holds if its true inputs weigh at least its bound. This is Clark's completion, which every answer set meets.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from clingox.program import Rule, WeightRule

from .._base import deadline
from .._base.records import NamedTuple
from .slices import GroundProgram
from .solver import Weights
from .variant import Variant

TRUE = 2**31
"""The wire that always holds. Atoms have the numbers below it, gates those above, and a negative one is a negation."""

MOST_DEPTH = 60
"""An atom further below a requirement, as in the early steps of a plan, is taken as free."""
MOST_WEIGHT = 100_000
"""Up to this total, the values that a sum can take are worked out."""


class Gate(NamedTuple):
    """It holds if its true inputs weigh at least the bound. All weights are positive."""

    bound: int
    inputs: Weights

    @property
    def total(self) -> int:
        return sum([weight for _, weight in self.inputs])

    def negated(self) -> Gate:
        return Gate(self.total - self.bound + 1, [(-wire, weight) for wire, weight in self.inputs])

    @property
    def needs_all(self) -> bool:
        return self.total - min([weight for _, weight in self.inputs]) < self.bound


class Circuit:
    """Grows as wires are asked for. Equal gates are one, and a gate comes after its inputs."""

    def __init__(self, variant: Variant, program: GroundProgram) -> None:
        self._program = program
        self.gates: dict[int, Gate] = {}
        self.disjunctions: list[Rule | WeightRule] = []
        """The disjunctive rules that it has met. It reads them as choices."""
        self.exact = True
        """Whether all values of its free atoms give an answer set of the rules that it has met."""
        self._numbers: dict[tuple[int, Weights], int] = {}
        self._sums: dict[Weights, int] = {}
        self._wires: dict[int, int] = {}
        self._options: dict[int, int] = {}
        self._open: set[int] = set()
        for symbol, value in variant.scenario.externals.items():
            if value is not None and (atom := variant.external(symbol)) and atom not in program.by_head:
                self._wires[atom] = TRUE if value else -TRUE

    def wire(self, literal: int) -> int:
        """The wire that has the value of a program literal."""
        atom = abs(literal)
        found = self._wires.get(atom)
        if found is None and (atom in self._open or len(self._open) > MOST_DEPTH):
            found, self.exact = atom, False
        elif found is None:
            deadline.check()
            self._open.add(atom)
            found = self._wires[atom] = self._defined(atom)
            self._open.remove(atom)
        return found if literal > 0 else -found

    def _defined(self, atom: int) -> int:
        if atom in self._program.undefined:
            self.exact = False
            return atom
        ways = []
        for rule in self._program.by_head.get(atom, ()):
            if not rule.choice and len(rule.head) > 1:
                self.exact = False
                self.disjunctions += [rule] * (atom == rule.head[0])
            body = self.body(rule)
            if rule.choice or len(rule.head) > 1:
                body = self.gate(2, [(body, 1), (atom, 1)])
                self._options[body] = atom
            ways.append(body)
        return ways[0] if len(ways) == 1 else self.gate(1, [(each, 1) for each in dict.fromkeys(ways)])

    def body(self, rule: Rule | WeightRule) -> int:
        if isinstance(rule, Rule):
            return self.gate(len(rule.body), [(self.wire(each), 1) for each in rule.body])
        return self.gate(rule.lower_bound, [(self.wire(each), weight) for each, weight in rule.body])

    def gate(self, bound: int, terms: Iterable[tuple[int, int]]) -> int:
        """The wire that says that the true terms weigh at least the bound."""
        weights: dict[int, int] = {}
        for wire, weight in terms:
            if weight < 0:
                wire, weight, bound = -wire, -weight, bound - weight
            if wire == TRUE:
                bound -= weight
            elif wire != -TRUE and weight:
                weights[wire] = weights.get(wire, 0) + weight
        total = sum(weights.values())
        if not 0 < bound <= total:
            return TRUE if bound <= 0 else -TRUE
        if len(weights) == 1:
            return next(iter(weights))
        inputs = tuple(sorted(weights.items()))
        key = bound if total == len(inputs) else self.rounded_up(Gate(bound, inputs)), inputs
        if key not in self._numbers:
            number = self._numbers[key] = TRUE + 1 + len(self.gates)
            self.gates[number] = Gate(bound, inputs)
        return self._numbers[key]

    def rounded_up(self, gate: Gate) -> int:
        """The least weight of true inputs that meets the bound."""
        if gate.total > MOST_WEIGHT:
            return gate.bound
        inputs = tuple(gate.inputs)
        if inputs not in self._sums:
            sums = 1  # bit n says that some inputs weigh n
            for _, weight in inputs:
                sums |= sums << weight
            self._sums[inputs] = sums
        above = self._sums[inputs] >> gate.bound
        return gate.bound + (above & -above).bit_length() - 1

    def free_below(self, wires: Iterable[int], bodies: bool = True) -> list[int]:
        """The free atoms that some wires depend on, the nearest first. With `bodies`, also through those of choices."""
        found = list(dict.fromkeys(map(abs, wires)))
        seen = set(found)
        for each in found:
            inputs = [abs(wire) for wire, _ in self.gates[each].inputs] if each > TRUE else []
            if not bodies and each in self._options:
                inputs = [self._options[each]]
            found += [wire for wire in inputs if wire not in seen]
            seen.update(inputs)
        return [each for each in found if each < TRUE]

    def evaluate(self, free: Mapping[int, int], everywhere: int) -> dict[int, int]:
        """The value of each atom and gate in many assignments at once. Each has one bit of `everywhere`."""
        values = {**free, TRUE: everywhere}
        for number, (bound, inputs) in self.gates.items():
            terms = [(values.get(x, 0) if x > 0 else everywhere ^ values.get(-x, 0), weight) for x, weight in inputs]
            values[number] = _at_least(bound, terms, everywhere)
        return values


def _at_least(bound: int, terms: Weights, everywhere: int) -> int:
    """Adds the weights in binary, with a number for each digit, from a start that overflows at the bound."""
    if len(terms) == 2 and terms[0][1] == terms[1][1] == 1:
        return terms[0][0] | terms[1][0] if bound == 1 else terms[0][0] & terms[1][0]
    width, reached = bound.bit_length(), 0
    digits = [everywhere * (-bound >> place & 1) for place in range(width)]
    for where, weight in terms:
        for start in range(weight.bit_length()):
            carry = where if weight >> start & 1 else 0
            for place in range(start, width):
                digits[place], carry = digits[place] ^ carry, digits[place] & carry
            reached |= carry
    return reached
