"""Answers `--check`, and gives any other finding the hints that bear on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import TYPE_CHECKING

from ..._base import deadline, progress
from ..._base.records import NamedTuple
from ..._base.terms import Signature
from ..._base.work import OutOfWork
from ..._errors import Interrupted, XexplainError
from ..._findings.hints import Hint, Hints
from ..._program.rules import preview
from ..._read.plain import pattern_of
from ..._read.syntax import Atom, head_elements
from ..._semantics.voice import Voice
from . import checks, instances
from .growth import endless
from .survey import ParsedStatement, Place, Survey, Suspicion

if TYPE_CHECKING:
    from ..context import Context


_MOST_STATEMENTS = 150
"""How many statements are checked, starting from the finding's own."""
_MOST_ATOMS = 50_000
"""Once so many atoms have been read, only the finding's own statements are checked."""
_MOST_MISSING = 20
_MOST_DOUBTFUL = 2
"""More rules without instances than this are a general encoding's cases, and no one of them is to blame."""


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
        found: list[Suspicion] = checks.of_names(survey)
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
        hints = sorted(checks.sure_ones(found), key=lambda hint: (files[hint.file], hint.line))
        yield Hints(
            checks.told(hints, Voice(survey.stand_in(), context.options.muting)), complete, context.options.full
        )


def hints_on(
    context: Context, places: Iterable[Place], missing: Iterable[str] = (), idle: bool = True
) -> tuple[Hint, ...]:
    """The hints about these statements and all that they rest on, and about these false atoms, nearest first.

    A hint that correct programs often get comes only if it is about one of the statements themselves, or about a rule
    for one of the atoms. A finding that itself says why rules do not apply turns off `idle`, and then gets only the
    surest hints about rules without instances. If time runs out, there are fewer.
    """
    ranked: list[tuple[int, Suspicion]] = []
    atoms = [pattern_of(atom) for atom in list(dict.fromkeys(missing))[:_MOST_MISSING]]
    with suppress(XexplainError), deadline.limit(context.budget):
        survey = survey_of(context)
        with suppress(Interrupted):
            _gather(survey, list(dict.fromkeys(places)), atoms, ranked)
        doubtful = [each for each in ranked if each[1].hint.kind == "no_instance" and not each[1].sure]
        if not idle or len(doubtful) > _MOST_DOUBTFUL:
            ranked = [each for each in ranked if each not in doubtful]
        ranked.sort(key=lambda each: (not each[1].sure, each[0]))
        return checks.told([each.hint for _, each in ranked], Voice(survey.stand_in(), context.options.muting))
    return ()


def _gather(
    survey: Survey, places: Sequence[Place], atoms: Sequence[Atom], ranked: list[tuple[int, Suspicion]]
) -> None:
    """Add each hint with its distance from the finding."""
    statements, predicates = _below(survey, places, [atom.signature for atom in atoms])
    for each in checks.of_names(survey):
        distance = min([predicates[p] for p in each.predicates if p in predicates], default=None)
        if distance is not None and (each.sure or distance <= 1):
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
    explained = {predicate for _, each in ranked if each.hint.atoms for predicate in each.predicates}
    for atom in atoms:
        if atom.signature not in explained and survey.joiner:
            with suppress(OutOfWork):
                for each in instances.missing(survey, survey.joiner, atom):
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
