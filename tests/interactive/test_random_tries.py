"""To try a repair takes exactly its requirements out of the program. Plain clingo judges that on random programs."""

from itertools import islice

import pytest
from judges import product
from judges.conflicts import members, solvable
from judges.ground import relevant, text
from judges.models import stable_models
from judges.random_ground import constrained_program
from judges.random_variables import constrained_variable_program
from judges.samples import samples
from judges.solver import answer_sets

from xexplain import Explainer
from xexplain._findings.patch import patched

MOST = 300


def after(explainer, repair):
    (source,) = explainer._session.program.texts.values()
    edited = patched(source, repair._remedy)
    assert edited.count("\n") == source.count("\n")
    return set(answer_sets(edited, MOST))


@pytest.mark.parametrize(("maker", "number"), [(constrained_program, 30), (constrained_variable_program, 20)])
def test_the_answer_sets_are_those_without_the_members(maker, number):
    judged = 0
    for sample in [each for each in samples(maker, number) if not each.models and solvable(each.program, [])]:
        explainer = product.loaded(sample)
        for repair in islice(explainer.repairs(), 3):
            with sample.shown(*repair):
                dropped = members(sample.program, repair)
                if any(kind == "complement" for kind, _ in dropped):
                    assert repair._remedy is None
                    continue
                gone = {(rule.line, *rule.bindings) for _, rule in dropped}
                rules = [
                    rule._replace(guards=()) if (rule.line, *rule.bindings) in gone else rule
                    for rule in sample.program
                    if (rule.line, *rule.bindings) not in gone or rule.guards
                ]
                found, expected = after(explainer, repair), set(answer_sets(text(relevant(rules)), MOST))
                if maker is constrained_program and expected != set(stable_models(rules)):
                    assert stable_models(rules) and any(each.condition for rule in rules for each in rule.head)
                    continue  # clingo's grounder departs from the definition, by which the repair is right
                assert found and (found == expected or len(found) == len(expected) == MOST)
                judged += 1
    assert judged


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("{ p(1..2) }. :- not p(1..2). :- p(2).", [{"p(1)"}, {"p(1)", "p(2)"}]),
        ("{ p(1..2) }. :- not p(1;2). :- p(2).", [{"p(1)"}, {"p(1)", "p(2)"}]),
        ("p(1,a). p(2,b). q(2). :- p(X,_),\n not q(X).", [{"p(1,a)", "p(2,b)", "q(2)"}]),
        ("n(1..2). p(X) :- n(X), X > 1, not p(X).", [{"n(1)", "n(2)"}]),
    ],
    ids=["interval", "pool", "anonymous", "odd loop"],
)
def test_other_instances_stay(program, expected):
    explainer = Explainer()
    explainer.add(program)
    found = [after(explainer, each) for each in explainer.repairs()]
    assert sorted(map(sorted, expected)) == sorted(sorted(model) for each in found for model in each)
