"""Answers `--compare`: how two answer sets differ, and which shown atoms vary between all."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from ..._base import deadline, progress
from ..._base.deadline import GRACE_SECONDS
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import natural
from ..._errors import Interrupted
from ..._findings.best import Difference
from ..._findings.compare import Projection, Varies
from ..._program.answer_set import AnswerSet
from ..._read.source import Statement
from ..._semantics.voice import Voice
from ..._variants.consequences import consequences
from ..._variants.rewrites import Shown, TermConditions
from ..._variants.variant import Opaque, Variant
from ..conflict import under_assumptions
from ..context import Context, undecided
from .changes import changed, chosen_among, difference, projection
from .search import share
from .space import space_of

_MOST_COUNTED = 10_000


class CompareQuestion(NamedTuple):
    """The changes that lead to this answer set from another, by default the document's first. That one has none."""

    start: AnswerSet | None = None

    def ask(self, context: Context) -> Iterator[Difference]:
        start = self.start or context.first
        if start is not None:
            with progress.stage("compare"):
                found = difference(start, context.answer, _chosen(start, context), context)
            found.proven = context.answer.optimal or not context.answer.cost
            found.from_first = self.start is None
            yield found


def _chosen(start: AnswerSet, context: Context) -> Collection[Handle]:
    """The chosen atoms. If the program cannot be grounded again, those that differ and whose own step is a choice."""
    with suppress(Opaque):
        return context.memory("chosen", lambda: _all_chosen(context))
    found = set()
    for one, other in ((start, context.answer), (context.answer, start)):
        found |= {one.atoms[atom] for atom in chosen_among(changed(other, one), one, context, externals=False)}
    return found


def _all_chosen(context: Context) -> Collection[Handle]:
    with space_of(context) as space:
        return space.chosen


class _Projected(Shown):
    """`#project` stays too."""

    def keeps(self, statement: Statement) -> bool:
        return statement.kind in ("show", "project")


class VariesQuestion(NamedTuple):
    """Which shown atoms only some answer sets have: the brave consequences that are not cautious."""

    def ask(self, context: Context) -> Iterator[Varies]:
        try:
            with progress.stage("varies"):
                context.snapshotter.ground_once("comparing answer sets")
                found = _varies(context)
        except (Opaque, Interrupted) as error:
            found = Varies()
            found.complete, found.note = False, undecided(error)
        found.full = context.options.full
        yield found


class _ShownWithConditions(Shown):
    """The variant also keeps the conditions under which each term is shown."""

    def before(self, variant: Variant) -> Iterable[str]:
        variant.observe(variant.kept.setdefault(TermConditions, TermConditions()))
        return ()


def _varying_terms(variant: Variant, first: set[Handle]) -> tuple[set[Handle], set[Handle]]:
    """The shown terms that are no atoms, and those of them that some answer set has or lacks unlike the first.

    Without its preprocessing, clingo 5.8 can leave a term out of the consequences, so these take plain solve calls.
    """
    conditions = variant.kept[TermConditions].conditions
    terms = {term: variant.either(own) for term, own in conditions.items() if term not in variant.domain.literals}
    waiting = {-literal if term in first else literal: term for term, literal in terms.items()}
    return set(terms), {waiting[each] for each in variant.possible(waiting)}


def _varies(context: Context) -> Varies:
    state = context.state
    with context.variant(_ShownWithConditions()) as variant:
        with deadline.limit(context.budget):
            some = variant.some_answer()
        if some is None:
            none = Varies()
            none.satisfiable = False
            return none
        always, all_cautious = consequences(variant, "cautious", some, context.budget / 2)
        ever, all_brave = consequences(variant, "brave", some, context.budget / 2)
        first = set(some.shown_handles)
        always, lost = always & first, first - ever
        if all_brave or any(variant.domain.literals.get(atom, 0) < 0 for atom in lost):
            always |= lost  # clingo 5.8 leaves the facts out of both kinds on a few disjunctive programs
        ever |= first
        if all_brave and all_cautious and not variant.preprocesses:
            with deadline.limit(context.budget):
                terms, varying = _varying_terms(variant, first)
            always, ever = (always | terms & first) - varying, ever | varying
        found = Varies(sorted(state.spell(list(ever - always)), key=natural))
        found.complete, found.fixed = all_brave and all_cautious, len(always)
        with suppress(Interrupted), deadline.limit(share(context.budget)):
            found.hidden = found.complete and not found and variant.count(2) > 1
    theory = state.rules.program.theory
    found.costs, found.has_values = state.rules.has("optimise") or bool(theory.objective), theory.gives_values
    found.note = under_assumptions(state.scenario)
    with suppress(Interrupted), deadline.limit(share(context.budget)):
        found.projection = _merging(projection(state), found, context)
    with deadline.grace(GRACE_SECONDS):
        found.sentences, found.muted = Voice(some, context.options.muting).literals(found)
    return found


def _merging(mode: str, varies: Varies, context: Context) -> Projection | None:
    """It counts the answer sets with and without the projection, as far as that is quickly done."""
    if mode == "no":
        return None
    with context.variant(_Projected()) as variant:
        answers, answer_sets = (variant.count(_MOST_COUNTED, each) for each in (mode, "no"))
    ignored = tuple([atom for atom in varies if mode == "show" and atom.startswith("_")])
    return Projection(answers, answer_sets, answer_sets < _MOST_COUNTED, ignored) if answers < answer_sets else None
