"""Answers `--test`: runs each case, explains what fails, and marks what is covered."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base import deadline, progress
from ..._base.options import texts
from ..._base.records import NamedTuple
from ..._errors import InputError, Interrupted
from ..._findings.testing import CaseOutcome, SuiteResult, Unmet
from ..._graph import View
from ..._semantics.patterns import unknown
from ..._variants.drafts import draft_of
from ..context import Context
from .coverage import CoverageMarks
from .diagnosis import explained, muted_among
from .verdicts import CaseRun, read_cases, stopped_miss, with_case


class SuiteQuestion(NamedTuple):
    """Whether the program does what some test files expect. By default they are those of the option `test`."""

    paths: str | tuple[str, ...] = ()
    stepwise: bool = False
    """Whether the user made the ground calls, so that each case must repeat them."""

    def ask(self, context: Context) -> Iterator[SuiteResult]:
        options, view = context.options, View(depth=context.options.depth, full=context.options.full)
        draft = draft_of(context.state, options, self.stepwise)
        cases = read_cases(texts(self.paths) or options.test, draft.like)
        if not cases:
            raise InputError("there is no test file to run: name one with --test")
        marks, outcomes = CoverageMarks(draft.like), []
        for case in cases:
            own = None
            with progress.stage("test", collect=True):
                try:
                    with deadline.limit(context.budget):
                        own = context.of(with_case(draft, case))
                        run = CaseRun(case, own)
                except Interrupted as error:
                    deadline.check()
                    failures = [stopped_miss(case.expectations[0], error).unmet._replace(items=("…",))]
                else:
                    failures = list(_failures(run))
                    for warning in _unknown_predicates(run):
                        draft.like.messages.warn(warning)
                marks.add(case, own)
            outcomes.append(CaseOutcome(case.name, case.file, case.line, tuple(failures), view))
        yield SuiteResult(tuple(outcomes), tuple(marks.result()), view)


def _unknown_predicates(run: CaseRun) -> Iterator[str]:
    """An atom that is misspelt is impossible, so its expectation could hold for the wrong reason."""
    for expectation, goal in run.goals.items():
        for hint in filter(
            None, [unknown(each.atom, run.context.state.no_atoms()) for each in goal if not each.compared]
        ):
            yield f"{run.case.file}:{expectation.line}: warning: {hint}"


def _failures(run: CaseRun) -> Iterator[Unmet]:
    """Each is explained, but for those that repeat an earlier one: no answer set at all, or a further lacking one."""
    context, seen = run.context, set[object]()
    for miss in run.misses():
        unmet = miss.unmet
        key = unmet.problem if unmet.problem == "unsatisfiable" or unmet.kind == "answer" else unmet.line
        unmet = unmet if key in seen else explained(miss, run)
        seen.add(key)
        named = [*unmet.items, *(unmet.counterexample or ()), *(unmet.diagnosis.literals if unmet.diagnosis else ())]
        yield unmet._replace(muted=muted_among(named, run.variant, context))
