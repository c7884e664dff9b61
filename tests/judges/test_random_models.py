"""Brute force finds the models that plain clingo finds, on seeded random programs."""

import pytest

from .diagnosis import relaxed_models, relaxed_text
from .ground import text
from .models import deriving, stable_models
from .random_ground import (
    constrained_program,
    disjunctive_program,
    ground_program,
    negating_program,
    recursive_program,
    tight_program,
)
from .random_variables import constrained_variable_program, variable_program
from .samples import sample, seeds
from .solver import answer_sets


@pytest.mark.parametrize(
    "maker",
    [ground_program, recursive_program, constrained_program, negating_program, disjunctive_program, tight_program],
)
def test_stable_models_are_clingos(maker):
    for seed in seeds(100):
        if sample(maker, seed) is None:
            rules = maker(seed)
            if not any(e.condition for r in rules for e in r.head):
                assert set(answer_sets(text(rules))) == set(stable_models(rules)), text(rules)


@pytest.mark.parametrize("maker", [ground_program, variable_program, constrained_variable_program])
def test_few_programs_are_left_out(maker):
    tried = seeds(40)
    assert sum(sample(maker, seed) is None for seed in tried) <= 2 + len(tried) // 10


def test_relaxed_models_are_those_of_the_relaxed_program():
    compared = 0
    for seed in seeds(40):
        rules = deriving(negating_program(seed))
        if sample(negating_program, seed) is None or any(rule.kind == "disjunction" for rule in rules):
            continue
        expected = {model | {f"broken({line})" for line in broken} for model, broken in relaxed_models(rules)}
        assert set(answer_sets(relaxed_text(rules))) == expected, text(rules)
        compared += 1
    assert compared
