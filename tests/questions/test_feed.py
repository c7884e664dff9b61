"""Models from elsewhere."""

import json
import subprocess
import sys

import pytest
from support import document, explainer_of, refusal

PROGRAM = 'n(1..2).\n1 { pick(X) : n(X) } 1.\ngot(X,"a b") :- pick(X).\n:~ pick(1). [1]\n#show got/2.'


@pytest.mark.parametrize(
    "fed",
    [
        'got(2,"a b").',
        'got(2,"a b")',
        'got( 2, "a b" ). % why?\npick(2). n(1..2).',
        'Solving...\nAnswer: 1\ngot(1,"a b")\nOptimization: 1\n'
        'Answer: 2\ngot(2,"a b")\nOptimization: 0\nOPTIMUM FOUND\n',
        json.dumps({"Call": [{"Witnesses": [{"Value": ['got(2,"a b")']}]}]}),
    ],
)
def test_forms_of_a_model(write, fed):
    (answer,) = document(f"--feed-model={write('m', fed)}", stdin=PROGRAM)["answers"]
    kinds = [(node["atom"], node["kind"]) for node in answer["explanations"][0]["nodes"]]
    assert kinds == [("n(2)", "fact"), ("pick(2)", "choice"), ('got(2,"a b")', "rule")]


@pytest.mark.parametrize("options", [[], ["--outf=1", "--quiet=0"], ["--outf=2"], ["-V0"], ["--stats"]])
@pytest.mark.parametrize("program", [PROGRAM, "{ a; b }. c :- a. #show c/0. #show t(1) : b. #show 5."])
def test_clingos_own_output(write, options, program):
    command = [sys.executable, "-m", "clingo", write("a.lp", program), "0", *options]
    write("m", subprocess.run(command, capture_output=True).stdout)
    fed, solved = document("a.lp", "--feed-model=m")["answers"], document("a.lp", "0")["answers"]
    assert [(sorted(a["atoms"]), a["cost"]) for a in fed] == [(sorted(a["atoms"]), a["cost"]) for a in solved]


@pytest.mark.parametrize(
    ("program", "fed", "expected"),
    [
        ("p(1).\nq(X) :- p(X).", "p(1)", "a.lp:2: error: m is no model: it breaks this rule:\n  q(1) :- p(1)."),
        ("{a}.\n\n:- a.", "a", "a.lp:3: error: m is no model: it breaks this constraint:\n  :- a."),
        ("1 {a;b} 1.", "a b", "the bounds of this choice"),
        ("p.\nq.", "p", "a.lp:2: error: this is no model: it breaks this fact"),
        ("n(1..2).", "n(1)", "n(2)."),
        ("{a; -a}.", "a -a", "a and -a cannot both hold"),
        ("p. q :- r.", "p q", "q has no support"),
        ("{h}. s :- h. #show s/0. #show junk/0.", "s junk", "justified: junk has no support"),
        ("h. s :- h. #show s/0.", "", "it breaks this rule:\n  s :- h."),
        ("a :- b. b :- a.", "a b", "a, b support only each other, an unfounded loop"),
        ("a ; b.", "a b", "each ground disjunction supports only one"),
        ("#external e.", "e", "e has no support"),
        ("a.", "a.\nb :- a.", "m:2: error: a fed model holds only facts"),
        ("a.", "a\np(X)", "m:2: error: 'p(X)' is no ground atom"),
        ("a.", "Solving...\nUNSATISFIABLE\n", "holds no model"),
        ("a.", '{"Call": [{"Wit', "truncated"),
    ],
)
def test_what_is_wrong_with_a_model(write, program, fed, expected):
    assert expected in refusal(write("a.lp", program), f"--feed-model={write('m', fed)}")


def test_a_model_that_is_not_stable_is_explained_and_marked():
    answer = explainer_of("a ; b.\na ; c.").feed(["a", "b"])
    assert not answer.stable and answer.explain("a")["a"].line == 2
    assert len(explainer_of("a :- b. b :- a.", semantics="supported").feed(["a", "b"]).explain()) == 2
