"""Models from elsewhere."""

import json
import re
import subprocess
import sys

import pytest
from support import document, explainer_of, refusal

from xexplain import Document, VerificationError, XexplainError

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
        ("p.\nq.", "p", "a.lp:2: error: m is no model: it breaks this fact"),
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


def refused(program, atoms, **options):
    with pytest.raises(VerificationError) as caught:
        explainer_of(program, **options).feed(atoms)
    return caught.value


SLOTS = """slot(1..4). closed(1;2).
2 { at(S) : slot(S) } 2.
1 { at(R,S) : R=1..2 } 1 :- at(S).
:- at(S), closed(S).
#show at/2."""


def test_hidden_atoms_are_filled_in_so_that_the_real_breach_is_blamed():
    error = refused(SLOTS, ["at(1,1)", "at(1,2)"])
    assert error.line == 4 and error.message.splitlines() == [
        "this is no model: it breaks this constraint 2 times:",
        "  :- at(1), closed(1).",
        "    at(1)  [choice, <string-1>:2]",
        "    └─ slot(1)  [fact, <string-1>:1]",
        "    closed(1)  [fact, <string-1>:1]",
        "  :- at(2), closed(2).",
    ]


def test_all_that_a_model_breaks_is_told_and_folded():
    program = "n(1..300). { p(X) : n(X) } 2. #show p/1. #show q/1. #show r/0.\n:- p(X), X > 100.\nq(X) :- p(X)."
    atoms = ["r", *[f"p({number})" for number in range(1, 301)]]
    message = refused(program, atoms).message
    assert len(message.splitlines()) <= 50
    for part in (
        "it breaks this constraint 200 times",
        "... and 197 more, with X = 104, 105, 106, 107 and 193 more",
        "It also breaks the bounds of this choice  [<string-1>:1]",
        "the model has 300 of its atoms",
        "It also breaks this rule 300 times  [<string-1>:3]",
        "It also has 1 atom that no rule with a true body derives:\n  r",
    ):
        assert part in message
    assert "q(300) :- p(300)." in refused(program, atoms, full=True).message


def test_a_refusal_uses_sentences_and_keeps_muted_atoms_out():
    program = '%!mute {pay(P,S)}.\npay(bo,900). {hire(bo)}.\n%!trace_rule {"% costs too much", P}.\n'
    message = refused(program + ":- hire(P), pay(P,S), S > 500. #show hire/1.", ["hire(bo)"]).message
    assert "bo costs too much" in message and "900" not in message


@pytest.mark.parametrize("fed", [["a", "b"], ["a", "b", "done"], ["done"]])
@pytest.mark.parametrize("hiding", ["", "#show."])
def test_a_program_that_shows_terms_takes_a_whole_answer_set(fed, hiding):
    program = f"a. b :- a. #show done : b. {hiding}"
    if fed == ["done"] and not hiding:
        assert "which it lacks" in refused(program, fed).message
    else:
        assert set(explainer_of(program).feed(fed).model) == {"a", "b"}


@pytest.mark.parametrize(
    ("program", "fed", "expected"),
    [
        ("a.", "```\na.\n```", "starts with a Markdown fence"),
        ("a.", "", "m is empty, which is no model"),
        ("a. #show. #show done : a.", "", "what was fed is empty"),
        ("{p(1)}.", "p(-2147483648/-1)", "'p(-2147483648/-1)' is no ground atom"),
        ("a.", '{"Call": [{"Witnesses": [{"Value": ["a",]}]}]}', "a comma is not allowed before `]`"),
    ],
)
def test_the_cause_of_a_bad_file_is_named(write, program, fed, expected):
    with pytest.raises(XexplainError, match=re.escape(expected)):
        explainer_of(program).feed(write("m", fed))


def test_an_empty_file_is_a_model_that_shows_nothing(write):
    assert not explainer_of("{a}.").feed(write("m", "")).model


DIFFERENCES = "&diff { 0 - x } <= -3. {a}. :- not a. &diff { x - y } <= -2 :- a. late :- &diff { 0 - y } <= -7."
SUMS = "&dom { 3..9 } = x. &dom { 1..9 } = y. {a}. :- not a. &sum { x; -y } <= -2 :- a. late :- &sum { y } >= 7."


@pytest.mark.parametrize(
    ("theory", "program", "report"), [("clingo-dl", DIFFERENCES, "dl"), ("clingcon", SUMS, "__csp")]
)
@pytest.mark.parametrize("form", ["text", "json"])
def test_a_theory_solvers_output_keeps_its_assignment(write, theory, program, report, form):
    pytest.importorskip(theory.replace("-", ""))

    def fed(atoms, x, y):
        value = {"Call": [{"Witnesses": [{"Value": [*atoms, f"{report}(x,{x})", f"{report}(y,{y})"]}]}]}
        text = f"Solving...\n{' '.join(atoms)}\nAssignment:\nx={x} y={y}\nSATISFIABLE\n"
        return explainer_of(program, theory=theory).feed(write("m", text if form == "text" else json.dumps(value)))

    saved = json.loads(fed(["a", "late"], 4, 8).render("json"))
    assert saved["answers"][0]["assignment"] == {"x": 4, "y": 8}
    explainer_of(program, theory=theory).verify(Document.model_validate(saved))
    saved["answers"][0]["assignment"]["x"] = 7
    with pytest.raises(VerificationError, match="theory constraint"):
        explainer_of(program, theory=theory).verify(Document.model_validate(saved))
    with pytest.raises(VerificationError, match="theory constraint"):
        fed(["a"], 4, 5)
