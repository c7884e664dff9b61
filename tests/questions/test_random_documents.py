"""`verify` accepts true documents and rejects forged ones, on seeded random programs."""

import copy
import json

import pytest
from judges.random_ground import disjunctive_program, ground_program, recursive_program
from judges.random_variables import variable_program
from judges.samples import samples
from support import explainer_of

from xexplain import Document, VerificationError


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
def test_random_documents_verify_until_a_premise_is_dropped(maker, number, semantics):
    forged = 0
    for sample in samples(maker, number):
        with sample.shown():
            explainer = explainer_of(sample.text, "3", semantics=semantics)
            found = json.loads(explainer.render("json", explanations=4))
            if found["answers"] or semantics == "stable":
                explainer.verify(Document.model_validate(found))
            changed = copy.deepcopy(found)
            nodes = [n for a in changed["answers"] for e in a["explanations"] for n in e["nodes"] if n["premises"]]
            if nodes and "#" not in sample.text and ":" not in sample.text.replace(":-", ""):
                nodes[-1]["premises"].pop()
                with pytest.raises(VerificationError):
                    explainer.verify(Document.model_validate(changed))
            forged += bool(nodes)
    assert forged
