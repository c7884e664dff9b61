"""Decides which expectations of a case do not hold."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import partial

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._base.terms import is_atom, parse
from ..._errors import InputError, Interrupted
from ..._findings.patch import Patch
from ..._findings.testing import Unmet
from ..._program.answer_set import AnswerSet
from ..._program.program import Program
from ..._read import text as files
from ..._read.tests import Expectation, WrittenCase, cases_in
from ..._semantics.goals import Goal, GoalLiteral, goal_of
from ..._variants.drafts import Draft
from ..._variants.goals import literals_of
from ..._variants.observed import Observed
from ..._variants.solver import Solution, last
from ..._variants.values import at_most_cost, least_cost
from ..._variants.variant import Rewrite
from ..context import Context, why_stopped
from ..why_not import as_own_atoms, own_atoms


def read_cases(paths: Sequence[str], program: Program, expecting: bool = True) -> list[WrittenCase]:
    """The cases of some test files for a program."""
    known, cases = program.library.contents if program.library else {}, []
    for path in dict.fromkeys(paths):
        if os.path.realpath(path) in map(os.path.realpath, program.texts):
            raise InputError("a test file cannot also be a file of the program, which would have all its cases", path)
        cases += cases_in(files.decode(known[path], path) if path in known else files.read(path), path, expecting)
    return cases


def with_case(draft: Draft, case: WrittenCase) -> Draft:
    """The program with the statements of a case."""
    constants = {name: value for name, value in draft.constants.items() if name not in case.constants}
    return draft._replace(patches=(*draft.patches, Patch(case.file, 0, 0, case.text)), constants=constants)


class Miss(NamedTuple):
    """An expectation that does not hold, before it is explained."""

    unmet: Unmet
    answer: AnswerSet | None = None
    """The counterexample, with its hidden atoms."""


class CaseRun:
    """One case, grounded with the program. `context` is that of the two together."""

    def __init__(self, case: WrittenCase, context: Context, *rewrites: Rewrite) -> None:
        self.case, self.context = case, context
        self.goals = {each: self._goal(each) for each in case.expectations if each.kind not in ("cost", "answer")}
        terms = own_atoms(tuple([literal for goal in self.goals.values() for literal in goal]), context)
        self.variant = Observed(context.state, (*context.options.on, *case.on), *rewrites, *terms)
        self.answers = {each: self._atoms(each) for each in case.expectations if each.kind == "answer"}
        self._literals = {each: list(self.assumed(each).values()) for each in (*self.goals, *self.answers)}

    def assumed(self, expectation: Expectation) -> dict[GoalLiteral, int]:
        """What to assume so that a goal is met, or so that an answer set is the expected one."""
        if expectation in self.answers:
            return self.variant.exactly(self.answers[expectation])
        goal = self.goals[expectation]
        own = as_own_atoms(goal, self.context)[0]
        literals = literals_of(self.variant, own)
        return {each: literals[renamed] for each, renamed in zip(goal, own) if renamed in literals}

    def _goal(self, expectation: Expectation, items: Sequence[str] = ()) -> Goal:
        try:
            return tuple(
                [each for item in items or expectation.items for each in goal_of(item, self.context.state, True)]
            )
        except InputError as error:
            raise InputError(error.message, self.case.file, expectation.line) from None

    def _atoms(self, answer: Expectation) -> frozenset[str]:
        return frozenset([each if each in self.variant.observed else self._term(answer, each) for each in answer.items])

    def _term(self, answer: Expectation, text: str) -> str:
        """An item of `%!answer` as clingo prints it."""
        if (symbol := parse(text)) is not None and not is_atom(text):
            return str(symbol)
        atom = self._goal(answer, [text])[0].atom
        if parse(atom) is None:
            raise InputError(f"an answer has no variables, but `{text}` has", self.case.file, answer.line)
        return atom

    def misses(self, assume: Sequence[int] = ()) -> Iterator[Miss]:
        """Each failure, found when it is asked for. Each expectation has one budget, and so have all the answers."""
        searches = [(each, partial(self._miss, each)) for each in self.case.expectations if each.kind != "answer"]
        searches += [(each, partial(self._wrong_answers, each)) for each in list(self.answers)[:1]]
        for expectation, search in sorted(searches, key=lambda each: each[0].line):
            try:
                with deadline.limit(self.context.budget):
                    found = list(search(assume))
            except Interrupted as error:
                deadline.check()
                found = [stopped_miss(expectation, error)]
            yield from found

    def _miss(self, expectation: Expectation, assume: Sequence[int]) -> Iterator[Miss]:
        variant, kind, goal = self.variant, expectation.kind, self._literals.get(expectation, [])
        if kind == "impossible":
            yield from self._offending(expectation, "exists", [*assume, *goal])
            return
        if kind == "possible" and variant.can_hold([*assume, *goal]):
            return
        if not variant.can_hold(assume):
            yield self._missed(expectation, "unsatisfiable")
            return
        if kind == "possible":
            yield self._missed(expectation, "missing")
            return
        own = None if kind == "always" else least_cost(variant, assume)
        assume = [*assume, *at_most_cost(variant, own)]
        best = None if kind == "always" else last(variant.improving(None, assume))
        cost, above = list(best.cost) if best else [], [] if own is None else [int(own)]
        if kind != "cost":
            yield from self._offending(
                expectation, "violated", [*assume, -variant.either([goal] * all(goal))], cost, above
            )
        elif (wanted := list(map(int, expectation.items))) != ([*above, *cost] or [0] * len(wanted)):
            yield from self._offending(expectation, "cost", assume, cost, above)

    def _wrong_answers(self, first: Expectation, assume: Sequence[int]) -> Iterator[Miss]:
        variant = self.variant
        if not variant.can_hold(assume):
            yield self._missed(first, "unsatisfiable")
            return
        met = {each: variant.can_hold([*assume, *self._literals[each]]) for each in self.answers}
        yield from (self._missed(each, "missing") for each in met if not met[each])
        listed = variant.either([self._literals[each] for each in met if met[each]])
        yield from self._offending(first, "unexpected", [*assume, -listed])

    def _offending(
        self,
        expectation: Expectation,
        problem: str,
        assume: Sequence[int],
        at_most: Sequence[int] = (),
        above: Sequence[int] = (),
    ) -> Iterator[Miss]:
        """`above` is the cost by the theory solver's own objective, if the assumptions have fixed one."""
        found = self.variant.solve(assume, self.variant.observed.values(), snapshot=True, at_most=at_most)
        if isinstance(found, Solution):
            unmet = self._missed(expectation, problem).unmet
            yield Miss(
                unmet._replace(counterexample=self.variant.seen(found), cost=(*above, *found.cost)), found.snapshot
            )

    def _missed(self, expectation: Expectation, problem: str) -> Miss:
        if expectation in self.goals:
            items = tuple(map(str, self.goals[expectation]))
        else:
            atoms = self.answers.get(expectation)
            items = tuple([each.atom for each in self.variant.exactly(atoms) if each.true]) if atoms else ()
        return Miss(Unmet(expectation.line, expectation.kind, items or expectation.items, problem))


def stopped_miss(expectation: Expectation, error: Interrupted) -> Miss:
    """The failure of an expectation whose search was stopped."""
    return Miss(Unmet(expectation.line, expectation.kind, expectation.items, "undecided", note=why_stopped(error)))
