"""A Control of the user's own, several ground calls, scripts and theory atoms."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from clingo import Control, Function, Number
from support import document, plain_clingo, refusal, run

from xexplain import Explainer

BASE = [("base", [])]


class Embedded:
    def __init__(self, program, *arguments):
        self.control = Control(["--warn=none", *arguments])
        self.explainer = Explainer(control=self.control)
        self.explainer.add(program)

    def solve(self, *assumptions):
        answers = []
        self.control.solve(assumptions, on_model=lambda model: answers.append(self.explainer.answer(model)))
        return answers


def steps(explanation):
    return {node.atom: (node.kind, *node.premises) for node in explanation}


def test_a_rule_sees_only_the_atoms_of_its_own_call_and_earlier_ones():
    host = Embedded("q :- not p. r :- p. n(N) :- N = #count { 1 : p }. #program later. p. s :- p, q.")
    host.explainer.ground(BASE)
    host.explainer.ground([("later", [])])
    (answer,) = host.solve()
    assert steps(answer.explain()) == {"q": ("rule",), "n(0)": ("rule",), "p": ("fact",), "s": ("rule", "p", "q")}
    assert "p came only after this rule was grounded" in str(answer.why_not("r"))


def test_an_answer_stays_right_after_later_grounding_and_in_another_thread():
    host = Embedded("#external e. a(0) :- e. #program step(t). a(t) :- a(t-1). b :- a(t), t = 1.")
    host.explainer.ground(BASE)
    host.control.assign_external(Function("e"), True)
    answers = []
    for step in range(1, 4):
        host.explainer.ground([("step", [Number(step)])])
        answers += host.solve()
    host.control.release_external(Function("e"))
    assert host.solve()[0].model == ()
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda answer: (answer.explain(), answer.why_not("a(3)").possible), answers))
    assert [(len(explanation), possible) for explanation, possible in found] == [(4, False), (5, False), (6, True)]
    assert found[2][0]["a(2)"].parameters == {"t": "2"} and found[0][0]["e"].kind == "external"


def test_a_function_is_never_called_twice():
    class Counter:
        calls = 0

        def next(self, _):
            self.calls += 1
            return Number(10 * self.calls)

    host, counter = Embedded("n(1..2). v(X,@next(X)) :- n(X). { c }. :- c, v(1,V), V < @next(0).", "0"), Counter()
    host.explainer.ground(BASE, context=counter)
    (answer,), calls = host.solve(), counter.calls
    assert {steps(answer.explain("v/2"))[atom] for atom in ("v(1,10)", "v(2,20)")} == {
        ("rule", "n(1)"),
        ("rule", "n(2)"),
    }
    assert answer.count() == 1 and answer.why_not("v(1,20)").possible is False
    assert [member.rule for member in answer.why_not("c").conflict] == [":- c, v(1,10), 10 < 30."]
    assert counter.calls == calls


def test_assumptions_bound_the_conflict_and_what_is_possible():
    host = Embedded("{ a; b }.\n:- a, b.")
    host.explainer.ground(BASE)
    (answer,) = host.solve((Function("a"), True))
    assert host.explainer.conflict() is None
    assert not host.solve((Function("a"), True), (Function("b"), True))
    conflict = host.explainer.conflict()
    assert [member.line for member in conflict] == [2] and "a, b" in conflict.note
    assert answer.why_not("b").possible is False


def test_atoms_from_the_backend_are_external_leaves():
    host = Embedded("q(X) :- p(X). { c }. r :- c, p(1).")
    with host.control.backend() as backend:
        backend.add_rule([backend.add_atom(Function("p", [Number(1)]))])
    host.explainer.ground(BASE)
    with host.control.backend() as backend:
        late = backend.add_atom(Function("late"))
        backend.add_rule([late], choice=True)
    (answer,) = host.solve(late, (Function("c"), False))
    assert steps(answer.explain()) == {"p(1)": ("external",), "q(1)": ("rule", "p(1)"), "late": ("external",)}
    assert answer.explain()["p(1)"].file is None
    finding = answer.why_not("r")
    assert finding.possible is None and "did not go through the explainer" in finding.note


def test_facts_from_the_backend_count_in_a_witness():
    host = Embedded("{ c }. r :- c, p.")
    with host.control.backend() as backend:
        backend.add_rule([backend.add_atom(Function("p"))])
    host.explainer.ground(BASE)
    assert host.solve()[0].why_not("r").witness.add == ("c", "r")


def test_a_conflict_that_lies_outside_says_so():
    host = Embedded("{ a }.")
    host.explainer.ground(BASE)
    with host.control.backend() as backend:
        backend.add_rule([])
    assert not host.solve()
    assert "lies elsewhere" in str(host.explainer.conflict())


def test_the_explainer_leaves_the_order_of_answers_alone():
    program = "{ p(1..4) } = 2. #program step(t). { q(t,X) : p(X) } = 1."
    host, plain = Embedded(program, "0"), Control(["0"])
    plain.add(program)
    for parts in (BASE, [("step", [Number(1)])], [("step", [Number(2)])]):
        host.explainer.ground(parts)
        plain.ground(parts)
        with plain.solve(yield_=True) as models:
            expected = [str(model) for model in models]
        assert [str(answer) for answer in host.solve()] == expected


INCREMENTAL = """#include <incmode>.
n(0).
#program step(t).
{ n(t) } :- n(t-1).
#program check(t).
:- query(t), not n(3).
"""


def test_incmode(write):
    found = document(write("a.lp", INCREMENTAL), "--explain=n(3)", "--why-not=n(4)")
    (answer,) = found["answers"]
    assert (answer["call"], len(answer["explanations"][0]["nodes"]), answer["why_not"][0]["possible"]) == (4, 4, False)
    assert run("a.lp", f"--verify={write('d.json', json.dumps(found))}").returncode == 0
    assert [(m["line"], m["bindings"]) for m in document("a.lp", "-c", "imax=2")["conflict"]] == [(6, {"t": "1"})]
    assert "incmode" in refusal("a.lp", "--semantics=justified")
    explainer = Explainer(["--warn=none"])
    explainer.load("a.lp")
    assert [a.atoms for a in explainer.solve()] == [a.atoms for a in explainer.solve()] == [tuple(answer["atoms"])]


SCRIPT = """#script (python)
from clingo import Function, Number
def twice(x):
    return Number(2 * x.number)
def main(prg):
    prg.add("step", ["t"], "v(@twice(t)) :- e.")
    prg.ground([("base", [])])
    prg.assign_external(Function("e"), True)
    prg.ground([("step", [Number(1)])])
    prg.solve()
    prg.ground([("step", [Number(2)])])
    with prg.solve(yield_=True) as models:
        for model in models:
            pass
    with prg.solve(async_=True, on_model=lambda model: None) as handle:
        handle.get()
#end.
#external e.
"""


def test_a_scripts_main():
    expected = [w["Value"] for call in plain_clingo(stdin=SCRIPT)["Call"] for w in call["Witnesses"]]
    answers = document(stdin=SCRIPT)["answers"]
    assert [answer["atoms"] for answer in answers] == expected and [answer["call"] for answer in answers] == [1, 2, 3]
    assert [node["premises"] for node in answers[1]["explanations"][0]["nodes"]] == [[], ["e"], ["e"]]


def test_a_scripts_main_that_ends_without_an_answer():
    script = "#script (python)\ndef main(prg):\n  prg.ground([('base',[])])\n  prg.solve()\n#end.\na.\n:- a."
    assert [member["line"] for member in document(stdin=script)["conflict"]] == [7]
    assert refusal(stdin=script.replace("solve()", "solves()")).startswith(
        "-:4: error: the script raised AttributeError"
    )


@pytest.mark.parametrize("truth", [True, False])
def test_a_theory_atom_is_a_side_condition(truth):
    program = "#theory t { x { }; &is/0 : x, body }. n(1). yes(X) :- n(X), &is { X }. no(X) :- n(X), not &is { X }."
    atom = "yes(1)" if truth else "no(1)"
    found = document(f"--explain={atom}", "--why-not=yes(1)", stdin=f"{program} :- not {atom}.")["answers"][0]
    assert found["explanations"][0]["nodes"][-1]["conditions"] == [f"{'' if truth else 'not '}&is{{1}}"]
    assert [each["failed"] for each in found["why_not"][0]["blocked"]] == ([] if truth else [["&is{1}"]])
