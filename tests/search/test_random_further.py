"""What comes after the first explanation, against brute force: neighbourhoods, diversity, least sizes and bounds."""

import pytest
from judges import product
from judges.comparison import assert_same, expected_labelling, labelling
from judges.graphs import TooMany, graphs
from judges.random_ground import ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples

from xexplain._search.count import bounds
from xexplain._search.prover import Prover
from xexplain._search.smallest import smallest

programs = pytest.mark.parametrize(
    ("maker", "number"), [(ground_program, 16), (recursive_program, 5), (variable_program, 8)]
)


def cases(maker, number):
    for sample in samples(maker, number):
        for answer, model in product.answers(sample, 1):
            for query in [sorted(model), *product.queries(sample, model, 1)]:
                try:
                    expected = graphs(sample.program, model, query)
                except TooMany:
                    continue
                if query and 0 < len(expected) <= 60:
                    yield sample, answer, query, expected


@pytest.fixture
def shortcuts(monkeypatch):
    monkeypatch.setattr("xexplain._search.further.SHORTCUTS_FROM", 0)
    monkeypatch.setattr("xexplain._search.neighbourhood.FIRST_ROUND", 1)
    monkeypatch.setattr("xexplain._search.prover.MOSTLY_PLAIN", float("inf"))


@programs
@pytest.mark.parametrize("plans_from", [0, 10**9])
@pytest.mark.usefixtures("shortcuts")
@pytest.mark.usefixtures("all_seeds")
def test_widening_lists_each_explanation_once(maker, number, plans_from, monkeypatch):
    monkeypatch.setattr("xexplain._search.prover.PLANS_FROM", plans_from)
    several = 0
    for sample, answer, query, expected in cases(maker, number):
        with sample.shown(query):
            assert_same(product.listed(answer.explanations(*query), expected), expected)
        several += len(expected) > 1
    assert several


@programs
@pytest.mark.parametrize("prefer", [(), ("size",)])
@pytest.mark.usefixtures("all_seeds")
def test_each_diverse_explanation_has_the_most_new_labels(maker, number, prefer):
    further = 0
    for sample, answer, query, expected in cases(maker, number):
        with sample.shown(query):
            every = product.listed(answer.explanations(*query), expected)
            assert_same(every, expected)
            if prefer:
                every = [each for each in every if len(each) == min(map(len, every))]
            first, *others = product.listed(answer.explanations(*query, diverse=True, prefer=prefer), expected)
            assert first == answer.explain(*query, prefer=prefer)
            labels, shown = [{node.instance for node in each} for each in every], {node.instance for node in first}
            for explanation in others:
                own = {node.instance for node in explanation}
                assert labelling(explanation) in map(expected_labelling, expected) and explanation.cost == first.cost
                assert len(own - shown) == max(len(each - shown) for each in labels) > 0
                shown |= own
            assert shown == set().union(*labels)
            further += len(others)
    assert further


@programs
@pytest.mark.usefixtures("shortcuts")
def test_the_least_size_by_shortest_paths(maker, number, monkeypatch):
    proven = []
    monkeypatch.setattr("xexplain._search.smallest.smallest", lambda p: proven.append(smallest(p)) or proven[-1])
    for sample, answer, query, expected in cases(maker, number):
        least = min(map(len, expected))
        with sample.shown(query):
            found = product.listed(answer.explanations(*query, prefer="size"), expected)
            assert_same(found, [each for each in expected if len(each) == least])
            assert {each.cost for each in found} == {(least,)}
    assert any(proven) or maker is recursive_program


@programs
@pytest.mark.usefixtures("all_seeds")
def test_the_bounds_enclose_the_count(maker, number):
    telling = 0
    for sample, answer, query, expected in cases(maker, number):
        with sample.shown(query):
            least, most = bounds(Prover(answer._set).problem(query))
            assert 1 <= least <= len(expected) <= (most or len(expected))
        telling += least > 1
    assert telling
