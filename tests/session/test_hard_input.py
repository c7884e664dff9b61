"""Input that is huge, wide or odd gives a right result or a quick refusal."""

import json
import subprocess
import sys

import pytest
from support import explainer_of, run

from xexplain import Document, InputError

POOLS = ",".join(["(1;2;3;4;5;6;7;8;9)"] * 9)
HUGE = ["s(1..2000000000)", "s(1..n)", "s(1..(1..n))", "s(1..1000,1..1000)", f"s({POOLS})"]


@pytest.mark.parametrize("pattern", HUGE)
@pytest.mark.parametrize("keyword", ["why_not", "why", "how", "reasons", "why_allowed", "mute"])
def test_a_huge_goal_or_pattern_is_refused(keyword, pattern):
    with pytest.raises(InputError, match="the limit of"):
        explainer_of("#const n=2000000000. s(3).").render(**{keyword: [pattern]})


@pytest.mark.parametrize("form", ["%!mute {P}.", "%!show_trace {P}.", '%!trace_rule {"%",P}.', "%!mute {a} :- P."])
@pytest.mark.parametrize("pattern", HUGE)
def test_a_huge_annotation_is_refused_with_its_line(form, pattern):
    with pytest.raises(InputError, match="the limit of") as caught:
        explainer_of(f"#const n=2000000000. s(3).\n{form.replace('P', pattern)}\na :- s(3).").render()
    assert caught.value.line == 2


def test_the_range_of_an_input_may_be_huge():
    explainer = explainer_of("s(3). a :- s(X), X > 4.", inputs=["s(1..2000000000)"])
    assert "s(5)" in str(next(iter(explainer.how("a"))))


@pytest.mark.parametrize("weights", [(2 * 10**9, 2 * 10**9), (2**30,) * 4, (-(2**30),) * 4])
def test_a_cost_beyond_32_bits_is_exact(weights, write):
    program = "{ x; y }. :- not x, not y. :~ y. [1@-1]\n"
    program += "".join(f"{{ a({i}) }}. :- not a({i}). :~ a({i}). [{each},{i}]\n" for i, each in enumerate(weights))
    explainer, cost = explainer_of(program), (sum(weights), 0)
    answer = next(explainer.solve())
    assert answer.cost == tuple(answer.cost_items.cost) == cost
    assert tuple(answer.why_not("y").best.cost) == tuple(answer.why_not("y").witness.cost) == (cost[0], 1)
    assert f"Optimization: {cost[0]} 0\n" in explainer.render()
    saved = explainer.render("json", cost=True, why_not=["y"], why=["x"])
    assert json.loads(saved)["answers"][0]["cost"] == list(cost)
    assert explainer.verify(Document.model_validate_json(saved)).startswith("1 answer")


TERMS = "{a;b;c}. :- not a. :- c. #show t : a. #show u : b. #show v : c. #show f(1;2) : a. #show w."


@pytest.mark.parametrize("goal", ["t", "u", "v", "w", "f(1)", "f(_)", "f(3)", "not t", "not w", "t, u", "not f(_), b"])
def test_a_document_about_shown_terms_verifies(goal):
    saved = explainer_of(TERMS).render("json", why_not=[goal], why=[goal] * (" " not in goal))
    assert explainer_of(TERMS).verify(Document.model_validate_json(saved)).startswith("1 answer")


def test_a_false_claim_about_a_shown_term_is_rejected():
    saved = json.loads(explainer_of(TERMS).render("json", why=["t"]))
    saved["answers"][0]["why"][0]["standing"] = "free"
    with pytest.raises(Exception, match="t is forced"):
        explainer_of(TERMS).verify(Document.model_validate(saved))


def test_a_document_that_was_made_with_show_preds_verifies(write):
    write("a.lp", "a. b :- a. {c}. :- not c. -d(1).")
    write("d.json", run("a.lp", "--show-preds=b/0,-d/1", "--format=json").stdout)
    assert run("a.lp", "--show-preds", "b/0,-d/1", "--verify=d.json").stdout.startswith("VERIFIED")


def test_an_infinite_value_is_valid_json():
    pytest.importorskip("clingodl")
    program = '&diff{0-x} <= "-1e308". &diff{x-y} <= "-1e308".'
    saved = run("--theory=clingo-dl", "--rdl", "--format=json", stdin=program).stdout
    assert json.loads(saved, parse_constant=pytest.fail)["answers"][0]["assignment"] == {"x": 1e308, "y": "inf"}


def python(code):
    script = f"from xexplain import *\n{code}"
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("last", ['e.render(rule=["no.lp:1"])', "it = a.explanations('z'); next(it); next(it); 1 / 0"])
def test_an_uncaught_error_ends_python_normally(last):
    process = python(f"e = Explainer(); e.add('{{a;b}}. p(1..5). z :- p(X).'); a = next(e.solve())\n{last}")
    assert process.returncode == 1 and "FATAL" not in process.stderr


ENDLESS = """{a;b;c;d}. d :- not c, not not b. 1{b}. {a;d} :- e.
:~ a, d. [-2@0,u] :~ not c. [-2@1,u] :~ d. [-1@0,w] :~ c, a. [3@2,u] :~ not e, not c. [3@0,v]
:~ e, not d. [-1@0,u] :~ a. [-1@2,w] :~ e. [-2@0,v] :~ e. [2@0,u] :~ c, not b. [3@2,w]"""


def test_a_time_limit_ends_a_search_that_does_not_heed_it():
    process = python(f"""
e = Explainer(["0", "--opt-mode=optN", "--opt-strategy=usc,11"], time_limit=1)
e.add({ENDLESS!r})
try:
    list(e.solve(["a", "c"]))
except Interrupted as error:
    print(error)
print(*sorted(next(e.solve())))""")
    assert (process.returncode, process.stdout) == (0, "the time limit was reached\na b d\n")
