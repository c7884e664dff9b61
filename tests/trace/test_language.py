"""The corners of clingo's language: every atom gets a proof, which survives the audit, and every question an answer."""

import json
from itertools import islice
from pathlib import Path

import clingo
import pytest
from judges.solver import answer_sets
from support import answer_of, explainer_of

from xexplain import Document

PROGRAMS = Path(__file__).with_name("corners.txt").read_text().strip().split("\n\n")


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda text: text[:50])
@pytest.mark.parametrize("guard_from", [400, 0])
def test_a_corner(program, guard_from, monkeypatch):
    monkeypatch.setattr("xexplain._trace.tracer.GUARD_FROM", guard_from)
    explainer = explainer_of(program, "0")
    models = [frozenset(answer.model) for answer in explainer.solve()]
    assert models and ("#script" in program or set(models) == set(answer_sets(program)))
    for answer in list(islice(explainer.solve(), 4)):
        for atom in answer.model:
            assert answer.explain(atom) == answer.explain(atom, engine="asp")
        listed = list(islice(answer.explanations(explain_all=True), 50))
        assert len(listed) == len(set(listed)) == min(answer.count(explain_all=True), 50)
        for atom in set().union(*models) - set(answer.model):
            finding = answer.why_not(clingo.parse_term(atom))
            assert finding.blocked and finding.possible and str(finding)
        saved = json.loads(answer.render("json", explain_all=True, explanations=3))
        if "#theory" not in program:
            explainer.verify(Document.model_validate(saved))
            fed = answer.atoms if "#show." in program else answer.model
            assert set(explainer.feed(fed).model) == set(answer.model)
    atom = min(set().union(*models))
    conflict = explainer_of(f"{program}\n#program base.\n:- {atom}.\n:- not {atom}.").conflict()
    assert conflict and str(conflict)
    for semantics in ("justified", "supported"):
        wider = [frozenset(a.model) for a in explainer_of(program, "0", semantics=semantics).solve() if a.stable]
        assert "#project" in program or set(wider) == set(models)


def test_an_anonymous_disjunct_derives_nothing():
    assert answer_of("p(1). s ; p(_).").count("p(1)") == 1


@pytest.mark.parametrize(
    ("program", "count"),
    [
        ("e(1,2). a(Y) ; b(X) :- e(X,Y). a(2). b(1).", 3),
        ("e(1,2). e(2,1). a(Y) ; b(X) :- e(X,Y). :- not a(2). :- not b(2).", 1),
        ("q(1). d(2). { r((U;1),X) : q(U) } :- d(X). :- not r(1,2).", 1),
        ("d. p(1). q(1..2). p(X) ; q(1..2) : d :- X = 1.", 5),
    ],
)
def test_one_instance_has_one_label(program, count):
    answer = answer_of(program)
    assert answer.count() == len(list(answer.explanations())) == count


def test_an_earlier_query_does_not_change_which_elements_are_recursive():
    program = "r. r :- p. p :- q, #sum { -1 : r } <= 1. q :- s : q, s. s :- #max { 1 : q } >= 1."
    fresh, used = answer_of(program + ":- not p."), answer_of(program + ":- not p.")
    used.explain("r")
    assert used.explain("p") == fresh.explain("p")


def test_a_literal_in_braces_binds_the_variables_of_its_condition():
    finding = answer_of("e(1..2). r :- not { e(U) : 0 <= U } >= 2.").why_not("r")
    assert "the count is 2" in str(finding)


def test_an_unfounded_loop_that_clingos_preprocessing_accepts_is_no_answer():
    program = "n :- c. d :- c. #external x. [free] c :- not x, x. c :- d, d, d. d :- not a."
    program += "a :- #max { 1,v : not not a, a; 1,w : c } > 0. c :- c : not c, n; n; n : not n."
    assert list(explainer_of(program, "0").solve()) == list(answer_sets(program)) == []


def test_supports_are_given_for_the_atoms_asked_or_for_their_cone():
    from support import answer_of

    from xexplain._trace.tracer import Tracer

    supports = Tracer(answer_of("n(1). p(X) :- n(X). q(X) :- p(X). q(X) :- n(X). r(X) :- n(X).")._set)
    assert {atom: sorted(s.premises for s in each) for atom, each in supports.of(["q(1)"]).items()} == {
        "q(1)": [("n(1)",), ("p(1)",)]
    }
    assert "p(1)" in supports.cone(["q(1)"]) and "r(1)" not in supports.cone(["q(1)"])
