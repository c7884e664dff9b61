"""Turns ground requirements into linear bounds that every answer set meets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._variants.circuit import TRUE, Circuit, Gate

FEW_PAIRS = 200_000
"""If the squares of the atoms' degrees add up to less, each pair of exclusive atoms starts a group of its own."""
MOST_LAYERS = 4
MOST_LINKS = 10_000
"""Bounds are followed through so many layers of gates, of so many links each. More made asprilo's conflicts slow."""
MOST_RIVALS = 100
"""A limit of one among more atoms does not add its pairs to those groups."""

Sources = tuple[int, ...]
"""Assumed literals, the most direct first."""
Pairs = dict[int, dict[int, Sources]]
"""For each wire those that it excludes, and why."""


class Bound(NamedTuple):
    """Says that the sum of some wires' weights is at least `least`.

    A *demand* has positive numbers, and a *limit* negative ones. In a *link* `least` is 0.
    """

    weights: Mapping[int, int]
    least: int
    sources: Sources = ()
    exclusive: Sequence[int] = ()
    """It also rests on whatever forbids each pair of these wires."""


class Bounds:
    """The demands, limits and links that follow from some assumed literals."""

    def __init__(self, circuit: Circuit, assumed: Iterable[int]) -> None:
        self._circuit = circuit
        self.rows: list[Bound] = []
        self._pairs: Pairs = {}
        forced = self._propagate([(circuit.wire(each), (each,)) for each in assumed])
        for wire, sources in forced.items():
            if (gate := self._gate(wire)) and not gate.needs_all:
                # A bound that comes by several requirements, as for `S = #sum {...}, S > 9`, is not written anywhere.
                self._add(gate._replace(bound=circuit.rounded_up(gate)) if len(sources) > 1 else gate, sources)
        self._rivals = self._pairs_within_limits()
        self.rows += [Bound(dict.fromkeys(each, -1), -1, (), each) for each in _cliques(self._pairs, self._rivals)]
        self._link()
        for wire in dict.fromkeys([wire for row in self.rows for wire in row.weights]):
            self.rows += [Bound({wire: 1}, 1, forced[wire])] if wire in forced else []
            self.rows += [Bound({wire: -1}, 0, forced[-wire])] if -wire in forced else []
        self.rows += list(self._scaled_links())

    def sources(self, row: Bound, wires: set[int]) -> Sources:
        """All that a bound rests on, if only these of its exclusive wires count."""
        pairs = list(combinations([each for each in row.exclusive if each in wires], 2))
        stated = [source for one, other in pairs for source in self._pairs[one].get(other, ())]
        implied = [source for x, y in pairs if y not in self._pairs[x] for source in self._rivals[x][y]]
        return (*row.sources, *stated, *implied)

    def _pairs_within_limits(self) -> Pairs:
        """A constraint may keep two courses apart, and leave it to a choice that neither is in two rooms."""
        found: Pairs = {wire: {} for wire in self._pairs}
        for row in self.rows:
            if row.least == -1 and len(wires := [each for each in row.weights if each in found]) <= MOST_RIVALS:
                for one, other in permutations(wires, 2):
                    found[one].setdefault(other, row.sources)
        return found

    def _gate(self, wire: int) -> Gate | None:
        gate = self._circuit.gates.get(abs(wire))
        return gate.negated() if gate and wire < 0 else gate

    def _propagate(self, queue: list[tuple[int, Sources]]) -> dict[int, Sources]:
        """The wires that must hold. No gate is decided by a chosen atom, since that would take it out of the count."""
        circuit, forced = self._circuit, dict[int, Sources]()
        for rule in circuit.disjunctions:
            queue.append((circuit.gate(1, [(x, 1) for x in (-circuit.body(rule), *map(circuit.wire, rule.head))]), ()))
        waiting: dict[int, list[int]] = {}
        for wire, sources in queue:
            if wire in forced:
                continue
            deadline.check()
            forced[wire], gate, clauses = sources, self._gate(wire), waiting.pop(wire, [])
            if gate and gate.needs_all:
                queue += [(each, sources) for each, _ in gate.inputs]
            elif gate and gate.bound == 1 and (inner := [each for each, _ in gate.inputs if abs(each) > TRUE]):
                clauses.append(wire)
                queue += [(each, sources) for each in self._holding_anyway(gate)]
                for each in inner:
                    waiting.setdefault(-each, []).append(wire)
            for clause in clauses:
                inputs = [each for each, _ in (self._gate(clause) or Gate(0, ())).inputs]
                false = [each for each in inputs if abs(each) > TRUE and -each in forced]
                if len(false) == len(inputs) - 1:
                    reasons = [*forced[clause], *[source for each in false for source in forced[-each]]]
                    queue.append((set(inputs).difference(false).pop(), tuple(dict.fromkeys(reasons))))
        return forced

    def _holding_anyway(self, clause: Gate) -> Iterator[int]:
        """`{ ... } 5 :- hired(N).` is a limit also where its body fails, since nothing can be chosen there."""
        wires = [each for each, _ in clause.inputs]
        for unless, then in (wires, wires[::-1]) if len(wires) == 2 else ():
            for limit in self._parts(then):
                gate = self._gate(-limit) if limit < 0 else None
                if gate and all(-unless in self._parts(each) for each, _ in gate.inputs):
                    yield limit

    def _parts(self, wire: int) -> list[int]:
        """The wire, and if it is a conjunction, its inputs."""
        gate = self._circuit.gates.get(wire)
        return [wire, *[each for each, _ in gate.inputs]] if gate and gate.needs_all else [wire]

    def _add(self, gate: Gate, sources: Sources = ()) -> None:
        """Keep the bound of a gate that holds, if it is a demand, a limit or a link."""
        least, weights = gate.bound, dict[int, int]()
        for wire, weight in gate.inputs:
            weights[abs(wire)] = weights.get(abs(wire), 0) + (weight if wire > 0 else -weight)
            least -= weight if wire < 0 else 0
        weights = {wire: weight for wire, weight in weights.items() if weight}
        is_limit = bool(sources) and all(weight < 0 for weight in weights.values())
        if is_limit and least == -1 and list(weights.values()) == [-1, -1]:
            one, other = weights
            self._pairs.setdefault(one, {}).setdefault(other, sources)
            self._pairs.setdefault(other, {}).setdefault(one, sources)
        elif weights and (least == 0 or (is_limit if least < 0 else min(weights.values()) > 0)):
            self.rows.append(Bound(weights, least, sources))

    def _link(self) -> None:
        """Tie each gate that a bound counts to its inputs, in the direction that the bound needs."""
        done: set[int] = set()
        start = 0
        for _ in range(MOST_LAYERS):
            deadline.check()
            layer, start = self.rows[start:], len(self.rows)
            for wire in [x if weight > 0 else -x for row in layer for x, weight in row.weights.items() if x > TRUE]:
                if wire not in done and (gate := self._gate(wire)):
                    done.add(wire)
                    for each in [Gate(1, [(x, 1)]) for x, _ in gate.inputs] if gate.needs_all else [gate]:
                        self._add(Gate(each.bound, [(-wire, each.bound), *each.inputs]))
                if len(self.rows) > start + MOST_LINKS:
                    del self.rows[start:]
                    return

    def _scaled_links(self) -> Iterator[Bound]:
        """If some wires of a limit all imply another, then they have the limit's room only where that one holds.

        So a nurse with one shift a day has no more shifts than days, and a van that is not used has no room.
        """
        implied: dict[int, list[tuple[int, Sources]]] = {}
        for row in self.rows:
            if not row.least and sorted(row.weights.values()) == [-1, 1]:
                wire, other = sorted(row.weights, key=row.weights.__getitem__)
                implied.setdefault(wire, []).append((other, row.sources))
        for row in [each for each in self.rows if each.least < 0]:
            deadline.check()
            groups: dict[int, dict[int, Sources]] = {}
            for wire in row.weights:
                for other, sources in implied.get(wire, ()):
                    groups.setdefault(other, {}).setdefault(wire, sources)
            for other, group in groups.items():
                weights = {wire: row.weights[wire] for wire in group}
                if sum(weights.values()) < row.least and other not in group:
                    sources = (*row.sources, *[source for each in group.values() for source in each])
                    yield Bound({**weights, other: -row.least}, 0, sources, list(group) if row.exclusive else ())


def _cliques(pairs: Pairs, rivals: Pairs) -> list[tuple[int, ...]]:
    """Groups of wires that all exclude each other. Each of the `pairs` is in one, and each is grown greedily."""
    near = {wire: {*others, *rivals[wire]} for wire, others in pairs.items()}
    left = {wire: set(others) for wire, others in pairs.items()}
    thorough = sum(len(each) ** 2 for each in near.values()) < FEW_PAIRS
    found: dict[tuple[int, ...], None] = {}
    for wire, others in pairs.items():
        deadline.check()
        for other in others:
            if other in left[wire] or (thorough and wire < other):
                group, candidates = [wire, other], near[wire] & near[other]
                for each in sorted(candidates, key=lambda each: (-len(near[each] & candidates), each)):
                    if each in candidates:
                        group.append(each)
                        candidates &= near[each]
                for each in group:
                    left[each].difference_update(group)
                found[tuple(sorted(group))] = None
    return list(found)
