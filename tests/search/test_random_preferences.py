"""Preferences and extensions give exactly the optimal explanations, with their cost, on seeded random programs."""

from random import Random

import pytest
from judges import product
from judges.comparison import assert_same
from judges.graphs import MEASURES, TooMany, graphs
from judges.random_ground import ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples

from xexplain import NoExplanation


def cases(scale):
    """Questions that have several explanations to choose from."""
    for maker, number in [(ground_program, 4), (recursive_program, 2), (variable_program, 1)]:
        for sample in samples(maker, number * scale):
            for answer, model in product.answers(sample, 1):
                for query in [[], *product.queries(sample, model, 2)]:
                    try:
                        expected = graphs(sample.program, model, query or None)
                    except TooMany:
                        continue
                    if 1 < len(expected) <= 150:
                        yield sample, answer, model, query, expected


def assert_optimal(explanations, candidates, measures):
    costs = {graph: tuple(measure(graph) for measure in measures) for graph in candidates}
    least = min(costs.values(), default=None)
    best = [graph for graph in candidates if costs[graph] == least]
    found = product.listed(explanations, best)
    assert_same(found, best)
    assert all(explanation.cost == least for explanation in found), f"cost {found[0].cost}, expected {least}"


@pytest.mark.parametrize("name", MEASURES)
def test_each_preference(name):
    compared = 0
    for sample, answer, model, query, expected in cases(10):
        with sample.shown(sorted(model), query):
            assert_optimal(answer.explanations(*query, prefer=[name]), expected, [MEASURES[name]])
            first = answer.explain(*query, prefer=[name])
            assert first.cost == (min(map(MEASURES[name], expected)),)
        compared += 1
    assert compared


def test_combined_preferences_and_their_count():
    compared = 0
    for sample, answer, model, query, expected in cases(12):
        random = Random(f"{sample.name} {query}")
        names = random.sample(list(MEASURES), random.randint(2, 4))
        with sample.shown(sorted(model), query, names):
            found = list(answer.explanations(*query, prefer=names))
            assert_optimal(found, expected, [MEASURES[name] for name in names])
            assert answer.count(*query, prefer=names) == len(found)
        compared += 1
    assert compared


def weighted(random, sample, model):
    """An extension that weighs atoms and, at a lower level, lines; and the same two measures for brute force."""
    atoms = {atom: random.randint(-1, 3) for atom in sorted(model)}
    lines = {line: random.randint(0, 2) for line in range(1, sample.text.count("\n") + 1)}
    text = "".join(f"weight({atom},{weight}).\n" for atom, weight in atoms.items())
    text += "".join(f"price({line},{price}).\n" for line, price in lines.items())
    text += "#minimize { W@2,A : f(A), as(A), weight(A,W) }.\n"
    text += "#minimize { W@1,A : f(L,A), source(L,_,Line), price(Line,W) }.\n"
    return text, [lambda g: sum(atoms[step.atom] for step in g), lambda g: sum(lines[step.line] for step in g)]


def test_a_weighted_extension(tmp_path):
    compared = 0
    for sample, answer, model, query, expected in cases(12):
        random = Random(f"{sample.name} {query}")
        text, measures = weighted(random, sample, model)
        names = random.sample(list(MEASURES), random.choice([0, 0, 1]))
        extension = tmp_path / f"weights{compared}.lp"
        extension.write_text(text)
        with sample.shown(sorted(model), query, names, text):
            found = answer.explanations(*query, prefer=names, extensions=[str(extension)])
            assert_optimal(found, expected, [*(MEASURES[name] for name in names), *measures])
        compared += 1
    assert compared


def test_an_extension_that_forbids_or_demands_a_rule(tmp_path):
    compared = 0
    for sample, answer, model, query, expected in cases(12):
        random = Random(f"{sample.name} {query}")
        line = random.choice(sorted({step.line for graph in expected for step in graph}))
        demanded = random.random() < 0.4
        text = f"used :- f(L,_), source(L,_,{line}).\n:- {'not ' * demanded}used.\n"
        extension = tmp_path / f"rule{compared}.lp"
        extension.write_text(text)
        left = [graph for graph in expected if any(step.line == line for step in graph) == demanded]
        with sample.shown(sorted(model), query, text):
            assert_optimal(answer.explanations(*query, extensions=[str(extension)]), left, [])
            assert answer.count(*query, extensions=[str(extension)]) == len(left)
            if not left:
                with pytest.raises(NoExplanation):
                    answer.explain(*query, extensions=[str(extension)])
        compared += 1
    assert compared
