"""Each question has its own options and its own deadline, and the library leaves its host's process alone."""

import gc
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from clingo import Function
from support import answer_of, explainer_of, pigeons

from xexplain import Interrupted
from xexplain._questions.explain import CountQuestion
from xexplain._variants.variant import Variant

# Non-linear closure: counting its explanations has no shortcut, and does not end.
ENDLESS_COUNT = "n(1..9). p(X,Y) :- n(X), n(Y), |X-Y| = 1. p(X,Z) :- p(X,Y), p(Y,Z). small. tiny :- small."


def until(condition):
    while not condition():
        time.sleep(0.005)


def test_muting_holds_in_a_why_nots_conflict():
    answer = answer_of("secret(1). {a}. :- a, secret(1).")
    assert "given secret(1)" in str(answer.why_not("a"))
    assert "given" not in str(answer.why_not("a", mute="secret/1"))
    assert "given secret(1)" in str(answer.why_not("a"))


def test_one_questions_muting_does_not_reach_the_next():
    answer = answer_of("secret. a :- secret.")
    assert answer.explain("a", mute="secret")["secret"].muted
    assert not answer.explain("a")["secret"].muted


def test_a_long_question_holds_up_no_other_and_is_cancelled_alone():
    answer = answer_of(ENDLESS_COUNT)
    session = answer._session
    own = session.deadline()
    with ThreadPoolExecutor(1) as pool:
        counting = pool.submit(list, session.ask(CountQuestion(), answer._kept, own=own))
        try:
            until(lambda: own.progress.activity == "count")
            assert answer.explain("tiny", time_limit=60).roots == ("tiny",)
            assert not counting.done()
        finally:
            own.cancel()
        with pytest.raises(Interrupted):
            counting.result()
    assert answer.count("tiny") == 1


def test_the_time_limit_covers_the_wait_for_a_turn():
    explainer = explainer_of("a.", time_limit=0.05)
    with explainer._lock, ThreadPoolExecutor(1) as pool, pytest.raises(Interrupted):
        pool.submit(explainer.render).result()


def test_threads_share_an_explainer():
    explainer = explainer_of("{a(1..4)}. b(X) :- a(X).", "0")
    expected = explainer_of("{a(1..4)}. b(X) :- a(X).", "0").render("json").count('"number"')
    with ThreadPoolExecutor(4) as pool:
        documents = list(pool.map(lambda _: explainer.render("json"), range(24)))
        loops = list(pool.map(lambda _: len(list(explainer.solve())), range(24)))
    assert expected == 16 and {each.count('"number"') for each in documents} == {16}
    assert all(number <= 16 for number in loops)  # a later call ends an earlier loop


def test_a_stopped_conflict_does_not_spoil_the_next_question():
    answer = answer_of("{hard}. {easy}. :- easy.\n" + pigeons(13).replace(" :- P = 0", " :- hard, P = 0"))
    assert answer.why_not("hard", budget=0.05).possible is None
    assert [each.line for each in answer.why_not("easy").conflict] == [1]


def test_changing_an_external_grounds_no_variant_again(monkeypatch):
    grounded, ground = [], Variant._ground
    monkeypatch.setattr(Variant, "_ground", lambda self: grounded.append(self) or ground(self))
    explainer = explainer_of("#external e. {a} :- e. {b}. :- a, not b.")
    explainer.ground()
    possible = []
    for value in (True, False, True, False):
        explainer.control.assign_external(Function("e"), value)
        possible.append(next(explainer.solve([(Function("b"), False)] if not value else [])).why_not("a").possible)
    assert possible == [True, False, True, False]
    assert [each.rewrites for each in grounded].count(()) == 1


def test_the_collector_runs_while_the_library_works():
    seen = []

    class Context:
        def f(self):
            seen.append(gc.isenabled())
            return Function("x")

    explainer = explainer_of("p(@f()).")
    explainer.ground(context=Context())
    assert seen == [True] and gc.isenabled()


def test_a_deep_term_is_explained_and_the_recursion_limit_is_left_as_it_was():
    before, deep = sys.getrecursionlimit(), "f(" * 900 + "X" + ")" * 900
    answer = answer_of(f"q(1). p({deep}) :- q(X).")
    assert sys.getrecursionlimit() == before
    assert len(answer.explain()) == 2 and not answer.why_not(f"p({deep.replace('X', '2')})").holds
    assert sys.getrecursionlimit() == before


def test_an_atom_is_chosen_by_its_own_support_and_not_by_its_predicate():
    witness = answer_of("{p(1..1)}. p(2) :- p(1).").why_not("p(2)").witness
    assert (witness.add, witness.choices) == (("p(1)", "p(2)"), ("p(1)",))
