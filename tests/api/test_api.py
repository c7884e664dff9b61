"""The Python interface, and that it stays what docs/api.md says."""

import doctest
import pickle
import re
import subprocess
import sys
from itertools import islice

import clingo
import pytest
from support import ROOT, answer_of, document, explainer_of, pigeons

import xexplain
from xexplain import Document, Explainer, InputError, Interrupted, NoExplanation

SQUADS = "s(0). a(I) :- s(I), I < 200. b(I) :- s(I), I < 200. s(I+1) :- a(I). s(I+1) :- b(I)."


def test_the_packages_example():
    result = doctest.testmod(xexplain)
    assert result.attempted and not result.failed


def test_the_public_names_are_those_of_the_docs():
    listed = re.findall(r"^#+ `(\w+)", (ROOT / "docs" / "api.md").read_text(), re.M)
    assert sorted(listed) == sorted(set(xexplain.__all__) - {"__version__"})
    assert all(getattr(xexplain, name) for name in xexplain.__all__)
    assert all(path.name[0] == "_" for path in (ROOT / "xexplain").iterdir() if path.name != "py.typed")


def test_answers_outlive_the_loop_and_act_as_containers():
    empty, full = sorted(explainer_of("{ a(1) }. b :- a(1). #show b/0.", "0").solve(), key=lambda answer: answer.atoms)
    assert (list(full), full.model, "a( 1 )" in full, "a(1)" in empty) == (["b"], ("a(1)", "b"), True, False)
    explanation = full.explain(clingo.Function("b"))
    assert [proof.atom for proof in explanation.proof("b").premises] == ["a(1)"]
    assert clingo.parse_term("a(1)") in explanation and explanation["b"].premises == ("a(1)",)
    with pytest.raises(NoExplanation, match="b does not hold"):
        empty.explain("b")
    assert [len(each) for each in empty.explanations("b")] == [0]


def test_answers_and_explanations_are_lazy():
    answers = explainer_of("{ x(1..200) }. " + SQUADS, "0").solve()
    assert len(set(islice(next(answers).explanations("s(200)"), 3))) == 3
    assert next(answers).number == 2


def test_a_loop_left_open_does_not_hold_up_the_exit():
    code = "from xexplain import Explainer; e = Explainer(['0']); e.add('{a;b}.'); x = e.solve(); print(next(x).number)"
    process = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert (process.returncode, process.stdout, process.stderr) == (0, "1\n", "")


def test_text_added_after_solving_joins_the_program():
    explainer = explainer_of("q :- not p.")
    (before,) = explainer.solve()
    explainer.add("p.")
    (after,) = explainer.solve()
    assert (before.explain("q")["q"].file, after.model, after.explain()["p"].file) == (
        "<string-1>",
        ("p",),
        "<string-2>",
    )


def test_bad_text_loses_nothing():
    explainer = explainer_of("p.")
    with pytest.raises(InputError) as error:
        explainer.add("r.\nq :- .. .")
    assert (error.value.file, error.value.line) == ("<string-2>", 2)
    explainer.add("q :- p.")
    assert next(explainer.solve()).model == ("p", "q")


def test_bad_options():
    with pytest.raises(InputError, match="bad clingo option"):
        Explainer(["--no-such"])
    with pytest.raises(TypeError, match="unexpected option 'prefers'"):
        Explainer(prefers="size")
    with pytest.raises(InputError, match="no answer sets"):
        answer_of("{a}.", "--enum-mode=brave")


def test_results_pickle():
    answer = answer_of("{a}. p. q :- p, #count { 1 : p } = 1. r :- a. :- a.")
    for result in (
        answer.explain("q"),
        answer.explain("q").proof("q"),
        answer.why_not("r"),
        explainer_of(":-.").conflict(),
    ):
        assert str(pickle.loads(pickle.dumps(result))) == str(result) != ""


def test_render_gives_the_commands_document(write):
    explainer = Explainer(["0"], explain="q", prefer="size")
    explainer.load(write("a.lp", "{a}. q :- a. q."))
    expected = document("a.lp", "0", "--explain=q", "--prefer=size", "--count", "--why-not=a")
    assert Document.loads(explainer.render("json", count=True, why_not="a")) == Document.model_validate(expected)
    assert explainer.result == "SATISFIABLE" and explainer.statistics["graph"]["nodes"] > 0


def test_a_time_limit_stops_one_call_and_spoils_no_other():
    with pytest.raises(Interrupted):
        answer_of(pigeons(14), time_limit=0.2)
    answer = answer_of("n(1..30). r(1). r(Z) :- r(X), r(Y), n(Z).")
    with pytest.raises(Interrupted):
        answer.count(time_limit=0.2)
    assert answer.explain("r(2)")["r(2)"].premises == ("r(1)", "n(2)")


def test_users_predicates_cannot_clash_with_ours():
    answer = answer_of("f(a). as(f(a)). _xbroken(1,2,3). _xf. query(X) :- f(X), as(_), _xf. {sup(1)}. :- sup(1).")
    assert len(answer.explain("query(a)", engine="asp")) == 4
    assert [member.rule for member in answer.why_not("sup(1)").conflict] == [":- sup(1)."]


def test_the_public_fallback_gives_the_same_document():
    files = [ROOT / "examples" / name for name in ("timetable.lp", "timetable-week.lp", "benefits.lp")]
    arguments = [*files, "--explain-all", "-x2", "--why-not=assign(pottery,4)", "--why-not=assign(guitar,1)"]
    assert document(*arguments, env={"XEXPLAIN_PUBLIC_API": "1"}) == document(*arguments)


@pytest.mark.parametrize("assumptions", [["a", "not b"], [("a", True), ("b", False)], [("not a", False), "not  b"]])
def test_assumptions_may_be_strings(assumptions):
    assert [each.atoms for each in explainer_of("{ a; b }.", "0").solve(assumptions)] == [("a",)]


def test_an_assumption_that_is_no_atom_is_refused():
    with pytest.raises(InputError, match="ground atom"):
        explainer_of("{ a }.").solve(["p(X)"])
