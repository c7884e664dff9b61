"""`verify` accepts true documents and rejects forged ones, on seeded random programs."""

import json
import re
from random import Random

import pytest
from judges.ground import positive
from judges.random_ground import disjunctive_program, ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples
from support import explainer_of

from xexplain import Document, VerificationError


def nodes_of(found):
    return [node for answer in found["answers"] for graph in answer["explanations"] for node in graph["nodes"]]


def needed(node, program):
    """The premises without which a step is certainly false: the body atoms of every ground rule that it could be."""
    bodies = [
        positive(rule.body)
        for rule in program
        if rule.line == node["line"]
        and any(node["atom"] in element.atoms for element in rule.head)
        and all(node["bindings"].get(name, str(value)) == str(value) for name, value in rule.bindings)
    ]
    return sorted(frozenset.intersection(*bodies))


@pytest.mark.parametrize(
    ("maker", "number", "semantics"),
    [
        (ground_program, 30, "stable"),
        (recursive_program, 30, "stable"),
        (variable_program, 15, "stable"),
        (disjunctive_program, 10, "justified"),
        (ground_program, 10, "supported"),
    ],
)
@pytest.mark.usefixtures("all_seeds")
def test_random_documents_verify_until_a_premise_is_dropped(maker, number, semantics):
    forged = 0
    for sample in samples(maker, number):
        with sample.shown():
            explainer = explainer_of(sample.text, "3", semantics=semantics)
            found = json.loads(explainer.render("json", explanations=4))
            if found["answers"] or semantics == "stable":
                explainer.verify(Document.model_validate(found))
            candidates = [(node, premise) for node in nodes_of(found) for premise in needed(node, sample.program)]
            for node, premise in Random(sample.name).sample(candidates, min(3, len(candidates))):
                premises = node["premises"]
                node["premises"] = [other for other in premises if other != premise]
                assert node["premises"] != premises
                complaint = f"bad step for {node['atom']}: the document has the premises"
                with pytest.raises(VerificationError, match=re.escape(complaint)):
                    explainer.verify(Document.model_validate(found))
                node["premises"] = premises
                forged += 1
    assert forged
