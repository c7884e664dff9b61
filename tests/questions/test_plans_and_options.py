"""`--near`, `--available` and the why-not of a program without an answer set, as a user meets them."""

import json
import pickle

import pytest
from support import ROOT, SHARED, document, explainer_of, needs_shared, refusal, run

from xexplain import Document, InputError, explain_batch
from xexplain._variants.variant import Variant

ROSTER, PLAN = ROOT / "examples" / "roster.lp", ROOT / "examples" / "roster-plan.lp"
SHOP = """1 { pick(a; b; c) } 1. { pick(d) }. #external click(a; b; d). #external premium.
:- click(X), not pick(X).
:- pick(a), pick(d).
:- pick(c), not premium.
"""


@needs_shared
@pytest.mark.parametrize(
    ("flag", "sick", "gone"),
    [("near", "eli,3", ["works(eli,3,early)"]), ("near", "ada,2", []), ("feed-model", "eli,3", ["works(eli,3,early)"])],
)
def test_the_published_roster(flag, sick, gone):
    found = document("roster.lp", f"--{flag}=roster_plan.lp", f"--what-if=sick({sick})", cwd=SHARED / "faults/plans")
    changes = Document.model_validate(found).answers[0].difference
    assert changes.remove == found["what_if"]["lost"] == gone and len(changes.add) == len(gone)
    assert [each.line for each in changes.breaks] == [21] * len(gone)
    assert [[each.line for each in step.conflict] for step in changes.steps] == [[21], [16]] * len(gone)


def test_a_plan_may_come_through_a_pipe_and_the_answer_verifies(tmp_path):
    saved = run(ROSTER, "--near=/dev/stdin", "--what-if=sick(bea,2)", "--format=json", stdin=PLAN.read_text()).stdout
    assert len(json.loads(saved)["answers"][0]["difference"]["remove"]) == 2
    (tmp_path / "saved.json").write_text(saved)
    verdict = run(ROSTER, "--what-if=sick(bea,2)", f"--verify={tmp_path / 'saved.json'}").stdout
    assert verdict.startswith("VERIFIED") and "not checked: the changes from the plan" in verdict


def test_a_fed_model_of_neither_program_is_still_refused(tmp_path):
    (tmp_path / "plan.lp").write_text("works(ada,1,early).")
    assert "is no model" in refusal(ROSTER, f"--feed-model={tmp_path / 'plan.lp'}", "--what-if=sick(bea,2)")


def test_the_shell_and_a_batch_take_a_plan():
    said = run(ROSTER, "--shell", stdin=f"near {PLAN}\nwhat if sick(bea,2)\nnear\navailable works(bea,2,_)\n").stdout
    assert "The plan still holds" in said and "removes 2 atoms and adds 2 atoms" in said and "2 excluded" in said
    (result,) = explain_batch(ROSTER, {"ill": "sick(bea,2)."}, near=PLAN, workers=1)
    assert len(result.answers[0].difference.add) == 2


def test_an_atom_that_can_no_longer_be_grounded_is_the_first_change():
    found = explainer_of("n(1..2). 1 { p(X) : n(X) } 1. :~ p(X). [-X]").near(["p(3)"]).difference
    assert [(each.remove, each.add, len(each.conflict)) for each in found.steps] == [
        (("p(3)",), (), 0),
        ((), ("p(2)",), 1),
    ]
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


@pytest.mark.parametrize(("mode", "kept"), [("opt", 3), ("opt,2", 2), ("enum,1", 1)])
def test_a_bound_on_the_cost_holds_for_the_nearest_answer(mode, kept):
    answer = explainer_of("{ p(1..3) }. :~ p(X). [1,X]", f"--opt-mode={mode}").near(["p(1)", "p(2)", "p(3)"])
    assert answer.cost == (kept,) and len(answer.difference.remove) == 3 - kept
    assert ("the bound on the cost" in str(answer.difference)) == (kept < 3)


def test_shown_atoms_of_other_predicates_are_not_added_without_need():
    assert explainer_of("{ a; b(1..9) }. #heuristic b(1..9). [1,true]", "--heuristic=Domain").near(["a"]).atoms == (
        "a",
    )


def test_without_an_answer_set_a_plan_gets_the_conflict():
    found = document(ROSTER, f"--near={PLAN}", "--what-if=sick(ada,1), sick(bea,1), sick(cem,1)")
    assert found["result"] == "UNSATISFIABLE" and found["conflict"] and found["dropped"] == ["--near"]


def test_options_in_the_document():
    found = Document.model_validate(
        document("--what-if=click(d)", "--available=pick/1", "--available=x", stdin=SHOP + "{x}.")
    )
    assert [(each.atom, each.status, each.because, [x.line for x in each.conflict]) for each in found.available] == [
        ("pick(a)", "excluded", ["click(d)"], [2, 3]),
        ("pick(b)", "forced", ["click(d)", "not premium"], [1, 2, 3, 4]),
        ("pick(c)", "excluded", ["not premium"], [4]),
        ("pick(d)", "forced", ["click(d)"], [2]),
        ("x", "open", [], []),
    ]


def test_a_further_call_grounds_nothing_and_reasons_wait_until_they_are_read(monkeypatch):
    grounded, ground = [], Variant._ground
    monkeypatch.setattr(Variant, "_ground", lambda self: (grounded.append(self), ground(self)))
    explainer = explainer_of(SHOP)
    first = explainer.available("pick(_)", ["pick(d)"])
    assert len(grounded) == 1
    assert [each.line for each in first["pick(a)"].conflict] == [3] and len(grounded) == 2
    second = pickle.loads(pickle.dumps(explainer.available("pick(_)", ["pick(a)"])))
    assert second["pick(d)"].because == ("pick(a)",) and len(grounded) == 2


def test_clicks_that_clash_are_named():
    found = explainer_of(SHOP).available("pick/1", ["pick(b)", "pick(a)", "not premium"])
    assert found.clash.because == ("pick(b)", "pick(a)") and {each.status for each in found} == {"excluded"}
    assert "Every answer set is ruled out by pick(b) and pick(a)" in str(found)


def test_patterns_of_terms_of_nothing_and_of_a_misspelt_predicate():
    explainer = explainer_of(SHOP + "#show chosen(X) : pick(X).")
    assert explainer.available("chosen(_)")["chosen(c)"].because == ("not premium",)
    assert explainer.available("pick(z)")["pick(z)"].status == "excluded"
    with pytest.raises(InputError, match="did you mean pick/1"):
        explainer.available("pik(_)")


def test_a_why_not_says_what_its_many_changes_save():
    program = "{ b }. { p(1..20) }. :~ p(X), not b. [1,X] :~ not p(X), b, X = 1..20. [1,X] :~ b. [2]"
    found = next(explainer_of(program, "--opt-strategy=usc").solve()).why_not("b")
    assert (len(found.best.choices), found.best.cost) == (21, (2,))
    assert (found.best.fewest.choices, found.best.fewest.cost) == (("b",), (22,))
    assert "changes 21 choices, which saves 20" in str(found) and "changes only 1, and costs 22, not 0" in str(found)


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ("a", "the conflict turns on this goal"),
        ("b", "for another reason"),
        ("c", "Even without that conflict, these forbid it"),
        ("d", "would not help: with these facts, the rules do not allow it.\nIt fails here because: there is no e"),
        ("not d", "the rules alone give it"),
    ],
)
def test_a_goal_beside_a_conflict(goal, words):
    said = explainer_of("{ a; b; c }. d :- e.\n:- a.\n:- not a.\n:- c.").render(why_not=goal)
    assert words in said and "Not answered" not in said


def test_a_goal_whose_absence_is_the_conflict():
    found = explainer_of("at(1). done :- at(2).\n:- not done.").why_not("done")
    assert found.mentioned and found.why_not.roots == ("at(2)",)


def test_a_plan_says_nothing_of_the_atoms_that_show_leaves_out():
    program = "day(1..3). 1 { on(D,a); on(D,b) } 1 :- day(D). #show. #show on(D,P) : on(D,P), D < 3."
    plan = ["on(1,a)", "on(2,b)"]
    assert "The plan still holds" in str(explainer_of(program).near(plan).difference)
    moved = explainer_of(program + ":- on(1,a).").near(plan).difference
    assert (moved.remove, moved.add, moved.nearest) == (("on(1,a)",), ("on(1,b)",), True)
    assert [[each.kind for each in step.conflict] for step in moved.steps] == [["constraint"], ["bound"]]
    whole = explainer_of(program + ":- on(3,a).").near([*plan, "on(3,a)"]).difference
    assert (whole.remove, whole.add) == (("on(3,a)",), ("on(3,b)",))


def test_a_saved_answer_is_the_same_plan_in_every_form(tmp_path):
    program = "arc(1,2). { pick(2,3); pick(3,2) } = 1. arc(X,Y) :- pick(X,Y). #show pick/2."
    (answer,) = explainer_of(program).solve()
    (tmp_path / "plan.json").write_text(answer.render("json"))
    kept = explainer_of(program).near(tmp_path / "plan.json")
    assert "The plan still holds" in str(kept.difference) and list(kept) == list(answer)
    edited = f"{program} :- {next(iter(answer))}."
    moves = [explainer_of(edited).near(each).difference for each in (tmp_path / "plan.json", answer)]
    assert moves[0].add == moves[1].add and len(moves[0].add) == 1
