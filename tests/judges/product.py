"""The one place where random programs meet xexplain's Python interface."""

from itertools import islice
from random import Random

from xexplain import Explainer


def loaded(sample, arguments=(), extra="", **options):
    explainer = Explainer(["-n", "0", "--warn=none", *arguments], explain_all=True, **options)
    explainer.add(sample.text + extra)
    return explainer


def answers(sample, most, **options):
    """The first answers, each with its model, which must be an answer set."""
    with sample.shown():
        found = [(answer, frozenset(answer.model)) for answer in islice(loaded(sample, **options).solve(), most)]
        assert len(found) >= min(most, len(sample.models))
        assert all(model in sample.models for _, model in found)
    return found


def queries(sample, model, number):
    """Some lists of true atoms. They lean to late predicates, as the early ones are often plain data."""
    random, atoms = Random(sample.name), sorted(model)[-8:]
    return [random.sample(atoms, min(len(atoms), random.choice([1, 1, 2, 3]))) for _ in range(number if atoms else 0)]


def listed(explanations, expected):
    """The explanations, but no more than it takes to see that there are too many."""
    return list(islice(explanations, len(expected) + 1))
