"""A pattern in; for each atom that it matches, whether it is forced, cheaper or free out, with the reason."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.records import NamedTuple
from ..._base.terms import natural
from ..._base.words import listed
from ..._errors import InputError, Interrupted
from ..._findings.conflict import Conflict
from ..._findings.why import Choice, Why
from ..._graph import Explanation
from ..._semantics.goals import GoalLiteral
from ..._semantics.patterns import select
from ..._variants.variant import Opaque
from ..best.changes import name
from ..best.question import settled
from ..best.search import cheapest, excluding, share
from ..best.space import Space, space_of
from ..conflict.question import conflict_with, under_assumptions
from ..context import Context
from ..cost import sentences_of
from ..why_not.question import WhyNotQuestion
from .choices import choices_in, standings

_MOST_TOLD = 3
"""So many of a proof's forced choices get their conflict."""
_LARGE = 100_000
"""With more ground atoms than this, they get it only where all is asked for: each takes as long as the question."""


class WhyQuestion(NamedTuple):
    """Why the answer set has the atoms that match. If it has none, why not."""

    pattern: str
    one: bool = False
    """Whether it is an error if several atoms match."""

    def ask(self, context: Context) -> Iterator[Why]:
        atoms = select(context.prover().sentences, [self.pattern], False).roots
        if self.one and len(atoms) > 1:
            raise InputError(f"why takes one atom, but '{self.pattern}' matches {listed(atoms, 3)}")
        says = sentences_of(context.answer, context.options)
        for atom in [each for each in atoms if not says.muted(each)] or atoms:
            yield _why(atom, context)
        if not atoms:
            yield _false(self.pattern, context)


def _false(pattern: str, context: Context) -> Why:
    why_not = next(WhyNotQuestion(pattern).ask(context))
    finding = Why(why_not.atom, False, Explanation((), (), view=why_not.proofs._view))
    finding.why_not = why_not
    return finding


def _why(atom: str, context: Context) -> Why:
    answer = context.answer
    finding = Why(atom, True, context.prover().first([atom], context.options))
    finding.choices = tuple([Choice(each, None) for each in choices_in(finding.proof, answer)])
    finding.note = under_assumptions(answer.scenario)
    try:
        with progress.stage("why"), space_of(context) as space:
            _decide(finding, space, context)
            others = [each.atom for each in finding.choices if each.atom != atom]
            known = {**standings(others, space, share(context.budget, 0.2)), atom: finding.standing}
            finding.choices = tuple([Choice(each.atom, known.get(each.atom)) for each in finding.choices])
            large = len(space.variant.domain) > _LARGE
        if finding.standing == "forced":
            finding.conflict = _forcing(atom, context)
        if context.options.full or not large:
            _follow(finding, context)
    except Opaque as error:
        finding.note = f"That cannot be decided here: {error}."
    except Interrupted as error:
        finding.note = f"The search was stopped: {error if deadline.expired() else 'its budget was used up'}."
    with deadline.grace(GRACE_SECONDS):
        named = [atom, *(finding.given or ()), *[each.atom for each in finding.choices]]
        name(finding, list(dict.fromkeys(named)), answer, context)
    finding.text = tuple(sentences_of(answer, context.options).of_atom(atom))
    return finding


def _decide(finding: Why, space: Space, context: Context) -> None:
    """Add its standing, and unless it is forced how to do without it."""
    answer = space.answer
    handle = answer.atoms[finding.atom]
    with deadline.limit(context.budget):
        space.check()
        literal = abs(space.variant.domain.get(handle, 0))
        goal = [-literal] if literal else []
        first = cheapest(space, goal)
    if first is None:
        finding.standing = "forced"
        return
    found, finding.best = settled(space, goal, first, context)
    finding.best.goal = (f"not {finding.atom}",)
    if found.cost > space.cost:
        finding.standing = "cheaper" if first.dearer_than(space.cost) else None
        return
    finding.standing, finding.given_known = "free", False
    with suppress(Interrupted), deadline.limit(context.budget):
        given = excluding(space, goal, [each for each in space.choices if each > 0 and each != literal])
        atoms = {each: atom for atom, each in space.chosen.items()}
        if given is not None:
            finding.given = tuple(sorted(answer.spell([atoms[each] for each in given]), key=natural))
        finding.given_known = True


def _forcing(atom: str, context: Context) -> Conflict:
    found = conflict_with((GoalLiteral(atom, False),), context)
    return Conflict(()) if found is None else found


def _follow(finding: Why, context: Context) -> None:
    """Give the first few forced choices their conflicts, but none that the atom's own steps have derived."""
    told = {finding.atom, *[step.derives for step in finding.conflict.steps]}
    choices, left = list(finding.choices), len(finding.choices) if context.options.full else _MOST_TOLD
    with deadline.limit(context.budget):
        for index, choice in enumerate(choices):
            if left and choice.standing == "forced" and choice.atom not in told and not deadline.expired():
                conflict = _forcing(choice.atom, context)
                choices[index], left = choice._replace(conflict=conflict), left - 1
                told.update(step.derives for step in conflict.steps)
    finding.choices = tuple(choices)
