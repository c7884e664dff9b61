"""Answers `--check`, and gives any other finding the hints that bear on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import Signature, signature
from ..._base.work import OutOfWork
from ..._errors import Interrupted, XexplainError
from ..._findings.hints import Hint, Hints
from ..._program.rules import preview
from ..._read.plain import pattern_of
from ..._read.syntax import Atom, head_elements
from ..._semantics.goals import Goal
from ..._semantics.voice import Voice
from . import checks, instances, names, symmetry, trials
from .growth import endless
from .survey import ParsedStatement, Place, Survey, Suspicion
from .telling import told

if TYPE_CHECKING:
    from ..context import Context


_MOST_STATEMENTS = 150
"""How many statements are checked, starting from the finding's own."""
_MOST_ATOMS = 50_000
"""Once so many atoms have been read, only the finding's own statements are checked."""
_MOST_MISSING = 20
_MOST_DOUBTFUL = 2
"""More rules without instances than this are a general encoding's cases, and no one of them is to blame."""
_OF_LACKS = ("no_instance", "swapped", "symmetric")
"""A change that has been confirmed is the cause of these."""


def survey_of(context: Context) -> Survey:
    """The survey of the program as it stands, or if it has not been grounded, as clingo would ground it."""
    program = context.snapshotter.program
    if not program.calls:
        return Survey(preview(program), first=True)
    return context.memory(Survey, lambda: Survey(context.state.rules))


class CheckQuestion(NamedTuple):
    """The hints that correct programs seldom get. The user's Control is left as it is."""

    def ask(self, context: Context) -> Iterator[Hints]:
        survey = survey_of(context)
        found: list[Suspicion] = [*checks.of_names(survey), *names.heuristics(survey)]
        with progress.stage("ground"):
            growing = [] if context.snapshotter.program.calls else endless(survey)
            if growing:
                survey.joiner = None
            complete = survey.joiner is not None
        found += map(Suspicion, growing)
        try:
            with deadline.limit(context.budget):
                for written in survey.statements:
                    found += checks.of_statement(survey, written)
                found += checks.of_costs(survey)
        except Interrupted:
            deadline.check()
            complete = False
        files = {source.name: number for number, source in enumerate(survey.program.sources)}
        hints = told(checks.sure_ones(found), survey.program, Voice(survey.stand_in(), context.options.muting))
        yield Hints(sorted(hints, key=lambda hint: (files[hint.file], hint.line)), complete, context.options.full)


def hints_on(
    context: Context,
    places: Iterable[Place],
    missing: Iterable[str] = (),
    idle: bool = True,
    impossible: Goal | None = None,
) -> tuple[Hint, ...]:
    """The hints about these statements and all that they rest on, and about these false atoms, nearest first.

    A hint that correct programs often get comes only if it is about one of the statements themselves, or about a rule
    for one of the atoms. A finding that itself says why rules do not apply turns off `idle`, and then gets only the
    surest hints about rules without instances. `impossible` is a goal that no answer set meets: for a conflict, the
    empty one. If time runs out, there are fewer hints.
    """
    ranked: list[tuple[int, Suspicion]] = []
    missing = list(dict.fromkeys(missing))[:_MOST_MISSING]
    with suppress(XexplainError), deadline.limit(context.budget):
        survey = survey_of(context)
        statements, predicates = _below(survey, list(dict.fromkeys(places)), list(map(signature, missing)))
        with suppress(Interrupted):
            _gather(survey, statements, predicates, missing, ranked)
        if impossible is not None:  # then the solver judges whether a relation is needed both ways
            ranked = [each for each in ranked if each[1].sure or each[1].hint.kind != "symmetric"]
        if impossible is None and missing:
            ignored = [each for each in names.heuristics(survey) if each.predicates[0] in predicates]
            nearest = min(ignored, key=lambda each: predicates[each.predicates[0]], default=None)
            if found := nearest and trials.steered(context, survey, nearest, missing):
                ranked.append((predicates[found.predicates[0]], found))
        elif impossible is not None and not any(each.sure and each.hint.is_slip for _, each in ranked):
            with suppress(XexplainError):
                if found := trials.confirmed(context, survey, predicates, impossible, missing):
                    ranked = [(0, found), *[pair for pair in ranked if pair[1].hint.kind not in _OF_LACKS]]
        doubtful = [each for each in ranked if each[1].hint.kind == "no_instance" and not each[1].sure]
        if not idle or len(doubtful) > _MOST_DOUBTFUL:
            ranked = [each for each in ranked if each not in doubtful]
        ranked.sort(key=lambda each: (not each[1].sure, not each[1].hint.is_slip, each[0]))
        return told([each for _, each in ranked], survey.program, Voice(survey.stand_in(), context.options.muting))
    return ()


def _gather(
    survey: Survey,
    statements: Mapping[ParsedStatement, int],
    predicates: Mapping[Signature, int],
    missing: Sequence[str],
    ranked: list[tuple[int, Suspicion]],
) -> None:
    """Add each hint with its distance from the finding."""
    atoms = list(map(pattern_of, missing))
    for each in checks.of_names(survey):
        distance = min([predicates[p] for p in each.predicates if p in predicates], default=None)
        if distance is not None and (each.sure or (distance <= 1 and each.hint.kind != "constant")):
            ranked.append((distance, each))
    for written, distance in list(statements.items())[:_MOST_STATEMENTS]:
        if distance and written not in survey.found and survey.joiner and survey.joiner.atoms.listed > _MOST_ATOMS:
            break
        for each in checks.of_statement(survey, written):
            if each.hint.kind == "no_instance":
                bears = _could_give(survey, written, atoms) or (each.sure and distance <= 1)
            else:
                bears = each.sure or not distance
            ranked += [(distance, each)] * bears
    explained = {predicate for _, each in ranked if each.hint.atoms or each.evidence for predicate in each.predicates}
    for text, atom in zip(missing, atoms):
        if atom.signature not in explained and survey.joiner:
            with suppress(OutOfWork):
                reverse = list(symmetry.lacked(survey, survey.joiner, text, atom.signature))
                for each in reverse or instances.missing(survey, survey.joiner, atom):
                    explained.add(atom.signature)
                    ranked.append((0, each))


def _could_give(survey: Survey, written: ParsedStatement, atoms: Sequence[Atom]) -> bool:
    """Whether the statement's head fits one of the atoms that cannot be grounded at all."""
    joiner, heads = survey.joiner, [head for rule in written.rules for head, _ in head_elements(rule.head)]
    for atom, head in product(atoms, heads):
        pairs = [(ours, value) for ours, value in zip(head.arguments, atom.arguments) if isinstance(value, str)]
        with suppress(OutOfWork):
            fits = joiner and head.signature == atom.signature and all(joiner.match(*pair, {}, []) for pair in pairs)
            if joiner and fits and not joiner.first([atom]):
                return True
    return False


def _below(
    survey: Survey, places: Sequence[Place], wanted: Sequence[Signature]
) -> tuple[dict[ParsedStatement, int], dict[Signature, int]]:
    """The statements and predicates that the finding depends on, each with how many rules lie in between."""
    order = {place: number for number, place in enumerate(places)}
    level = sorted([each for each in survey.statements if each.place in order], key=lambda each: order[each.place])
    level += [each for predicate in wanted for each in survey.deriving.get(predicate, ())]
    statements = dict.fromkeys(level, 0)
    predicates = survey.predicates.below([*wanted, *[predicate for each in statements for predicate in each.uses]])
    for predicate, distance in predicates.items():
        for each in survey.deriving.get(predicate, ()):
            statements.setdefault(each, distance + 1)
    return statements, predicates
