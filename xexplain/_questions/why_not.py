"""Says why an answer set does not meet a goal, and how another could or what forbids that."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack
from typing import Any, cast

from .._base import deadline, progress
from .._base.records import NamedTuple
from .._base.terms import natural, signature
from .._errors import Interrupted
from .._findings.conflict import Conflict
from .._findings.hints import Hint
from .._findings.why_not import Need, WhyNot
from .._graph import Explanation
from .._program.answer_set import Scenario
from .._semantics.goals import Goal, goal_of
from .._variants.domain import Domain
from .._variants.goals import OwnAtoms, TermsAsAtoms, goal_literals, own_name, shown_predicates, wanted
from .._variants.solver import Core
from .._variants.subsets import minimal
from .._variants.switches import STATEMENTS
from .._variants.variant import Opaque, Rewrite, Variant
from .absence import Descent
from .best import alternatives, space_of
from .conflict import OWN_CONTROL, conflict_with, under_assumptions
from .context import Context, undecided
from .hints import hints_on
from .terms import proofs_of


class WhyNotQuestion(NamedTuple):
    """Why a goal such as `a, not b` does not hold. `_` in it stands for any value."""

    goal: str

    def ask(self, context: Context) -> Iterator[WhyNot]:
        goal = goal_of(self.goal, context.answer, comparisons=True)
        descents = _Descents(tuple([each for each in goal if not each.compared]), context)
        finding = descents.finding()
        if any(each.compared for each in goal):
            from .values import add_comparisons

            add_comparisons(finding, goal, context)
        try:
            if not finding.holds:
                _decide(finding, goal, context)
                if changed := (finding.best and finding.best.fewest) or finding.best or finding.witness:
                    finding._retrace(descents.finding([*changed.add, *changed.remove]))
        except (Opaque, Interrupted) as error:
            finding.note = undecided(error)
        if not finding.holds:
            finding.hints = _hints(finding, goal, context)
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
    notes = under_assumptions(context.answer.scenario), OWN_CONTROL * context.answer.rules.program.shared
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


def _hints(finding: WhyNot, goal: Goal, context: Context) -> tuple[Hint, ...]:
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
    hints = hints_on(context, places, missing, idle=False, impossible=goal if finding.possible is False else None)
    private = {each[:2] for absence in finding.absences.values() for each in absence.blocked if each.muted}
    public = set(places) - private  # where something is muted, a hint about another statement could give it away
    return tuple([each for each in hints if not private or (each.file, each.line) in public])


def needs_of(goal: Goal, context: Context) -> tuple[Need, ...]:
    """A minimal set of settings to reverse so that some answer set meets the goal. Empty if none is enough."""
    externals, assumptions, _ = context.answer.scenario
    settings = [("external", atom, value) for atom, value in externals.items() if value is not None]
    settings += [("assumption", atom, value) for atom, value in assumptions]
    if not settings:
        return ()
    with context.variant() as variant, deadline.limit(context.budget):
        variant.adopt(Scenario(dict.fromkeys(externals)))
        needs: dict[int, Need] = {}
        for kind, atom, value in settings:
            if literal := variant.external(atom) if kind == "external" else variant.literal(atom):
                needs.setdefault(literal if value else -literal, Need(kind, str(atom), not value))
        given_up = _correction(variant, goal_literals(variant, goal), list(needs))
    found = sorted([needs[each] for each in given_up], key=lambda need: natural(need.atom))
    return tuple([need._replace(**context.voice.atom(need.atom)._asdict()) for need in found])


def _correction(variant: Variant, goal: list[int], settings: list[int]) -> list[int]:
    """Give up the settings of each core until the goal can be met, then take back each one that can stay."""
    kept, dropped = dict.fromkeys(settings), []
    while isinstance(found := variant.solve([*goal, *kept]), Core):
        guilty = [each for each in dict.fromkeys(found.literals) if each in kept]
        if not guilty:
            return []
        dropped += guilty
        for each in guilty:
            del kept[each]
    needed = minimal(dropped[::-1], lambda some: not variant.can_hold([*goal, *[x for x in settings if x not in some]]))
    return needed[::-1]


def as_atoms(goal: Goal, context: Context) -> Context:
    """A context whose variants have the goal's terms as atoms."""
    predicates = shown_predicates(goal, context.state)
    return cast(Context, _Rewritten(context, TermsAsAtoms(predicates))) if predicates else context


def as_own_atoms(goal: Goal, context: Context) -> tuple[Goal, Context]:
    """The same with atoms of our own, which stay out of answer sets and so out of their differences."""
    predicates, prefix = shown_predicates(goal, context.state), context.state.rules.prefix
    own = [x._replace(atom=own_name(prefix, x.atom)) if signature(x.atom) in predicates else x for x in goal]
    return tuple(own), cast(Context, _Rewritten(context, OwnAtoms(predicates))) if predicates else context


def own_atoms(goal: Goal, context: Context) -> list[Rewrite]:
    """What a variant needs to have the atoms that `as_own_atoms` names."""
    return [OwnAtoms(shown_predicates(goal, context.state))]


class _Rewritten:
    """A context all of whose variants have one further rewrite."""

    def __init__(self, context: Context, rewrite: Rewrite) -> None:
        self._context, self._rewrite = context, rewrite

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def variant(self, *rewrites: Rewrite) -> AbstractContextManager[Variant]:
        return self._context.variant(*rewrites, self._rewrite)
