"""A term that `#show` prints is explained through that statement, beside the explanation of the atoms."""

import json
import pickle

import pytest
from clingo import Number
from support import document, run

from xexplain import Document, Explainer, NoExplanation

PLAN = "init(1). ready(1).\n{ move(T) : ready(T) } = 1.\n#show init/1.\n#show occurs(move,T) : move(T), not late(T)."


def answer_of(program, **options):
    explainer = Explainer(logger=lambda *_: None, **options)
    explainer.add(program)
    return next(explainer.solve())


@pytest.mark.parametrize("pattern", ["occurs(move,1)", "occurs(move, T)", "occurs/2"])
def test_a_term_that_is_asked_for_is_a_root(pattern):
    explanation = pickle.loads(pickle.dumps(answer_of(PLAN).explain(pattern)))
    step = explanation["occurs(move,1)"]
    assert explanation.roots == ("occurs(move,1)",)
    assert (step.kind, step.line, step.premises, step.bindings) == ("show", 4, ("move(1)",), {"T": "1"})
    assert [str(each) for each in step.conditions] == ["not late(1)"]
    assert [node.atom for node in explanation] == ["ready(1)", "move(1)", "occurs(move,1)"]


def test_a_term_that_is_not_shown_has_no_explanation():
    with pytest.raises(NoExplanation, match="why_not"):
        answer_of(PLAN).explain("occurs(move,2)")


def test_by_default_terms_are_printed_and_the_graph_keeps_to_atoms():
    explanation = answer_of(PLAN).explain()
    assert explanation.roots == ("init(1)",)
    assert str(explanation).startswith("occurs(move,1)  [#show, <string-1>:4]\n├─ move(1)  [choice")
    assert "occurs(move,1)" in explanation.render("dot")


@pytest.mark.parametrize("asked", [[], ["--explain=occurs(move,1)"]])
def test_json_has_them_beside_the_explanations(asked):
    found = document(*asked, stdin=PLAN)
    (answer,) = Document.loads(json.dumps(found)).answers
    assert [node.atom for node in answer.explanations[0].nodes] == ([] if asked else ["init(1)"])
    assert answer.shown_terms.roots == ["occurs(move,1)"]
    assert [node.kind for node in answer.shown_terms.nodes] == ["fact", "choice", "show"]


def test_asking_for_one_gives_no_warning():
    assert run("--explain=occurs(move,1)", "-Wnone", stdin=PLAN).stderr == ""


@pytest.mark.parametrize(
    ("statement", "term", "premises"),
    [
        ("#show done.", "done", ()),
        ("#show X : p(X), X > 1.", "2", ("p(2)",)),
        ('#show (X,"a:b") : p(X), X < 2.', '(1,"a:b")', ("p(1)",)),
        ("#show -q(X+k) : p(X), X < 2. #const k=5.", "-q(6)", ("p(1)",)),
        ("#show q(3;4) : p(2).", "q(4)", ("p(2)",)),
        ("#show n(N) : N = #count { X : p(X) }.", "n(2)", ("p(1)", "p(2)")),
        ("#show all : p(X) : X = 1..2.", "all", ("p(1)", "p(2)")),
        ("#script (python)\ndef same(x):\n    return x\n#end.\n#show q(@same(X)) : p(X).", "q(2)", ("p(2)",)),
    ],
)
def test_every_form_of_show(statement, term, premises):
    found = json.loads(answer_of(f"p(1..2). #show. {statement}").render("json"))["answers"][0]["shown_terms"]
    assert {node["atom"]: tuple(node["premises"]) for node in found["nodes"]}[term] == premises


def test_the_terms_of_a_pool_are_different_instances():
    explanation = answer_of("e(1). #show t((X;2)) : e(X).").explain("t/1")
    assert len({explanation[term].instance for term in explanation.roots}) == 2


def test_each_step_of_a_part_shows_its_own_terms():
    explainer = Explainer()
    explainer.add("#program step(t). p(t). #show at(t) : p(t).")
    for step in (1, 2):
        explainer.ground([("step", [Number(step)])])
    explanation = next(explainer.solve()).explain("at/1")
    assert [explanation[term].premises for term in explanation.roots] == [("p(1)",), ("p(2)",)]


def test_terms_have_sentences_and_can_be_muted():
    answer = answer_of('%!trace {"it moves at %", T} occurs(move,T).\n' + PLAN)
    assert str(answer.explain()).startswith("it moves at 1  [#show")
    assert "move" not in str(answer.explain(mute="occurs/2"))
