"""Whether the steps, facts and lists that go with a conflict are right, by brute force on a ground program."""

from itertools import combinations

from .conflicts import members
from .diagnosis import free_models
from .models import meets, requirements


def holds(literal, model):
    return literal[4:] not in model if literal.startswith("not ") else literal in model


def opposite(literal):
    return literal[4:] if literal.startswith("not ") else f"not {literal}"


def assert_steps(program, conflict, goal=()):
    """Each step is true and has its premises from before, and the last is a contradiction with nothing supposed."""
    required, models, known = members(program, conflict), free_models(program), []
    for step in conflict.steps:
        earlier = {literal for case, literal in known if step.suppose[: len(case)] == case}
        assert set(step.from_) <= {*step.suppose, *goal, *earlier}, step
        in_force = [required[index] for index in step.members]
        meeting = [m for m in models if meets(m, in_force) and all(holds(each, m) for each in step.from_)]
        assert all(step.derives and holds(step.derives, model) for model in meeting), step
        if step.derives:
            known.append((step.suppose, step.derives))
        elif step.suppose:
            known.append((step.suppose[:-1], opposite(step.suppose[-1])))
    assert (conflict.steps[-1].suppose, conflict.steps[-1].derives) == ((), None)


def minimal_sets(items, test):
    """The subset-minimal sets of items that pass a test which their supersets pass too, smallest first."""
    found = []
    for size in range(len(items) + 1):
        found += [set(s) for s in combinations(items, size) if not any(f <= set(s) for f in found) and test(set(s))]
    return found


def assert_lists(program, conflicts, repairs):
    """They are exactly the minimal conflicts and the minimal repairs, the latter with the fewest members first."""
    required, models = requirements(program), free_models(program)
    numbers = range(len(required))

    def can_hold(some):
        return any(meets(model, [required[number] for number in some]) for model in models)

    def numbered(found):
        return [sorted(required.index(each) for each in members(program, some)) for some in found]

    assert sorted(numbered(conflicts)) == sorted(map(sorted, minimal_sets(numbers, lambda some: not can_hold(some))))
    assert sorted(numbered(repairs)) == sorted(map(sorted, minimal_sets(numbers, lambda s: can_hold({*numbers} - s))))
    assert list(map(len, repairs)) == sorted(map(len, repairs))
