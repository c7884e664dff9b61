"""Two versions of a program: what is compared, what is blamed, and every front that compares them."""

import json
import pickle
import subprocess
import sys

import pytest
from support import SHARED, explainer_of, needs_shared, pigeons, refusal, run

from xexplain import Explainer, InputError, explain_batch

GRAPH = "node(1..40). edge(N,N+1) :- node(N), node(N+1). colour(1..3). #show paint/2.\n"
PAINT = "1 { paint(N,C) : colour(C) } 1 :- node(N).\n:- edge(N,M), paint(N,C), paint(M,C)."


def compared(here, there, **options):
    return explainer_of(here).against(explainer_of(there), **options)


@pytest.mark.parametrize(
    "other",
    [
        "paint(N,1); paint(N,2); paint(N,3) :- node(N). :- edge(N,M), paint(N,C), paint(M,C)%s.",
        "{ c(N,C) : colour(C) } = 1 :- node(N). paint(N,C) :- c(N,C). :- edge(N,M), c(N,C), c(M,C)%s.",
        "no(N,C) :- paint(N,D), colour(C), C != D. paint(N,C) :- node(N), colour(C), not no(N,C). { spare(1..30) }."
        ":- edge(N,M), paint(N,C), not no(M,C)%s.",
    ],
)
def test_a_trillion_answer_sets_are_not_listed(other):
    assert compared(GRAPH + PAINT, GRAPH + other % "", budget=0).same is True
    found = compared(GRAPH + PAINT, GRAPH + other % ", N != 17", budget=0)
    assert found.only_here is None and [each.bindings["N"] for each in found.refused_here.conflict] == ["17"]


def test_what_is_observed():
    found = compared("a. b. #show a/0. #show b/0.", "a. c.")
    assert (found.same, found.observed, found.left_out) == (True, ("a/0",), ("b/0", "c/0"))
    assert compared("a. #show a/0. #show b/0.", "a. b.").only_there == ("a", "b")
    assert compared("a. h. #show a/0.", "a. #show a/0.", on="h").only_here == ("h",)
    assert compared("p(1). #show. #show X+1 : p(X).", "#show 3.").only_here == ("2",)
    with pytest.raises(InputError, match="no predicate in common"):
        compared("a.", "b.")
    with pytest.raises(InputError, match="did you mean paint/2"):
        compared(GRAPH + PAINT, GRAPH + PAINT, on="pain/2")


def test_only_the_best_cost_of_the_observed_atoms_counts():
    assert compared("{ a; h }. :~ a. [1]\n:~ h. [5]\n#show a/0.", "{ a }. :~ a. [1]")
    found = compared("{ a }. :~ a. [1]", "{ a }. :~ a. [2]")
    assert (found.same, found.only_here, found.only_there, found.costs) == (False, None, None, (("a",), (1,), (2,)))
    assert "The best cost of {a} is 1 in this version, and 2 in the other" in str(pickle.loads(pickle.dumps(found)))


def test_a_search_that_is_stopped_decides_nothing():
    found = compared(pigeons(14) + "#show in/2.", ":- #true. #show in/2.", budget=0.5)
    assert found.same is None and not found and str(found).startswith("UNDECIDED")


def test_nothing_muted_is_told():
    rule = "secret(7). helper :- secret(X), X > %d. ok :- helper. private(1) :- ok."
    found = compared(rule % 5, rule % 9 + "secret(8).", mute=["secret/1", "private/1", "helper"], full=True)
    assert "secret(7)" in found.render("json") and "gains ok" in str(found)
    assert not any(word in found.render(each) for word in ("secret", "private") for each in ("text", "plain"))


def test_inputs_below_a_sum():
    rule = "pay(1,5). pay(2,5). ok :- T = #sum { X,I : pay(I,X) }, T > %d. #show ok/0."
    found = compared(rule % 50, rule % 55, inputs="pay(_,0..30)")
    assert len(found.edits) == 2 and 50 < sum(each.number.value for each in found.edits) <= 55
    wide = compared(rule % 50, rule % 1000000, inputs="pay(_,0..900000)")  # too many values to switch
    assert wide.edits.set == (("pay(1,5)", "pay(1,900000)"),) and wide.edits.minimal


def test_the_command_shares_files_and_options_but_not_constants(write):
    write("rules.lp", "p(1..n). q(m).")
    write("new.lp", '#const n=2. #const m=1. #include "rules.lp".')
    write("old.lp", '#const n=3. #const m=1. #include "rules.lp".')
    write("t.lp", "%!test same\n#const n=5.\n%!test different\nr.")
    found = json.loads(run("new.lp", "-", "--against=old.lp", "--test=t.lp", "--format=json", stdin="s.").stdout)
    assert "tests" not in found and [each["same"] for each in found["against"]["cases"]] == [True, False]
    assert found["against"]["only_there"] == ["p(1)", "p(2)", "p(3)", "q(1)", "r", "s"]
    assert found["against"]["changes"][0]["by"][0]["rule"] == "#const n=2."
    assert run("new.lp", "--against=old.lp", "-c", "n=2").returncode == 0
    assert "none left" in refusal("new.lp", "--against=old.lp", "--against=rules.lp")
    assert "DIFFERENT" in run("new.lp", "--shell", stdin="against old.lp\n").stdout


def test_a_batch_compares_each_case_as_it_stands(write):
    write("new.lp", "%!input {n(0..9)}.\nok :- n(N), N > 3.")
    write("old.lp", "ok :- n(N), N > 4.")
    results = explain_batch("new.lp", {"a": "n(4).", "b": "n(5)."}, against="old.lp", workers=1)
    assert {each.case: each.against.same for each in results} == {"a": False, "b": True}


@needs_shared
def test_the_constraint_of_the_other_encoding_is_named(monkeypatch):
    monkeypatch.chdir(SHARED / "faults" / "mistakes" / "two_encodings")
    explainer = Explainer(against="old.lp")
    explainer.load("new.lp", "instance.lp")
    assert "constraint at old.lp:6" in explainer.render()


@needs_shared
def test_a_batch_sets_a_side_effect_apart(tmp_path):
    service = SHARED / "service"
    subprocess.run([sys.executable, service / "population.py", "934", tmp_path], check=True)
    cases = [f"--batch={tmp_path}/a{number:04}.lp" for number in (1, 13, 75, 190, 934)]
    words = "housing_v2.lp", "--against=housing.lp", "--workers=1", f"--results={tmp_path}/results.jsonl"
    run(*words, cases[1], cwd=service)
    process = run(*words, *cases, cwd=service)  # the summary has the cases of the earlier run too
    assert process.returncode == 1 and "3 cases gain granted/1:" in process.stderr
    assert "1 case loses granted/1, by line 21 of housing_v2.lp, such as" in process.stderr
    assert all(line.endswith("a0934.lp") == ("lone_parent/1" in line) for line in process.stderr.splitlines())
    assert "a0934" in process.stderr


def test_what_one_version_mutes_is_muted_in_the_other():
    rules = "pay(bo,4711). #show ok/1. ok(P) :- pay(P,S), S {} 4711."
    muting, silent = explainer_of("%!mute {pay(_,_)}.\n" + rules.format("<")), explainer_of(rules.format("<="))
    for found in (muting.against(silent), silent.against(muting)):
        assert found.same is False
        assert all("pay(bo,4711)" not in found.render(format) for format in ("text", "plain", "dot", "html"))


@pytest.mark.parametrize(
    ("extra", "same"), [("#external x. [true] x :- n(N), N > 3.", True), ("#external x : n(0..3). [true]", False)]
)
def test_an_input_that_bears_on_an_external(extra, same):
    here, there = (explainer_of(f"n(2). #show x/0. {each}") for each in ("#external x. [true]", extra))
    found = here.against(there, inputs="n(0..4)")
    assert found.same is same
    assert same or found.edits.set == (("n(2)", "n(4)"),)
