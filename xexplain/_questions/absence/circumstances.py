"""Finds every way to an atom and what decides each, for letters. A proof has only one way, and a refusal needs all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..._base.language import ANYTHING, ENGLISH, Sentence
from ..._base.terms import OPPOSITE, Signature, is_number, signature
from ..._findings.grounds import Circumstances, Derivation, Limit
from ..._program.answer_set import AnswerSet
from ..._read.plain import pattern_of
from ..._read.syntax import (
    MIRRORED,
    AggregateLiteral,
    Atom,
    Comparison,
    Literal,
    Term,
    Variable,
    names,
    variables,
)
from ..._semantics.clauses import clauses, clauses_deriving
from ..._semantics.failures import FailureFinder
from ..._semantics.join import Instance, Stop
from ..._semantics.shown import showing, shown_terms
from ..._semantics.voice import Voice
from .blocked import MOST_LISTED, MOST_STEPS, Attempt, Blocking, attempt, distinct, instances_for, worded
from .leanings import Leanings
from .outcomes import is_refusal


class Inquiry:
    """Looks at the atoms of one answer set, and keeps what it learns of their predicates."""

    def __init__(self, answer: AnswerSet, mute: Sequence[str] | None) -> None:
        self._answer, self._voice = answer, Voice(answer, mute)
        self._goals: dict[str, Leanings] = {}
        self._private: dict[tuple[Signature, bool], frozenset[tuple[str, int]]] = {}
        self._supported: dict[str, tuple[list[Attempt], int]] = {}

    def of(self, atom: str, goal: str | None) -> Circumstances:
        """`goal` is the literal that a refusal denies. Without one no derivation is sought, and an empty one only asks
        whether the atom is a refusal."""
        true = atom in self._answer.atoms or atom in self._terms
        text, muted = self._voice.atom(atom, true)
        found = Circumstances(
            text,
            muted,
            private=self._private_rules(signature(atom), True) | self._private_rules(signature(atom), False),
        )
        if not goal:
            return found._replace(refusal=goal == "" and true and self._is_refusal(atom, text))
        shows = showing(self._answer.rules, signature(atom)) if atom == goal else ()
        attempts, omitted = self._supports(atom) if true else Blocking(self._answer).attempts(atom, shows)
        attempts = [each for each in attempts if true or not each.blocked.external]
        derivations = tuple([self._derivation(each, atom) for each in attempts])
        if any(isinstance(each, Sentence) and ANYTHING in each.values for each in text):
            text = tuple(dict.fromkeys(self._of_instances(attempts, derivations)))
        return found._replace(
            text=text,
            derivations=() if atom in self._answer.rules.facts else derivations,
            complete=not omitted,
            harmless=goal != atom and not self._leanings(goal).helps(atom, true),
        )

    @cached_property
    def _terms(self) -> set[str]:
        return set(shown_terms(self._answer))

    def _of_instances(self, attempts: Sequence[Attempt], derivations: Sequence[Derivation]) -> Iterator[str]:
        """In the place of "anything is not a minor", the sentence of each one who might have been."""
        finder = FailureFinder(self._answer)
        for each, derivation in zip(attempts, derivations):
            assert each.head
            atom = finder.atom(each.head, each.instance.bindings)
            if not (derivation.blocked.muted or self._voice.muted(atom)):
                yield from self._voice.text(atom, False)

    def _supports(self, atom: str) -> tuple[list[Attempt], int]:
        """The instances that derive a true atom, each as if it were blocked by the opposites of its literals."""
        if atom not in self._supported:
            found, omitted = [], 0
            shows = showing(self._answer.rules, signature(atom)) if atom in self._terms else ()
            own = [(placed, clause) for placed in shows for clause in clauses(placed.rule)]
            for placed, clause in own or clauses_deriving(atom, self._answer.rules):
                finder = FailureFinder(self._answer, placed.call, MOST_STEPS)
                holding = instances_for(finder, clause, pattern_of(atom), {}, failing=False)
                opposites = [
                    each._replace(sign=int(each.sign != 1))
                    for each in clause.body
                    if isinstance(each, Atom | Comparison | AggregateLiteral)
                ]
                for each in islice(holding, MOST_LISTED):
                    stops = [finder.explained(Stop(x, each.bindings, each.given), clause.body) for x in opposites]
                    turned = attempt(placed, clause.head, opposites, each._replace(stops=tuple(stops)))
                    found.append(turned._replace(clause=clause))
                omitted += next(holding, None) is not None or finder.work.exhausted
            self._supported[atom] = distinct(found), omitted
        return self._supported[atom]

    def _derivation(self, each: Attempt, atom: str) -> Derivation:
        assert each.clause
        blocked, private = worded(each, self._voice, atom), self._second_hand(each)
        failed = [
            failure._replace(muted=True)
            if failure.kind != "comparison" and failure.subject not in blocked.given and private & {*variables(literal)}
            else failure
            for literal, failure in zip(each.literals, blocked.failed)
        ]
        blocked = blocked._replace(failed=tuple(failed))
        limits = {
            failure.literal: limit
            for literal, failure in zip(each.literals, blocked.failed)
            if failure.kind == "comparison" and not failure.muted and (limit := self._limit(each, literal, private))
        }
        decided = each.clause.kind in ("rule", "fact") and not each.instance.open
        whole = self._voice.mutes_body(each.placed.statement, each.placed.values, each.instance.bindings)
        return Derivation(blocked, limits, decided, whole)

    def _limit(self, each: Attempt, literal: Literal, private: set[str]) -> Limit | None:
        """What a comparison asks of a number, if a sentence tells that number and the bound is not `private`."""
        if not isinstance(literal, Comparison) or (literal.sign == 1 and len(literal.operators) > 1):
            return None
        instance, finder = each.instance, FailureFinder(self._answer, each.placed.call)
        for left, operator, right in zip(literal.terms, literal.operators, literal.terms[1:]):
            relation = OPPOSITE[operator] if literal.sign == 1 else operator
            if finder.holds([Comparison(0, (left, right), (relation,))], instance.bindings):
                continue
            sides = [(left, relation, right), (right, MIRRORED[relation], left)]
            found = [
                limit
                for limits in (self._totals, self._figures)
                for term, how, other in sides
                if isinstance(term, Variable) and is_number(instance.bindings.get(term.name, ""))
                for bound in finder.known(other, instance.bindings) or ()
                if is_number(bound) and private.isdisjoint(names([other]))
                for limit in limits(each, term, how, other, bound)
            ]
            if found:  # a sentence with units says both figures best
                return min(found, key=lambda limit: limit.kind != "scaled")
        return None

    def _totals(self, each: Attempt, term: Variable, relation: str, other: Term, bound: str) -> Iterator[Limit]:
        """The limit on a variable to which the same rule assigns an aggregate's value."""
        for literal in each.clause.body if each.clause else ():
            if isinstance(literal, AggregateLiteral) and ("=", term) in literal.guards:
                value = ENGLISH.sentence("%", [each.instance.bindings[term.name]])
                yield Limit(value, relation, (bound,), (0,), literal.function or "#count")

    def _figures(self, each: Attempt, term: Variable, relation: str, other: Term, bound: str) -> Iterator[Limit]:
        """The limit on an argument of a body atom. The other side is the policy's if it owes nothing to the head."""
        about = set(variables(each.head)) if each.head else set()
        theirs = [written for written, _ in _sources(each.instance, names([other]))]
        for written, atom in _sources(each.instance, [term.name]):
            if term in written.arguments and (limit := self._told(atom, written, term, relation, bound)):
                general = theirs and about & set(variables(written)) and about.isdisjoint(variables(*theirs))
                yield limit._replace(atom=atom, mutual=bool(names([other])) and not general)

    def _told(self, atom: str, written: Atom, term: Variable, relation: str, bound: str) -> Limit | None:
        first = next(iter(self._supports(atom)[0]), None)
        rule = (first.placed, first.head, first.instance.bindings) if first and first.head else None
        return self._voice.limit(atom, written.arguments.index(term), relation, bound, rule)

    def _leanings(self, goal: str) -> Leanings:
        if goal not in self._goals:
            self._goals[goal] = Leanings(self._answer.rules, goal)
        return self._goals[goal]

    def _private_rules(self, predicate: Signature, head: bool) -> frozenset[tuple[str, int]]:
        """The places of the predicate's rules whose head, or else whose sentence, has a value from a muted atom."""
        if (predicate, head) not in self._private:
            voice = self._voice
            rules = self._answer.rules.general_deriving(predicate) if voice.mutes else ()
            telling = [
                x.statement for x in rules if voice.may_mute(x.statement) and any(voice.told_values(x.statement, head))
            ]
            self._private[predicate, head] = frozenset([each.place[:2] for each in telling])
        return self._private[predicate, head]

    def _second_hand(self, each: Attempt) -> set[str]:
        """The variables of an instance that only atoms with a value from a muted atom bind."""
        given = [literal for literal, _ in each.instance.given if isinstance(literal, Atom)]
        private = [literal for literal in given if self._private_rules(literal.signature, True)]
        public = variables(*[literal for literal in given if literal not in private])
        return set(variables(*private)).difference(
            public, names([x for one in private for x in one.arguments[:-1][:1]])
        )

    def _is_refusal(self, atom: str, text: Sequence[str]) -> bool | None:
        marked = self._voice.is_refusal(atom)
        if marked is not None:
            return marked
        return is_refusal(
            atom, text, self._answer.rules, lambda: [worded(x, self._voice, atom) for x in self._supports(atom)[0]]
        )


def _sources(instance: Instance, used: Sequence[str]) -> list[tuple[Atom, str]]:
    """The true body atoms that have one of these variables."""
    return [(x, atom) for x, atom in instance.given if isinstance(x, Atom) and set(used).intersection(variables(x))]
