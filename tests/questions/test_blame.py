"""A conflict or a price is put down to its real cause."""

import json
import subprocess
import sys

import pytest
from clingo import Control, Function, Number
from support import answer_of, document, explainer_of

from xexplain import Explainer, VerificationError

VAN = """price(short,31000). price(long,36000). click(short).
1 { pick(B) : price(B,_) } 1.
:- click(B), not pick(B).
:- #sum { P,B : pick(B), price(B,P) } > 60000.
"""
BIKE = """price(frame,steel,100). price(frame,carbon,900). price(bell,plain,5). price(bell,brass,8).
1 { pick(S,O) : price(S,O,_) } 1 :- price(S,_,_).
#minimize { P,S : pick(S,O), price(S,O,P) }.
#show pick/2.
"""
LIFT = """floor(0,0).
#program step(t).
1 { up(t); stay(t) } 1.
floor(F+1,t) :- floor(F,t-1), up(t).  floor(F,t) :- floor(F,t-1), stay(t).
:- floor(F,t), F < 5.
#program check(t).
:- query(t), not floor(3,t).
"""


def lines(conflict):
    return sorted({member.line for member in conflict})


def test_a_budget_is_not_blamed_for_two_options_that_exclude_each_other():
    assert lines(answer_of(VAN).why_not("pick(long)").conflict) == [2, 3]
    explainer = explainer_of(VAN + ":- not pick(long).")
    assert lines(explainer.conflict()) == lines(next(explainer.conflicts())) == [2, 3, 5]
    assert sorted(map(lines, explainer.conflicts())) == [[2, 3, 5], [3, 4, 5]]


def test_nor_is_it_an_obstacle():
    answer = answer_of(VAN.replace("click(short).", "") + "#minimize { 1 : pick(long) }.")
    obstacles = answer.why_not("pick(long)").best.obstacles
    assert [lines(each.conflict) for each in obstacles] == [[2]]


def test_an_incremental_program_is_not_blamed_on_an_earlier_goal():
    found = document("-c", "imax=6", stdin="#include <incmode>. " + LIFT)
    assert {member["line"] for member in found["conflict"]} == {3, 5}


def test_nor_is_a_control_of_the_users_own():
    control = Control(["--warn=none"])
    explainer = Explainer(control=control)
    explainer.add(LIFT + "#external query(t).")
    for step in range(3):
        control.release_external(Function("query", [Number(step - 1)]))
        explainer.ground([("check", [Number(step)]), ("step", [Number(step)]) if step else ("base", [])])
        control.assign_external(Function("query", [Number(step)]), True)
        assert control.solve().unsatisfiable
    assert lines(explainer.conflict()) == [3, 5]
    goals = {member.rule for conflict in explainer.conflicts() for member in conflict if member.line == 7}
    assert goals == {":- query(2), not floor(3,2)."}


def test_nor_on_what_an_earlier_call_assumed():
    control = Control(["--warn=none"])
    explainer = Explainer(control=control)
    explainer.add("{ a; b }.\n:- a.\n#program more.\n:- b.\n:- not b.")
    explainer.ground([("base", [])])
    assert control.solve([(Function("a"), True)]).unsatisfiable
    explainer.ground([("more", [])])
    for assumed in ([(Function("a"), True)], []):
        assert control.solve(assumed).unsatisfiable
    assert lines(explainer.conflict()) == [4, 5]


@pytest.mark.parametrize("value", ["true", "free"])
def test_an_external_whose_rule_the_solver_drops(value):
    program = f"#external e. [{value}]\ne :- x.\n{{x}}.\n:- x.\na :- e.\n"
    if value == "true":
        assert lines(explainer_of(program + ":- a.").conflict()) == [6]
    having = next(each for each in explainer_of(program, "0").solve() if "a" in each.model)
    assert having.why("a").standing == ("forced" if value == "true" else "free")


def test_products_stay_in_force_and_are_named():
    program = "&dom{0..10} = x. &dom{0..10} = y.\n&nsum{x*y} < 5.\n&sum{x} > 3.\n&sum{y} > 3."
    conflict = explainer_of(program, theory="clingcon").conflict()
    assert lines(conflict) == [3, 4] and 2 in {each.line for each in conflict.rules} and "&nsum" in conflict.note


def test_a_constraint_that_the_theory_solver_shifts():
    program = 'p(1).\n:- &diff{x-y} > "-1.5", p(X).\n:- &diff{y-x} > "-0.5".'
    found = document(
        "--theory=clingo-dl", "--rdl", "--shift-constraints", "--repairs=0", "--conflicts=0", stdin=program
    )
    assert [[member["line"] for member in each] for each in found["conflicts"]] == [[2, 3]]
    assert sorted(each[0]["line"] for each in found["repairs"]) == [2, 3]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_a_cycle_of_variables_whose_bounds_are_switched_off():
    program = "&sum{x} >= 0. &sum{x} <= 10. &sum{y} >= 0. &sum{y} <= 10.\n&sum{x} < y.\n&sum{y} < x."
    command = ["sh", "-c", 'ulimit -v 2500000; exec "$0" -m xexplain --theory=clingcon --format=json', sys.executable]
    found = json.loads(subprocess.run(command, input=program, capture_output=True, text=True, timeout=25).stdout)
    assert [member["line"] for member in found["conflict"]] == [2, 3] and found["conflict_minimal"]


def test_a_long_walk_that_settles_is_not_taken_for_a_cycle():
    program = "{ a }. &sum{x} >= 0. &sum{300*x; -299*y} <= 0 :- a. &sum{y} <= x :- a. :~ a. [1]"
    assert answer_of(program, theory="clingcon").why_not("a").possible


def test_the_gap_to_the_optimum_is_not_credited_to_the_atom():
    explainer = explainer_of(BIKE)
    answer = explainer.feed(["pick(frame,carbon)", "pick(bell,plain)"])
    brass, plain = answer.why_not("pick(bell,brass)"), answer.why("pick(bell,plain)")
    assert "dearer: the best answer with it costs 108, and the best without it 105." in str(brass)
    assert "for another reason is 800 more than the optimum" in str(brass)
    assert "108, against 105" in brass.render("plain") and "905" not in brass.render("plain")
    assert plain.standing == "cheaper" and [each.standing for each in plain.choices] == ["cheaper"]
    assert answer.why_not("pick(frame,steel)").best.margin is None


def test_the_audit_holds_a_finding_to_the_optimum(write):
    fed = write("plan.lp", "pick(frame,carbon). pick(bell,plain).")
    bike = write("bike.lp", BIKE)
    saved = document(bike, f"--feed-model={fed}", "--why=pick(bell,plain)")

    def verify(change):
        copy = json.loads(json.dumps(saved))
        change(copy["answers"][0]["why"][0])
        explainer = Explainer()
        explainer.load(bike)
        return explainer.verify(write("saved.json", json.dumps(copy)))

    def as_release_1(why):
        del why["meant"], why["best"]["margin"]
        why["standing"] = why["choices"][0]["standing"] = "free"

    assert verify(lambda why: None).startswith("1 answer") and verify(as_release_1).startswith("1 answer")
    for change in (
        lambda why: why.update(standing="free"),
        lambda why: why["best"].update(margin=None),
        lambda why: why["best"]["margin"].update(cost_before=[104]),
    ):
        with pytest.raises(VerificationError):
            verify(change)


def test_a_shown_term_is_told_from_the_atom_that_is_spelt_alike():
    said = {str(each.why("q")).partition(":")[0] for each in explainer_of("{r}. q :- r. #show q.", "0").solve()}
    assert said == {"The shown term q is forced", "The atom q is free"}
