"""The changes in force: how they lead what is saved, are tried, and outlive a reload."""

import json
import shutil
import time

import pytest
from servers import HARD
from support import run

from xexplain import Document, Explainer
from xexplain._base.options import Options
from xexplain._errors import InputError
from xexplain._interactive.changes import Change
from xexplain._interactive.workbench import Asked, Workbench
from xexplain._render import FORMATS
from xexplain._render.change_words import change_words
from xexplain._report import Request

LOAN = """score(bo,590). late(bo). { bell }.
pin(731911).
risk(bo,55511).
#external vip.
%!trace_rule {"your loan is approved"}.
approved :- score(bo,S), S >= 620, pin(_), safe.
%!mute_body.
safe :- risk(bo,_).
%!trace {score(P,S), "a score of %", S}.
%!mute {pin(N)}.
#show approved/0. #show bell/0.
"""


@pytest.fixture
def bench(write):
    def bench(program, *arguments, request=None, **options):
        def load():
            explainer = Explainer(["--warn=none", *arguments], **options)
            explainer.load("a.lp")
            return explainer

        write("a.lp", program)
        workbench = Workbench(load, Options().updated(options), Request().asking(request or {}))
        workbench.reload()
        return workbench

    return bench


def in_force(workbench):
    return [words for each in workbench.version.in_force for words in change_words(each, False)]


def atoms(workbench):
    return set(workbench.version.answer.answer_set.shown)


def tried(workbench, name, value=None, number=0):
    assert workbench.change(workbench.offers(workbench.ask(Asked(name, value)), workbench.version)[number])


def test_they_lead_a_document_in_every_format_with_their_old_values(bench):
    workbench = bench(LOAN)
    workbench.change(Change("what if", "score(bo,620), not score(bo,590), not late(_), vip"))
    workbench.change(Change("assume", "bell"))
    workbench.ask(Asked("explain", "approved"))
    for format in [each for each in FORMATS if each != "svg" or shutil.which("dot")]:
        text = workbench.document(format).rpartition("</dialog>")[2]
        lead = text[: text.find("your loan is approved") if format != "plain" else text.index("Your loan")]
        told = ["a score of 620 instead of a score of 590", "dropped: late(bo)", "where it was false: vip"]
        assert all(words in lead for words in [*told, "assumed: bell"]), format
    text = workbench.document("json")
    assert next(iter(json.loads(text))) == "changes"
    assert Document.loads(text).changes[1].code == ["assumed: bell"]


def test_they_give_no_muted_value_away(bench):
    workbench = bench(LOAN + "paid(al,42424).\n%!mute {paid(P,X)} :- private(P).\n#defined private/1.\n")
    for edits in (
        "pin(864200), not pin(_)",
        "risk(bo,2)",
        "risk(bo,1), not risk(bo,_)",
        "not paid(al,_)",
        "private(al)",
    ):
        workbench.change(Change("what if", edits))
    workbench.change(Change("assume", "not pin(864200)"))
    workbench.ask(Asked("conflict"))
    for format in [each for each in FORMATS if each != "svg"]:
        text = workbench.document(format)
        secrets = ["731911", "55511", "42424", *["864200"] * (format not in ("json", "facts"))]
        assert "a change to a muted input" in text and not [each for each in secrets if each in text], format


@pytest.mark.parametrize(
    ("old", "new", "left"),
    [
        ("", "", ["score(bo,620) instead of score(bo,590)", "dropped: late(bo)"]),
        ("590", "620", ["dropped: late(bo)"]),
        ("590", "600", ["dropped: late(bo)"]),
        ("late(bo).", "", ["score(bo,620) instead of score(bo,590)"]),
        ("590). late(bo).", "620).", []),
    ],
)
def test_a_reload_keeps_the_edits_that_the_files_do_not_have(bench, write, old, new, left):
    workbench = bench(LOAN)
    workbench.change(Change("what if", "score(bo,620), not score(bo,590), not late(bo)"))
    write("a.lp", LOAN.replace(old, new))
    said = workbench.reload()
    assert in_force(workbench) == left and bool(said) == bool(old)
    assert ("approved" in atoms(workbench)) == (new != "600")


def test_a_fix_is_tried_in_memory_follows_its_lines_and_ends_once_it_is_made(bench, write):
    program = "item(1..2).\n{ take(X) } :- item(X).\nfull :- take(1), take(2).\n:- not ful.\n"
    workbench = bench(program)
    tried(workbench, "fix")
    told = in_force(workbench)
    assert "take(2)" in atoms(workbench) and "instead of" in told[0]
    assert open("a.lp").read() == program  # noqa: SIM115
    fixed = workbench.version.session.program.texts["a.lp"]
    write("a.lp", "% a remark\nother.\n" + program)
    assert not workbench.reload() and {"other", "take(2)"} <= atoms(workbench)
    write("a.lp", fixed)
    assert told[0] in workbench.reload() and not in_force(workbench)


def test_a_fix_can_change_a_constant_of_the_command_and_meet_its_goal(bench):
    workbench = bench("p(1..n). :- not p(3).", "-c", "n=2")
    tried(workbench, "fix")
    assert in_force(workbench) == ["n=3 instead of n=2"] and "p(3)" in atoms(workbench)
    workbench = bench("rain. wet :- rian.", request={"fix": True, "why_not": "wet"})
    assert workbench.opening == [Asked("fix")]
    tried(workbench, "fix")
    assert "wet" in atoms(workbench)


def test_a_repair_of_inputs_is_tried_and_an_input_is_removed(bench):
    workbench = bench("load(9). :- load(L), L > 6.", inputs=["load(0..9)"])
    tried(workbench, "repairs", 0)
    assert in_force(workbench) == ["load(6) instead of load(9)"]
    workbench.undo()
    workbench.remove_input("load(0..9)")
    tried(workbench, "repairs", 0)
    assert in_force(workbench) == ["given up: :- load(9), 9 > 6."]
    with pytest.raises(InputError, match="no input is named"):
        workbench.remove_input("load(0..9)")


def test_a_repair_or_a_fix_that_would_spell_a_muted_value_needs_unmute(bench):
    for unmute in (False, True):
        workbench = bench("pin(731911).\n:- pin(N), N > 5.\n%!mute {pin(N)}.", unmute=unmute)
        for asked in (Asked("repairs", 0), Asked("fix")):
            assert bool(workbench.offers(workbench.ask(asked), workbench.version)) == unmute


def test_a_change_that_changes_nothing_is_not_stacked(bench):
    workbench = bench(LOAN)
    for change in (Change("assume", "bell"), Change("what if", "vip")):
        assert workbench.change(change) and not workbench.change(change)
    assert len(workbench.versions) == 3


def test_to_cancel_a_repeated_question_keeps_what_it_had_found(bench):
    from xexplain._interactive.desk import Desk
    from xexplain._interactive.interface import QuestionMessage

    desk = Desk(workbench := bench(HARD, budget=0.2))
    question = QuestionMessage(kind="why_not", value="hard")
    desk.running(desk.ask(question)).done.wait()
    before = desk.state().findings, workbench.document("text")
    workbench.version.session.options = workbench.options._replace(budget=0)
    job = desk.running(desk.ask(question))
    time.sleep(0.3)
    job.cancel()
    job.done.wait()
    assert before[0] and (desk.state().findings, workbench.document("text")) == before


def test_the_shell_starts_with_the_commands_edits_and_questions_and_tries_a_way(write):
    flags = "--shell", "--what-if=not late(bo)", "--input=score(bo,0..900)", "--how=approved", "-x2"
    process = run(write("a.lp", LOAN), *flags, stdin="try\ntry 2\ntry 1\nremove input score(bo,0..900)\n")
    screens = process.stdout.split("\n\n")
    assert screens[0].startswith("This is not the actual outcome. It supposes these changes:\n- dropped: late(bo)\n")
    assert "a score of at least 620" in screens[1] and "try 1: a score of 620 instead of a score of 590" in screens
    assert screens[-3].endswith("+ approved") and screens[-2] == "No input is named now."
    assert "from 1 to 1" in process.stderr and "--explanations has no effect" in process.stderr
