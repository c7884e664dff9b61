"""Justified and supported models and their graphs are those of Definition 2, on seeded random programs."""

from itertools import filterfalse

import pytest
from judges import product
from judges.comparison import assert_same
from judges.graphs import TooMany, graphs, justified_models, part, supported_models
from judges.random_ground import disjunctive_program, ground_program, recursive_program
from judges.samples import samples

DEFINITIONS = {"justified": justified_models, "supported": supported_models}

programs = pytest.mark.parametrize(
    ("maker", "number"), [(ground_program, 50), (disjunctive_program, 30), (recursive_program, 20)]
)


def answers(sample, semantics):
    found = list(product.loaded(sample, semantics=semantics).solve())
    by_model = {frozenset(answer.model): answer for answer in found}
    assert len(by_model) == len(found), "a model is listed twice"
    return by_model


def counts_an_atom_under_itself(sample):
    """clingo's grounder can drop the `p : p` of `{ p : p; q } > 1`, and so lose a model that is not stable."""
    elements = [each for rule in sample.program if rule.guards for each in rule.head]
    return any(literal.atom in each.atoms for each in elements for literal in each.condition)


@programs
def test_models_and_their_inclusions(maker, number):
    compared = 0
    for sample in filterfalse(counts_an_atom_under_itself, samples(maker, number)):
        try:
            expected = {name: set(definition(sample.program)) for name, definition in DEFINITIONS.items()}
        except TooMany:
            continue
        stable = set(sample.models)
        # Recursion that is not monotone can leave a stable model without an acyclic graph. It may be listed.
        circular = stable - expected["justified"]
        with sample.shown():
            found = {name: answers(sample, name) for name in DEFINITIONS}
            for name in DEFINITIONS:
                assert set(found[name]) - (circular - expected[name]) == expected[name], name
                assert all(answer.stable == (model in stable) for model, answer in found[name].items()), name
            assert stable - circular <= set(found["justified"]) <= set(found["supported"])
            if all(rule.kind != "disjunction" for rule in sample.program):
                assert set(found["justified"]) <= stable
        compared += 1
    assert compared


@programs
@pytest.mark.parametrize("semantics", DEFINITIONS)
def test_graphs_and_counts(maker, number, semantics):
    compared = 0
    for sample in samples(maker, number):
        with sample.shown():
            found = answers(sample, semantics)
        # The models that are not stable come first.
        for model in sorted(found, key=lambda model: (model in sample.models, sorted(model)))[:2]:
            try:
                whole = graphs(sample.program, model, cyclic=semantics == "supported")
            except TooMany:
                continue
            for query in [[], *product.queries(sample, model, 1)]:
                expected = {part(graph, query or model) for graph in whole}
                if 0 < len(expected) <= 100:
                    with sample.shown(sorted(model), query):
                        assert_same(product.listed(found[model].explanations(*query), expected), expected)
                        assert found[model].count(*query) == len(expected)
                    compared += 1
    assert compared
