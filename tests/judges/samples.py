"""A test's random programs. XEXPLAIN_SEEDS multiplies their number, and XEXPLAIN_FIRST_SEED gives fresh ones."""

import os
import re
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from .ground import all_hold, relevant, text
from .models import stable_models
from .solver import answer_sets

MOST_ANSWERS = 200
MOST_LITERALS = 60
"""clingo can take hours to ground a rule with more recursive conditional literals, each written out."""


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

    clingo departs from the definition on a few programs with recursive conditions. It is the authority on answer sets,
    so such a program can judge nothing. Nor can one on which it departs once the constraints, or the bounds
    too, are left out.
    """
    made = maker(seed)
    if isinstance(made, list):
        source, program, models = text(made), made, stable_models(made)
    else:
        source, program = made
        if any(len(rule.body) > MOST_LITERALS for rule in program):
            return None
        models = answer_sets(text(relevant(program)), MOST_ANSWERS)
        if _departs_without_constraints(source, program) or not all(_is_supported(m, program) for m in models):
            return None
    if len(models) < MOST_ANSWERS and set(answer_sets(source, MOST_ANSWERS)) == set(models):
        return Sample(f"{maker.__name__}({seed})", source, program, models)
    return None


def _is_supported(model, program):
    fired = [rule for rule in program if rule.kind == "external" or all_hold(rule.body, model)]
    return model <= {atom for rule in fired for atom in rule.head_atoms()}


def _departs_without_constraints(source, program):
    if not any(each.condition for rule in program for each in rule.head):
        return False
    lines = [line for line in source.split("\n") if not line.startswith(":-") or line.startswith(":- &")]
    rules = [rule for rule in program if rule.kind != "constraint"]
    unbounded = [
        re.sub(r"^[^{:]*(\{.*?\})[^{}:]*?(?= :-|\.$)", r"\1", line) if "#" not in line else line for line in lines
    ]
    guarded = {rule.line for rule in rules if rule.guards and "#" not in source.split("\n")[rule.line - 1]}
    relaxed = [rule._replace(guards=()) if rule.line in guarded else rule for rule in rules]
    for own, written in ((rules, lines), (relaxed, unbounded)):
        ours, theirs = answer_sets(text(relevant(own)), MOST_ANSWERS), answer_sets("\n".join(written), MOST_ANSWERS)
        if min(len(ours), len(theirs)) < MOST_ANSWERS and set(ours) != set(theirs):
            return True
    return False


def samples(maker, default):
    return filter(None, (sample(maker, seed) for seed in seeds(default)))
