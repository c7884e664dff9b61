"""One false atom in, its record out: the blocked instances, and which of their failures are to be followed down."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.terms import signature
from ..._findings.absence import Absence, Blocked, Place
from ..._program.answer_set import AnswerSet
from ..._read.syntax import Literal
from .blocked import Attempt, Blocking
from .grades import Grade, choosers, grades, wanders
from .parts import Parts
from .scope import Scope
from .telling import Teller

_DEAD_END = 5


class Examined(NamedTuple):
    absence: Absence
    detours: Sequence[int] = ()
    """For each blocked instance, how many signs there are that it is not the one that was meant."""


class Examiner:
    """Looks at the rules of false atoms of one answer set, each once."""

    def __init__(self, answer: AnswerSet, scope: Scope, options: Options) -> None:
        self._answer, self._scope = answer, scope
        self.blocking, self._teller, self._parts = Blocking(answer), Teller(answer, options), Parts(answer)
        self._assumed = {str(atom) for atom, value in answer.scenario.assumptions if not value}
        self.known: dict[tuple[str, bool], Examined] = {}

    def unexamined(self, atom: str, asked: bool) -> Absence:
        """What can be said of the atom without its rules. One that was `asked` about is never muted."""
        muted = not asked and self._teller.muted(atom)
        return Absence(atom, text=self._teller.text(atom), cut=True, assumed=atom in self._assumed, muted=muted)

    def examined(self, atom: str, asked: bool) -> Examined:
        """The atom with its blocked instances. Only one that was `asked` about keeps those that wander."""
        if (atom, asked) in self.known:
            return self.known[atom, asked]
        scope = self._scope
        attempts, omitted = self.blocking.attempts(atom, misleading=self._misleading)
        astray = [wanders(each, scope) and not scope.possible(atom) for each in attempts]
        if asked and any(astray) and not scope.inhabited(signature(atom)):
            astray = [False] * len(attempts)  # one step shows that the recursion has no start
        blocked, detours = [], []
        for each, lost in zip(attempts, astray):
            told = self._decided(each, lost, asked)
            if asked or not lost or any(failure.decisive for failure in told.failed):
                blocked.append(told)
                others = sum([not failure.decisive for failure in told.failed])
                detours.append(others + _DEAD_END * bool(self._misleading(each)))
        beyond = [Place(each.blocked.file, each.blocked.line) for each, lost in zip(attempts, astray) if lost]
        absence = self.unexamined(atom, asked)._replace(
            blocked=tuple(blocked),
            omitted=omitted + (len(attempts) - len(blocked) if blocked else 0),
            cut=bool(beyond and not blocked),
            beyond=tuple(dict.fromkeys(beyond)),
            nearest=tuple([each for each in scope.nearest(atom) if not self._teller.muted(each)]) if beyond else (),
            ungrounded=self._parts.ungrounded(atom),
        )
        return self.known.setdefault((atom, asked), Examined(absence, detours))

    def _misleading(self, attempt: Attempt) -> list[Literal]:
        """The chosen atoms whose values made the instance ask for an atom that cannot exist.

        In `ok :- pick(X), good(X).` the picked X is a dead end. The X that are good show what should have been picked.
        """
        for literal, failure in zip(attempt.literals, attempt.blocked.failed):
            found = choosers(attempt, literal, self._scope) if failure.kind == "missing" else []
            if found and not failure.conditional and not self._scope.possible(failure.subject):
                return found
        return []

    def _decided(self, attempt: Attempt, astray: bool, asked: bool) -> Blocked:
        """The instance, with only its firmest failures left to blame. A rule without variables keeps them all."""
        blocked, scope = self._teller.told(attempt), self._scope
        marks = grades(attempt, scope) if len(blocked.failed) > 1 else [Grade.OPEN]
        failed = []
        for failure, mark in zip(blocked.failed, marks):
            decisive = mark == min(marks)
            if astray and failure.kind == "missing":  # only a predicate without any atom is news here
                predicate = signature(failure.subject)
                decisive = scope.is_data(predicate) and not self._answer.size(predicate)
            elif astray:
                decisive = failure.kind == "comparison" and asked
            kept = decisive or not (blocked.bindings or astray)
            failed.append(failure._replace(decisive=decisive, missing=failure.missing if kept else ()))
        return blocked._replace(failed=tuple(failed))
