"""Shrinking and MARCO against brute force, on random families of forbidden sets."""

import random
from itertools import combinations

import pytest

from xexplain._variants import subsets
from xexplain._variants.objectives import ObjectiveEncoding, numbered


def minimal(items, test):
    found = []
    for size in range(len(items) + 1):
        for each in combinations(items, size):
            if test(set(each)) and not any(set(other) <= set(each) for other in found):
                found.append(list(each))
    return found


def fewest(solver, literals):
    ranking, edited = ObjectiveEncoding("edits"), numbered(literals)
    ranking.state("input", edited)
    return ranking.ground(solver, "edited", edited)


@pytest.mark.parametrize("seed", range(40))
def test_conflicts_and_corrections_are_the_minimal_ones(seed):
    rng, items = random.Random(seed), list("abcdefg")
    forbidden = [set(rng.sample(items, rng.choice([0, *[1, 2, 3] * 6]))) for _ in range(rng.randrange(5))]

    def can_hold(some):
        return not any(each <= set(some) for each in forbidden)

    conflicts = minimal(items, lambda some: not can_hold(some))
    found = list(subsets.marco(items, can_hold, ranking=fewest))
    corrections = [some for is_conflict, some in found if not is_conflict]
    assert sorted(some for is_conflict, some in subsets.marco(items, can_hold) if is_conflict) == sorted(conflicts)
    assert sorted(corrections) == sorted(minimal(items, lambda some: can_hold(set(items) - some)))
    assert corrections == sorted(corrections, key=len)
    if conflicts:  # QuickXplain's is the one whose last item comes earliest, and so on
        preferred = min(conflicts, key=lambda some: some[::-1])
        assert subsets.minimal(items, can_hold) == preferred
        singly = subsets.SubsetTest(lambda some: None if can_hold(some) else some, halves=False)
        assert subsets.minimal(items, singly) == preferred
