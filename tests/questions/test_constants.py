"""Constants as inputs and as edits, through each front. `test_random_constants.py` holds them to brute force."""

import json
from pathlib import Path

import pytest
from clingo import Control
from support import document, explainer_of, pigeons, run

from xexplain import Explainer, InputError, explain_batch
from xexplain._questions.edits import NearestValue, constant_input, leaps, scan, switching
from xexplain._variants.solver import Undecided

FERRY = str(Path(__file__).parents[2] / "examples" / "ferry.lp")
SHOP = """#const budget=10. #const limit=budget-1.
price(bike,18). { buy(I) } :- price(I,_). has(limit).
:- #sum { P,I : buy(I), price(I,P) } > limit.
"""


def atoms(explainer):
    return set(map(str, next(explainer.solve()).atoms))


def test_the_least_horizon_is_found_and_verifies(write):
    options = [FERRY, "-c", "horizon=3", "--input=horizon=1..9"]
    found = document(*options, "--how=delivered(goat)", "--repairs=0", "--conflicts=0")
    assert [way["set"] for way in found["how"]["ways"]] == [[{"from": "horizon=3", "to": "horizon=7"}]]
    assert found["how"]["ways"][0]["edits"][0]["text"] == "set horizon to at least 7 (now 3)"
    assert "VERIFIED" in run(*options, "--verify", write("a.json", json.dumps(found))).stdout
    found["how"]["ways"][0]["set"][0]["to"] = "horizon=6"
    assert "no answer set meets" in run(*options, "--verify", write("a.json", json.dumps(found))).stderr


def test_an_edit_outranks_the_command_line():
    found = document(FERRY, "--const=horizon=3", "--what-if=horizon=7")["what_if"]
    assert (found["set"], found["after"]) == ([{"from": "horizon=3", "to": "horizon=7"}], "SATISFIABLE")


def test_the_shell_names_and_edits_a_constant():
    commands = "input horizon=1..9\nrepairs 1\nwhat if horizon=7\nwhat if horizon=6\nundo\n"
    text = run(FERRY, "--shell", "-c", "horizon=3", stdin=commands).stdout
    assert "This would do: horizon=7. No value of the range that is nearer to 3 would." in text
    assert text.count("carry(goat,7)") == 2 and text.count("UNSATISFIABLE") == 2


def test_a_batch_has_a_value_for_each_case(write):
    cases = {"a": "need(3).", "b": "need(5)."}
    encoding = write("a.lp", "#const n=1. %!input {n=1..N} :- need(N).\nok :- need(N), N <= n.")
    results = explain_batch(encoding, cases, how="ok", workers=1)
    assert [each.how.ways[0].set[0].to for each in results] == ["n=3", "n=5"]


def test_edits_stack_and_other_constants_follow():
    own = Explainer(control=Control(["-c", "budget=3"]))
    own.add(SHOP)
    for explainer in (explainer_of(SHOP), explainer_of(SHOP, "-cbudget=3"), own):
        edited = explainer.what_if("budget=20")
        assert "has(19)" in atoms(edited) and "has(39)" in atoms(edited.what_if("budget=2*budget"))
    assert "has(9)" in atoms(explainer_of(SHOP, "-climit=9").what_if("budget=20"))
    assert not list(explainer_of(SHOP, "-climit=9").how("buy(bike)", inputs="budget=1..20"))


def test_constants_change_before_facts_are_edited():
    explainer = explainer_of("#const n=2. #const mode=slow. p(1..n). m(mode).")
    assert atoms(explainer.what_if("not p(3), n=4, mode=fast(1)")) == {"p(1)", "p(2)", "p(4)", "m(fast(1))"}


def test_an_incremental_program_takes_its_steps_again():
    program = "#include <incmode>. #const far=1. #program step(t). at(t). #program check(t). :- query(t), t < far."
    assert str(next(explainer_of(program).how("at(3)", inputs="far=0..4"))) == "far=3"
    explainer = explainer_of(program, "-cfar=3", "-cimax=2", inputs="imax=1..6")
    assert "imax=4" in str(next(explainer.repairs()))


def test_a_constant_has_sentences_and_is_muted_with_its_facts():
    program = SHOP + '%!trace {budget=B, "a budget of % euros", B}.\n%!input {budget=0..20}.'
    assert "A budget of at least 19 euros (now 10)" in explainer_of(program).how("buy(bike)").render("plain")
    muted = explainer_of(program + "\n:- not buy(bike).", mute="has/1")
    for result in (muted.how("buy(bike)"), *muted.repairs(), *muted.conflicts(), muted.what_if("budget=19").effect()):
        assert "muted" in str(result) and "budget" not in str(result)


def test_a_conflict_names_its_constants():
    assert "the constant limit = 9," in str(explainer_of(SHOP + ":- not buy(bike).").conflict())
    assert "limit =" not in str(explainer_of(SHOP + ":- not buy(bike).", mute="has/1").conflict())


def test_a_fix_turns_a_constant_that_overrides():
    found = explainer_of("#const n=1. [override] p(1..n). :- not p(3).").fix(ways=1)
    assert "n is too small. 3 is the least that works: no value from 0 to 2 does." in str(found)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda it: it.what_if("bugdet=3"), "names no constant of the program: it has budget, limit"),
        (lambda it: it.what_if("budget=1..3"), "one value"),
        (lambda it: it.what_if("budget=1, budget=2"), "two values"),
        (lambda it: it.how("buy(bike)", inputs="budget"), "budget=LOW..HIGH"),
        (lambda it: it.how("buy(bike)", inputs="budget=a"), "needs a range"),
        (lambda it: it.how("has(limit)", inputs="budget=1..3"), "has the constant limit"),
    ],
)
def test_bad_input_is_refused(ask, words):
    with pytest.raises(InputError, match=words):
        ask(explainer_of(SHOP))


def test_a_constant_that_a_function_reads_is_refused():
    program = "#script (python)\ndef same(x): return x\n#end.\n#const n=1. #const m=@same(n). p(m)."
    with pytest.raises(InputError, match="an @-function computes m from it"):
        explainer_of(program).how("p(2)", inputs="n=1..2")


def test_a_value_that_is_too_hard_is_passed_and_not_called_the_nearest(monkeypatch):
    monkeypatch.setattr(scan, "FIRST_SECONDS", 0.2)
    monkeypatch.setattr(switching.Clock, "is_worth", lambda *_: False)
    explainer = explainer_of("#const n=12." + pigeons(13).replace("1..13", "1..n") + ":- n < 13.", budget=0)
    text = str(next(explainer.repairs(inputs="n=12..14")))
    assert "This would do: n=14. Not every value nearer to 12 was decided" in text


def test_the_search_comes_back_to_what_it_put_off():
    def test(value, patience):
        if value == 6 and patience < 64:
            raise Undecided
        return value in (6, 9) or value > 20

    number = constant_input("n", 3, [range(1, 41)])
    search = NearestValue(number, test)
    search.find(leaps(number), lambda _: True)
    search.approach(lambda _: False)
    assert search.best > 6 and 6 in search.open()
    search.approach(lambda _: True)
    assert search.best == 6 and not list(search.open())
