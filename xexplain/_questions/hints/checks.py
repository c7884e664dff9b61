"""Runs all the checks, on the program as a whole and on each statement."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base import deadline
from ..._base.terms import slashed
from ..._findings.hints import Hint
from ..._semantics.voice import Voice
from . import arithmetic, constants, names, symmetry, tuples
from .instances import instances
from .scoping import scoping
from .survey import ParsedStatement, Survey, Suspicion

_MOST_IDLE = 5


def of_names(survey: Survey) -> list[Suspicion]:
    """What the names of predicates, constants and parts show. It needs no grounding."""
    two_ways = constants.vocabulary(survey).two_ways
    return [*names.predicates(survey), *two_ways, *names.parts(survey), *names.loops(survey)]


def of_statement(survey: Survey, written: ParsedStatement) -> list[Suspicion]:
    """What is suspect in one statement. Its lack of instances is left out where another hint gives the cause."""
    if written not in survey.found:
        deadline.check()
        found: list[Suspicion] = []
        if written.block in survey.grounded:
            found += [*names.singletons(written), *constants.lower_case(survey, written), *scoping(written)]
        if written.rules and written.block in survey.grounded and (joiner := survey.joiner):
            found += arithmetic.comparisons(survey, joiner, written)
            found += arithmetic.operations(survey, joiner, written)
            found += instances(survey, joiner, written)
            found += tuples.in_aggregates(survey, joiner, written)
            found += symmetry.asked_both_ways(survey, joiner, written)
        if written.statement.sentence and "mute" in survey.rules.annotations:
            for name, predicate in list(Voice(survey.stand_in()).told_values(written.statement))[:1]:
                found.append(Suspicion(Hint("muted", *written.place, "", name, slashed(predicate))))
        survey.found[written] = [
            each._replace(statement=written.statement) if each.hint.kind != "symmetric" else each
            for each in found
            if each.hint.kind not in _consequences(survey, written, found)
        ]
    return survey.found[written]


def _consequences(survey: Survey, written: ParsedStatement, found: Sequence[Suspicion]) -> Sequence[str]:
    """The kinds of hints that would only repeat another one, which gives their cause."""
    kinds = {each.hint.kind for each in found}
    slips = [each for each in constants.vocabulary(survey).two_ways if each.sure]
    if "lowercase" in kinds or any(next(written.passage.find(each.hint.subject), None) for each in slips):
        return "no_instance", "comparison", "undefined", "swapped"
    if kinds & {"comparison", "undefined"} or any(p in written.uses for each in slips for p in each.predicates):
        return ("no_instance",)
    return ()


def of_costs(survey: Survey) -> list[Suspicion]:
    costly = any(each.statement.kind == "optimise" for each in survey.statements)
    return list(tuples.in_costs(survey, survey.joiner)) if costly and survey.joiner else []


def sure_ones(found: Sequence[Suspicion]) -> list[Suspicion]:
    """The hints that stand without a finding. Many rules without instances are the mark of a general encoding."""
    general = sum(each.hint.kind == "no_instance" for each in found) > _MOST_IDLE
    return [each for each in found if each.sure and not (general and each.hint.kind == "no_instance")]
