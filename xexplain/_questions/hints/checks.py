"""Runs all the checks, on the program as a whole and on each statement."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..._base import deadline
from ..._findings.hints import Hint
from ..._semantics.voice import Voice
from . import arithmetic, names, tuples
from .instances import instances
from .scoping import scoping
from .survey import ParsedStatement, Survey, Suspicion

_MOST_IDLE = 5


def of_names(survey: Survey) -> list[Suspicion]:
    """What the names of predicates and parts show. It needs no grounding."""
    return [*names.predicates(survey), *names.parts(survey), *names.loops(survey)]


def of_statement(survey: Survey, written: ParsedStatement) -> list[Suspicion]:
    """What is suspect in one statement. Its lack of instances is left out where another hint gives the cause."""
    if written not in survey.found:
        deadline.check()
        found = list(scoping(written)) if written.block in survey.grounded else []
        if written.rules and written.block in survey.grounded and (joiner := survey.joiner):
            found += arithmetic.comparisons(survey, joiner, written)
            found += arithmetic.operations(survey, joiner, written)
            explained = any(each.hint.kind in ("comparison", "undefined") for each in found)
            found += [e for e in instances(survey, joiner, written) if not (explained and e.hint.kind == "no_instance")]
            found += tuples.in_aggregates(survey, joiner, written)
        if written.statement.sentence and "mute" in survey.rules.annotations:
            for name, predicate in list(Voice(survey.stand_in()).told_values(written.statement))[:1]:
                found.append(Suspicion(Hint("muted", *written.place, "", name, "{}/{}".format(*predicate))))
        survey.found[written] = found
    return survey.found[written]


def of_costs(survey: Survey) -> list[Suspicion]:
    costly = any(each.statement.kind == "optimise" for each in survey.statements)
    return list(tuples.in_costs(survey, survey.joiner)) if costly and survey.joiner else []


def sure_ones(found: Sequence[Suspicion]) -> list[Hint]:
    """The hints that stand without a finding. Many rules without instances are the mark of a general encoding."""
    hints = [each.hint for each in found if each.sure]
    general = sum(each.hint.kind == "no_instance" for each in found) > _MOST_IDLE
    return [hint for hint in hints if not (general and hint.kind == "no_instance")]


def told(hints: Iterable[Hint], voice: Voice) -> tuple[Hint, ...]:
    """The hints, each once, with the sentences of their examples, and without the examples that are muted."""
    return tuple(dict.fromkeys(map(voice.for_any_answer().hint, hints)))
