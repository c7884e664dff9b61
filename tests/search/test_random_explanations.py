"""Explanations and their number are those of a brute-force Definition 1, on seeded random programs."""

import pytest
from judges import product
from judges.comparison import as_document, assert_same, expected_labelling, labelling
from judges.graphs import TooMany, graphs, supports
from judges.random_ground import ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples
from judges.source import Source
from judges.steps import Checker

MOST_LISTED = 150

programs = pytest.mark.parametrize(
    ("maker", "number"), [(ground_program, 100), (recursive_program, 50), (variable_program, 50)]
)


def cases(maker, number, whole=False, queries=0):
    """Each sample's first answers, with queries and their graphs. No query stands for the whole model."""
    for sample in samples(maker, number):
        for answer, model in product.answers(sample, 2):
            for query in [[]] * whole + product.queries(sample, model, queries):
                try:
                    yield sample, answer, model, query, graphs(sample.program, model, query or None)
                except TooMany:
                    continue


def assert_circular(sample, model, query, explanation):
    """Without an acyclic graph, some step is marked. Every other step is still one of the program."""
    assert set(explanation.roots) == set(query or model)
    assert all(atom in explanation for node in explanation for atom in (*explanation.roots, *node.premises))
    assert any(node.kind == "circular" for node in explanation)
    steps = set(expected_labelling(step for steps in supports(sample.program, model).values() for step in steps))
    for step in labelling(explanation):
        assert step[:2] in {other[:2] for other in steps} if step[2] == "circular" else step in steps


def compare_listing(all_cases):
    compared = 0
    for sample, answer, model, query, expected in all_cases:
        with sample.shown(sorted(model), query):
            if not expected:
                assert_circular(sample, model, query, answer.explain(*query))
            elif len(expected) <= MOST_LISTED:
                found = product.listed(answer.explanations(*query), expected)
                assert_same(found, expected)
                assert set(found[0].roots) == set(query or model)
                compared += 1
    assert compared


@pytest.fixture(params=["at once", "on demand"])
def tracing(request, monkeypatch):
    if request.param == "on demand":
        monkeypatch.setattr("xexplain._trace.tracer.GUARD_FROM", 0)


@programs
def test_whole_models(maker, number):
    compare_listing(cases(maker, number, whole=True))


@programs
@pytest.mark.usefixtures("tracing")
def test_several_queries_on_one_answer(maker, number):
    compare_listing(cases(maker, number // 2, queries=3))


@programs
@pytest.mark.usefixtures("tracing")
def test_counts(maker, number):
    compared = 0
    for sample, answer, model, query, expected in cases(maker, number // 2, whole=True, queries=2):
        with sample.shown(sorted(model), query):
            assert answer.count(*query) == (len(expected) or sum(1 for _ in answer.explanations(*query)))
        compared += 1
    assert compared


@programs
def test_both_engines_give_the_same_first_explanation(maker, number):
    compared = 0
    for sample, answer, model, query, expected in cases(maker, number // 2, whole=True, queries=1):
        with sample.shown(sorted(model), query):
            first = answer.explain(*query, engine="auto")
            assert first.nodes == answer.explain(*query, engine="asp").nodes
            assert first.nodes == next(iter(answer.explanations(*query))).nodes
            if expected:
                assert labelling(first) in map(expected_labelling, expected)
                compared += 1
    assert compared


@programs
def test_the_step_checker_confirms_the_first_explanation(maker, number):
    checked = 0
    for sample, answer, model, _, expected in cases(maker, number, whole=True):
        if expected:
            with sample.shown(sorted(model)):
                Checker(Source(text=sample.text), model).check(as_document(answer.explain()))
            checked += 1
    assert checked


@programs
def test_answers_are_the_stable_models(maker, number):
    compared = 0
    for sample in samples(maker, number // 2):
        with sample.shown():
            assert {frozenset(answer.model) for answer in product.loaded(sample).solve()} == set(sample.models)
        compared += 1
    assert compared
