"""Finds the rules and facts below the members of a conflict, and what those rules lack.

The cone follows each ground rule that can derive an atom of a member, and so on down to the facts. It also follows
what is absent, since without a fact under `not` there would be further atoms. So the facts that it meets are enough
for the conflict. Where that is too much work, it takes all rules and facts of the predicates that are left.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ..._base.records import NamedTuple
from ..._base.terms import Signature, is_number, signature, split, term_of
from ..._base.work import OutOfWork
from ..._program.answer_set import Scenario
from ..._program.rules import Placed
from ..._read.plain import pattern_of
from ..._read.source import Statement
from ..._read.syntax import Atom, Disjunction, Literal, atoms_of, head_elements, is_fact, positive
from ..._semantics.clauses import Clause, clauses_deriving, head_match
from ..._semantics.join import Instance
from ..._semantics.possible import DomainEvaluator
from ..._semantics.predicates import Predicates
from ..._semantics.terms import Bindings
from ..._variants.domain import Domain

WORK = 12_000
"""About how many literals the cone matches below the members, before it goes on by whole predicates."""
MOST_ABSENT = 40
"""After so many absent atoms of one predicate, it is examined as a whole: `p(T) :- p(T-1)` has no end."""
_DETOURS = {"carries": 0, "gives": 1, "lacking": 2}
"""The roles of rules, strongest first, and how much farther from the members each counts."""


class Needs(NamedTuple):
    """What the instances of a body depend on. The dictionaries are ordered sets."""

    kept: dict[str, None]
    """Atoms that can be true."""
    absent: dict[str, None]
    """Atoms that cannot be true, and patterns that must get no further match."""


class DroppedInstance(NamedTuple):
    """An instance that the grounder dropped."""

    placed: Placed
    way: Instance
    nearness: tuple[bool, int, bool]
    """Whether its rule is for this sort of object at all, how many atoms it has matched, and whether the atom that it
    lacks relates different things: nobody misses an `edge(a,a)`."""


class Cone:
    """Grows from the nearest atoms to the farthest."""

    def __init__(self, domain: Domain, scenario: Scenario) -> None:
        self.domain, self._scenario, self.predicates = domain, scenario, Predicates(domain.rules, scenario)
        self.evaluator = DomainEvaluator(domain)
        self.below: dict[str, Sequence[str]] = {}
        """For each atom or pattern that has been examined, those that it depends on."""
        self.facts: dict[str, None] = {}
        """The facts and true externals, nearest first."""
        self.rules: dict[Statement, tuple[str, Placed]] = {}
        """The role of each statement, nearest first."""
        self.distances: dict[Statement, int] = {}
        """How far from the members each lies, of those that did not just come with a whole predicate."""
        self.derivations: dict[str, list[tuple[Placed, Bindings]]] = {}
        """The instances that can derive each atom."""
        self.misses: dict[str, DroppedInstance] = {}
        """For what is absent, the instance that came nearest."""
        self.whole: list[Signature] = []
        """The predicates that were taken as a whole."""
        self._queue: list[tuple[int, int, str]] = []
        self._distance: dict[str, int] = {}
        self._matched: dict[str, bool] = {}
        self._absent: Counter[Signature] = Counter()

    def needs(self, body: Sequence[Literal], bindings: Bindings) -> Needs:
        """What a member depends on. Pass the result to `add`."""
        needs = Needs({}, {})
        self.evaluator.work.allow(WORK * 10)
        try:
            for way in self.evaluator.ways(body, bindings):
                self._collect(way, needs)
        except OutOfWork:
            self.take_whole(atom.signature for literal in body for atom in atoms_of(literal))
        self.evaluator.work.allow()
        return needs

    def add(self, needs: Needs, distance: int = 0) -> None:
        """Have these examined. A pattern with matches lies farther off: it only bounds how many instances there are."""
        for atom in (*needs.kept, *needs.absent):
            far = distance + 1 + (atom in needs.absent and "_" in atom and self._has_match(atom))
            if far < self._distance.get(atom, far + 1):
                self._distance[atom] = far
                heapq.heappush(self._queue, (far, len(self._distance), atom))

    def grow(self, work: int = WORK) -> None:
        self.evaluator.work.allow(work)
        try:
            while self._queue:
                distance, _, atom = self._queue[0]
                needs = Needs({}, {}) if atom in self.below else self._examine(atom)
                heapq.heappop(self._queue)
                self.below.setdefault(atom, [*needs.kept, *needs.absent])
                self.add(needs, distance)
        except OutOfWork:
            self.cut()
        self.evaluator.work.allow()

    def cut(self) -> None:
        """Take the predicates of all that has not been examined as a whole."""
        waiting = [atom for _, _, atom in sorted(self._queue) if atom not in self.below]
        self._queue = []
        self.facts.update(dict.fromkeys(filter(self.domain.rules.facts.__contains__, waiting)))
        self.take_whole(signature(atom) for atom in waiting if atom not in self.facts)

    def take_whole(self, predicates: Iterable[Signature]) -> None:
        self.whole = list(self.predicates.below([*self.whole, *predicates]))

    def finish(self) -> None:
        """Add the rules and facts of the predicates that were taken as a whole."""
        stated = set[str]()
        for predicate in self.whole:
            role = "gives" if self.predicates.settled(predicate) else "carries"
            for placed in self.domain.rules.deriving(predicate):
                if is_fact(placed.rule) and isinstance(placed.rule.head, Atom):
                    stated.update(self.evaluator.named(placed.rule.head, {}))
                elif placed.statement not in self.rules:
                    self.rules[placed.statement] = role, placed
        whole, plain = set(self.whole), self.domain.rules.facts
        names = {name for name, _ in whole}
        candidates = [*plain, *sorted(stated), *self._outside] if whole else []
        self.facts.update({a: None for a in candidates if a.partition("(")[0] in names and signature(a) in whole})

    def nearest_rules(self, predicates: Iterable[Signature]) -> list[tuple[Statement, tuple[str, Placed]]]:
        """The rules by their distance. For one of a whole predicate, that is how far its head is from the members'."""
        levels = self.predicates.below(predicates)

        def distance(pair: tuple[Statement, tuple[str, Placed]]) -> int:
            statement, (role, placed) = pair
            level = min(levels.get(atom.signature, len(levels)) for atom, _ in head_elements(placed.rule.head))
            return self.distances.get(statement, level + 2 + _DETOURS[role])

        return sorted(self.rules.items(), key=distance)

    @cached_property
    def _outside(self) -> dict[str, None]:
        """The true externals, and the facts that others have added to the Control."""
        calls = self.domain.rules.program.calls
        foreign = [str(atom) for call in calls for atom, kind in call.foreign if kind == "fact"]
        return dict.fromkeys([*foreign, *[str(atom) for atom, true in self._scenario.externals.items() if true]])

    def _has_match(self, pattern: str) -> bool:
        if pattern not in self._matched:
            derived = not self.domain.rules.is_data(pattern.partition("(")[0])
            self._matched[pattern] = derived and self.evaluator.has_match(pattern_of(pattern), {})
        return self._matched[pattern]

    def _examine(self, atom: str) -> Needs:
        needs, literal, predicate = Needs({}, {}), self.domain.literal(atom), signature(atom)
        if literal and (atom in self.domain.rules.facts or atom in self._outside):
            self.facts[atom] = None
        elif literal:
            self._derive(atom, literal < 0, needs)
        elif not self.domain.rules.is_data(predicate[0]):
            self._absent[predicate] += 1
            blank = term_of(predicate[0], ["_"] * predicate[1])
            if self._absent[predicate] > MOST_ABSENT and atom != blank:
                needs.absent[blank] = None
            else:
                self._rule_out(atom, needs)
        return needs

    def _derive(self, atom: str, settled: bool, needs: Needs) -> None:
        """A settled atom needs one proof, if one is plainly enough. Any other needs each of its rules."""
        found = list(self._instances(atom))
        if any(is_fact(placed.rule) and not way.obstacle for placed, _, way in found):
            self.facts[atom] = None
            return
        proofs = [each for each in found if settled and self._proves(signature(atom), each[1], each[2])]
        for placed, _, way in proofs[:1] or found:
            if not way.obstacle:
                self.derivations.setdefault(atom, []).append((placed, way.bindings))
            if isinstance(placed.rule.head, Disjunction) and not way.obstacle:
                outer = {name: value for name, value in way.bindings.items() if "#" not in name}
                self._collect(Instance(outer, open=placed.rule.head.elements), needs)
            self._collect(way._replace(scanned=()) if proofs else way, needs)
            role = "lacking" if way.obstacle else "gives" if settled else "carries"
            self._cite(placed, role, self._distance[atom] + _DETOURS[role])
        if settled and not found:
            self.facts[atom] = None  # it reached the Control by another way

    def _proves(self, head: Signature, clause: Clause, way: Instance) -> bool:
        evaluator, recursive = self.evaluator, self.predicates.recursive
        return (
            clause.kind == "rule"
            and not way.obstacle
            and all(self.domain.literal(atom) < 0 and not recursive(head, signature(atom)) for atom in way.atoms)
            and all(isinstance(x, Atom) and x.sign == 1 and not evaluator.possible(x, way.bindings) for x in way.open)
        )

    def _rule_out(self, pattern: str, needs: Needs) -> None:
        for placed, clause, way in self._instances(pattern):
            if is_fact(placed.rule):
                continue
            if not way.obstacle and self.domain.literal(self.evaluator.atom(clause.head, way.bindings)):
                needs.absent.update(dict.fromkeys(way.scanned))
                continue
            self._collect(way, needs)
            self._cite(placed, "lacking", self._distance[pattern] + _DETOURS["lacking"])
            others = [each for each in positive(clause.body) if each.signature != clause.head.signature]
            lacked = [self.evaluator.atom(each, way.bindings) for each in positive([way.obstacle])]
            names = [each for atom in lacked for each in split(atom)[1] if each != "_" and not is_number(each)]
            suits = all(self.evaluator.suits(each, way.bindings) for each in others)
            nearness = suits, len(way.atoms), len(set(names)) == len(names)
            if pattern not in self.misses or nearness > self.misses[pattern].nearness:
                self.misses[pattern] = DroppedInstance(placed, way, nearness)

    def follow(self, pattern: str) -> None:
        """Bring near the rule that comes nearest to deriving what is absent, and the atoms that it has matched."""
        placed, way, _ = self.misses[pattern]
        self._cite(placed, "lacking", 0)
        self.add(Needs(dict.fromkeys(way.atoms), {}), self._distance[pattern] - 1)

    def _cite(self, placed: Placed, role: str, distance: int) -> None:
        statement = placed.statement
        if not is_fact(placed.rule):
            self.rules[statement] = min(self.rules.get(statement, (role,))[0], role, key=list(_DETOURS).index), placed
            self.distances[statement] = min(distance, self.distances.get(statement, distance))

    def _collect(self, way: Instance, needs: Needs) -> None:
        """An instance depends on all its atoms. One that was dropped depends only on what stops it."""
        evaluator = self.evaluator
        needs.absent.update(dict.fromkeys(way.scanned))
        if isinstance(way.obstacle, Atom) and way.obstacle.sign == 1:
            blockers = evaluator.possible(way.obstacle, way.bindings)
            needs.kept.update({atom: None for atom in blockers if self.domain.literal(atom) < 0})
        elif isinstance(way.obstacle, Atom):
            needs.absent.update(dict.fromkeys(evaluator.named(way.obstacle, way.bindings)))
        elif not way.obstacle:
            needs.kept.update(dict.fromkeys(way.atoms))
            for literal in way.open:
                if isinstance(literal, Atom):
                    needs.kept.update(dict.fromkeys(evaluator.possible(literal, way.bindings)))
                    needs.absent.update(
                        {a: None for a in evaluator.named(literal, way.bindings) if a not in needs.kept}
                    )
                for inner, literals in evaluator.inner_ways(literal, way.bindings):
                    self._collect(inner._replace(open=(*inner.open, *literals)), needs)

    def _instances(self, pattern: str) -> Iterator[tuple[Placed, Clause, Instance]]:
        """The ways through the body of each rule whose head can match."""
        goal = pattern_of(pattern)
        for placed, clause in clauses_deriving(pattern, self.domain.rules):
            self.evaluator.work.spend(0.2)
            if match := head_match(self.evaluator, clause.head, goal):
                body = [*clause.body, *clause.checks, *match[1]]
                yield from ((placed, clause, way) for way in self.evaluator.ways(body, match[0]))
