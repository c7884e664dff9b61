"""Follows a goal down: why-not for each atom that is missing, a proof for each that is in the way."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from ..._base import deadline
from ..._base.components import components
from ..._base.options import Options
from ..._base.terms import signature, split
from ..._errors import Interrupted
from ..._findings.absence import Absence, Blocked, Place
from ..._findings.why_not import WhyNot
from ..._graph import Explanation
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.goals import Goal, GoalLiteral, goal_text
from ..._semantics.patterns import nearest, pattern_of, unknown
from ..._variants.switches import REQUIREMENTS
from ..._variants.variant import Variant
from .blocked import Attempt, Blocking
from .grades import Grade, contingent, grades, wanders
from .parts import Parts
from .roots import Roots, footing
from .scope import Scope
from .telling import Teller

MOST_ATOMS = 20_000
MOST_STEPS = 100_000
"""Past so many false atoms, or so many steps of their joins, the rest are marked as cut."""
MOST_IDLE_STEPS = 3_000
"""The same for the atoms below one that could simply have been chosen, which explain little."""
MOST_STRANGE = 20
"""A rule such as `n(X) :- n(f(X))` can be followed down for ever. Unless `--depth` is given, the descent stops after
this many atoms in a row whose arguments occur neither in the answer nor in the source."""
MOST_NEGATIONS = 3
"""How often the descent goes on from an atom in the way to the false atoms that its proof rests on."""


class Descent:
    """Follows false atoms of one answer set down to where their derivations fail.

    `variant` gives a grounding of the program, which says what can exist. Without it, one is made when it is needed.
    """

    def __init__(self, prover: Prover, variant: Callable[[], Variant] | None = None) -> None:
        self._prover = prover
        self._scope = Scope(prover.answer, variant or (lambda: Variant(prover.answer.state, *REQUIREMENTS)))

    def why_not(self, atom: str, options: Options) -> WhyNot:
        """What this answer set alone tells of the atom. Whether another one has it is left open."""
        return self.of_goal((GoalLiteral(atom),), options)

    def of_goal(self, goal: Goal, options: Options, budget: float = 0) -> WhyNot:
        """The same for a goal. Past the budget, the atoms that are left are marked as cut."""
        answer = self._prover.answer
        evaluator = Evaluator(answer)
        true = {each: [o.atom for o in evaluator.matches(pattern_of(each.atom), {}) if o.atom] for each in goal}
        unmet = [each for each in goal if bool(true[each]) != each.true]
        lacking = [each.atom for each in unmet if each.true]
        unwanted = [atom for each in unmet or goal for atom in true[each]]
        walk = _Walk(self._prover, self._scope, options, budget)
        proofs = walk.from_goal(lacking, unwanted) if unmet else self._prover.first(unwanted, options)
        finding = WhyNot(goal_text(goal), not unmet, proofs)
        finding.unmet, finding.absences = tuple(map(str, unmet)), walk.absences
        waits = {name: _missing(absence.blocked) for name, absence in walk.absences.items()}
        groups = components(waits, waits.__getitem__)
        finding.loops = tuple([tuple(each) for each in reversed(groups) if len(each) > 1 or each[0] in waits[each[0]]])
        if unmet:
            finding.paths, finding.roots_omitted = Roots(finding, self._scope, walk.detours).of(lacking, unwanted)
        for atom in lacking:
            if not (walk.absences[atom].blocked or walk.absences[atom].ungrounded) and unknown(atom, answer):
                finding.suggestion = finding.suggestion or nearest(signature(atom), answer)
        return finding


class _Walk:
    """One descent, breadth first."""

    def __init__(self, prover: Prover, scope: Scope, options: Options, budget: float) -> None:
        answer = prover.answer
        self._prover, self._answer, self._scope, self._options = prover, answer, scope, options
        self._blocking, self._teller, self._parts = Blocking(answer), Teller(answer, options), Parts(answer)
        self._clock = deadline.Deadline(budget, deadline.current())
        self._assumed = {str(atom) for atom, value in answer.scenario.assumptions if not value}
        self._queue: deque[tuple[str, int, int, bool]] = deque()
        self._idle: dict[str, bool] = {}
        self._in_the_way: dict[str, int] = {}
        """The true atoms that stop an instance under `not`, with their levels."""
        self.absences: dict[str, Absence] = {}
        self.detours: dict[tuple[str, int], int] = {}
        """For a blocked instance, by atom and index, how many signs there are that it is not the one that was meant."""

    def from_goal(self, lacking: Sequence[str], unwanted: Sequence[str]) -> Explanation:
        """Fill `absences`. Returns the proofs of the true atoms that the goal or they blame."""
        self._add(lacking, 1)
        self._in_the_way = dict.fromkeys(unwanted[:20], 1)
        for negations in range(MOST_NEGATIONS + 1):
            while self._queue:
                self._visit(*self._queue.popleft())
            blocked = [each for absence in self.absences.values() for each in absence.blocked]
            blamed = [
                a for each in blocked for atoms in (*[f.present for f in each.failed], each.instead) for a in atoms
            ]
            proofs = self._prover.first(list(dict.fromkeys([*unwanted, *blamed])), self._options)
            for atom, level in self._in_the_way.items() if negations < MOST_NEGATIONS else ():
                self._add([each for each, holds in footing(atom, proofs) if not holds], level + 1, idle=level > 1)
            self._in_the_way = {}
            if not self._queue:
                break
        return proofs

    def _add(self, atoms: Iterable[str], level: int, strange: int = 0, idle: bool = False) -> None:
        for atom in atoms:
            if atom not in self._idle or (self._idle[atom] and not idle):
                self._idle[atom] = idle
                self.absences.setdefault(atom, Absence(atom))
                self._queue.append((atom, level, strange, idle))

    def _visit(self, atom: str, level: int, strange: int, idle: bool) -> None:
        depth, teller = self._options.depth, self._teller
        muted = level > 1 and teller.muted(atom)
        absence = Absence(atom, text=teller.text(atom), assumed=atom in self._assumed, muted=muted)
        self.absences[atom] = absence._replace(cut=True)
        if depth is None and level > MOST_STRANGE:
            strange = 0 if self._familiar(atom) else strange + 1
        spent = self._blocking.steps > (MOST_IDLE_STEPS if idle else MOST_STEPS)
        too_much = spent or len(self.absences) - len(self._queue) > MOST_ATOMS or atom.count("(") > 200
        if (depth is not None and level > depth) or strange > MOST_STRANGE or (too_much and level > 1):
            return
        try:
            with self._clock.active():
                self.absences[atom] = absence = self._examined(absence, level == 1)
        except Interrupted:
            deadline.check()
            return
        idle |= any(each.reason != "body" for each in absence.blocked)
        self._add(_missing(absence.blocked), level + 1, strange, idle)
        for failure in () if idle else [failure for each in absence.blocked for failure in each.failed]:
            if failure.kind == "present" and failure.decisive and len(self._in_the_way) < 20:
                self._in_the_way.setdefault(failure.subject, level + 1)

    def _examined(self, absence: Absence, asked: bool) -> Absence:
        """The absence with its blocked instances. Only an atom that was `asked` about keeps those that wander."""
        atom, scope = absence.atom, self._scope
        attempts, omitted = self._blocking.attempts(atom)
        astray = [wanders(each, scope) and not scope.possible(atom) for each in attempts]
        if asked and any(astray) and not scope.inhabited(signature(atom)):
            astray = [False] * len(attempts)  # one step shows that the recursion has no start
        blocked: list[Blocked] = []
        for each, lost in zip(attempts, astray):
            told = self._decided(each, lost, asked)
            if asked or not lost or any(failure.decisive for failure in told.failed):
                chance = any(contingent(each, literal, scope) for literal in each.literals)
                self.detours[atom, len(blocked)] = chance + sum([not failure.decisive for failure in told.failed])
                blocked.append(told)
        beyond = [Place(each.blocked.file, each.blocked.line) for each, lost in zip(attempts, astray) if lost]
        return absence._replace(
            blocked=tuple(blocked),
            omitted=omitted + (len(attempts) - len(blocked) if blocked else 0),
            cut=bool(beyond and not blocked),
            beyond=tuple(dict.fromkeys(beyond)),
            nearest=tuple([each for each in scope.nearest(atom) if not self._teller.muted(each)]) if beyond else (),
            ungrounded=self._parts.ungrounded(atom),
        )

    def _decided(self, attempt: Attempt, astray: bool, asked: bool) -> Blocked:
        """The instance, with only its firmest failures left to blame. A rule without variables keeps them all."""
        blocked, scope = self._teller.told(attempt), self._scope
        marks = grades(attempt, scope) if astray or len(blocked.failed) > 1 else [Grade.OPEN]
        failed = []
        for failure, mark in zip(blocked.failed, marks):
            decisive = mark == min(marks)
            if astray and failure.kind == "missing":  # only a predicate without any atom is news here
                predicate = signature(failure.subject)
                decisive = scope.is_data(predicate) and not self._answer.size(predicate)
            elif astray:
                decisive = failure.kind == "comparison" and asked
            kept = decisive or not attempt.blocked.bindings
            failed.append(failure._replace(decisive=decisive, missing=failure.missing if kept else ()))
        return blocked._replace(failed=tuple(failed))

    def _familiar(self, atom: str) -> bool:
        return atom in self._answer.rule_index.plain or self._values.issuperset(split(atom)[1])

    @cached_property
    def _values(self) -> set[str]:
        values = {"_", *[value for atom in self._answer.texts for value in split(atom)[1]]}
        for source in self._answer.rule_index.program.sources:
            values.update(re.findall(r"[\w']+", source.code))
        return values


def _missing(blocked: Iterable[Blocked]) -> list[str]:
    return [atom for each in blocked for failure in each.failed for atom in failure.missing]
