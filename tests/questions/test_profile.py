"""`--profile`, its advice, and what a stopped run says. clingo's own observer judges the counts."""

import json

import clingo
import pytest
from judges.ground_size import answers_on, clingos_rules
from support import explainer_of, run

from xexplain import Document, InputError
from xexplain._findings.patch import patched

BASE = "n(1..6). m(1,2). m(2,3).\n{ q(X,Y) } :- n(X), n(Y).\n"
BOATS = "boat(1..{}). mooring(1..{}).\n1 {{ tie(B,M) : mooring(M) }} 1 :- boat(B).\n:- tie(A,M), tie(B,M), A < B.\n"


@pytest.mark.parametrize(
    "statement",
    [
        ":- q(X,Y), q(Y,Z), X < Z.",
        ":- n(X), not q(X,_).",
        "r(X) :- q(X,_), X < 3.",
        "r(X) :- q(X,_), m(X,_).",
        "1 { r(X,Y) : q(X,Y) } 2 :- n(X).",
        "2 <= #sum { Y : r(X,Y) : n(Y) } :- q(X,X).",
        "r(X,Y) : q(X,Y); s(X) :- n(X).",
        "r(X) :- n(X), 2 { r(Y) : q(X,Y); q(X,X) }.",
        "r(X) :- n(X), r(Y) : q(X,Y), Y < X.",
        "s(S) :- S = #count { X : q(X,Y) }.",
        '-q(X,Y) :- q(Y,X), X != "a :- b.".',
        ":~ q(X,Y), q(Y,X). [1,X]",
        "#minimize { 1,X : q(X,Y); 2@2,Y : q(X,Y), not q(Y,X); 3 }.",
        "#show f(X) : q(X,Y), q(Y,X).",
    ],
)
def test_a_statement_has_the_rules_that_clingo_has_more_with_it(statement):
    after = "\n1 { t(X) : n(X) } 1.\n:- t(X), q(X,X)."
    found = explainer_of(BASE + statement + after).profile()
    whole = clingos_rules(BASE + statement + after)
    assert found.rules == whole
    assert sum(each.rules for each in found.statements if each.line == 3) == whole - clingos_rules(BASE + after)


def test_the_top_statement_is_told_why_it_is_large():
    found = explainer_of("n(1..9).\n{ at(P,L) : n(L) } = 1 :- n(P).\n:- at(P,L), at(Q,M), P < Q, L > M.").profile()
    assert (found.statements[0][1:4], found.result) == ((3, 36 * 36, 2 * 36 * 36), "SATISFIABLE")
    assert "P, L, Q, M: 9 × 9 × 9 × 9, 20% of which pass. No atom joins (P, L) with (Q, M)." in str(found)
    assert found.predicates[0][:2] == ("at/2", 81)


def test_the_search_is_laid_to_the_hard_part_and_not_to_the_large_one():
    easy = "k(1..40). { on(X) } :- k(X).\n:- on(X), on(Y), X < Y."
    found = explainer_of(BOATS.format(8, 7) + easy).profile()
    assert (found.result, found.conflicts > 100) == ("UNSATISFIABLE", True)
    assert {each.line for each in found.statements if each.search > 0.1} == {2, 3}
    assert sum(each.search for each in found.statements) == pytest.approx(1, abs=0.01)


def test_both_bounds_are_followed():
    program = "{ a(1..9) }. :- not 4 { a(X) }. #minimize { X : a(X) }."
    bounds = explainer_of(program, "--opt-strategy=usc").profile().bounds
    assert bounds[-1][1:] == ((10,), (10,))
    assert any(each.lower and not each.cost for each in bounds)


def test_the_steps_of_an_incremental_program_add_up():
    program = "#include <incmode>.\n#program step(t).\n{ p(t,1..t) }.\n#program check(t).\n:- query(t), t < 3."
    assert explainer_of(program).profile().statements[0][1:3] == (3, 1 + 2 + 3)


def test_a_solved_explainer_is_left_as_it_is():
    explainer = explainer_of("#external e. { a(1..3) } :- e. :- not a(1).")
    explainer.ground()
    assert explainer.profile().result == "UNSATISFIABLE"
    explainer.control.assign_external(clingo.Function("e"), True)
    assert explainer.profile().result == "SATISFIABLE"
    assert "a(1)" in next(explainer.solve())


SUMS = "w(1..8).\n{ q(I) } :- w(I).\n"
EDGES = "n(1..4). far(1..90).\n{ q(X,Y) } :- n(X), n(Y), X < Y.\n"


@pytest.mark.parametrize(
    ("kind", "program"),
    [
        ("count", "n(1..25).\n{ q(X) : n(X) } 2.\n:- q(X), q(Y), X != Y."),
        ("order", "n(1..25).\n{ q(X) : n(X) } 2.\n:- q(X), q(Y), X != Y, X + Y > 9."),
        ("order", "n(1..25).\n{ q(X) : n(X) } 2.\n:- q(X), q(Y), X + Y > 9."),
        ("project", EDGES + "r(X) :- far(X), q(Y,Z), q(Z,W), X > Y + 3.\n:- r(9)."),
        ("aggregate", SUMS + ":- S = #sum { 2**I : q(I) }, S > 99."),
        ("aggregate", SUMS + "t(S) :- S = #sum { 2**I : q(I) }.\n:- t(S), 99 < S. #maximize { S : t(S) }. #show q/1."),
    ],
)
def test_advice_keeps_the_answer_sets_and_saves_what_it_says(kind, program):
    (saving,) = explainer_of(program).profile().advice
    edited = patched(program, saving.patches)
    assert saving.kind == kind
    assert answers_on(edited, ["q"]) == answers_on(program, ["q"])
    assert clingos_rules(program) - clingos_rules(edited) == saving.rules[0] - saving.rules[1] > 0


@pytest.mark.parametrize("rule", [":- q(X), q(Y), X != Y, X < 2 * Y.", "r(X,Y) :- q(X), q(Y), X != Y."])
def test_no_advice_is_given_where_the_variables_cannot_change_places(rule):
    assert explainer_of(f"{{ q(1..30) }}.\n{rule}").profile().advice == ()


def test_a_wrong_rewriting_is_not_offered(monkeypatch):
    monkeypatch.setattr("xexplain._questions.profile.rewritings._symmetry", lambda _rule, swap: swap)
    assert explainer_of("{ q(1..30) }.\nr(X,Y) :- q(X), q(Y), X != Y.").profile().advice == ()


def test_a_silent_statement_that_never_ends_comes_first():
    found = explainer_of("n(1..3000).\n:- n(A), n(B), n(C), A*B*C = -1.").profile(budget=1.5)
    assert (found.stage, found.stopped, found.current.line, found.hints) == ("grounding", "budget", 2, ())
    assert found.statements[0] == found.current


def test_memory_is_bounded_without_a_budget(monkeypatch):
    monkeypatch.setattr("xexplain._questions.profile.reading.MOST_MEMORY", 10_000_000)
    found = explainer_of("n(0).\nn(X+1) :- n(X).").profile(budget=0)
    assert (found.stopped, found.current.line, [each.other for each in found.hints]) == ("memory", 2, ["X+1"])


@pytest.mark.parametrize(
    ("program", "words"),
    [("p(1).\nq(X) :- not p(X).", "unsafe"), ("#script (python)\ndef f(): return 1 / 0\n#end.\np(@f()).", "Zero")],
)
def test_bad_input_is_refused_with_its_line(program, words):
    with pytest.raises(InputError, match=words) as refused:
        explainer_of(program).profile()
    assert refused.value.line == 2


def test_a_muted_statement_is_counted_but_not_quoted():
    found = explainer_of("{ q(1..30) }.\n:- q(X), q(Y), X != Y, X != 777, Y != 777.", mute=["q/1"]).profile()
    assert (found.statements[0].rules, found.advice) == (30 * 29, ())
    assert "777" not in str(found) and "q/1" not in str(found)


def stopped(program):
    return Document.model_validate(json.loads(run("--time-limit=2", "--format=json", stdin=program).stdout))


def test_a_stopped_grounding_does_not_blame_a_recursion_that_has_ended():
    found = stopped("d(1,0).\nd(X+1,N+1) :- d(X,N), X < 3000.\n:- d(A,_), d(B,_), d(C,_), A*B*C = -1.")
    assert (found.profile.stage, found.profile.current.line, found.hints) == ("grounding", 3, [])


def test_a_stopped_search_names_its_lines():
    found = stopped(BOATS.format(15, 14)).profile
    assert (found.stage, {each.line for each in found.statements if each.search > 0.1}) == ("solving", {2, 3})
