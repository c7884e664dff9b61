"""Examines one false atom, and decides which of its failed literals are firm enough to be followed down."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import Signature, signature, split
from ..._findings.absence import Absence, Blocked, Failure, Place
from ..._program.answer_set import AnswerSet
from ..._read.plain import pattern_of
from ..._read.syntax import Atom, Literal, Operation, atoms_of, subterms, variables
from ..._semantics.shown import showing
from ..._semantics.voice import Voice
from .blocked import Attempt, Blocking, distinct, identity, worded
from .guide import Guide
from .scope import MixedAtoms, Parts, Scope

_DEAD_END = 5
_UNWANTED = 500
"""How many detours it counts if an instance leads nowhere, and if a better answer set takes another one."""


class Examined(NamedTuple):
    absence: Absence
    detours: Sequence[int] = ()
    """For each blocked instance, how many signs there are that it is not the one that was meant."""


class Examiner:
    """Looks at the rules of false atoms of one answer set, each once."""

    def __init__(self, answer: AnswerSet, scope: Scope, options: Options) -> None:
        self._answer, self._scope = answer, scope
        self.blocking, self._voice, self._parts = Blocking(answer), Voice(answer, options.muting), Parts(answer)
        self._assumed = {str(atom) for atom, value in answer.scenario.assumptions if not value}
        self.known: dict[tuple[str, bool, bool], Examined] = {}

    def unexamined(self, atom: str, asked: bool) -> Absence:
        """What can be said of the atom without its rules. One that was `asked` about is never muted."""
        text, muted = self._voice.atom(atom)
        return Absence(atom, text=text, cut=True, assumed=atom in self._assumed, muted=muted and not asked)

    def examined(self, atom: str, asked: bool, guide: Guide) -> Examined:
        """The atom with its blocked instances. Only one that was `asked` about keeps those that wander."""
        key = atom, asked, guide.changes(atom)
        if key not in self.known:
            shown = showing(self._answer.rules, signature(atom)) if asked else ()
            attempts, omitted = self.blocking.attempts(atom, shown)
            promising = self._promising(atom, attempts, guide) if key[2] else []
            attempts = distinct([*attempts, *(() if shown else self._others(atom, attempts)), *promising])
            hopeless = [] if shown else self._hopeless(atom, attempts)
            self.known[key] = self._judged(self.unexamined(atom, asked), asked, attempts, omitted, hopeless, promising)
        return self.known[key]

    def _judged(
        self,
        absence: Absence,
        asked: bool,
        attempts: Sequence[Attempt],
        omitted: int,
        hopeless: Sequence[Attempt],
        promising: Sequence[Attempt],
    ) -> Examined:
        atom, scope = absence.atom, self._scope
        astray = [wanders(each, scope) and not scope.possible(atom) for each in attempts]
        if asked and any(astray) and not scope.inhabited(signature(atom)):
            astray = [False] * len(attempts)  # one step shows that the recursion has no start
        beyond = [Place(each.blocked.file, each.blocked.line) for each, lost in zip(attempts, astray) if lost]
        vain, wanted = ({identity(each.blocked) for each in some} for some in (hopeless, promising))
        blocked, detours = [], []
        for each, lost in zip(attempts, astray):
            dead_end = identity(each.blocked) in vain or bool(self._misleading(each))
            lost |= dead_end and bool(beyond)
            told = self._decided(each, atom, lost, asked)
            if asked or not lost or any(failure.decisive for failure in told.failed):
                blocked.append(told)
                others = sum([not failure.decisive for failure in told.failed])
                unwanted = bool(wanted) and identity(each.blocked) not in wanted and _vague(each)
                detours.append(others + _DEAD_END * dead_end + _UNWANTED * unwanted)
        absence = absence._replace(
            blocked=tuple(blocked),
            omitted=omitted + (len(attempts) - len(blocked) if blocked else 0),
            cut=bool(beyond and not blocked),
            beyond=tuple(dict.fromkeys(beyond)),
            nearest=tuple([each for each in scope.nearest(atom) if not self._voice.muted(each)]) if beyond else (),
            ungrounded=self._parts.ungrounded(atom),
        )
        return Examined(absence, detours)

    def _hopeless(self, atom: str, attempts: Sequence[Attempt]) -> list[Attempt]:
        """If the atom cannot exist, its instances that seem to lack only choices. They hide the real obstacle."""
        vague = [each for each in attempts if _vague(each) and min(grades(each, self._scope)) == Grade.OPEN]
        return vague if vague and not self._scope.possible(atom) else []

    def _others(self, atom: str, attempts: Sequence[Attempt]) -> Iterator[Attempt]:
        """Further instances of the rules whose first ones tell little."""
        goal, possible = pattern_of(atom), MixedAtoms(self._scope, self._scope.atoms)
        for each in _one_for_each_rule(self._hopeless(atom, attempts)):
            for seed in possible.seeds(each, goal, failing=True):
                yield from self.blocking.again(each, goal, seed)
        for each in _one_for_each_rule([each for each in attempts if self._misleading(each)]):
            yield from self.blocking.again(each, goal, {}, self._misleading(each))
        self.blocking.steps += possible.work.done

    def _promising(self, atom: str, attempts: Sequence[Attempt], guide: Guide) -> list[Attempt]:
        """Of the rules whose first instances tell little, those instances that may hold in the guide's answer set."""
        goal, there = pattern_of(atom), MixedAtoms(self._scope, lambda _: guide)
        firsts = _one_for_each_rule([each for each in attempts if _vague(each) or self._misleading(each)])
        seeds = [(each, seed) for each in firsts for seed in there.seeds(each, goal, failing=False)]
        self.blocking.steps += there.work.done
        return [found for each, seed in seeds for found in self.blocking.again(each, goal, seed)]

    def _misleading(self, attempt: Attempt) -> list[Literal]:
        """The chosen atoms whose values made the instance ask for an atom that cannot exist.

        In `ok :- pick(X), good(X).` the picked X is a dead end. The X that are good show what should have been picked.
        """
        for literal, failure in zip(attempt.literals, attempt.blocked.failed):
            found = choosers(attempt, literal, self._scope) if failure.kind == "missing" else []
            if found and not failure.conditional and not self._scope.possible(failure.subject):
                return found
        return []

    def _decided(self, attempt: Attempt, atom: str, astray: bool, asked: bool) -> Blocked:
        """The instance, with only its firmest failures left to blame. A rule without variables keeps them all."""
        blocked, scope = worded(attempt, self._voice, atom), self._scope
        marks = grades(attempt, scope) if len(blocked.failed) > 1 else [Grade.OPEN]
        firmest = min([mark for mark, each in zip(marks, blocked.failed) if not each.muted] or marks)
        failed = []
        for failure, mark in zip(blocked.failed, marks):
            decisive = mark <= firmest
            if astray and failure.kind == "missing":  # only a predicate without any atom is news here
                predicate = signature(failure.subject)
                decisive = scope.predicates.is_data(predicate) and not self._answer.size(predicate)
            elif astray:
                decisive = failure.kind == "comparison" and asked
            kept = decisive or not (blocked.bindings or astray)
            failed.append(failure._replace(decisive=decisive, missing=failure.missing if kept else ()))
        return blocked._replace(failed=tuple(failed))


def _vague(attempt: Attempt) -> bool:
    """Whether a missing atom left a variable without a value that another literal needs."""
    assert attempt.clause
    unknown = {name for literal in attempt.literals if isinstance(literal, Atom) for name in variables(literal)}
    unknown.difference_update(attempt.instance.bindings)
    return any(sum([name in variables(literal) for literal in attempt.clause.body]) > 1 for name in unknown)


def _one_for_each_rule(attempts: Sequence[Attempt]) -> list[Attempt]:
    return list({id(each.clause): each for each in attempts}.values())


class Grade(IntEnum):
    DOMAIN = 0
    """A missing fact with a value that no true atom of the instance has, such as `time(0)`."""
    SETTLED = 1
    """It fails whatever is chosen."""
    RECURSIVE = 2
    """So does this one, but it only repeats the question: it is an atom of the head's own recursion."""
    OPEN = 3
    """Other choices might mend it."""
    UNKNOWN = 4
    """A theory atom that was never grounded."""


def grades(attempt: Attempt, scope: Scope) -> list[Grade]:
    """The grade of each failure."""
    return [_grade(attempt, *pair, scope) for pair in zip(attempt.literals, attempt.blocked.failed)]


def _grade(attempt: Attempt, literal: Literal, failure: Failure, scope: Scope) -> Grade:
    assert attempt.head
    if not failure.decisive:
        return Grade.UNKNOWN
    if choosers(attempt, literal, scope):
        return Grade.OPEN
    if failure.kind != "missing" or failure.conditional:
        settled = failure.kind != "theory" and all(
            scope.predicates.settled(each.signature) for each in atoms_of(literal)
        )
        return Grade.SETTLED if settled else Grade.OPEN
    predicate = signature(failure.subject)
    if scope.possible(failure.subject):
        return Grade.OPEN
    if scope.predicates.recursive(attempt.head.signature, predicate):
        return Grade.RECURSIVE
    known = {"_", *[value for atom in attempt.blocked.given for value in split(atom)[1]]}
    foreign = not known.issuperset(split(failure.subject)[1])
    return Grade.DOMAIN if foreign and scope.predicates.is_data(predicate) else Grade.SETTLED


def choosers(attempt: Attempt, literal: Literal, scope: Scope) -> list[Literal]:
    """The true body atoms that gave the literal a value which other choices would replace."""
    assert attempt.head
    names = set(variables(literal)).difference(variables(attempt.head))
    found: list[Literal] = []
    for other, atom in attempt.instance.given if names else ():
        if isinstance(other, Atom) and names.intersection(variables(other)):
            names.difference_update(variables(other))
            found += [] if scope.predicates.settled(other.signature) or scope.certain(atom) else [other]
    return found


def wanders(attempt: Attempt, scope: Scope) -> bool:
    """Whether the instance waits for an atom of its own recursion that cannot exist, and whose values it computes.

    To follow that would lead from `at(5,3)` to `at(4,2)` and on below time 0. While no atom of the predicate can exist,
    the cause is where the recursion should start, so it is followed for as long as true atoms vouch for the values.
    """
    head = attempt.head
    assert head
    for literal, failure in zip(attempt.literals, attempt.blocked.failed):
        if failure.kind == "missing" and isinstance(literal, Atom) and _computed(attempt, head, literal):
            predicate: Signature = literal.signature
            if scope.predicates.recursive(head.signature, predicate) and not scope.possible(failure.subject):
                return scope.inhabited(predicate) or not attempt.blocked.given
    return False


def _computed(attempt: Attempt, head: Atom, literal: Atom) -> bool:
    if any(isinstance(term, Operation) for term in subterms([*head.arguments, *literal.arguments])):
        return True
    matched = variables(head, *[other for other, _ in attempt.instance.given])
    return any(name in attempt.instance.bindings and name not in matched for name in variables(literal))
