"""The words and records of conflicts. Brute force judges them in test_random_conflicts.py."""

import json
import pickle
import re

import pytest
from clingo import Function
from support import answer_of, document, explainer_of, pigeons, run, run_clingo

from xexplain import Interrupted

TRIANGLE = """node(1..4). edge(1,2). edge(2,3). edge(1,3). edge(3,4).
1 { paint(N,red); paint(N,blue) } 1 :- node(N).
:- edge(A,B), paint(A,C), paint(B,C).
"""


def test_a_triangle_reads_as_three_edges_and_three_choices():
    conflict = explainer_of(TRIANGLE).conflict()
    rests_on = {kind: {f.atom for m in conflict if m.kind == kind for f in m.facts} for kind in ("bound", "constraint")}
    assert rests_on == {
        "bound": {"node(1)", "node(2)", "node(3)"},
        "constraint": {"edge(1,2)", "edge(2,3)", "edge(1,3)"},
    }
    assert ":- edge(1,2), paint(1,red), paint(2,red)." in str(conflict)


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("p(1). -p(X) :- p(X).", [("complement", ":- p(1), -p(1).")]),
        (
            "e(1,2). e(2,1). #edge (A,B) : e(A,B).",
            [("edge", "#edge (1,2) : e(1,2)."), ("edge", "#edge (2,1) : e(2,1).")],
        ),
        ("g(1). g(3). :- not g(1..3).", [("constraint", ":- not g(2).")]),
        ("n(4). X < 3 :- n(X).", [("constraint", "4 < 3 :- n(4).")]),
        ("#const k=2. k { a }.", [("bound", "{ a } >= 2.")]),
        ("#external e. [true]\n:- e.", [("constraint", ":- e.")]),
        ("n(1). p(X) :- n(X), not p(X).", [("rule", "p(1) :- n(1), not p(1).")]),
        ("k. s(3) :- k. t(0). t(X+1) :- t(X), not s(X). x :- not x.", [("rule", "x :- not x.")]),
    ],
)
def test_kinds_of_member(program, expected):
    assert [(member.kind, member.rule) for member in explainer_of(program).conflict()] == expected


def test_the_verdict_comes_first_and_the_diagnosis_can_be_turned_off():
    assert run(stdin=TRIANGLE).stdout.startswith("UNSATISFIABLE\n\nThere is no answer set")
    process = run("--no-conflict", "--format=json", stdin=TRIANGLE)
    assert process.returncode == 20 and "conflict" not in json.loads(process.stdout)


def test_past_its_budget_a_conflict_may_not_be_minimal():
    found = document("--budget=0.05", stdin=pigeons(8))
    assert (found["conflict_minimal"], found["interrupted"]) == (False, False)
    assert re.search("may not be minimal|was stopped", run("--budget=0.05", stdin=pigeons(8)).stdout)


@pytest.mark.parametrize(("arguments", "named"), [([], True), (["--opt-mode=opt,0"], False)])
def test_stopped_at_once_it_names_the_statements_unless_a_cost_bound_may_be_the_cause(monkeypatch, arguments, named):
    def stop(*_):
        raise Interrupted("the time limit was reached")

    monkeypatch.setattr("xexplain._questions.conflict.trials.SwitchTest.confirm", stop)
    printed = str(explainer_of("{a}. :- a. :- not a. :~ a. [1]", *arguments).conflict())
    assert "was stopped" in printed and (":- not a." in printed) == ("may not be minimal" in printed) == named


def test_a_bound_on_the_cost_is_no_conflict_of_the_rules():
    found = document("--opt-mode=opt,0", stdin="a. :~ a. [1]")
    assert found["conflict"] == [] and "bound on the cost" in found["conflict_note"]


def given(conflict):
    return {fact.atom for member in conflict for fact in member.facts}


@pytest.mark.parametrize(
    ("program", "facts"),
    [
        ("w(a,5). w(b,6). w(c,1). 1 { p(a); p(b) } 1. :- #sum { W,X : p(X), w(X,W) } > 4.", {"w(a,5)", "w(b,6)"}),
        ("f. g. h. 1 { a; b } 1. c :- a, f. c :- b, g. :- c.", {"f", "g"}),
        ("n(1). off(1..2). z. r(X) :- n(X), not off(X). s(X) :- r(X). 1 { p(X) : s(X) }.", {"n(1)", "off(1)"}),
        ("f. g. { a }. x :- a, f, not x. :- not a.", {"f"}),
        ("#external e. [true]\n{ a }. b :- e. :- a, b. :- not a.", {"e"}),
    ],
)
def test_the_facts_are_all_that_it_rests_on(program, facts):
    assert given(explainer_of(program).conflict()) == facts


WALK = """time(1..3). at(0,0). seen(X) :- at(X,_).
{ move(T) } :- time(T).
at(X+1,T) :- move(T), at(X,T-1).
at(X,T) :- at(X,T-1), not move(T-1), time(T).
"""


@pytest.mark.parametrize(
    ("program", "lines"),
    [
        (WALK + ":- time(T), { at(X,T) } != 1.\n:- not at(2,3).", {2, 3, 4}),
        ("lamp(1..2).\non(L) :- lamp(L).\n{ on(L) : lamp(L) } = 1.", {2}),
        ("room(r1,10,x).\nr(R) :- room(R,_).\n1 { use(R) : r(R) } 1.", {2}),
        ("{ a }.\nx :- a, not x.\ny :- a.\n:- not a.", {1, 2}),
    ],
)
def test_the_rules_in_between(program, lines):
    assert {rule.line for rule in explainer_of(program).conflict().rules} == lines


@pytest.mark.parametrize(
    ("program", "words"),
    [
        (WALK + "goal :- at(5,3). :- not goal.", "the nearest is at(3,3)"),
        ("room(r1,10,x). r(R) :- room(R,_). 1 { use(R) : r(R) } 1.", "there is none, though room/3 exists"),
        ("r(a). s(b). at(b,0). go(X) :- r(X). at(X,2) :- go(X). at(X,2) :- at(X,1). :- not at(b,2).", "needs at(b,1)"),
        ("age(9). ok :- age(A), A > 17. :- not ok.", "has age(9), but needs 9 > 17"),
        ("lamp(1..2). on(L) :- lamp(L). { on(L) : lamp(L) } = 1.", "true whatever is chosen: on(1), on(2)"),
        ('w. %!trace {w, "you ask"}.\n%!trace {m, "a motor"}.\n1 { m } 1. :- w, m.', "given: you ask"),
        ('w. %!trace {w, "you ask"}.\n%!trace {m, "a motor"}.\n1 { m } 1. :- w, m.', "can choose from: a motor"),
    ],
)
def test_words(program, words):
    text = str(explainer_of(program).conflict())
    assert words in text and "was not" not in text


def test_steps_take_one_member_at_a_time():
    conflict = explainer_of("{ a; b; c }. :- not a. :- not c. :- a, not b. :- b, c.").conflict()
    assert [step[1:] for step in conflict.steps] == [
        ((), (0,), "a"),
        ((), (1,), "c"),
        (("a",), (2,), "b"),
        (("c", "b"), (3,), None),
    ]
    assert pickle.loads(pickle.dumps(conflict)).steps == conflict.steps


def courses(number):
    return f"""course(1..{number}). slot(1..6). room(1..9). size(C,C) :- course(C), C != 4. size(4,1100).
    2 {{ at(C,S) : slot(S) }} 2 :- course(C).
    1 {{ in(C,R,S) : room(R) }} 1 :- at(C,S).
    :- in(C,R,S), size(C,N), N > 100*R."""


def test_a_large_conflict_is_folded_and_names_its_object():
    conflict = explainer_of(courses(8)).conflict()
    assert conflict.minimal and len(conflict) == 1 + 5 + 45 and {each.bindings["C"] for each in conflict} == {"4"}
    text = str(conflict)
    assert "Only course 4 matters, of 8." in text and "size(4,1100)" in text and "R in 1..9" in text
    assert len(text.splitlines()) < 30 and len(str(explainer_of(courses(8), full=True).conflict()).splitlines()) > 51


def test_a_slice_of_the_program_gives_a_minimal_conflict_too(monkeypatch):
    from xexplain._questions.conflict import trials
    from xexplain._variants.slices import GroundProgram

    sliced, solver = [], GroundProgram.solver
    monkeypatch.setattr(GroundProgram, "solver", lambda *given: sliced.append(1) or solver(*given))
    monkeypatch.setattr(trials, "LARGE", 0)
    monkeypatch.setattr(trials, "LONG", 4)
    conflict = explainer_of(courses(8)).conflict()
    assert sliced and conflict.minimal and len(conflict) == 51 and {each.bindings["C"] for each in conflict} == {"4"}


def test_only_the_guilty_assumptions_are_named():
    explainer = explainer_of("{ a; b; c }. :- a, b.")
    assert not list(explainer.solve(assumptions=[(Function(name), True) for name in "abc"]))
    assert explainer.conflict().note == "This is under the assumptions a, b."


@pytest.mark.parametrize("format", ["text", "dot", "svg"])
@pytest.mark.parametrize(
    "rules",
    [
        "{ a }. :- pay(P), a, P > 5. :- not a.",
        "rich :- pay(P), P < 5. :- not rich.",
        "1 { pay(4711); b } 1. :- not b.",
        "n(1..5). 1 { a(N) : n(N) }. :- a(N), pay(P), N < P.",
        "rich :- pay(4711). :- rich.",
        "-pay(P) :- pay(P).",
    ],
)
def test_a_muted_atom_and_its_values_are_not_shown(rules, format):
    conflict = explainer_of(f"pay(4711). {rules}", mute=["pay(_)"], full=True).conflict()
    assert "4711" not in conflict.render(format)


def test_a_goal_that_the_rules_defeat_has_an_empty_conflict():
    assert not answer_of("b. a :- b.").why_not("not a").conflict


def test_conflicts_and_repairs_in_a_document():
    program = "{ a; b }. c :- a. :- c. :- not a. :- b. :- not b."
    found = document("--conflicts=0", "--repairs=3", stdin=program)
    assert [len(each) for each in found["conflicts"]] == [2, 2] and found["conflicts_complete"]
    assert [len(each) for each in found["repairs"]] == [2, 2, 2] and not found["repairs_complete"]
    satisfiable = explainer_of("{ a }. :- a.")
    assert not list(satisfiable.conflicts()) and list(map(len, satisfiable.repairs())) == [0]


@pytest.mark.parametrize("main", ["", '\n#script (python)\ndef main(c): c.ground([("base", [])]); c.solve()\n#end.'])
def test_no_conflict_is_listed_beside_an_answer_of_clingo(main):
    """clingo 5.8 leaves the recursive element out of the choice's bound, which a variant does not."""
    program = """e(1,1). s.
    r((X;1),1) :- e(X,Y), Y >= X.
    s; q(X) : s, X >= X :- d(X), not not q(X), q(X) : s, X >= 2.
    r(2,1) :- q(2).
    { r(2..3,1) : s; q(2) : r(_,U) } = 1 :- s."""
    found = document("--conflicts=0", "--repairs=0", "-W", "none", stdin=program + main)
    assert bool(found["answers"]) != bool(found["conflicts"])
    assert bool(found["answers"]) != any(found["repairs"])


def test_an_earlier_answer_hides_no_conflict_of_the_changed_program():
    explainer = explainer_of("#external x. :- x. #program more. :- not x.")
    assert list(explainer.solve()) and not list(explainer.conflicts())
    explainer.control.assign_external(Function("x"), True)
    assert list(explainer.conflicts())
    explainer.control.assign_external(Function("x"), False)
    assert list(explainer.solve())
    explainer.ground([("more", [])])
    assert list(explainer.conflicts())


def test_the_repairs_of_an_odd_loop_are_rules():
    assert [[m.rule for m in each] for each in explainer_of("p :- not p.").repairs()] == [["p :- not p."]]


def test_an_answer_set_that_the_grounder_loses_is_blamed_on_its_rule():
    """By the definition {p(2)} is an answer set."""
    program = "p(2).\np(X/2); p(X) : p(U) :- p(X)."
    assert "UNSATISFIABLE" in run_clingo(stdin=program).stdout
    assert "a condition depends on the head of its own rule, as at -:2." in run(stdin=program).stdout


@pytest.mark.parametrize("question", [[], ["--repairs=0"], ["--conflicts=0"]])
@pytest.mark.parametrize(
    ("program", "options", "cause"),
    [
        ("b :- a.\n2 { c : b; a }.", [], "a condition depends on the head of its own rule, as at -:2."),
        ("{a}. :~ not a. [3]\n:~ a. [4]", ["--opt-mode=opt,2"], "none within the bound on the cost"),
        ("&diff{ 0-x } <= -5.", ["--theory=clingo-dl", "--minimize-variable=x,3"], "x <= 3 of --minimize-variable"),
    ],
    ids=["lost by the grounder", "over the bound", "over a variable's bound"],
)
def test_what_excludes_every_answer_set_is_named_where_no_requirement_does(program, options, cause, question):
    text = run(*options, *question, stdin=program).stdout
    assert text.startswith("UNSATISFIABLE") and cause in text
    assert "needs no repair" not in text and "has no conflict" not in text


def test_an_answer_set_within_the_bound_needs_no_repair():
    assert [len(each) for each in explainer_of("{a}. :~ not a. [3]\n:~ a. [4]", "--opt-mode=opt,3").repairs()] == [0]
