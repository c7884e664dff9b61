"""Answers the questions that go beyond one answer set, with copies of the program that it keeps for the next."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from functools import cached_property

from clingo import Observer

from ..._base.deadline import GRACE_SECONDS, Monitor
from ..._base.options import Options
from ..._base.terms import natural
from ..._errors import Interrupted
from ..._findings import Conflict, Requirement, WhyNot
from ..._program.answer_set import AnswerSet, Scenario
from ..._program.rule_index import RuleIndex
from ..._search.prover import Prover
from ..._variants.subsets import MOST_EXAMPLES, Shrinker
from ..._variants.switches import Relaxed, RelaxedRules
from ..._variants.variant import Opaque, Spell
from ..absence.descent import Descent, asked_atom
from ..why_not.witness import Nearest, wanted
from .members import MOST_ATOMS, Members

_OWN_CONTROL = "Only what went through the explainer was considered, not what else your Control was given."
_ELSEWHERE = (
    "The program's own rules have an answer set. What excludes it lies elsewhere: "
    "in a bound on the cost, a propagator, or rules that did not go through the explainer."
)


class _TooLarge(Exception):
    pass


class _Growth(Observer):
    """Stops a grounding that has outgrown the user's by far."""

    def __init__(self, most: int, monitor: Monitor) -> None:
        self.left, self._monitor = most, monitor

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.left -= 1
        if self.left < 0 or (not self.left % 1024 and self._monitor.expired()):
            raise _TooLarge


class Diagnosis:
    def __init__(self, rule_index: RuleIndex, scenario: Scenario, spell: Spell, options: Options) -> None:
        self.rule_index, self.scenario = rule_index, scenario
        self._copied = rule_index, scenario, spell
        self._options = options
        self._monitor = rule_index.program.monitor
        self._lock = threading.RLock()
        self._conflicts: dict[str | None, Conflict] = {}

    @cached_property
    def _nearest(self) -> Nearest:
        return Nearest(*self._copied)

    @cached_property
    def _relaxed(self) -> Relaxed:
        return Relaxed(*self._copied)

    @cached_property
    def _relaxed_rules(self) -> Relaxed:
        """Once rules can be broken, what they derive no longer bounds the grounding. If it must, it stays settled."""
        growth = _Growth(200_000 + 50 * len(self._relaxed.control.symbolic_atoms), self._monitor)
        try:
            copy = RelaxedRules(*self._copied, growth)
        except _TooLarge:
            self._monitor.check()
            return RelaxedRules(*self._copied, None, [atom for atom, x in self._relaxed.domain.items() if x < 0])
        growth.left = 2**62
        return copy

    def why_not(self, text: str, explaining: Prover, options: Options) -> WhyNot:
        answer = explaining.answer
        with self._monitor.stage("why not"):
            finding = Descent(explaining).why_not(asked_atom(text, answer), explaining.view(options))
        if finding.holds:
            return finding
        try:
            with self._lock:
                self._decide(finding, answer)
        except Opaque as error:
            finding.note = f"That cannot be decided here: {error}."
        except Interrupted as error:
            finding.note = f"The search was stopped: {error if self._monitor.expired() else 'its budget was used up'}."
        return finding

    def _decide(self, finding: WhyNot, answer: AnswerSet) -> None:
        """Whether another answer set has the atom: how to reach it, or what forbids it."""
        with self._monitor.stage("witness"):
            copy, shared = self._nearest, self.rule_index.program.shared
            with self._monitor.limit(self._options.budget):
                if shared and answer.stable is not False and not copy.check(answer.handles):
                    raise Opaque("this answer rests on rules or atoms that did not go through the explainer")
                finding.witness = copy.witness(finding.atom, answer)
        finding.possible = finding.witness is not None
        finding.note = " ".join(filter(None, [self._under(), _OWN_CONTROL * shared])) or None
        if not finding.possible and finding.blocked and wanted(self._relaxed, finding.atom):
            finding.conflict = self._conflict(finding.atom) or Conflict(())

    def conflict(self) -> Conflict:
        """Why there is no answer set, where clingo has found none."""
        try:
            found = self._conflict(None)
        except Opaque as error:
            return Conflict((), note=f"No conflict can be given: {error}.")
        return Conflict((), note=_ELSEWHERE) if found is None else found

    def conflict_if_any(self, unsatisfiable: bool) -> Conflict | None:
        """The same where the user's Control may not have been solved."""
        if not unsatisfiable:
            with self._lock:
                self._nearest.settings.solve.opt_mode = "ignore"
                if self._nearest.first(self._nearest.assumed()):
                    return None
        return self.conflict()

    def _under(self) -> str | None:
        assumed = [f"{'not ' * (not value)}{atom}" for atom, value in self.scenario.assumptions]
        return f"This is under the assumptions {', '.join(assumed)}." if assumed else None

    def _conflict(self, atom: str | None) -> Conflict | None:
        """What forbids the atom, or every answer set. None if nothing does."""
        with self._lock, self._monitor.stage("conflict"):
            if atom in self._conflicts:
                return self._conflicts[atom]
            shrinkers: list[Shrinker] = []
            try:
                with self._monitor.limit(self._options.budget):
                    if not self._shrink(atom, shrinkers):
                        return None
            except Interrupted:
                pass
            conflict = self._described(shrinkers[-1] if shrinkers else None)
            if conflict.minimal:
                self._conflicts[atom] = conflict
            return conflict

    def _shrink(self, atom: str | None, shrinkers: list[Shrinker]) -> bool:
        """Among constraints, and only if none is to blame, among rules."""

        def begin(copy: Relaxed) -> Shrinker:
            base = copy.assumed()
            goal = [wanted(copy, atom)] if atom else []
            shrinkers.append(Shrinker(copy, None if base is None or 0 in goal else base + goal, copy.suspects()))
            return shrinkers[-1]

        if not begin(self._relaxed).run():
            return False
        if not shrinkers[-1].conflict and self._rules_conflict(atom):
            shrinkers.clear()
            begin(self._relaxed_rules).run()
        return True

    def _rules_conflict(self, atom: str | None) -> bool:
        """Whether rules are to blame, where the alternative is that nothing derives what was asked for."""
        from ..._variants.derivable import derivable

        asked = [*filter(None, [atom]), *[str(symbol) for symbol, value in self.scenario.assumptions if value]]
        return all(derivable(each, *self._copied) for each in asked)

    def _described(self, shrinker: Shrinker | None) -> Conflict:
        if shrinker is None or (not shrinker.minimal and len(shrinker.conflict) > 40 * MOST_ATOMS):
            return Conflict((), False, "The search was stopped before it had narrowed the requirements down.")
        literals, copy = shrinker.conflict, shrinker.copy
        members = Members(copy, self._options)
        examples = shrinker.examples if shrinker.minimal and len(literals) <= MOST_EXAMPLES else {}
        found: dict[int, Requirement] = {}
        try:
            with self._monitor.reprieve(GRACE_SECONDS / 2):
                for each in literals:
                    model = examples.get(each) or shrinker.model
                    found[each] = members.describe(each, model, each in examples, len(literals) == 1)
        except Interrupted:
            with self._monitor.reprieve(60):
                found = {each: found.get(each) or members.describe(each) for each in literals}
        note = self._under()
        if note and not literals:
            note += " The rules cannot meet them."
        return Conflict(
            [found[each] for each in sorted(found, key=lambda each: _order(copy, each))], shrinker.minimal, note
        )


def _order(copy: Relaxed, literal: int) -> tuple[float, list[str]]:
    site, parameters, values = copy.breach(literal)
    return site.statement.position if site else float("inf"), [natural(value) for value in (*parameters, *values)]
