"""Questions that share a mechanism give answers that fit together."""

import pytest
from clingo import Control, Function
from support import answer_of, explainer_of, run

from xexplain import Explainer

DOUBLE = """#script (python)
from clingo import Number
def double(n): return Number(2 * n.number)
#end.
item(3).
:~ item(X). [@double(X),X]
#show twice(@double(X)) : item(X).
"""


@pytest.mark.parametrize("line", [6, 7])
def test_a_weak_constraint_and_a_show_know_their_calls(line):
    answer = answer_of(DOUBLE)
    assert answer.cost == (6,) and "twice(6)" in answer.atoms
    assert answer.rule(f"<string-1>:{line}").fires


def test_a_fact_with_an_empty_body_can_be_edited():
    assert [str(way) for way in explainer_of("p(1..2) :- .\nok :- not p(1).").how("ok")] == ["not p(1)"]


@pytest.mark.parametrize("guess", ["{ a(X) } :- n(X).", "a(X) :- n(X), not b(X). b(X) :- n(X), not a(X)."])
def test_hints_know_that_an_even_loop_guesses(guess):
    hints = explainer_of(f"n(1..3). {guess}\n:- a(X), X > 5.").check()
    assert [(each.kind, each.line) for each in hints] == [("no_instance", 2)]


def test_hints_take_an_atom_from_the_backend_as_open():
    explainer = Explainer(control=(control := Control(["--warn=none"])))
    with control.backend() as backend:
        for name in "xy":
            backend.add_external(backend.add_atom(Function("p", [Function(name)])))
    explainer.add("q :- not p(_). r :- q. s :- r, 1/0 = 1.")
    explainer.ground()
    assert next(explainer.solve()).atoms == ("q", "r")
    assert [each.kind for each in explainer.check()] == ["undefined"]


def test_an_assumption_that_cannot_hold_is_never_dropped():
    explainer = explainer_of('{a}.\n%!trace_rule {"no a"}.\n:- a.')
    assert not list(explainer.solve(["missing"]))
    assert not explainer.varies().satisfiable
    assert explainer.conflict().note.startswith("This is under the assumptions missing.")


def test_a_search_leaves_no_setting_behind_for_the_next():
    program = "{ p(1..4) }. :- p(1), p(2). :~ not p(X), X = 1..4. [X]"
    answer, fresh = answer_of(program), answer_of(program)
    answer.why("p(4)"), answer.why_not("p(1)"), answer.why("p(3)")
    assert str(answer.why_not("p(1)")) == str(fresh.why_not("p(1)"))


@pytest.mark.parametrize("format", ["text", "plain", "dot"])
def test_a_muted_body_is_hidden_from_a_conflict_as_from_a_rule(format):
    program = 'age(17). { beer }.\n%!trace_rule {"the law forbids it"}.\n%!mute_body.\n:- beer, age(A), A < 18.\n'
    conflict = explainer_of(program + ":- not beer.", full=True).conflict()
    for result in (conflict, answer_of(program).rule("<string-1>:4"), answer_of(program).why_not("beer")):
        assert "age(" not in result.render(format) and "17" not in result.render(format)
    assert "he law forbids it" in conflict.render(format) and "age(17)" in conflict.render("json")


def test_a_conflict_shows_a_value_that_an_open_atom_has_too():
    program = "pay(bo,7701). staff(bo). { x }. :- not x.\n:- x, pay(P,S), staff(P).\n%!mute {pay(_,_)}."
    assert ":- x, …, staff(bo)." in str(explainer_of(program).conflict())


def test_an_authors_sentence_is_printed_as_written_by_every_question():
    program = """pay(7701). { x }. %!mute {pay(_)}.
    %!trace_rule {"earning %", S}.
    rich :- pay(S), x.
    %!trace_rule {"taxed on %", S}.
    :~ pay(S), not x. [1]"""
    answer = answer_of(program, "--opt-mode=enum", "1")
    assert "x" not in answer and "earning 7701" in str(answer.why_not("rich"))
    assert "taxed on 7701" in str(answer.cost_items) and "axed on 7701" in answer.cost_items.render("plain")


def test_the_shell_has_every_question(write):
    lines = run(
        write("a.lp", "{a}. :- not a. b :- a. b :- not c."), "--shell", stdin="count\nstandings\nconflict\n"
    ).stdout
    assert "Explanations: 2" in lines and "a is forced" in lines and "There is an answer set." in lines


def test_a_shown_term_with_a_call_can_be_asked_about():
    answer = answer_of(DOUBLE + "{ item(4) }. :~ item(4). [1]")
    assert answer.why_not("twice(8)").possible and answer.why("twice(6)").standing == "forced"
