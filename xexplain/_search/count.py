"""Counts explanations without listing them, or bounds their number where that takes too long.

The components of the support graph are taken from the roots down. What has been decided so far matters only through
the atoms that it leaves to be proved, so partial explanations are counted by that set.
"""

from __future__ import annotations

import heapq
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from math import lcm, prod

from .._base import deadline, progress
from .._base.components import components
from .._errors import Interrupted
from .._trace.support import Support, SupportMap
from .problem import Contest, Problem, always_used

Tally = Mapping[frozenset[str], int]
"""How many partial explanations leave each set of atoms to be proved."""


MOST_PER_SECOND = 1_000_000
"""More labellings of a component than this are never gone through in a second."""


def count(problem: Problem, budget: float = 0) -> int | None:
    """The number of explanations. None if they must be listed: with circular steps, or to project whole graphs.

    Raises `Interrupted` as soon as it is clear that the seconds of the budget cannot be enough.
    """
    ways, _ = problem.ways()
    contested = problem.contests(ways)
    partial = len(set(problem.roots)) < len(ways)
    circular = any(support.circular is not None for each in ways.values() for support in each)
    if circular or (contested and partial and not problem.local):
        return None
    return _Counter(problem, ways, contested, budget).total()


def _way(support: Support) -> tuple[object, ...]:
    return support.key, *support.premises


class _Counter:
    """Counts the explanations of one problem. `contested` are the labels that several disjuncts could use."""

    def __init__(self, problem: Problem, ways: SupportMap, contested: list[Contest], budget: float) -> None:
        self._budget = budget
        self._acyclic, self._ways = not problem.cyclic, ways
        self._steps = 0
        self._least: dict[frozenset[str], int] = {}
        self._disjuncts = {_way(s): (number, own) for number, group in enumerate(contested) for own, s in group}
        below = {atom: list(dict.fromkeys(p for s in supports for p in s.premises)) for atom, supports in ways.items()}
        self._users = Counter(premise for premises in below.values() for premise in premises)
        for group in contested:  # heads that share a label are decided together
            for (_, one), (_, other) in zip(group, [*group[1:], group[0]]):
                below[one.head].append(other.head)
        self._below = below
        self._components = components(problem.roots, below.__getitem__)
        self._certain = always_used(problem.roots, ways)
        self._weights: dict[str, int] = {}
        """Atoms that only multiply the count of a rule that uses them, since nothing else depends on their proofs."""
        for component in self._components:
            self._weigh(component)

    def _weigh(self, component: list[str]) -> None:
        atom = component[0]
        if len(component) > 1 or atom in self._certain or atom in self._below[atom]:
            return
        if all(premise in self._weights or premise in self._certain for premise in self._below[atom]):
            weight = sum(map(self._weight, self._ways[atom]))
            if weight <= 1 or self._users[atom] == 1:
                self._weights[atom] = weight

    def _weight(self, support: Support) -> int:
        return prod([self._weights.get(premise, 1) for premise in support.premises])

    def _leaves(self, support: Support, inside: frozenset[str]) -> list[str]:
        """The premises that a later component must be told of."""
        return [p for p in support.premises if p not in inside and p not in self._certain and p not in self._weights]

    def _tick(self) -> None:
        self._steps += 1
        if not self._steps % 256:
            progress.report(f"{self._steps:,} steps")
            deadline.check()

    def total(self) -> int:
        states: Tally = {frozenset(): 1}
        for component in reversed(self._components):
            if component[0] in self._weights:
                continue
            inside = frozenset(component)
            sure = inside & self._certain
            known: dict[frozenset[str], Tally] = {frozenset(): {frozenset(): 1}}
            following: dict[frozenset[str], int] = Counter()
            for pending, number in states.items():
                needed, rest = pending & inside | sure, pending - inside
                if needed not in known:
                    known[needed] = self._within(inside, needed)
                for left, factor in known[needed].items():
                    self._tick()
                    following[rest | left] += number * factor
            states = following
        return sum(states.values())

    def _within(self, inside: frozenset[str], needed: frozenset[str]) -> Tally:
        """The ways to prove the needed atoms as far as the component goes."""
        supports = [support for atom in inside for support in self._ways[atom]]
        if len(inside) > 1 and needed == inside:
            free = not any(_way(support) in self._disjuncts or self._leaves(support, inside) for support in supports)
            if free and not self._acyclic:
                return {frozenset(): prod([sum(map(self._weight, self._ways[atom])) for atom in inside])}
            if free and all(len(inside.intersection(support.premises)) <= 1 for support in supports):
                return {frozenset(): self._arborescences(inside)}
        if self._budget and len(inside) > 8 and not self._disjuncts:
            if inside not in self._least:
                self._least[inside] = at_least(needed, self._ways, sorted(inside))
            if self._least[inside] > MOST_PER_SECOND * self._budget:
                raise Interrupted("there are too many explanations to count within the budget")
        tally: dict[frozenset[str], int] = Counter()
        for labels in self._labellings(inside, needed):
            leaves = frozenset([premise for support in labels for premise in self._leaves(support, inside)])
            tally[leaves] += prod(map(self._weight, labels))
        return tally

    def _arborescences(self, inside: frozenset[str]) -> int:

        matrix: dict[str, dict[str, int]] = {}
        for atom in sorted(inside):
            matrix[atom] = row = {atom: 0}
            for support in self._ways[atom]:
                row[atom] += self._weight(support)
                for premise in inside.intersection(support.premises):
                    row[premise] = row.get(premise, 0) - self._weight(support)
        return determinant(matrix, self._tick)

    def _labellings(self, inside: frozenset[str], needed: frozenset[str]) -> Iterator[list[Support]]:
        """Each labelling of a component, by backtracking over the needed atoms and then their labels' premises."""
        agenda = sorted(needed)
        labels: dict[str, Support] = {}
        frames = [(iter(self._ways[agenda[0]]), len(agenda))]
        while frames:
            self._tick()
            options, length = frames[-1]
            atom = agenda[len(frames) - 1]
            labels.pop(atom, None)
            del agenda[length:]
            support = next((each for each in options if self._fits(each, labels)), None)
            if support is None:
                frames.pop()
                continue
            labels[atom] = support
            agenda += [premise for premise in support.premises if premise in inside and premise not in agenda]
            if len(frames) == len(agenda):
                yield list(labels.values())
            else:
                frames.append((iter(self._ways[agenda[len(frames)]]), len(agenda)))

    def _fits(self, support: Support, labels: Mapping[str, Support]) -> bool:
        """Whether the support uses no label of another disjunct, and closes no cycle."""
        if self._disjuncts and (own := self._disjuncts.get(_way(support))):
            others = filter(None, [self._disjuncts.get(_way(other)) for other in labels.values()])
            if not own[1].intersection(*[disjuncts for label, disjuncts in others if label == own[0]]):
                return False
        seen, stack = set(), list(support.premises) if self._acyclic else []
        while stack:
            atom = stack.pop()
            if atom == support.head:
                return False
            if atom in labels and atom not in seen:
                seen.add(atom)
                stack += labels[atom].premises
        return True


def determinant(matrix: dict[str, dict[str, int]], tick: Callable[[], None]) -> int:
    """The determinant of a sparse matrix. Its rows are diagonally dominant, so a zero pivot makes it zero.

    Rows with few neighbours are eliminated first, which keeps chains and ladders linear. The rest is dense.
    """
    rows = {name: {column: Fraction(value) for column, value in row.items()} for name, row in matrix.items()}
    users: dict[str, set[str]] = {name: set() for name in rows}
    for name, row in rows.items():
        for column in row:
            users[column].add(name)
    result = Fraction(1)
    heap = sorted((len(rows[name]) * len(users[name]), name) for name in rows)
    while heap:
        cost, name = heapq.heappop(heap)
        if name not in rows or cost != len(rows[name]) * len(users[name]):
            continue
        if 8 * cost > len(rows) ** 2:
            break
        tick()
        row = rows.pop(name)
        pivot = row.pop(name, 0)
        if not pivot:
            return 0
        result *= pivot
        above = users.pop(name) - {name}
        for column in row:
            users[column] = users[column] - {name} | above
        for other in above:
            factor = rows[other].pop(name) / pivot
            for column, value in row.items():
                rows[other][column] = rows[other].get(column, 0) - factor * value
        for other in above.union(row):
            heapq.heappush(heap, (len(rows[other]) * len(users[other]), other))
    scales = [lcm(*[value.denominator for value in row.values()]) for row in rows.values()]
    dense = [[int(row.get(column, 0) * scale) for column in rows] for row, scale in zip(rows.values(), scales)]
    return int(result * _bareiss(dense, tick) / prod(scales))


def _bareiss(rows: list[list[int]], tick: Callable[[], None]) -> int:
    previous = 1
    while rows:
        pivot, *top = rows[0]
        if not pivot:
            return 0
        reduced = []
        for lead, *rest in rows[1:]:
            tick()
            reduced.append([(pivot * value - lead * upper) // previous for value, upper in zip(rest, top)])
        rows, previous = reduced, pivot
    return previous


def bounds(problem: Problem) -> tuple[int, int | None]:
    """At least and at most how many explanations the roots have."""
    ways, whole = problem.ways(16)
    most = prod([len(own) for own in ways.values() if own]) if whole else None
    if problem.contests(ways) or problem.repaired or not problem.local:
        return 1, most
    orders = list(ways), sorted(ways), list(ways)[::-1]
    return max([at_least(set(problem.roots), ways, order) for order in orders]), most


def at_least(roots: Collection[str], ways: SupportMap, among: Collection[str]) -> int:
    """A lower bound on the proofs of the roots that differ in atoms `among`. Other atoms are taken to be proved.

    In any order of the atoms, the supports that look only backwards close no cycle. With just those, an atom has at
    least as many proofs as each support's richest premise gives, summed. To go depth first, and to leave the roots for
    last, makes long chains, and so keeps many.
    """
    waiting: dict[str, list[Support]] = {atom: [] for atom in among}
    ready: deque[str] = deque()
    proofs: dict[str, int] = {}

    def advance(support: Support) -> None:
        premise = next((atom for atom in support.premises if atom in waiting and atom not in proofs), None)
        if premise is not None:
            waiting[premise].append(support)
        elif support.head not in proofs:
            (ready.appendleft if support.head in roots else ready.append)(support.head)

    for atom in among:
        deque(map(advance, ways[atom]), 0)
    while ready:
        if (atom := ready.pop()) not in proofs:
            each = [[proofs.get(p, 0) for p in support.premises if p in waiting] or [1] for support in ways[atom]]
            proofs[atom] = sum([max(numbers) for numbers in each if all(numbers)])
            deque(map(advance, waiting[atom]), 0)
    return max([proofs[root] for root in roots], default=1) if all(root in proofs for root in roots) else 1
