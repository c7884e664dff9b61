"""Finds the first explanation of some atoms, among the supports that they reach.

Theorem 1's construction nearly always finds it. Where that stalls, x(P) is tried, and then the supports are repaired.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import chain
from operator import attrgetter
from typing import TYPE_CHECKING

from .._base import progress
from .._base.components import components
from .._base.terms import signature, slashed
from .._graph import premises_first
from .._program.answer_set import AnswerSet
from .._read.syntax import derived
from .._semantics.clingo_faults import with_recursive_conditions
from .._trace.simple import External
from .._trace.support import Key, Support, SupportMap, Supports
from .construct import RANK, Construction
from .problem import Labelling, Problem, Unfounded, cone, recursive_supports

if TYPE_CHECKING:
    from .recursion import Recursive

_MISGROUNDED = (
    "clingo's model is no answer set, since nothing derives one of its atoms of {}. Its grounder can go wrong where a"
    " condition depends on the head of its own rule, as here. To end that recursion, put 'not not' before the atoms"
    " of the condition that bind no variable"
)


class Labels(dict[str, Support]):
    """A labelling that leaves out the plain facts which nothing waits for, and gives them when asked."""

    def __init__(self, answer: AnswerSet, supports: SupportMap) -> None:
        self._supports, self._rules = supports, answer.rules
        self.depths: dict[str, int] = {}
        self.disjunctive = False
        """Whether an atom that has been looked at has a disjunction among its supports."""

    def __missing__(self, atom: str) -> Support:
        return self._supports[atom][0]

    def __contains__(self, atom: object) -> bool:
        is_fact = atom in self._rules.facts
        return super().__contains__(atom) or (is_fact and self._rules.is_data(str(atom).partition("(")[0]))


def solved(answer: AnswerSet, source: Supports, roots: Sequence[str], cyclic: bool, settled: Labels) -> Problem:
    """The problem of the roots, with its first labelling. Raises `Unfounded` if they have none.

    `settled` collects the labels that no query can change: with no disjunction, repair or unproved atom below them.
    """
    problem = _solved(Problem(answer, roots, source.cone(()), cyclic, answer.stable is not False), source, settled)
    if problem.local and settled.disjunctive and not cyclic and not is_convex(answer):
        with suppress(Unfounded):
            whole = _within_whole(problem, source, settled)
            return problem if whole.repaired else whole
    return problem


def is_convex(answer: AnswerSet) -> bool:
    """Whether a proof that uses a disjunction is sure to extend to the whole of this stable model."""
    from .convexity import recursion_is_convex

    return recursion_is_convex(answer.rules)


def _within_whole(part: Problem, source: Supports, settled: Labels) -> Problem:
    """The same problem, with the whole model to label. It keeps the first labels of the part, if they extend."""
    whole = Problem(part.answer, part.roots, source.cone(part.answer.texts), False, False)
    own = premises_first(part.roots, part.first)
    rest = [atom for atom in whole.atoms if atom not in own]
    built = Construction(rest, whole.supports, whole.recursive, dict.fromkeys(own, 1)).after(own.values()).run()
    if part.repaired or len(built.labels) < len(rest) or not all(map(built.free, own.values())):
        return _solved(whole, source, settled)
    whole.first, whole.constructed, whole.disjunctive = {**own, **built.labels}, True, True
    return whole


def _solved(problem: Problem, source: Supports, settled: Labels) -> Problem:
    answer, supports, cyclic, afresh = problem.answer, problem.supports, problem.cyclic, not problem.supports
    source.cone(problem.scope)
    with progress.stage("construct"):
        atoms, known = (list(supports), {}) if afresh else cone(problem.scope, supports, settled.depths, facts=False)
        recursive = recursive_supports(atoms, supports)
        origins = set(map(attrgetter("origin"), chain.from_iterable(map(supports.__getitem__, atoms))))
        settled.disjunctive |= any(origin.kind == "disjunction" for origin in origins)
        while True:
            built = Construction(atoms, problem.supports, {**recursive, **problem.circular}, known).run()
            problem.disjunctive, whole = built.disjunctive, len(built.labels) == len(atoms)
            labels = settled
            if built.disjunctive or problem.repaired or not whole:
                labels = Labels(answer, supports)
                labels.update(settled)
            labels.update(built.labels)
            labels.depths.update(built.depths)
            stalled = [] if whole else [atom for atom in atoms if atom not in labels]
            if stalled and _adopt_foreign(problem, stalled):
                continue
            if not stalled or _proves(labels, problem.scope):
                problem.first, problem.constructed = labels, True
                return problem
            if built.disjunctive or cyclic:
                from .solver import any_labelling

                if (searched := any_labelling(problem)) is not None:
                    problem.first = searched
                    return problem
            if not _break_cycles(problem, stalled, recursive, built):
                error = _grounders_fault(problem, stalled) or Unfounded(_internal(problem, stalled[0]))
                error.atoms = stalled
                raise error


def _grounders_fault(problem: Problem, stalled: Sequence[str]) -> Unfounded | None:
    """The error for a model of clingo's in which a rule with a recursive condition has fired without its body."""
    answer, underived = problem.answer, {signature(atom) for atom in stalled if not problem.supports[atom]}
    for statement in () if answer.stable is False else with_recursive_conditions(answer.rules):
        for head in [head for rule in statement.rules for head in derived(rule) if head in underived]:
            return Unfounded(_MISGROUNDED.format(slashed(head)), statement.source.name, statement.line)
    return None


def _internal(problem: Problem, atom: str) -> str:
    words = f"internal error: no proof was found for {atom}"
    if problem.answer.stable is False or atom in problem.answer.shown or problem.supports[atom]:
        return words
    return f"{words}. clingo can wrongly report a hidden atom as true if its rules never fire; a #show avoids that"


def _proves(labels: Labelling, roots: Sequence[str]) -> bool:
    """Whether the labels prove the roots, though they leave some alternatives unproved."""
    reached = components(roots, lambda atom: labels[atom].premises if atom in labels else ())
    return all(atom in labels for group in reached for atom in group)


def _lowest(problem: Problem, stalled: Sequence[str]) -> list[list[str]]:
    """The components of the stalled atoms, lowest first."""
    among = set(stalled)
    return components(stalled, lambda a: [p for s in problem.supports[a] for p in s.premises if p in among])


def _adopt_foreign(problem: Problem, stalled: Sequence[str]) -> bool:
    """Make leaves of unproved atoms that reached the Control by another way, and say whether there were any."""
    if not problem.answer.rules.program.shared:
        return False
    foreign = [atom for atom in stalled if not problem.supports[atom]]
    foreign = foreign or [a for each in _lowest(problem, stalled) for a in each if problem.answer.foreign(a)][:1]
    for atom in foreign:
        _make_leaf(problem, atom)
    return bool(foreign)


def _make_leaf(problem: Problem, atom: str) -> None:
    problem.repair(atom, [Support(0, "", atom, (), (), External()), *problem.supports[atom]])


def _make_circular(problem: Problem, step: Recursive) -> None:
    problem.repair(step.support.head, [step.support])
    problem.circular[step.support.key] = step.as_circular()


def _break_cycles(
    problem: Problem, stalled: Sequence[str], recursive: Mapping[Key, Recursive], built: Construction
) -> bool:
    """Mark as circular a step that waits only for its recursive aggregates, in the lowest place that has one."""
    groups = _lowest(problem, stalled)
    blocked: set[str] = set()
    for group in groups:
        supports = sorted([support for atom in group for support in problem.supports[atom]], key=RANK)
        steps = [recursive[each.key] for each in supports if each.key in recursive and built.free(each)]
        steps = [step for step in steps if all(atom in built.depths for atom in step.required)]
        if any(premise in blocked for support in supports for premise in support.premises):
            blocked.update(group)
        elif steps:
            blocked.update(group)
            _make_circular(problem, steps[0])
    if not blocked and problem.answer.rules.program.shared:
        _make_leaf(problem, groups[0][0])
        return True
    return bool(blocked) or (problem.local and _admit_loop(problem, groups[0], built))


def _admit_loop(problem: Problem, group: Sequence[str], built: Construction) -> bool:
    """On a few recursive conditions clingo accepts an unfounded loop. Mark one of its steps as circular."""
    from .recursion import Recursive

    supports = [support for atom in group for support in problem.supports[atom] if built.free(support)]
    if not supports or any(support.key in problem.circular for support in supports):
        return False
    support = min(supports, key=RANK)
    _make_circular(problem, Recursive(support, [atom for atom in support.waits if atom not in group], ()))
    return True
