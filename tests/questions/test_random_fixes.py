"""On seeded random programs, plain clingo confirms what is said of every fix."""

import pytest
from judges.random_ground import constrained_program
from judges.random_variables import constrained_variable_program
from judges.samples import samples
from judges.solver import answer_sets
from support import applied, explainer_of


@pytest.mark.parametrize("maker", [constrained_program, constrained_variable_program])
def test_each_fix_gives_an_answer_set_with_the_goal(maker):
    confirmed = 0
    for sample in samples(maker, 4):
        possible = sorted(set().union(*answer_sets(sample.text.replace("\n:-", "\n%"), 20)))
        goal = next((atom for atom in possible if not any(atom in each for each in sample.models)), None)
        with sample.shown(goal):
            found = explainer_of(sample.text).fix(goal, ways=2, budget=2)
            assert found.needed == bool(goal or not sample.models)
            for fix in found:
                assert answer_sets(applied(sample.text, fix.patches) + f"\n:- not {goal}." * bool(goal), 1), fix.patches
                confirmed += 1
    assert confirmed
