"""QuickXplain and MARCO against brute force, on random families of forbidden sets."""

import random
from itertools import combinations

import pytest

from xexplain._variants.subsets import minimal_conflicts, minimal_corrections, quickxplain


def minimal(items, test):
    found = []
    for size in range(len(items) + 1):
        for each in combinations(items, size):
            if test(set(each)) and not any(set(other) <= set(each) for other in found):
                found.append(list(each))
    return found


@pytest.mark.parametrize("seed", range(40))
def test_conflicts_and_corrections_are_the_minimal_ones(seed):
    rng, items = random.Random(seed), list("abcdefg")
    forbidden = [set(rng.sample(items, rng.choice([0, *[1, 2, 3] * 6]))) for _ in range(rng.randrange(5))]

    def can_hold(some):
        return not any(each <= set(some) for each in forbidden)

    conflicts = minimal(items, lambda some: not can_hold(some))
    corrections = list(minimal_corrections(items, can_hold))
    assert sorted(minimal_conflicts(items, can_hold)) == sorted(conflicts)
    assert sorted(corrections) == sorted(minimal(items, lambda some: can_hold(set(items) - some)))
    assert corrections == sorted(corrections, key=len)
    assert not conflicts or quickxplain(items, can_hold) in conflicts
