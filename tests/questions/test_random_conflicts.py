"""Conflicts agree with brute force, on seeded random programs."""

import pytest
from judges import product
from judges.conflicts import assert_conflict, assert_ground_conflict
from judges.random_ground import constrained_program, ground_program, negating_program, tight_program
from judges.random_variables import constrained_variable_program
from judges.samples import samples


@pytest.mark.parametrize(
    ("maker", "number", "judge"),
    [
        (ground_program, 60, assert_conflict),
        (constrained_program, 80, assert_conflict),
        (tight_program, 100, assert_conflict),
        (negating_program, 150, assert_conflict),
        (constrained_variable_program, 40, assert_ground_conflict),
    ],
)
def test_conflicts(maker, number, judge):
    conflicts = 0
    for sample in samples(maker, number):
        with sample.shown():
            conflict = product.loaded(sample).conflict()
            assert (conflict is None) == bool(sample.models)
            if conflict is not None:
                judge(sample.program, conflict)
                conflicts += 1
    assert conflicts
