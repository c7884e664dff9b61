"""Answers `--against`: whether two versions are the same, and if not, which statements tell them apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ..._base import deadline, progress
from ..._base.options import texts
from ..._base.records import NamedTuple
from ..._base.terms import slashed
from ..._errors import InputError, Interrupted
from ..._findings.edits import Way
from ..._findings.testing import Diagnosis
from ..._findings.versions import Against, ComparedCase, Differing, Shift
from ..._graph import View
from ..._program.patching import original, with_files
from ..._variants.drafts import Draft, draft_of
from ..._variants.observed import Observed
from ..._variants.solver import Solution
from ..context import Context, why_stopped
from ..edits import Claims, Inputs, Tightened, are_named, edits_of
from ..testing import muted_among, read_cases, why_refused, with_case
from .changes import StatementDiff, shifts, spelled
from .instances import InstanceSearch, edited
from .search import Apart, VersionPair, predicate_of


class AgainstQuestion(NamedTuple):
    """Whether the program is the same as another: a draft, or the version with some files, by default the option's."""

    other: Draft | str | None = None
    stepwise: bool = False
    """Whether the user made the ground calls, so that they must be repeated."""

    def ask(self, context: Context) -> Iterator[Against]:
        options = context.options
        here = draft_of(context.state, options, self.stepwise)
        if isinstance(self.other, Draft):
            there = self.other
        elif paths := texts(self.other) or options.against:
            there = here._replace(original=with_files(here.original, paths, here.like.library))
        else:
            raise InputError("there is no other version: name its file with --against")
        options = context.options = options._replace(mute=(*options.mute, *_muted_in_one(here, there)))
        cases = read_cases(options.test, here.like, expecting=False)
        # Cases and batches bring their own instances, so only the option makes a search of others.
        searches = bool(options.inputs) or not (cases or here.like.library)
        with progress.stage("against", collect=True):
            results: list[Against] = []
            for case in cases:
                drafts = [with_case(each, case) for each in (here, there)]
                first = all(each.same is not False for each in results)
                results.append(_compared(context, drafts, (*options.on, *case.on), searches, first))
            results = results or [_compared(context, (here, there), options.on, searches, True)]
        found = min(results, key=lambda each: (False, None, True).index(each.same))
        compared = [ComparedCase(case.name, case.file, case.line, each.same) for case, each in zip(cases, results)]
        yield replace(found, cases=tuple(compared), view=View(options.depth, full=options.full))


def _muted_in_one(*drafts: Draft) -> list[str]:
    """The predicates of each `%!mute` that only one version has. They are muted whole, in both."""
    ours, theirs = (
        {
            pattern
            for block in each.original.blocks
            for it in block.annotations
            if it.kind == "mute"
            for pattern in it.patterns
        }
        for each in drafts
    )
    return sorted({slashed(each.atom.signature) for each in ours ^ theirs})


def _compared(
    context: Context, drafts: Sequence[Draft], patterns: Sequence[str], searches: bool, explains: bool
) -> Against:
    try:
        with deadline.limit(context.budget):
            pair = VersionPair([context.of(each) for each in drafts], patterns)
    except Interrupted as error:
        deadline.check()
        return Against(None, note=why_stopped(error))
    apart, state, diff = pair.apart(context.budget), pair.contexts[0].state, StatementDiff(pair.contexts)
    observed, left_out = (tuple(map(spelled, sorted(each))) for each in (pair.common, pair.left_out))
    muted = _muted(pair)
    found = Against(None, statements=tuple(diff.all()), observed=tuple(patterns) or observed, left_out=left_out)
    found = replace(found, without_values=any(each.state.rules.program.theory.gives_values for each in pair.contexts))
    found = replace(
        found, muted=frozenset([*[spelled(predicate_of(each)) for each in muted], *muted.intersection(patterns)])
    )
    if searches and are_named(state, context.options.inputs):
        inputs = Inputs(state, context.options.inputs, by_default=False)
        found = replace(found, inputs=len(inputs.all), edits=Way() if apart.same is False else None)
        if apart.same:
            # The sources now have the case too, so that its facts can be edited.
            whole = [
                Draft(draft.like, original(each.state, bool(draft.original.calls)), {})
                for draft, each in zip(drafts, pair.contexts)
            ]
            search = InstanceSearch(context, pair, whole, inputs.all)
            search.run()
            apart = Apart(stopped=search.stopped)
            if values := search.found:
                contexts = [context.of(edited(*each, values)) for each in zip(whole, pair.contexts)]
                pair = VersionPair(contexts, patterns, common=pair.common)
                apart, diff = pair.apart(context.budget), StatementDiff(contexts)
                claims = Claims(state, context.options.muting, inputs.facts, None)
                edits = edits_of(Tightened(values, frozenset(values)), inputs.all, claims, claims)
                found = replace(found, edits=Way(edits, search.stopped is None))
    found = replace(found, same=apart.same, only_here=apart.only_here, only_there=apart.only_there)
    found = replace(found, costs=apart.costs, note=apart.stopped)
    return _explained(found, pair, diff) if explains and apart.same is False else found


def _muted(pair: VersionPair) -> frozenset[str]:
    """The observed atoms that either version mutes."""
    named = [atom for each in pair.variants for atom in each.observed]
    return frozenset().union(*[muted_among(named, *each) for each in zip(pair.variants, pair.contexts)])


def _explained(found: Against, pair: VersionPair, diff: StatementDiff) -> Against:
    """With why each version lacks the other's answer set, as far as the budgets allow."""
    only, muted = (found.only_here, found.only_there), _muted(pair)
    refused: list[Diagnosis | None] = [None, None]
    changes: list[Shift] = []
    for side, atoms in enumerate(only):
        with suppress(Interrupted):
            if atoms is not None:
                why = refused[side] = _why_lacking(pair, 1 - side, atoms)
                groups = [each for each in why.conflict.alike if each.file] if why.conflict is not None else []
                if groups:
                    by = [Differing(each.file or "", each.line or 0, bool(side), each.rule) for each in groups]
                    changes.append(Shift("lose" if side else "gain", None, by=tuple(by)))
                elif not any(each.predicate for each in changes):
                    changes += _shifts(pair, diff, side, atoms, muted)
    deadline.check()
    bearing = {each[:3] for change in changes for each in change.by}
    statements = tuple(sorted(found.statements, key=lambda each: each[:3] not in bearing))
    told = {*(only[0] or ()), *(only[1] or ()), *(found.costs.atoms if found.costs else ())}
    told |= {each.removeprefix("not ") for why in refused if why for each in why.literals}
    told |= {atom for each in changes for atom in (*each.gained, *each.lost)}
    found = replace(found, refused_there=refused[0], refused_here=refused[1], muted=found.muted | (muted & told))
    return replace(found, changes=tuple(changes), statements=statements)


def _why_lacking(pair: VersionPair, side: int, atoms: Sequence[str]) -> Diagnosis:
    """It grounds the version again: after a comparison, its solver can take minutes to find any answer set."""
    context = pair.contexts[side]
    variant = Observed(context.state, pair.patterns)
    variant.observed = {each: variant.observed[each] for each in pair.variants[side].observed}
    return why_refused(variant.exactly(atoms), variant, context)


def _shifts(
    pair: VersionPair, diff: StatementDiff, side: int, atoms: Sequence[str], muted: frozenset[str]
) -> list[Shift]:
    """How an answer set that only one version has differs from the other version's nearest."""
    ours, theirs, budget = pair.variants[side], pair.variants[1 - side], pair.contexts[0].budget
    distance = [(-literal, 1) for literal in theirs.exactly(atoms).values() if literal]
    nearest = None
    with suppress(Interrupted), deadline.limit(budget / 4):
        for each in theirs.improving([distance], (), theirs.observed.values(), snapshot=True):
            nearest = each
    with deadline.limit(budget):
        own = ours.solve(ours.exactly(atoms).values(), ours.observed.values(), snapshot=True)
        if not (nearest and isinstance(own, Solution)):
            return []
        both = (nearest, own) if side else (own, nearest)
        contexts = [context.about(each.snapshot) for context, each in zip(pair.contexts, both) if each.snapshot]
        return list(shifts(diff, contexts, [variant.seen(each) for variant, each in zip(pair.variants, both)], muted))
