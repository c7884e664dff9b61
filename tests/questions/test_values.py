"""Questions about the variables of clingo-dl and clingcon, and about those solvers' own objectives."""

import pickle
import re

import pytest
from clingo import Function
from support import answer_of, document, explainer_of, refusal, run

from xexplain import Document, InputError
from xexplain._program.theory import Named

pytest.importorskip("clingcon")
pytest.importorskip("clingodl")

SHOP = """task(a,3). task(b,4). task(c,2). task(d,1). before(a,b). before(b,c).
{ before(b,d); before(d,b) } = 1.
&diff { 0 - s(T) } <= 0 :- task(T,_).
&diff { s(A) - s(B) } <= -D :- before(A,B), task(A,D).
&diff { s(T) - makespan } <= -D :- task(T,D).
late :- &diff { 0 - makespan } <= -5.
"""
ORDER = """price(a,3). price(c,2). { big }.
&dom{0..9} = n(I) :- price(I,_).
&sum{ n(I) : price(I,_) } >= 7.
&sum{ n(c) } <= 2 :- not big.
&minimize{ W*n(I) : price(I,W) }.
&show{ n(a) }.
"""


def shop(more="", **options):
    return answer_of(SHOP + more, theory="clingo-dl", **options)


def path(chain):
    return [(each.variable, each.values[each.variable], each.requirement.line) for each in chain.links]


CRITICAL = [("s(a)", 0, 3), ("s(b)", 3, 4), ("s(c)", 7, 4), ("makespan", 9, 5)]


def test_a_variable_has_its_limits_and_their_paths():
    why = shop("&diff{ makespan - 0 } <= 20. :- before(b,d).").why("s(b)")
    assert (why.variable.value, why.variable.least, why.variable.greatest) == (3, 3, 14)
    assert path(why.variable.lower) == CRITICAL[:2]
    assert path(why.variable.upper) == [("makespan", 20, 7), ("s(c)", 18, 5), ("s(b)", 14, 4)]
    assert "s(b) is 3, the least that this answer's choices allow." in str(why)
    assert "s(a) = 0: &diff{ 0 - s(a) } <= 0 :- task(a,3).  [<string-1>:3]" in str(why)
    assert str(pickle.loads(pickle.dumps(why))) == str(why)


def test_a_proof_has_the_critical_path_though_a_shorter_one_is_enough():
    answer = shop()
    for result in (answer.explain("late"), answer.why("late")):
        (condition,) = result.theory_conditions
        assert condition.forced and path(condition.chain) == CRITICAL
        assert "s(c) = 7" in str(result)


def test_without_a_lower_limit_the_path_starts_at_zero():
    found = answer_of("&diff{ a - (1,2) } <= -3. &diff{ (1,2) - c } <= -4.", theory="clingo-dl").why("(1,_)").variable
    assert (found.name, found.least, found.least_from_zero, found.greatest) == ("(1,2)", None, 3, None)
    assert path(found.lower) == [("(1,2)", 3, 1)]


def test_a_choice_that_tests_a_variable_limits_it():
    program = (
        "&dom{0..9} = x. \n{ a } :- &sum{x} >= 4.\nb :- not c, &sum{x} <= 7. c :- not b. #maximize{ 1,a : a; 1,b : b }."
    )
    found = answer_of(program, theory="clingcon").why("x").variable
    assert (found.least, found.lower.choices, [each.line for each in found.lower.rules]) == (4, ("a",), [2])
    assert (found.greatest, [each.line for each in found.upper.rules]) == (7, [3])


def test_large_coefficients_are_not_tried_without_their_domains():
    program = """&dom{0..9} = L :- L = (s;e;n;d;m;o;r;y). &sum{m} != 0. &distinct{ s;e;n;d;m;o;r;y }.
    &sum{ 1000*s; 91*e; -90*n; d; -9000*m; -900*o; 10*r; -y } = 0."""
    answer = answer_of(program, theory="clingcon")
    for name, value in (("m", 1), ("e", 5)):
        found = answer.why(name).variable
        assert (found.least, found.greatest, found.note) == (value, value, None) and found.upper.links


def test_a_variable_is_never_called_false():
    answer = answer_of("{c}. :- c. &diff{ u(1) - v } <= 1 :- c.", theory="clingo-dl")
    assert str(answer.why("u(1)")) == "u(1) has no value in this answer: no constraint on it is in force."
    for ask, text, words in [
        (answer.why_not, "v", "compare it with a number"),
        (answer.why, "u(2)", "no atom or variable u(2), but has u(1)"),
        (answer.why_not, "u(_) < 3", "must name one variable"),
        (answer.why_not, "u(1) < v", "only with a number"),
        (answer.why_not, "v < 2.5", "must be an integer"),
        (answer_of("a.").why_not, "v < 2", "needs --theory"),
    ]:
        with pytest.raises(InputError, match=re.escape(words)):
            ask(text)


def test_a_comparison_that_cannot_hold_has_its_conflict():
    found = shop("#const due=4.").why_not("not due-1 <= s(b)")
    assert (found.atom, found.possible, [each.line for each in found.conflict]) == ("s(b) < 3", False, [3, 4])
    assert not found.conflict.lacks


def test_other_questions_take_comparisons(write):
    explainer = explainer_of(SHOP, theory="clingo-dl")
    assert "N at most 3" in str(explainer.how("makespan < 9", inputs="task(b,1..9)").result())
    tests = write("t.lp", "%!test a\n%!always {makespan >= 9}.\n%!possible {s(b) < 3}.\n%!always {s(d) < 2}.\n")
    (case,) = explainer.test(tests)
    assert [each.line for each in case.failures] == [3, 4]
    with pytest.raises(InputError, match="only atoms"):
        explainer.what_if("s(b) < 3")


def test_the_command_minimises_a_variable():
    options = "--theory=clingo-dl", "--minimize-variable=makespan,30"
    saved = document(*options, "--cost", "--why=s(_)", "--why-not=s(d) >= 9", stdin=SHOP)
    (answer,) = Document.model_validate(saved).answers
    assert (saved["result"], answer.theory_cost, answer.theory_cost_variable.least) == ("OPTIMUM FOUND", 9, 9)
    assert [each.variable.name for each in answer.why] == ["s(a)", "s(b)", "s(c)", "s(d)"]
    assert answer.why_not[0].best.theory_cost.after == 10
    assert [each.line for each in answer.theory_conditions[0].chain.links] == [3, 4, 4, 5]


def test_an_initial_bound_that_is_too_low_has_its_conflict():
    conflict = explainer_of(SHOP, theory="clingo-dl", minimize_variable="makespan,8").conflict()
    assert [each.line for each in conflict] == [3, 4, 4, 5] and "makespan <= 8" in conflict.note


def test_the_bounds_of_one_search_do_not_outlive_it():
    explainer = explainer_of(
        SHOP + "#external slow. task(e,20) :- slow.", theory="clingo-dl", minimize_variable="makespan"
    )
    assert next(explainer.solve()).assignment["makespan"] == 9
    explainer.control.assign_external(Function("slow"), True)
    assert next(explainer.solve()).assignment["makespan"] == 20


def test_what_cannot_be_minimised_is_refused():
    assert "needs --theory=clingo-dl" in refusal("--minimize-variable=x", stdin="a.")
    for variable, words in [("x", "limits it from below"), ("z", "no constraint"), ("x,y", "initial bound")]:
        with pytest.raises(InputError, match=words):
            answer_of("&diff{ x - y } <= 3.", theory="clingo-dl", minimize_variable=variable)


def test_the_shell_asks_about_variables(write):
    arguments = write("shop.lp", SHOP), "--theory=clingo-dl", "--minimize-variable=makespan", "--shell"
    said = run(*arguments, stdin="why s(b)\nwhy not s(d) >= 9\n").stdout
    assert "s(b) is 3, the least" in said and "costs 10, not 9, in makespan" in said


@pytest.mark.parametrize("translated", ["0", "max"])
def test_clingcons_objective_is_a_cost(translated):
    answer = answer_of(ORDER, theory=Named("clingcon", (("translate-opt", translated),)))
    assert [each[:2] for each in answer.cost_items.theory_items] == [("(2*n(c))", 14), ("(3*n(a))", 0)]
    assert "big is cheaper: the best answer without it costs 19, not 14, in &minimize." in str(answer.why("big"))
    assert answer.why("n(c)").variable.value == 7  # though &show hides it


def test_muted_values_stay_out_of_a_chain():
    program = (
        "due(4711). {a}. &dom{0..9999} = x. &sum{x} <= D :- due(D). ok :- &sum{x} < 5000. &minimize{D*x : due(D)}."
    )
    answer = answer_of(program, theory="clingcon", mute="due/1")
    for result in (answer.why("x"), answer.explain("ok"), answer.why_not("x > 6000"), answer.cost_items):
        assert not any("4711" in result.render(format) for format in ("text", "plain", "dot"))
    assert "at most 4711" in str(answer.why("x", unmute=True))


def test_real_numbers_get_limits_only_where_they_are_exact():
    def why(number, gap):
        program = f'&diff{{0-x}} <= "-{number}". &diff{{x-y}} <= "-{gap}". &diff{{y-0}} <= "7.25".'
        return document("--theory=clingo-dl", "--rdl", "--why=x", stdin=program)["answers"][0]["why"][0]["variable"]

    assert [why(0.5, 0.25)[key] for key in ("least", "greatest")] == [0.5, 7]
    assert "rounding" in why(0.1, 0.2)["note"]


def test_a_long_theory_atom_is_folded():
    answer = answer_of("&dom{0..1} = x(I) :- I = 1..60. ok :- &sum{ x(I) : I = 1..60 } <= 70.", theory="clingcon")
    assert "; … 52 more} <= 70" in str(answer.explain("ok")) and "x(60)" in str(answer.explain("ok", full=True))


ROUTES = "route(rail,5). route(air,2). open(rail). open(air). 1 { go(R) : open(R) } 1."
ARRIVALS = {
    "clingo-dl": ("&diff { 0 - t } <= -D :- go(R), route(R,D).", {"minimize_variable": "t"}),
    "clingcon": ("&dom { 0..9 } = t. &sum { t } >= D :- go(R), route(R,D). &minimize { t }.", {}),
}


@pytest.mark.parametrize("theory", ARRIVALS)
def test_ways_and_reasons_count_only_what_is_best_by_the_solvers_objective(theory):
    rules, options = ARRIVALS[theory]
    explainer = explainer_of(ROUTES + rules, theory=theory, **options)
    assert list(map(str, explainer.how("go(rail)", inputs="open/1"))) == ["not open(air)"]
    assert "go(rail)" in next(iter(explainer.what_if("not open(air)").solve()))
    assert list(map(str, explainer.reasons("go(air)", inputs="open/1"))) == ["open(air)"]
    ((edit,),) = explainer.how("go(rail)", inputs="route(rail,1..9)")
    assert (edit.number.relation, edit.number.value) == ("<=", 2)


@pytest.mark.parametrize("theory", ARRIVALS)
def test_all_answer_sets_count_if_costs_are_ignored(theory):
    rules, options = ARRIVALS[theory]
    how = explainer_of(ROUTES + rules, "--opt-mode=ignore", theory=theory, **options).how("go(rail)", inputs="open/1")
    assert "needs no edit" in str(how.result())


def test_a_way_keeps_to_the_initial_bound():
    def ways(bound):
        explainer = explainer_of(ROUTES + ARRIVALS["clingo-dl"][0], theory="clingo-dl", minimize_variable=f"t,{bound}")
        return list(map(str, explainer.how("go(rail)", inputs="open/1")))

    assert (ways(4), ways(5)) == ([], ["not open(air)"])


def test_no_way_is_given_where_an_input_changes_the_objective():
    how = explainer_of(ORDER, theory="clingcon").how("not big", inputs="price(a,1..3)").result()
    assert not how.complete and not list(how) and "the terms of the theory solver's own objective" in str(how)


@pytest.mark.parametrize("theory", ARRIVALS)
def test_an_optimal_expectation_follows_the_solvers_objective(theory, tmp_path):
    rules, options = ARRIVALS[theory]
    (tmp_path / "cases.lp").write_text("%!test air\n%!optimal {go(air)}.\n%!test rail\n%!optimal {go(rail)}.\n")
    found = explainer_of(ROUTES + rules, theory=theory, **options).test(tmp_path / "cases.lp")
    assert [case.passed for case in found] == [True, False]


def test_domains_that_exclude_each_other_in_a_program_without_atoms():
    process = run("--theory=clingcon", stdin="&dom{1..2} = x.\n&dom{4..5} = x.")
    assert process.returncode == 20 and "No values within the bounds of &dom allow it: see -:1, -:2." in process.stdout


@pytest.mark.parametrize("solves_between", [False, True])
def test_the_objective_of_several_ground_calls_counts_each_term_once(solves_between):
    explainer = explainer_of("&dom{2..9} = x. &minimize{x}. #program more. &dom{1..3} = y. {a}.", theory="clingcon")
    explainer.ground([("base", [])])
    assert not solves_between or explainer.control.solve().satisfiable
    explainer.ground([("more", [])])
    (answer,) = explainer.solve()
    assert answer.cost_items.theory_cost == 2 and [each.term for each in answer.cost_items.theory_items] == ["x"]


FEES = """#const n=1. fee(1..n). { own; rent } = 1.
&dom{0..9} = x(I) :- I = 1..4. &sum{x(I)} >= 2 :- rent, I = 1..4. &dom{0..9} = y. &sum{y} >= 5 :- own.
&minimize{ y; x(I) : fee(I) }. #show own/0. #show rent/0."""


def test_a_constant_changes_the_terms_of_the_objective():
    ((edit,),) = explainer_of(FEES, theory="clingcon").how("own", inputs="n=1..4")
    assert (edit.number.relation, edit.number.value) == (">=", 3)


def test_an_input_that_changes_only_the_objective_tells_versions_apart():
    here, there = (explainer_of(FEES.replace("fee(I) }", each), theory="clingcon") for each in ("fee(I) }", "I = 1 }"))
    assert here.against(there).same is True
    found = here.against(there, inputs="fee(2)")
    assert found.same is False and list(found.edits.add) == ["fee(2)"] and found.costs == (("rent",), (4,), (2,))


def test_a_fix_is_checked_by_the_objective_that_it_gives():
    right, wrong = (explainer_of(FEES.replace("n=1", f"n={n}"), theory="clingcon") for n in (2, 1))
    assert [each.constants for each in wrong.fix(against=right, ways=1)] == [{"n": "2"}]


def test_versions_whose_objective_has_no_least_value_are_not_called_the_same():
    def version(rules):
        return explainer_of(f"{{a}}. &diff{{x-0}} <= 3. {rules}", theory="clingo-dl", minimize_variable="x")

    found = version("").against(version("a :- a."))
    assert found.same is None and "no least value" in str(found)
    assert version("").against(version(":- a.")).only_here == ("a",)


WAIT = (
    'd(3). {a;b} = 1. :- b.\n&dom{0..10} = x. &sum{x} >= D :- d(D).\n#show a/0.\n%!trace {d(D), "a delay of %", D}.\n'
)


def test_an_expected_cost_is_the_solvers_and_its_objective_is_no_rule_to_cover(tmp_path):
    (tmp_path / "cases.lp").write_text("%!test three\n%!cost {3}.\n%!test none\n%!cost {0}.\n")
    found = explainer_of(WAIT + "&minimize{x}. &show{x}.", theory="clingcon").test(tmp_path / "cases.lp")
    assert [case.passed for case in found] == [True, False]
    assert "the optimum is 3" in str(found) and {each.line for each in found.coverage} == {1, 2}
    (tmp_path / "cases.lp").write_text("%!test both\n%!cost {5, 9}.\n%!test no\n%!optimal {b}.\n")
    rules = "{a;b} = 1. &diff{0-x} <= -5 :- a. &diff{0-x} <= -6 :- b. :~ a. [9]"
    found = explainer_of(rules, theory="clingo-dl", minimize_variable="x").test(tmp_path / "cases.lp")
    assert [case.passed for case in found] == [True, False]


def test_answers_that_differ_in_values_are_not_called_the_same():
    found = explainer_of(WAIT, theory="clingcon").varies()
    assert "or the values of variables" in str(found) and "the same" not in str(found.letter())


def test_a_letter_tells_the_value_that_an_edit_changes():
    warnings = []
    explainer = explainer_of(WAIT + "&minimize{x}.", theory="clingcon", logger=lambda _, text: warnings.append(text))
    letter = str(explainer.what_if("d(7), not d(3)").effect().letter())
    assert "The value of x is 7." in letter and not any("x=" in each for each in warnings)
