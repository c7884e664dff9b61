"""Explains, with the other questions, why an answer set is lacking or why one is there that should not be."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations, islice
from operator import and_

from ..._base import deadline
from ..._base.terms import is_atom, natural, signature
from ..._errors import Interrupted
from ..._findings.rules import RuleCheck
from ..._findings.testing import Diagnosis, Unmet
from ..._findings.why_not import WhyNot
from ..._program.answer_set import AnswerSet
from ..._read.syntax import mentioned
from ..._semantics.goals import Goal, GoalLiteral, goal_text
from ..._semantics.patterns import select
from ..._semantics.predicates import Predicates
from ..._semantics.voice import Voice
from ..._variants.domain import Settled
from ..._variants.observed import Observed
from ..._variants.solver import Core
from ..._variants.subsets import SubsetTest, minimal
from ..allowed import RuleQuestion, WhyAllowedQuestion
from ..conflict import conflict_with, with_hints
from ..context import Context
from ..hints import hints_on
from ..terms import proofs_of
from ..why_not import WhyNotQuestion, as_atoms
from .verdicts import CaseRun, Miss

MOST_ATOMS = 4
"""Of the atoms at fault, so many get a proof or a why-not."""
MOST_TRIED = 50_000
"""So many small sets of literals are tried, in search of the smallest that no expected answer has."""


def explained(miss: Miss, run: CaseRun) -> Unmet:
    """The failure with its diagnosis, unless the budget ends first."""
    unmet, answer, context = miss.unmet, miss.answer, run.context
    expectation = next(each for each in run.case.expectations if each.line == unmet.line)
    goal = run.goals.get(expectation, ())
    with suppress(Interrupted):
        if unmet.problem == "unsatisfiable":
            return unmet._replace(diagnosis=why_refused({}, run.variant, context))
        if unmet.problem == "missing":
            return unmet._replace(diagnosis=why_refused(run.assumed(expectation), run.variant, context))
        if answer and unmet.problem != "cost":
            if unmet.problem == "unexpected":
                goal = _unexpected(unmet.counterexample or (), list(run.answers.values()))
            elif unmet.problem == "violated":
                goal = tuple([each._replace(true=not each.true) for each in goal if not _holds(each, answer)][:1])
            return unmet._replace(diagnosis=_why_accepted(goal, context.about(answer)))
    deadline.check()
    return unmet


def _holds(literal: GoalLiteral, answer: AnswerSet) -> bool:
    return literal.holds(answer) if literal.compared else bool(_matches(literal.atom, answer)) == literal.true


def _matches(atom: str, answer: AnswerSet) -> list[str]:
    if atom in answer.shown or not is_atom(atom):
        return [atom] * (atom in answer.shown)
    query = select(answer, [atom], False)
    return [*query.roots, *query.terms]


def why_refused(assumed: Mapping[GoalLiteral, int], variant: Observed, context: Context) -> Diagnosis:
    """Why no answer set has all the literals: the fewest that it takes, and their conflict or their why-not."""

    def core(some: Sequence[GoalLiteral]) -> Sequence[GoalLiteral] | None:
        found = variant.solve([assumed[each] for each in some])
        guilty = set(found.literals) if isinstance(found, Core) else None
        return None if guilty is None else [each for each in some if assumed[each] in guilty]

    with deadline.limit(context.budget):
        goal = tuple(minimal(list(assumed), SubsetTest(core))) if variant.can_hold() else ()
        near = variant.some_answer([assumed[each] for each in goal[:-1]]) if goal else None
    found = Diagnosis(tuple(map(str, goal)))
    if not all(is_atom(each.atom) for each in goal):
        return found
    if any(not assumed[each] and variant.domain.literal(each.atom) for each in goal):
        return found._replace(unobserved=True)
    conflict = conflict_with(goal, as_atoms(goal, context)) if all(map(assumed.get, goal)) else None
    if conflict is not None and (conflict or conflict.alike or not near):
        return found._replace(conflict=conflict, hints=with_hints(conflict, context, goal).hints)
    if near is None:
        return found
    why_not = next(WhyNotQuestion(goal_text(goal)).ask(context.about(near)))
    return found._replace(why_not=(why_not,), hints=why_not.hints)


def _unexpected(true: Sequence[str], expected: Sequence[Collection[str]]) -> Goal:
    """A few literals of an answer set that no expected one has together."""
    literals = [*map(GoalLiteral, true)]
    literals += [GoalLiteral(atom, False) for atom in sorted(set().union(*expected).difference(true), key=natural)]
    having = {
        literal: sum([1 << at for at, atoms in enumerate(expected) if (literal.atom in atoms) == literal.true])
        for literal in literals
    }
    everyone = 2 ** len(expected) - 1

    def is_expected(some: Sequence[GoalLiteral]) -> bool:
        return bool(reduce(and_, map(having.__getitem__, some), everyone))

    telling = [each for each in literals if having[each] != everyone]
    if is_expected([each for each in literals if each.true]):  # then it only lacks something
        false = [each for each in telling if not each.true]
        telling = telling if is_expected(false) else false
    small = islice((some for size in (1, 2, 3) for some in combinations(telling, size)), MOST_TRIED)
    return next((some for some in small if not is_expected(some)), None) or tuple(minimal(telling, is_expected))


def _why_accepted(goal: Goal, context: Context) -> Diagnosis:
    """How an answer set comes by the literals, and which constraints come nearest to rejecting it for them."""
    if compared := [str(each.compared) for each in goal if each.compared]:
        return Diagnosis(tuple(map(str, goal)), None, (next(WhyNotQuestion(", ".join(compared)).ask(context)),))
    answer, asked = context.answer, [each for each in goal if is_atom(each.atom)][:MOST_ATOMS]
    true = [atom for each in goal if each.true for atom in _matches(each.atom, answer)[:1]][:MOST_ATOMS]
    proof = proofs_of(context, true) if true else None
    false: list[WhyNot] = [next(WhyNotQuestion(each.atom).ask(context)) for each in asked[-1:] if not each.true]
    checks = list(next(WhyAllowedQuestion(goal_text(tuple(asked))).ask(context))) if asked else []
    if all(each.kind != "constraint" for each in checks):
        checks += _further_constraints(asked, context)
    places = [(each.file, each.line) for each in (*checks, *(proof or ())) if each.file and each.line]
    hints = dict.fromkeys([*hints_on(context, places), *[hint for each in false for hint in each.hints]])
    return Diagnosis(tuple(map(str, goal)), None, tuple(false), proof, tuple(checks), tuple(hints))


def _further_constraints(goal: Sequence[GoalLiteral], context: Context) -> list[RuleCheck]:
    """The first constraints on what follows from the literals. Without literals, any constraints."""
    rules = context.state.rules
    above = Predicates(rules).above([signature(each.atom) for each in goal])
    constraints = dict.fromkeys([each for each, _ in rules.statements() if each.kind == "constraint"])
    near = (s for s in constraints if not goal or any(above.intersection(mentioned(rule)) for rule in s.rules))
    places = dict.fromkeys([f"{each.source.name}:{each.line}" for each in islice(near, MOST_ATOMS)])
    return [each for place in places for each in next(RuleQuestion(place).ask(context)) if each.kind == "constraint"]


def muted_among(literals: Iterable[str], variant: Observed, context: Context) -> frozenset[str]:
    """The atoms of these literals that some answer set would mute."""
    voice = Voice(Settled(variant.domain), context.options.muting, variant.domain)
    return frozenset(filter(voice.muted, [each.removeprefix("not ") for each in literals]))
