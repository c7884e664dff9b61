"""Explanations are those of brute force also with constants, externals, shown terms, @-calls and theory atoms."""

import json

from judges import product
from judges.comparison import assert_same, expected_labelling, labelling
from judges.graphs import TooMany, graphs, supports
from judges.ground import all_hold
from judges.random_language import language_program, shown_rules
from judges.samples import samples

NUMBER = 25


def test_the_programs_have_every_construct():
    text = "".join(sample.text.partition("#const")[0] for sample in samples(language_program, NUMBER))
    assert all(word in text for word in ("two", "@same", "@span", "#external", "#show shown", "&is", "&has"))


def less_skipped_calls(sample, expected, found):
    """clingo skips an instance that adds nothing, and so its @-call.

    Another of its rule must then be found, or else it is a disjunction that another atom meets in every answer set.
    """
    lines, steps = sample.text.split("\n"), {step for each in found for step in labelling(each)}
    rules = {(atom, line) for atom, line, *_ in steps if "@" in lines[line - 1].partition(":-")[2]}
    certain = frozenset.intersection(*sample.models)

    def skipped(step):
        met = step.kind == "disjunction" and certain & set(sample.program[step.label[0]].head_atoms()) - {step.atom}
        idle = (step.atom, step.line) in rules or (met and "@" in lines[step.line - 1])
        return idle and expected_labelling([step])[0] not in steps

    return [graph for graph in expected if not any(map(skipped, graph))]


def test_explanations_and_their_number():
    compared = 0
    for sample in samples(language_program, NUMBER):
        for answer, model in product.answers(sample, 2):
            for query in [[], *product.queries(sample, model, 1)]:
                try:
                    expected = graphs(sample.program, model, query or None)
                except TooMany:
                    continue
                if 0 < len(expected) <= 60:
                    with sample.shown(sorted(model), query):
                        found = product.listed(answer.explanations(*query), expected)
                        expected = less_skipped_calls(sample, expected, found)
                        assert_same(found, expected)
                        assert answer.count(*query) == len(expected)
                    compared += 1
    assert compared


def test_a_shown_term_has_the_step_of_a_true_instance():
    checked = 0
    for sample in samples(language_program, NUMBER):
        for answer, model in product.answers(sample, 1):
            rules = [rule for rule in shown_rules(sample) if all_hold(rule.body, model)]
            terms = {atom for rule in rules for atom in rule.head_atoms()}
            possible = supports(rules, model | terms)
            with sample.shown(sorted(model)):
                (saved,) = json.loads(answer.render("json", explain_all=False))["answers"]
                steps = [node for node in saved.get("shown_terms", {}).get("nodes", ()) if node["kind"] == "show"]
                assert {node["atom"] for node in steps} == terms
                for node in steps:
                    assert (node["line"], set(node["premises"])) in [
                        (s.line, s.premises) for s in possible[node["atom"]]
                    ]
                    checked += 1
    assert checked
