"""A test's random programs. XEXPLAIN_SEEDS multiplies their number, and XEXPLAIN_FIRST_SEED gives fresh ones."""

import os
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from .ground import relevant, text
from .models import stable_models
from .solver import answer_sets

MOST_ANSWERS = 200


class Sample(NamedTuple):
    name: str
    text: str
    program: list
    """The ground rules."""
    models: list
    """All answer sets."""

    @contextmanager
    def shown(self, *details):
        """Add the program to any failure."""
        try:
            yield
        except Exception as error:
            raise AssertionError(f"{self.name}, {details}:\n{self.text}\n{error}") from error


def seeds(default):
    first = int(os.environ.get("XEXPLAIN_FIRST_SEED", "0"))
    return range(first, first + max(1, round(default * float(os.environ.get("XEXPLAIN_SEEDS", "1")))))


@cache
def sample(maker, seed):
    """A maker's program, or None if it has too many answer sets or if clingo's are not those of the definition.

    clingo departs from the definition on a few disjunctions with recursive conditions. It is the authority on answer
    sets, so such a program can judge nothing.
    """
    made = maker(seed)
    if isinstance(made, list):
        source, program, models = text(made), made, stable_models(made)
    else:
        source, program = made
        models = answer_sets(text(relevant(program)), MOST_ANSWERS)
    if len(models) < MOST_ANSWERS and set(answer_sets(source, MOST_ANSWERS)) == set(models):
        return Sample(f"{maker.__name__}({seed})", source, program, models)
    return None


def samples(maker, default):
    return filter(None, (sample(maker, seed) for seed in seeds(default)))
