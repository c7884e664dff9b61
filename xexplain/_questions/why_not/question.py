"""A goal in; why an answer set does not meet it out, with how another could or what forbids that."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from ..._base import progress
from ..._base.records import NamedTuple
from ..._errors import Interrupted
from ..._findings.conflict import Conflict
from ..._findings.hints import Hint
from ..._findings.why_not import WhyNot
from ..._graph import Explanation
from ..._semantics.goals import Goal, goal_of
from ..._variants.domain import Domain
from ..._variants.goals import wanted
from ..._variants.switches import STATEMENTS
from ..._variants.variant import Opaque
from ..absence.descent import Descent
from ..best.question import alternatives
from ..best.space import space_of
from ..conflict.question import conflict_with, under_assumptions
from ..context import Context, undecided
from ..hints.bearing import hints_on
from ..terms import proofs_of
from .needs import needs_of
from .shown import as_atoms, as_own_atoms

_OWN_CONTROL = "Only what went through the explainer was considered, not what else your Control was given."


class WhyNotQuestion(NamedTuple):
    """Why a goal such as `a, not b` does not hold. `_` in it stands for any value."""

    goal: str

    def ask(self, context: Context) -> Iterator[WhyNot]:
        goal = goal_of(self.goal, context.answer)
        descents = _Descents(goal, context)
        finding = descents.finding()
        try:
            if not finding.holds:
                _decide(finding, goal, context)
                if changed := finding.best or finding.witness:
                    finding._retrace(descents.finding([*changed.add, *changed.remove]))
        except (Opaque, Interrupted) as error:
            finding.note = undecided(error)
        if not finding.holds:
            finding.hints = _hints(finding, context)
        yield finding


class _Descents:
    """Follows one goal down. The grounding that tells what can exist is the one that the search for `best` uses too."""

    def __init__(self, goal: Goal, context: Context) -> None:
        self._goal, self._context = goal, context
        self._descent = Descent(context.prover(), self._domain, self._proofs)
        self._lent: Domain | None = None
        self._loans = ExitStack()

    def finding(self, changes: Sequence[str] = ()) -> WhyNot:
        with progress.stage("why not"), self._loans:
            self._lent = None
            return self._descent.of_goal(self._goal, self._context.options, self._context.budget, changes)

    def _proofs(self, atoms: Sequence[str]) -> Explanation:
        context = self._context
        plain = all(atom in context.answer.atoms for atom in atoms)
        return context.prover().first(atoms, context.options) if plain else proofs_of(context, atoms)

    def _domain(self) -> Domain:
        if self._lent is None:
            self._lent = self._loans.enter_context(space_of(as_own_atoms(self._goal, self._context)[1])).variant.domain
        return self._lent


def _decide(finding: WhyNot, goal: Goal, context: Context) -> None:
    """Add whether another answer set meets the goal: how to reach it, or what forbids it."""
    finding.witness, finding.best = alternatives(*as_own_atoms(goal, context)) or (None, None)
    finding.possible = finding.witness is not None
    notes = under_assumptions(context.answer.scenario), _OWN_CONTROL * context.answer.rules.program.shared
    finding.note = " ".join(filter(None, notes)) or None
    if finding.possible:
        return
    context = as_atoms(goal, context)
    if all(finding.absences[atom].blocked for atom, true in goal if true and atom in finding.absences):
        with context.variant(*STATEMENTS) as variant:
            groundable = all(wanted(variant, atom) for atom, true in goal if true)
        if groundable:
            found = conflict_with(goal, context)
            finding.conflict = Conflict(()) if found is None else found
    finding.needs = needs_of(goal, context)


def _hints(finding: WhyNot, context: Context) -> tuple[Hint, ...]:
    """The hints about the statements and false atoms on the paths, from the roots upwards."""
    places = [(member.file, member.line) for member in finding.conflict if member.file and member.line]
    missing = []
    for path in finding.paths:
        places += [(path.file, path.line)] if path.file and path.line and path.kind != "muted" else []
        for atom, holds, index in reversed(path.links):
            absence = None if holds else finding.absences[atom]
            if absence and not absence.muted:
                missing.append(atom)
                rules = absence.beyond if index is None else [absence.blocked[index]]
                places += [(each.file, each.line) for each in rules]
    hints = hints_on(context, places, missing, idle=False)
    private = {each[:2] for absence in finding.absences.values() for each in absence.blocked if each.muted}
    public = set(places) - private  # where something is muted, a hint about another statement could give it away
    return tuple([each for each in hints if not private or (each.file, each.line) in public])
