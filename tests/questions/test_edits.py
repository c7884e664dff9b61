"""Inputs, ways and reasons on small programs whose answers are known."""

import json
import pickle

import clingo
import pytest
from support import ROOT, explainer_of

from xexplain import Document, Explainer, InputError

LOAN = [ROOT / "examples" / "loan" / name for name in ("policy.lp", "bo.lp")]


def ways(program, goal, *inputs, **options):
    found = explainer_of(program, inputs=inputs, **options).how(goal)
    assert found.complete
    return sorted(map(str, found))


def text(program, goal, *inputs, **options):
    return str(explainer_of(program, inputs=inputs, **options).how(goal))


def test_the_loan():
    explainer = Explainer(budget=0)
    explainer.load(*LOAN)
    how = explainer.how("approved(bo)").result()
    assert how.complete and how.goal[0].rule_text == ("your loan is approved",)
    assert str(how).split("\n") == [
        "approved(bo) needs all of these:",
        "├─ a credit score of at least 620 (now 590)",
        "├─ at least 12 months in work (now 8)",
        "├─ the phone default settled",
        "└─ and one of: a salary of at least 2198 (now 2000), or a loan of at most 9071 (now 12000)",
        "",
        "With further edits, other numbers may do too.",
    ]
    assert pickle.loads(pickle.dumps(how)) == how
    way = Document.loads(how.render("json")).how.ways[1]
    assert way.add == ["settled(bo,phone)"]
    assert (way.set[2].from_, way.set[2].to) == ("request(bo,12000,36)", "request(bo,9071,36)")
    assert [each.text for each in way.edits][:2] == [
        "a credit score of at least 620 (now 590)",
        "at least 12 months in work (now 8)",
    ]
    for each in how:
        assert "approved(bo)" in map(str, next(explainer.what_if(each).solve()).atoms)


@pytest.mark.parametrize(
    "program, inputs, expected",
    [
        ("p(1..3). g :- not p(2), p(1), p(3).", [], ["not p(2)"]),
        ("p(a;b). p(b). g :- not p(b), p(a).", ["p/1"], ["not p(b)"]),
        ("#const k=2. p(k). p(k+1). g :- not p(2), not p(3).", ["p(_)"], ["not p(2), not p(3)"]),
        ("#const k=4. p(1). g :- p(X), X > 2.", ["p(0..k)"], ["p(3), not p(1)"]),
        ('%!trace_rule {"x"}.\np. g :- not p.', [], ["not p"]),
        ("p. p :- q. q. g :- not p.", [], ["not p, not q"]),
        ("-p(1). p(1) :- q. g :- q.", ["-p/1", "q"], ["q, not -p(1)"]),
        ("#external e(1..2). #external t. [true] g :- e(2), not t.", [], ["e(2), not t"]),
        ("d(1). #external e(X) : d(X). [true] g :- not e(1).", [], ["not d(1)", "not e(1)"]),
        ("d(1). #external e(X) : d(X). g :- e(1), not d(1).", [], []),
        ("#external e(X) : d(X). [true] g :- e(1).", ["d(1)"], ["d(1)"]),
        ("#external e. [free] g :- e.", [], [""]),
        ("g :- s(b), not s(a).", ["s(a;b)"], ["s(b)"]),
        ("at(f(a,1)). g :- at(f(_,3)).", ["at(f(_,0..5))"], ["at(f(a,3)), not at(f(a,1))"]),
        ("t(0). g :- t(X), X < -2.", ["t(-9..9)"], ["t(-3), not t(0)"]),
        ("r(9,1). g :- r(A,M), A/M < 4.", ["r(0..9,1..9)"], ["r(3,1), not r(9,1)", "r(9,3), not r(9,1)"]),
        ("r(0,0). g :- r(2,3).", ["r(0..9,_)", "r(_,0..9)"], ["r(2,3), not r(0,0)"]),
        ("s(1). g :- not s(_).", ["s/1", "s(0..3)"], ["not s(1)"]),
        ("%!input {p/1}.\np(1). q. g :- not p(1). g :- not q.", [], ["not p(1)"]),
        ("%!input {s(X)} :- d(X).\n%!input {x(0..3)}.\nd(Y) :- c(Y). c(2). g :- s(_). :- x(1).", [], ["s(2)"]),
        ("p(1). #script (python)\ndef f(x): return x\n#end. g :- p(X), @f(X) = 7.", ["p(0..9)"], ["p(7), not p(1)"]),
        ("n(3). #external e(X) : n(X). [true] g :- e(5).", ["n(0..9)"], ["n(5), not n(3)"]),
        ("e(1,2). e(2,1). #edge (X,Y) : e(X,Y). g.", [], ["not e(1,2)", "not e(2,1)"]),
    ],
)
def test_inputs_of_every_kind(program, inputs, expected):
    assert ways(program, "g", *inputs) == expected


def test_a_window_of_values_is_not_called_a_threshold():
    program = "age(90). g :- age(A), 18 <= A, A <= 75."
    assert "age(N) with N between 18 and 75 (now 90)" in text(program, "g", "age(0..120)")
    assert "age(N) with N at most 75 (now 90)" in text(program, "g", "age(18..120)")
    assert "n(77) (instead of n(0))" in text("n(0). g :- n(X), X*X = 5929.", "g", "n(0..500)")


def test_narrow_windows_of_several_numbers_are_found_together():
    program = "a(0). b(0). c(0). x :- a(X), X*3 = 333. y :- b(X), X*7 = 497. z :- c(X), X*2 = 26. g :- x, y, z."
    assert ways(program, "g", "a(0..200)", "b(0..200)", "c(0..200)") == [
        "a(111), b(71), c(13), not a(0), not b(0), not c(0)"
    ]


def test_a_range_too_wide_is_marked():
    program = "n(0). q. g :- not q. g :- n(X), X*X = 2."
    found = explainer_of(program, inputs=["n(0..2000000000)", "q"], budget=4).how("g")
    assert list(map(str, found)) == ["not q"] and not found.complete and "Incomplete" in str(found)
    assert "needs" not in str(found)


def test_a_threshold_in_a_huge_range_is_not_claimed_beyond_what_was_tried():
    found = explainer_of("n(0). g :- n(X), X/3 > 1000000.", inputs="n(0..2000000000)", budget=4).how("g")
    (number,) = [edit.number for edit in next(found)]
    assert (number.value, number.relation, number.nearest) == (3000003, "=", False)


def test_an_impossible_goal_is_proven_so_however_wide_the_range():
    assert ways("n(0). g :- n(X), X > 5, q.", "g", "n(0..2000000000)") == []


def test_a_sum_of_many_facts_does_not_explode():
    facts = " ".join(f"w({n},{2**n})." for n in range(28))
    found = explainer_of(f"{facts} t(T) :- T = #sum {{ W,I : w(I,W) }}. g :- t(T), T < {2**27}.").how("g")
    assert str(next(found)) == f"not w(27,{2**27})"


def test_the_number_of_ways():
    explainer = explainer_of("p(1..6). g :- X = 1..6, not p(X).")
    assert len(list(explainer.how("g"))) == 6 and len(list(explainer.how("g", ways=2))) == 2
    for most, (number, complete) in {5: (5, False), 6: (6, True), 0: (6, True)}.items():
        how = json.loads(explainer.render("json", how="g", ways=most))["how"]
        assert (len(how["ways"]), how["complete"]) == (number, complete)


def test_long_results_fit_a_screen():
    explainer = explainer_of("p(1..40). g :- not p(_). h :- X = 1..40, not p(X). k :- p(_).")
    for found in (explainer.how("g"), explainer.how("h", ways=0), explainer.reasons("k")):
        assert len(str(found).split("\n")) < 30 and "21 more" in str(found)
    assert len(str(explainer.how("g", full=True)).split("\n")) > 40


def test_muted_inputs_and_their_values_are_not_told():
    program = 'risk(93). a. g :- risk(X), X < 80, not a. h :- risk(X), X > 79.\n%!trace {risk(X), "risk %", X}.\n'
    explainer = explainer_of(program, inputs=["risk(0..99)", "a"], mute="risk/1")
    for result in (explainer.how("g"), explainer.reasons("h"), explainer.what_if("risk(79)").effect()):
        for format in ("text", "dot", "svg"):
            told = result.render(format)
            assert "risk" not in told and (format == "svg" or not ("93" in told or "79" in told))


def test_facts_of_a_later_step_and_assigned_externals():
    explainer = explainer_of("#external e. #program s(t). p(t). g(t) :- not p(t), e. ")
    for parts in ([("base", [])], [("s", [clingo.Number(1)])], [("s", [clingo.Number(2)])]):
        explainer.ground(parts)
    explainer.control.assign_external(clingo.Function("e"), True)
    (way,) = explainer.how("g(2), p(1)")
    assert str(way) == "not p(2)"
    assert sorted(map(str, next(explainer.what_if(way).solve()).atoms)) == ["e", "g(2)", "p(1)"]


def test_two_of_three_symptoms_or_a_test():
    found = explainer_of("s(1..3). test. hat. flu :- 2 { s(X) }. flu :- test.").reasons("flu")
    assert sorted(map(list, found)) == [["s(1)", "s(2)"], ["s(1)", "s(3)"], ["s(2)", "s(3)"], ["test"]]
    assert found.complete and found.irrelevant == ("hat",)


def test_an_absent_input_is_a_reason_and_an_unsure_atom_has_none():
    explainer = explainer_of("a. g :- a, not b. { c }.", inputs=["a", "b"])
    assert list(map(list, explainer.reasons("g"))) == [["a", "not b"]]
    assert not list(explainer.reasons("c")) and "only some answer sets" in str(explainer.reasons("c"))


def members(sets):
    return sorted(sorted(member.atoms[0] for member in each if member.kind == "input") for each in sets)


def test_conflicts_and_repairs_of_wishes():
    explainer = explainer_of((ROOT / "examples" / "wishes.lp").read_text())
    motor, rim, light, cheap = (f"want({each})" for each in ("motor", "rim", "light", "cheap"))
    assert members(explainer.conflicts()) == [[cheap, light, motor], [motor, rim]]
    assert members(explainer.repairs()) == [[cheap, rim], [light, rim], [motor]]


def test_only_the_guilty_assumptions_are_blamed():
    explainer = explainer_of("{ a; b; c }. :- a, not b.")
    assert not list(explainer.solve(["a", "not b", "c"]))
    assert [[member.rule for member in each] for each in explainer.conflicts()] == [["a", "not b"]]
    assert members(explainer.repairs()) == [["a"], ["b"]]


@pytest.mark.parametrize(
    "pattern, message",
    [
        ("score(bo,", "bad pattern"),
        ("score(bo,9..1)", "empty range 9..1"),
        ("score(bo,1..high)", "whole numbers"),
        ("score(bo,2*(1..3))", "computes with a range"),
        ("score(al,1..9)", r"matches nothing.*has score\(bo,5\)"),
        ("scor(_,_)", "did you mean score/2"),
        ("g(_)", "no fact or external of g/1"),
    ],
)
def test_a_useless_input_is_refused(pattern, message):
    with pytest.raises(InputError, match=message):
        explainer_of("score(bo,5). g(P) :- score(P,7).", inputs=pattern).how("g(bo)")


def test_a_bad_annotation_names_its_line():
    with pytest.raises(InputError, match=r":2: .*empty range"):
        explainer_of("p(1).\n%!input {p(3..1)}.\n").how("p(2)")
    said = []
    explainer = Explainer(logger=lambda _, words: said.append(words))
    explainer.add("p(1).\n%!input {q(_)}.\n%!input p(_).\n%! input: p")
    explainer.how("p(2)")
    assert [each.split(" warning: ")[0] for each in said] == ["<string-1>:3:", "<string-1>:2:"]


def test_a_misspelt_goal_gets_a_warning():
    said = []
    explainer = Explainer(logger=lambda _, words: said.append(words))
    explainer.add("a. approved :- a.")
    assert not list(explainer.how("aproved"))
    assert said == ["warning: the program has no predicate aproved/0; did you mean approved/0?"]


def test_a_program_that_is_endless_with_its_facts_open():
    program = "stop(2). stop(4). n(0). n(X+1) :- n(X), not stop(X)."
    assert str(next(explainer_of(program, budget=8).how("n(3)"))) == "not stop(2)"


def test_a_fact_to_add_is_not_told_by_a_double_negative():
    program = '#defined paid/0. ok :- paid.\n%!trace_not {paid, "it is not paid"}.\n%!trace {ok, "all is well"}.'
    found = explainer_of(program, inputs="paid").how("ok").result()
    assert "add paid" in str(found) and "no longer" not in str(found)
    assert "no longer: it is not paid" in found.render("plain").lower()
