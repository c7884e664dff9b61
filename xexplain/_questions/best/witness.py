"""A goal and an answer set in; the changes that reach a nearest answer set that meets it out."""

from __future__ import annotations

from ..._base import deadline
from ..._base.terms import natural
from ..._errors import Interrupted
from ..._findings.best import Witness
from ..._program.answer_set import AnswerSet
from ..._search.prover import Prover
from ..._semantics.goals import Goal
from ..._variants.goals import goal_literals
from ..._variants.rewrites import Costs, Shown
from ..._variants.variant import Opaque, Variant
from ..context import Context


def nearest_with(goal: Goal, context: Context) -> Witness | None:
    """None if no answer set meets the goal. If the search is stopped after that is known, the nearest so far."""
    answer = context.answer
    with context.variant() as variant, deadline.limit(context.budget):
        if answer.rule_index.program.shared and answer.stable is not False and not variant.check(answer.handles):
            raise Opaque("this answer rests on rules or atoms that did not go through the explainer")
        literals = goal_literals(variant, goal)
        some = variant.solve(literals)
        if not isinstance(some, AnswerSet):
            return None
        best, proven = _nearest(variant, literals, answer, some)
    add = sorted(best.atoms.keys() - answer.atoms.keys(), key=natural)
    remove = sorted(answer.atoms.keys() - best.atoms.keys(), key=natural)
    with deadline.grace(5):
        choices = _chosen(add, context.prover(best)) + _chosen(remove, context.prover())
        return Witness(tuple(add), tuple(remove), choices, _cost(best, context) if answer.cost else (), proven)


def _nearest(variant: Variant, goal: list[int], answer: AnswerSet, best: AnswerSet) -> tuple[AnswerSet, bool]:
    """The answer set with the goal that differs from `answer` in the fewest atoms, and whether that was proven."""
    true = set(answer.handles)
    variant.minimise({literal: -1 if atom in true else 1 for atom, literal in variant.domain.items() if literal > 0})
    variant.configuration.solver.opt_usc_shrink = "bin"
    try:
        for model in variant.models(goal):
            best = min(variant.answer_set(model), best, key=lambda other: len(true.symmetric_difference(other.handles)))
            if not model.cost:
                break
    except Interrupted:
        return best, False
    return best, True


def _chosen(atoms: list[str], prover: Prover) -> tuple[str, ...]:
    """Those of the true atoms whose own step is a choice, a disjunction or an external."""
    labels = prover.labels(atoms)
    return tuple([atom for atom in atoms if labels[atom].origin.kind in ("choice", "disjunction", "external")])


def _cost(other: AnswerSet, context: Context) -> tuple[int, ...]:
    with context.variant(Costs(), Shown()) as variant:
        priced = variant.check(other.handles)
    return tuple(priced.cost) if priced else ()
