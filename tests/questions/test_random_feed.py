"""Exactly the justified models can be fed, on seeded random programs."""

import pytest
from judges.graphs import TooMany, justified_models
from judges.ground import head_atoms
from judges.models import classical_models, subsets
from judges.random_ground import disjunctive_program, ground_program
from judges.samples import samples
from support import explainer_of

from xexplain import VerificationError


@pytest.mark.parametrize(("maker", "number"), [(ground_program, 25), (disjunctive_program, 10)])
def test_exactly_the_justified_models_are_accepted(maker, number):
    judged = 0
    for sample in samples(maker, number):
        try:
            justified = {*justified_models(sample.program), *sample.models}
        except TooMany:
            continue
        classical, explainer = classical_models(sample.program), explainer_of(sample.text)
        for model in [*classical[:8], *list(subsets(head_atoms(sample.program)))[::9]]:
            with sample.shown(sorted(model)):
                try:
                    answer = explainer.feed(sorted(model))
                except VerificationError as error:
                    assert model not in justified
                    assert model not in classical or "is no model" not in str(error) or "external" in sample.text
                else:
                    assert model in justified and set(answer.model) == model
                    assert answer.stable == (model in sample.models)
            judged += 1
    assert judged
