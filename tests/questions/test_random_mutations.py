"""Every field of a saved document is deleted, changed and added to. `verify` rejects it, or the claim is one that
docs/json.md says that it does not check. It never fails in another way."""

import json
import re
from collections import Counter
from random import Random

import pytest
from judges.ground import head_atoms
from judges.mutations import mutations
from judges.random_ground import constrained_program, disjunctive_program, negating_program, tight_program
from judges.random_language import language_program
from judges.random_variables import constrained_variable_program, variable_program
from judges.samples import samples, seeds
from support import explainer_of

from xexplain import Document, XexplainError

STEP = r"(nodes|proof)"
MEMBER = r"(^|why\.|why_not\.)conflict"
ANY, FORGED = "delete drop change invent", "delete change invent"
MUST_BE_REJECTED = {
    rf"{STEP}\.(atom|kind|label|file|line|column|premises|text|instance|bindings|conditions)$": ANY,
    rf"{STEP}\.aggregates(\.(function|sign|value|bounds|elements\.\w+))?$": ANY,
    r"^answers\.(atoms|cost|hidden|stable)$": ANY,
    r"^(version|semantics|result)$": ANY,
    r"explanations\.(nodes|roots)$": FORGED,
    rf"{MEMBER}\.(kind|line|bindings|text|rule)$": ANY,
    rf"{MEMBER}\.(atoms|facts)(\.(atom|file|line))?$": FORGED,
    r"^conflict_steps\.(suppose|from|members|derives)$": "delete invent",
    r"^(conflicts|repairs)\.(kind|line|bindings|text|rule)$": ANY,
    r"^answers\.why_not\.(holds|unmet|roots|(witness|best)\.(add|remove|cost))$": ANY,
    r"^answers\.why_not\.blocked\.(file|line|label|reason|given|instead|failed)$": FORGED,
    r"^answers\.why\.(holds|standing|given|best\.(add|remove|cost))$": ANY,
    r"(cost_items|cost_changes)\.(priority|weight|terms|sources(\.(file|line|atoms))?)$": ANY,
    r"^varies$": "drop change invent",
}


def must_be_rejected(mutation):
    of_condition = mutation.action == "drop" and mutation.path.endswith("elements.atoms")
    if of_condition and mutation.holder.count(mutation.holder[mutation.key]) > 1:
        return False  # the condition says the same without an atom that it has twice
    return any(re.search(path, mutation.path) and mutation.action in ways for path, ways in MUST_BE_REJECTED.items())


def documents(makers=(language_program, constrained_variable_program, tight_program), number=4):
    for maker in makers:
        for sample in samples(maker, number):
            random, atoms = Random(sample.name), head_atoms(sample.program)
            if len(atoms) < 2:
                continue
            costs = "".join(f":~ {atom}. [{n}@1,{n}]\n" for n, atom in enumerate(random.sample(atoms, 2), 1))
            explainer = explainer_of(sample.text + costs)
            asked = {"why_not": random.choice(atoms), "why": random.choice(atoms), "conflicts": 1, "repairs": 1}
            yield sample, explainer, json.loads(explainer.render("json", cost=True, compare=True, **asked))


def goes_unnoticed(explainer, document, mutation):
    """Whether the document verifies, with no word that what was forged is not checked."""
    try:
        verdict = explainer.verify(Document.loads(json.dumps(document)))
    except XexplainError:
        return False
    if mutation.action == "change" and re.match(r"(not )*&\w+\(", str(mutation.value)):
        return not re.search("not checked: (how )?theory atoms", verdict)
    return not (mutation.action == "drop" and mutation.path.endswith("premises") and "are recursive" in verdict)


@pytest.mark.parametrize("maker", [constrained_program, negating_program, disjunctive_program, variable_program])
def test_true_documents_verify(maker):
    verdicts = []
    for sample, explainer, document in documents([maker], 20):
        with sample.shown():
            verdicts.append(explainer.verify(Document.loads(json.dumps(document))))
    assert verdicts


def test_every_field_is_mutated():
    tried, often = Counter(), len(seeds(1))
    for sample, explainer, document in documents():
        with sample.shown():
            explainer.verify(Document.loads(json.dumps(document)))
        all_ = list(mutations(document))
        random = Random(sample.name)
        random.shuffle(all_)
        for mutation in all_:
            kind, strict = (*mutation.path.split(".")[-2:], mutation.action), must_be_rejected(mutation)
            if tried[kind] < often and (strict or random.random() < 0.01 * often):
                tried[kind] += 1
                with sample.shown(mutation.path, mutation.action, mutation.key), mutation.applied():
                    assert not (goes_unnoticed(explainer, document, mutation) and strict)
    assert len(tried) > 150
