"""A refusal has all its grounds and no other, an approval what was met, and both are data."""

import json
import pickle

import pytest
from support import ROOT, answer_of, explainer_of, run

from xexplain import explain_batch

BENEFIT = """applicant(ann).
%!trace_rule {"you are granted the benefit"}.
granted(P) :- applicant(P), age_ok(P), not barred(P).
%!trace_not {granted(P), "you are not granted the benefit"}.
%!trace_rule {"we cannot grant you the benefit"}.
refused(P) :- applicant(P), not granted(P).
age_ok(P) :- age(P,A), A >= 18.
age_ok(P) :- age(P,A), A >= 16, care_leaver(P).
%!trace_rule {"students cannot claim"}.
barred(P) :- student(P), not exempt(P).
barred(P) :- applicant(P), rich(P).
barred(P) :- flag(P,_).
%!trace_rule {"your savings of % are above 16000", S}.
rich(P) :- savings(P,S), S > 16000.
%!trace {applicant(P), "you applied"}.
%!trace {age(P,A), "you are % years old", A}.
%!trace {exempt(P), "students like you may claim"}.
%!trace_not {care_leaver(P), "you are not a care leaver"}.
%!trace_not {rich(P), "your savings are within the limit"}.
%!mute {flag(P,X)}.
#show granted/1. #show refused/1.
"""


def quiet(code, message):
    pass


def refusal(program, **options):
    return str(answer_of(program, logger=quiet).why_not("ok", **options).letter()).removeprefix("This is not the case.")


def test_a_refusal_has_each_ground_and_counts_the_muted_one():
    answer = answer_of(BENEFIT + "age(ann,15). student(ann). savings(ann,30000). flag(ann,1..3).", logger=quiet)
    letter = answer.letter()
    assert str(letter) + "\n" == answer.render("plain")
    assert str(letter).splitlines() == [
        "We cannot grant you the benefit.",
        "",
        "All of these stand in the way, and each would have to change:",
        "",
        "1. For this point any one of these ways would do, but each is blocked:",
        "   a) You are 15 years old, but at least 18 is needed.",
        "   b) This one is blocked by all of these:",
        "      - You are 15 years old, but at least 16 is needed.",
        "      - You are not a care leaver.",
        "2. Students cannot claim.",
        "3. Your savings of 30000 are above 16000.",
        "4. There is a further point that is not named here.",
    ]
    (grounds,) = letter.points
    assert (letter.outcome, grounds.relation) == ("We cannot grant you the benefit.", "all")
    assert [(each.relation, each.withheld, each.literals) for each in grounds.points] == [
        ("any", False, ()),
        (None, False, ("barred(ann)",)),
        (None, False, ("rich(ann)",)),
        (None, True, ()),
    ]
    assert answer.why_not("granted(ann)").letter().points[0].points == grounds.points
    assert pickle.loads(pickle.dumps(letter)) == letter


def test_an_approval_leaves_out_the_ways_that_it_did_not_need():
    letter = answer_of(BENEFIT + "age(ann,30). exempt(ann).", logger=quiet).letter()
    assert letter.outcome == "You are granted the benefit."
    said = [each.text for each in letter.points[0].points]
    assert said == ["You applied.", "You are 30 years old.", "Your savings are within the limit."]


@pytest.mark.parametrize(
    ("outcome", "other", "more", "refuses"),
    [
        ("refused", "x", "", True),
        ("decision(a,rejected)", "decision(a,fine)", "", True),
        ("x", "approved", "", True),
        ("not_eligible", "x", "", True),
        ("x", "y", "#show y/0.", True),
        ("granted", "y", "#show y/0.", False),
        ("x", "refused", "#show refused/0.", False),
        ("x", "y", "", False),
        ("x", "y", "%!refusal {x}.", True),
        ("refused", "y", "%!refusal {other}.", False),
    ],
)
def test_which_outcome_is_a_refusal(outcome, other, more, refuses):
    text = f'%!trace_rule {{"so"}}.\n{outcome} :- not {other}. {other} :- a, b.\n'
    text += '%!trace_not {a, "no a"}.\n%!trace_not {b, "no b"}.\n' + more
    assert ("each would have to change" in str(answer_of(text, logger=quiet).letter(outcome))) == refuses


@pytest.mark.parametrize(
    ("body", "arguments", "expected"),
    [
        ("X <= 87000", '"it is %.% euros", X/100, X\\100', "It is 907.50 euros, but at most 870.00 euros is allowed."),
        ("87000 >= X", '"it is %", @money(X,"EUR")', "It is €907.50, but at most €870.00 is allowed."),
        ("not X > 87000", '"it is %", X', "It is 90750, but at most 87000 is allowed."),
        ("5 < X < 9", '"it is %", X', "It is 90750, but it must be below 9."),
        ("X <= 90000", '"% are left", 100000-X', "9250 are left, but at least 10000 is needed."),
        ("income(I), I <= X-90000", '"the limit is %", X', "There is a further point that is not named here."),
        ("income(I), X >= I", '"the limit is %", X', "The limit is 90750, which is below 95000."),
        (
            "T = #sum { I : income(I) }, T <= X",
            '"the limit is %", X',
            "The total that counts here is 95000, but at most 90750 is allowed. The limit is 90750.",
        ),
    ],
)
def test_a_bound_is_told_with_its_value_and_in_its_units(body, arguments, expected):
    text = f"v(90750). income(95000). ok :- v(X), {body}.\n%!trace {{v(X), {arguments}}}."
    assert refusal(text).strip() == expected


def test_no_change_is_said_to_do_if_it_would_raise_another_bar():
    text = 'ok :- a, not b. ok :- c. b :- a.\n%!trace_not {a, "no a"}.\n%!trace_not {c, "no c"}.'
    assert refusal(text) == "\n\nThese stand in the way:\n\n1. No a.\n2. No c."
    assert "Any one of these ways would do" in refusal(text.replace("b :- a.", ""))
    assert "would do" not in refusal(text.replace("b :- a.", ":- c."))


def test_each_missing_instance_of_a_condition_is_a_ground():
    text = 'doc(id;lease;slip). has(id). ok :- has(D) : doc(D).\n%!trace_not {has(D), "we lack your %", D}.'
    assert refusal(text).endswith("each would have to change:\n\n1. We lack your lease.\n2. We lack your slip.")


def test_an_open_argument_is_not_called_anything():
    text = """age(ann,40). minor(M) :- age(M,A), A < 18. %!trace_not {minor(M), "% is not a minor", M}.
    %!trace_rule {"you get the adults' rate"}.
    rate :- not minor(_). #show rate/0."""
    assert str(answer_of(text, logger=quiet).letter()) == "You get the adults' rate. Ann is not a minor."


@pytest.mark.parametrize(
    "rest",
    [
        'ok :- passed. passed :- score(S), S < 70.\n%!trace_not {passed, "failed"}.\n%!trace {score(S), "got %", S}.',
        'ok :- score(S), good(S).\n%!trace_not {good(S), "% is not good", S}.',
        'ok :- score(S), age(A), A > S. age(5).\n%!trace {age(A), "you are %", A}.',
        'ok :- not score(_).\n%!trace {score(S), "you have a score"}.',
    ],
)
def test_a_value_that_is_computed_from_a_muted_atom_stays_out(rest):
    answer = answer_of("points(77000). score(X+1) :- points(X).\n%!mute {points(X)}.\n" + rest, logger=quiet)
    letter = answer.why_not("ok").letter()
    assert letter.points and "7700" not in repr(letter)


def test_warnings_reach_the_logger(capfd):
    for letter_of in (
        lambda explainer: next(explainer.solve()).explain("ok").letter(),
        lambda explainer: next(explainer.solve()).explain("ok").proof("ok").render("plain"),
        lambda explainer: next(explainer.solve()).why_not("not ok").render("plain"),
        lambda explainer: explainer.how("not ok").letter(),
        lambda explainer: explainer.what_if("not a").effect().render("plain"),
    ):
        messages = []
        letter_of(
            explainer_of("a. ok :- a.", "--warn=all", logger=lambda code, message, to=messages: to.append(message))
        )
        assert any("no sentence" in each for each in messages) and not capfd.readouterr().err


def test_a_why_not_that_was_pickled_claims_no_relation():
    finding = answer_of(BENEFIT + "age(ann,15). savings(ann,30000).", logger=quiet).why_not("granted(ann)")
    letter = pickle.loads(pickle.dumps(finding)).letter()
    assert letter.points[0].relation is None and "Your savings of 30000" in str(letter)


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_the_results_of_earlier_releases_have_letters(release):
    results = [pickle.loads(each.read_bytes()) for each in (ROOT / "tests" / "releases" / release).rglob("*.p*kl*")]
    results = [each for each in results if hasattr(each, "render")]
    assert any(each.letter().outcome for each in results)
    assert all(str(each.letter()) == each.render("plain").strip("\n") for each in results)


def test_a_batch_adds_each_case_s_letter(tmp_path):
    (policy := tmp_path / "policy.lp").write_text(BENEFIT)
    (case := tmp_path / "ann.lp").write_text("age(ann,30). student(ann).")
    line = json.loads(run(policy, f"--batch={case}", "--format=plain", "--why-not=granted(ann)").stdout)
    assert line["letter"]["outcome"] == "You are not granted the benefit." and line["answers"][0]["explanations"]
    assert [each["text"] for each in line["letter"]["points"]] == ["Students cannot claim."]
    (result,) = explain_batch(policy, {"ann": "age(ann,30). flag(ann,1)."}, format="plain", language="de", workers=1)
    assert result.letter.points[0].withheld and result.letter.points[0].text.startswith("Es gibt")


@pytest.mark.parametrize("named", [False, True])
def test_rules_that_share_their_parts_at_every_level_give_a_letter_of_bounded_length(named):
    rules = [
        f"{x}({n}) :- a({n + 1}), i({x},{n}). {x}({n}) :- b({n + 1}), j({x},{n})." for n in range(30) for x in "ab"
    ]
    text = "\n".join([*rules, "ok :- a(0).", '%!trace_not {i(X,N), "no % %", X, N}.' * named])
    lines = refusal(text).strip().splitlines()
    assert len(lines) < 1000 if named else lines == ["There is a further point that is not named here."]
