"""Letters: sentences only, with what is needed told from what would do."""

import pickle
import re
import runpy

import pytest
from support import ROOT, answer_of, explainer_of, run

POLICY = """
%!trace_rule {"you are refused"}.
refused :- applied, not approved.
%!trace_rule {"you are approved"}.
approved :- applied, earns, trusted, not late.
earns :- wage(W), W >= 1000.
trusted :- known.
trusted :- vouched(V).
#defined known/0. #defined vouched/1.
applied. late. wage(900).
%!trace_not {approved, "we cannot approve"}.
%!trace_not {earns, "you earn too little"}.
%!trace_not {trusted, "we cannot trust you yet"}.
%!trace_not {known, "we do not know you"}.
%!trace_not {vouched(V), "nobody vouches for you"}.
%!trace {late, "you paid late"}.
%!trace {wage(W), "a wage of %", W}.
#show refused/0. #show approved/0.
"""
REFUSAL = """You are refused.

All of these stand in the way, and each would have to change:

1. You earn too little. A wage of 900, but at least 1000 is needed.
2. We cannot trust you yet. To change that, any one of these ways would do, but each is blocked:
   a) We do not know you.
   b) Nobody vouches for you.
3. You paid late.
"""
SHOP = """want_fast. %!trace {want_fast, "you want speed"}.
1 { gear_a; gear_b } 1.
%!trace {gear_a, "the light gear is fitted"}.
%!trace {gear_b, "the heavy gear is fitted"}.
%!trace_rule {"speed needs a motor"}.
:- want_fast, not has_motor.
{ has_motor }.
%!trace {has_motor, "a motor is fitted"}.
%!trace_rule {"the light gear"}.
:~ gear_a. [3]
%!trace_rule {"the heavy gear"}.
:~ gear_b. [5]
"""
TECHNICAL = re.compile(r"\w_\w|\w\(|\.lp|<string|:-|#|\b[A-Z]\d?\b(?! [a-z])|answer set|atom|SATISF|constraint")


def test_a_refusal_lists_its_real_grounds():
    process = run("--format=plain", stdin=POLICY)
    assert process.stdout == REFUSAL
    assert process.stderr == 'warning: no sentence says that applied is true: add %!trace {applied, "..."}.\n'


def test_a_result_goes_through_not_by_itself_until_it_is_pickled():
    explanation = answer_of(POLICY).explain("refused")
    assert explanation.render("plain") == explanation.proof("refused").render("plain") == REFUSAL
    assert pickle.loads(pickle.dumps(explanation)).render("plain") == "You are refused. We cannot approve.\n"


def test_a_muted_atom_and_its_values_stay_out():
    letter = answer_of(POLICY).render("plain", mute=["wage/1", "late"])
    assert "You earn too little." in letter and not re.search("900|1000|late", letter)


def test_one_way_among_unnamed_others_is_not_called_necessary():
    text = 'ok :- a, b. ok :- c.\n%!trace_not {ok, "no"}.\n%!trace_not {a, "no a"}.\n%!trace_not {b, "no b"}.'
    letter = answer_of(text).why_not("ok").render("plain")
    assert "2. There is a further point" in letter and "would have to change" not in letter
    letter = answer_of(text + "\ngoal :- ok.").why_not("goal").render("plain")
    assert "No. One way to it is blocked" in letter.replace("\n\n", " ") and "would have to change" not in letter


def test_each_thing_is_said_once():
    rules = [("top", "top :- l, r."), ("left", "l :- base."), ("right", "r :- base."), ("base", "base.")]
    text = "".join(f'%!trace_rule {{"{words} holds"}}.\n{rule}\n' for words, rule in rules)
    assert answer_of(text).render("plain").count("Base holds.") == 1


def test_an_edit_without_a_sentence_is_not_left_out_of_a_way():
    text = 'a. b. ok :- not a, not b.\n%!trace {a, "you owe money"}.'
    letter = explainer_of(text).how("ok").render("plain")
    assert "you owe money" in letter and "a further point" in letter


@pytest.mark.parametrize(
    ("more", "questions", "expected"),
    [
        ("", {"why": "has_motor"}, "could not have been otherwise. Speed needs a motor."),
        ("", {"why": "gear_a"}, "costs 5 instead of 3"),
        ("", {"why_not": "gear_b"}, "New: the heavy gear is fitted."),
        ("", {"why_not": "not has_motor"}, "It is not possible. Speed needs a motor."),
        ("", {"why_allowed": "want_fast"}, "This is met: speed needs a motor."),
        ("", {"cost": True}, "The light gear: 3."),
        ("", {"compare": True}, "The heavy gear is fitted."),
        ("", {"count": True}, "There is one way"),
        ("", {"how": "not has_motor"}, "No longer: you want speed."),
        ("", {"reasons": "has_motor"}, "This is enough for it: You want speed."),
        ("", {"check": True}, "No mistake"),
        ('%!trace_rule {"no motor is in stock"}.\n:- has_motor.', {}, "cannot all hold together"),
        (
            '%!trace_rule {"no motor is in stock"}.\n:- has_motor.',
            {"repairs": 0},
            "Give up this: no motor is in stock.",
        ),
        ('%!trace_rule {"no motor is in stock"}.\n:- has_motor.', {"conflicts": 0}, "a motor; no motor is in stock."),
    ],
)
def test_every_question_has_a_letter(more, questions, expected):
    letter = explainer_of(SHOP + more).render("plain", **questions)
    assert expected in letter and not TECHNICAL.search(letter), letter


def test_what_if_has_a_letter():
    letter = explainer_of(POLICY + "known.").what_if("not late, wage(1000)", inputs=["late", "wage(0..2000)"]).effect()
    assert "Then the outcome changes." in letter.render("plain") and "No longer: you are refused." in letter.render(
        "plain"
    )


def test_a_picture_in_sentences_reads_downwards_and_has_no_places():
    picture = run(ROOT / "examples" / "benefits.lp", "--format=dot").stdout
    assert 'rankdir="BT"' in picture and "benefits.lp" not in picture and "P = " not in picture


def test_the_decision_service():
    service = runpy.run_path(str(ROOT / "examples" / "loan" / "service.py"))
    application = {**service["APPLICATION"], "debts": {'car"). approved(you). x("': 650}}
    approved, letter, _ = service["decide"](application, log=len)
    assert not approved and "2198 (now 2000)." in letter
    better = {**application, "score": 700, "months in work": 12, "debts": {}, "defaults": {}}
    approved, letter, _ = service["decide"](better, log=len)
    assert approved and "Your loan is approved." in letter
