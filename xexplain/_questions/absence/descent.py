"""Follows a goal down: why-not for each atom that is missing, a proof for each that is in the way."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

from ..._base import deadline
from ..._base.components import components
from ..._base.options import Options
from ..._base.terms import signature, split
from ..._errors import Interrupted
from ..._findings.absence import Blocked
from ..._findings.why_not import WhyNot
from ..._graph import Explanation
from ..._read.plain import pattern_of
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.goals import Goal, GoalLiteral, goal_text
from ..._semantics.patterns import nearest, unknown
from ..._semantics.shown import shown_terms
from ..._semantics.terms import fits
from ..._variants.domain import Domain
from ..._variants.switches import REQUIREMENTS
from ..._variants.variant import Variant
from .examiner import Examined, Examiner
from .guide import Guide, footing
from .roots import Roots
from .scope import Scope

MOST_ATOMS = 20_000
MOST_STEPS = 40_000
"""Past so many false atoms, or so many steps of their joins, the rest are marked as cut."""
MOST_IDLE_STEPS = 3_000
"""The same for atoms that explain little, such as those below one that could simply have been chosen."""
MOST_STRANGE = 20
"""A rule such as `n(X) :- n(f(X))` can be followed down for ever. Unless `--depth` is given, the descent stops after
this many atoms in a row whose arguments occur neither in the answer nor in the source."""
MOST_NEGATIONS = 3
MOST_IN_THE_WAY = 20
"""How often, and from how many atoms in the way, the descent goes on to the false atoms that their proofs rest on."""

Prove = Callable[[Sequence[str]], Explanation]


class Descent:
    """Follows false atoms of one answer set down to where their derivations fail.

    `domain` gives the atoms that can exist. Without it, the program is grounded again when that is needed.
    With `prove`, which can also prove shown terms, a goal may speak of those.
    """

    def __init__(self, prover: Prover, domain: Callable[[], Domain] | None = None, prove: Prove | None = None) -> None:
        self._prover, self._prove = prover, prove
        self._scope = Scope(prover.answer, domain or cache(lambda: Variant(prover.answer.state, *REQUIREMENTS).domain))
        self._examiners: dict[Options, Examiner] = {}

    def why_not(self, atom: str, options: Options) -> WhyNot:
        """What this answer set alone tells of the atom. Whether another one has it is left open."""
        return self.of_goal((GoalLiteral(atom),), options)

    def of_goal(self, goal: Goal, options: Options, budget: float = 0, changes: Sequence[str] = ()) -> WhyNot:
        """The same for a goal. Past the budget, the atoms that are left are marked as cut.

        `changes` are the atoms in which an answer set that meets the goal differs. The roots are sought among them.
        """
        answer = self._prover.answer
        prove = self._prove or (lambda atoms: self._prover.first(atoms, options))
        true = {each: self._matching(each.atom) for each in goal}
        unmet = [each for each in goal if bool(true[each]) != each.true]
        lacking = [each.atom for each in unmet if each.true]
        unwanted = [atom for each in unmet or goal for atom in true[each]]
        if not unmet:
            return WhyNot(goal_text(goal), True, prove(unwanted))
        if options not in self._examiners:
            self._examiners[options] = Examiner(answer, self._scope, options)
        guide = Guide(changes, answer)
        walk = _Walk(self._prover, self._examiners[options], guide, options, budget)
        finding = WhyNot(goal_text(goal), False, walk.from_goal(lacking, unwanted, prove))
        finding.unmet = tuple(map(str, unmet))
        finding.absences = absences = {atom: each.absence for atom, each in walk.found.items()}
        waits = {name: _missing(absence.blocked) for name, absence in absences.items()}
        groups = components(waits, waits.__getitem__)
        finding.loops = tuple([tuple(each) for each in reversed(groups) if len(each) > 1 or each[0] in waits[each[0]]])
        finding.paths, finding.roots_omitted = Roots(finding, walk.found, self._scope, guide).of(lacking, unwanted)
        for atom in lacking:
            if not (absences[atom].blocked or absences[atom].ungrounded) and unknown(atom, answer):
                finding.suggestion = finding.suggestion or nearest(signature(atom), answer)
        return finding

    def _matching(self, atom: str) -> list[str]:
        """The true atoms and shown terms that match."""
        answer, pattern = self._prover.answer, pattern_of(atom)
        terms = [each for each in shown_terms(answer) if fits(pattern, each)] if self._prove else []
        return [each.atom for each in Evaluator(answer).matches(pattern, {}) if each.atom] + terms


class _Walk:
    """One descent, breadth first. An *idle* atom explains little, and gets only a small share of the work."""

    def __init__(self, prover: Prover, examiner: Examiner, guide: Guide, options: Options, budget: float) -> None:
        self._prover, self._examiner, self._guide, self._options = prover, examiner, guide, options
        self._clock = deadline.Deadline(budget, deadline.current())
        self._start = examiner.blocking.steps
        self._queue: deque[tuple[str, int, int, bool]] = deque()
        self._idle: dict[str, bool] = {}
        self._in_the_way: dict[str, int] = {}
        """The true atoms that stop an instance under `not`, with their levels."""
        self.found: dict[str, Examined] = {}

    def from_goal(self, lacking: Sequence[str], unwanted: Sequence[str], prove: Prove) -> Explanation:
        """Fill `found`. Returns the proofs of the true atoms that the goal or the false ones blame."""
        self._add(lacking, 1)
        self._in_the_way = dict.fromkeys(unwanted[:MOST_IN_THE_WAY], 1)
        for negations in range(MOST_NEGATIONS + 1):
            while self._queue:
                self._visit(*self._queue.popleft())
            blamed = dict.fromkeys(unwanted)
            for blocked in (each for absence, _ in self.found.values() for each in absence.blocked):
                blamed.update(dict.fromkeys([*[a for each in blocked.failed for a in each.present], *blocked.instead]))
            proofs = prove(list(blamed))
            for atom, level in self._in_the_way.items() if negations < MOST_NEGATIONS else ():
                false = [link.atom for link in footing(atom, proofs, self._guide) if not link.holds]
                self._add(false, level + 1, idle=level > 1)
            self._in_the_way = {}
            if not self._queue:
                break
        return proofs

    def _add(self, atoms: Iterable[str], level: int, strange: int = 0, idle: bool = False) -> None:
        for atom in atoms:
            idle = not self._guide.changes(atom) if self._guide else idle
            if atom not in self._idle or (self._idle[atom] and not idle):
                self._idle[atom] = idle
                self.found.setdefault(atom, Examined(self._examiner.unexamined(atom, level == 1)))
                self._queue.append((atom, level, strange, idle))

    def _visit(self, atom: str, level: int, strange: int, idle: bool) -> None:
        depth, examiner = self._options.depth, self._examiner
        if depth is None and level > MOST_STRANGE:
            strange = 0 if self._familiar(atom) else strange + 1
        spent = examiner.blocking.steps - self._start > (MOST_IDLE_STEPS if idle else MOST_STEPS)
        too_much = spent or len(self.found) - len(self._queue) > MOST_ATOMS or atom.count("(") > 200
        too_much &= level > 1 and (atom, False, False) not in examiner.known
        if (depth is not None and level > depth) or strange > MOST_STRANGE or too_much:
            return
        try:
            with self._clock.active():
                self.found[atom] = examiner.examined(atom, level == 1, self._guide)
        except Interrupted:
            deadline.check()
            return
        blocked = self.found[atom].absence.blocked
        idle |= not self._guide and any(each.reason != "body" for each in blocked)
        self._add(_missing(blocked), level + 1, strange, idle)
        for failure in () if idle else [failure for each in blocked for failure in each.failed]:
            if failure.kind == "present" and failure.decisive and len(self._in_the_way) < MOST_IN_THE_WAY:
                self._in_the_way.setdefault(failure.subject, level + 1)

    def _familiar(self, atom: str) -> bool:
        return atom in self._prover.answer.rules.plain or self._values.issuperset(split(atom)[1])

    @cached_property
    def _values(self) -> set[str]:
        answer = self._prover.answer
        values = {"_", *[value for atom in answer.texts for value in split(atom)[1]]}
        for source in answer.rules.program.sources:
            values.update(re.findall(r"[\w']+", source.code))
        return values


def _missing(blocked: Iterable[Blocked]) -> list[str]:
    return [atom for each in blocked for failure in each.failed for atom in failure.missing]
