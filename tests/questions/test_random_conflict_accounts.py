"""A conflict's steps and facts, and the lists of conflicts and repairs, agree with brute force on random programs."""

import pytest
from judges import product
from judges.accounts import assert_lists, assert_steps
from judges.conflicts import members, solvable
from judges.diagnosis import free_models
from judges.models import requirements
from judges.random_ground import constrained_program, ground_program, tight_program
from judges.random_variables import constrained_variable_program
from judges.samples import samples
from judges.solver import answer_sets

from xexplain._questions.conflict.cone import WORK, Cone


def unsatisfiable(maker, number):
    """Those whose rules alone have answer sets, so that requirements are to blame."""
    found = [each for each in samples(maker, number) if not each.models and solvable(each.program, [])]
    assert found
    return found


@pytest.mark.parametrize(("maker", "number"), [(constrained_program, 60), (ground_program, 40)])
def test_steps_conflicts_and_repairs(maker, number):
    for sample in unsatisfiable(maker, number):
        with sample.shown():
            explainer = product.loaded(sample)
            assert_steps(sample.program, explainer.conflict())
            if len(requirements(sample.program)) <= 8 and free_models(sample.program):
                assert_lists(sample.program, list(explainer.conflicts()), list(explainer.repairs()))


@pytest.mark.parametrize(
    ("maker", "number"), [(constrained_program, 60), (tight_program, 40), (constrained_variable_program, 25)]
)
@pytest.mark.parametrize("work", [WORK, 3], ids=["ground", "by predicates"])
def test_a_conflict_holds_with_only_the_facts_that_it_lists(maker, number, work, monkeypatch):
    monkeypatch.setattr(Cone.grow, "__defaults__", (work,))
    for sample in unsatisfiable(maker, number):
        with sample.shown():
            conflict = product.loaded(sample).conflict()
            given = {fact.atom for member in conflict for fact in member.facts}
            kept = [rule for rule in sample.program if rule.kind != "fact" or rule.head_atoms() <= given]
            assert not solvable(kept, members(sample.program, conflict)), given


@pytest.mark.parametrize("colours", [2, 3])
def test_each_step_of_a_split_into_cases_is_true(colours):
    """A clique is too large for the random programs. Here clingo judges, given the members as they are printed."""
    rules = f"n(0..{colours}). c(1..{colours}). {{ p(N,C) : c(C) }} :- n(N).\n"
    explainer = product.Explainer()
    explainer.add(rules + ":- n(N), not p(N,_).\n:- p(N,C), p(M,C), N < M.")
    conflict = explainer.conflict()
    assert any(step.suppose for step in conflict.steps)
    for step in conflict.steps:
        text = rules + "".join(conflict[index].rule for index in step.members)
        text += "".join(f":- not {each}." for each in step.from_) + (f":- {step.derives}." if step.derives else "")
        assert not answer_sets(text, 1), step
