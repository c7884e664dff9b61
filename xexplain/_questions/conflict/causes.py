"""Finds the test on the data that a conflict turns on: a fact that is missing, or a comparison that is too tight.

Without any one member, a minimal conflict has an answer set, and that *example* breaks the member. The test is sought
in the proofs of the member's true atoms and at the roots of its false ones. The solver then says whether the other
members force what the test's rule needs, so that every example would show the same.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, pairwise, zip_longest

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING, is_number, signature
from ..._findings.conflict import Cause, Conflict
from ..._findings.readings import reading
from ..._findings.why_not import Path, WhyNot
from ..._graph import Explanation, Node
from ..._read.plain import pattern_of
from ..._read.printer import Printer
from ..._read.syntax import Comparison, positive, variables
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.failures import gap_of
from ..._semantics.possible import DomainEvaluator
from ..._variants.solver import Solution, Undecided
from ..._variants.variant import Opaque
from ..absence import Descent
from .members import Members, true_atoms
from .trials import EFFORT

MOST_MEMBERS = 6
MOST_EXAMPLES = 20
EXAMPLE_WORK = 1_500_000
"""So many members are broken, in so many examples, and in no more than the program's atoms go into the work. Each
example costs Spack's conflict a thirtieth of its time."""
MOST_FALSE = 3
DEPTH = 4
"""So many false atoms of a member are followed down, and so far. In asprilo's plans a descent goes on for seconds."""
MOST_SEEN = 1_000
MOST_STEPS = 10
"""So many steps of a proof are looked at, and so many are its main ones."""
SAMPLE = 1_000
"""So many atoms of a predicate tell whether it is data. A few of Spack's `pkg_fact` depend on choices."""
FEW_INSTANCES = 3
"""So few instances of a rule are printed one by one, and then show their comparisons themselves."""

_VALUES = re.compile(rf"{STRING}|(?<![\w'])(?:\d+|{NAME})(?![\w'(])").findall
_ORDERING = re.compile(r"([^\s{]+) [<>]=? ([^\s{]+)").fullmatch


class _DataTest(NamedTuple):
    """A cause before its proof is attached."""

    cause: Cause
    premises: Sequence[str] = ()
    """The true atoms that its rule needs."""
    gap: int = 0


class CauseFinder:
    """Finds the cause of one minimal conflict. `switches` are those of its members, in their order."""

    def __init__(self, conflict: Conflict, members: Members, switches: Sequence[int], options: Options) -> None:
        self._conflict, self._members, self._switches = conflict, members, switches
        self._evaluator = DomainEvaluator(members.domain)
        self._options, self._literal = options._replace(annotated_only=False, depth=None), members.domain.literal
        self._values = plain_values(value for each in conflict for value in each.bindings.values())

    def closest(self, prover: Callable[[], Prover]) -> Cause | None:
        """Where many instances of a constraint compare values of facts, the one that comes closest to passing."""
        for group in sorted(self._conflict.alike, key=lambda each: -len(each.members)):
            many = group.members if group.kind == "constraint" and len(group.members) > FEW_INSTANCES else ()
            first = many and self._members.ground(self._switches[many[0]])
            for literal in first.placed.rule.body if first else ():
                if isinstance(literal, Comparison) and all(each[0] in "<>" for each in literal.operators):
                    tests = [self._compared(index, literal) for index in many]
                    if None not in tests:
                        return self._proved(min(filter(None, tests), key=lambda each: each.gap).cause, prover())
        return None

    def _compared(self, index: int, literal: Comparison) -> _DataTest | None:
        """A member's comparison, if it is of numbers, and one of those is data that no open atom has."""
        member, evaluator = self._members.ground(self._switches[index]), self._evaluator
        assert member
        names, sides = set(variables(literal)), [evaluator.filled(term, member.bindings) for term in literal.terms]
        sources = [each for each in positive(member.placed.rule.body) if names.intersection(variables(each))]
        settled = {x: a for x in sources for a in evaluator.possible(x, member.bindings) if self._literal(a) < 0}
        own = names.difference(variables(*[each for each in sources if each not in settled]))
        if (gap := gap_of(pairwise(sides))) is None or own.isdisjoint(variables(*settled)):
            return None
        record, test = self._conflict[index], evaluator.literal(literal, member.bindings)[1]
        written = "" if any(name[0] == "#" for name in names) else Printer().comparison(literal)
        given, muted = tuple(settled.values()), bool(record.redacted)
        return _DataTest(Cause(index, "closest", test, record.file, record.line, given, written, muted=muted), gap=gap)

    def by_example(self) -> Cause | None:
        """The best test of some examples: one that is forced, ties many values of the members, and misses by little.

        The members are broken in turn. Where a premise is not forced, a further example does without it.
        """
        groups = sorted(self._conflict.alike, key=lambda each: each.kind != "constraint")
        in_turn = chain.from_iterable(zip_longest(*[each.members for each in groups if each.file]))
        queue = deque([(each, list[int]()) for each in in_turn if each is not None][:MOST_MEMBERS])
        found: list[tuple[tuple[bool, int, int], Cause, Prover]] = []
        for _ in range(min(MOST_EXAMPLES, 1 + EXAMPLE_WORK // (1 + self._members.domain.count))):
            if not queue:
                break
            index, avoided = queue.popleft()
            others = [*self._switches[:index], *self._switches[index + 1 :]]
            with suppress(Undecided, Opaque):
                example = self._members.variant.solve([*others, *avoided], (), EFFORT, snapshot=True)
                if not (isinstance(example, Solution) and example.snapshot):
                    continue
                prover = Prover(example.snapshot)
                if test := min(self._tests(index, prover), key=lambda x: (len(x.cause.path), x.gap), default=None):
                    open_ = {atom: self._literal(atom) for atom in test.premises if self._literal(atom) > 0}
                    free = next((x for x in open_.values() if self._members.variant.can_hold([*others, -x], EFFORT)), 0)
                    cause = test.cause if free else test.cause._replace(forced=tuple(open_))
                    ties = len(self._values & plain_values([cause.test, *cause.given]))
                    if not free or len(cause.path) == 1:
                        found.append(((not free, ties, -test.gap), cause, prover))
                    if free and test.gap:
                        queue.append((index, [*avoided, -free]))
                    elif not free and ties > 2 and not test.gap:
                        break
        return self._proved(*max(found, key=lambda each: each[0])[1:]) if found else None

    def _tests(self, index: int, prover: Prover) -> Iterator[_DataTest]:
        """The tests by which an example breaks a member."""
        answer, record, member = prover.answer, self._conflict[index], self._members.ground(self._switches[index])
        assert member
        true = true_atoms(Evaluator(answer, member.placed.call), member.placed.rule.body, member.bindings)
        proofs = prover.first(true, self._options)
        for way in _ways_down(proofs, true, lambda node: node.kind == "rule" and self._literal(node.atom) > 0):
            muted = bool(record.redacted) or any(each.muted or each.muted_body or each.public for each in way)
            node, path = way[-1], tuple([each.atom for each in way])
            for kind, test, gap in self._conditions(node) if node.kind == "rule" else ():
                cause = Cause(index, kind, test, node.file, node.line, path=path, muted=muted)
                yield from self._telling(cause, node.premises, gap)
        descent = Descent(prover, lambda: self._members.domain)
        for atom in [each for each in record.atoms if each not in answer.atoms][:MOST_FALSE]:
            finding = descent.why_not(atom, self._options._replace(depth=DEPTH))
            for root in [each for each in finding.paths if each.main]:
                yield from self._at_root(index, root, finding)

    def _conditions(self, node: Node) -> Iterator[tuple[str, str, int]]:
        """The kind, text and gap of each test that lets a step's rule apply."""
        for condition in node.conditions:
            if (atom := condition.literal.removeprefix("not ")) != condition.literal and self._is_missing_fact(atom):
                yield "missing", atom, 0
            elif sides := _ORDERING(condition.reading):
                yield "comparison", condition.reading, gap_of([(sides[1], sides[2])]) or 0
        for each in node.aggregates:
            if not each.sign and (bounds := [bound for bound in each.bounds if bound[0] in "<>"]):
                yield "aggregate", f"the {each.function} is {each.value}, which is {' and '.join(bounds)}", 0

    def _at_root(self, index: int, root: Path, finding: WhyNot) -> Iterator[_DataTest]:
        """The test at which the rule of a false atom stops, if the root is one."""
        links = root.links if root.failure else root.links[:-1]
        if not links or links[-1].blocked is None or any(link.holds for link in links):
            return
        rules = [finding.absences[atom].blocked[at] for atom, _, at in links if at is not None]
        if root.failure and root.kind in ("comparison", "aggregate"):
            test, gap = reading(root.failure._replace(sources=())), root.failure.gap or 0
        elif root.kind == "missing" and self._is_missing_fact(root.root):
            test, gap = root.root, 0
        else:
            return
        muted = any(each.muted or any(failure.muted for failure in each.failed) for each in rules)
        path = tuple([f"not {link.atom}" for link in links])
        cause = Cause(index, root.kind, test, *rules[-1][:2], path=path, muted=muted)
        counted = root.failure.present if root.failure else ()
        yield from self._telling(cause, list(dict.fromkeys([*rules[-1].given, *counted])), gap)

    def _is_missing_fact(self, atom: str) -> bool:
        """Whether no match of an atom can be true, though its predicate has facts for the most part."""
        others = self._members.domain.of(signature(atom))[:SAMPLE]
        is_data = 2 * sum(self._literal(each) < 0 for each in others) > len(others)
        return is_data and not self._evaluator.has_match(pattern_of(atom), {})

    def _telling(self, cause: Cause, premises: Sequence[str], gap: int) -> Iterator[_DataTest]:
        """The test with the atoms that give it its values, if it is about the data.

        It must test a value that the head has not, or else lie right below the member and be no comparison.
        """
        values = plain_values([cause.test])
        given = [atom for atom in premises if values & plain_values([atom])]
        news, near = values & plain_values(given) - plain_values(cause.path[-1:]), len(cause.path) == 1
        if cause.kind == "comparison":
            tells = bool(news) and not self._is_routine(cause.test, given)
        else:
            tells = near if cause.kind == "aggregate" else bool(news or (near and given))
        if tells:
            yield _DataTest(cause._replace(given=tuple(given)), premises, gap)

    def _is_routine(self, comparison: str, given: Sequence[str]) -> bool:
        """Whether it only tells two things apart, orders two of a kind, or keeps an index in range."""
        predicates = set(map(signature, given))
        of_a_kind = len(predicates) == 1 and plain_values([comparison.partition(" is ")[0]]) <= plain_values(given)
        indexes = all(self._literal(atom) < 0 for atom in given) and all(arity == 1 for _, arity in predicates)
        return " != " in comparison or of_a_kind or indexes

    def _proved(self, cause: Cause, prover: Prover) -> Cause:
        proof = prover.first(list(cause.given), self._options)
        atoms = [each.removeprefix("not ") for each in (*cause.path, *cause.given, *(cause.forced or ()))]
        atoms += [cause.test] * (cause.kind == "missing")
        muted = cause.muted or bool(self._conflict[cause.member].redacted) or any(map(self._members.voice.muted, atoms))
        return cause._replace(proof=proof, main=self._main_steps(cause, proof), muted=muted)

    def _main_steps(self, cause: Cause, proof: Explanation) -> tuple[str, ...]:
        """Those that bring the test's values from the facts, and the shortest ways to the members' other names."""
        kept, values = dict.fromkeys(cause.given), plain_values([cause.test])
        for atom in cause.given:
            node = proof[atom]
            while node.kind == "rule" and (carriers := [a for a in node.premises if values & plain_values([a])]):
                node = proof[max(carriers, key=lambda atom: len(values & plain_values([atom])))]
                kept[node.atom] = None
        names = {each for each in self._values - plain_values([*kept, *cause.path]) if not is_number(each)}
        for way in _ways_down(proof, cause.given, lambda node: node.kind == "rule"):
            more = kept | dict.fromkeys([each.atom for each in way])
            if len(more) <= MOST_STEPS and names & (own := plain_values([way[-1].atom])):
                kept, names = more, names - own
        return tuple(kept)[:MOST_STEPS]


def plain_values(texts: Iterable[str]) -> set[str]:
    """The numbers, strings and constants in some atoms or terms."""
    return {value for text in texts for value in _VALUES(text)}


def _ways_down(proof: Explanation, atoms: Sequence[str], opens: Callable[[Node], bool]) -> Iterator[list[Node]]:
    """The shortest way from some atoms to each step that lies near them, through the steps that `opens` accepts."""
    queue, seen = deque([proof[atom]] for atom in atoms), set(atoms)
    while queue and len(seen) < MOST_SEEN:
        yield (way := queue.popleft())
        premises = [atom for atom in way[-1].premises if atom not in seen] if opens(way[-1]) else []
        queue += [[*way, proof[atom]] for atom in premises]
        seen.update(premises)
