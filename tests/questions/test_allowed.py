"""`--why-allowed` and `--rule`. Brute force judges them in test_random_why_not.py."""

import pytest
from support import answer_of, document, refusal

from xexplain import InputError

BERTH = """boat(ada;bea). berth(1). side(port;starboard).
{ moored(B,P,S) : berth(P), side(S) } = 1 :- boat(B).
:- moored(B1,P,Side), moored(B2,P,Side), B1 != B2.
:- not moored(ada,1,port).
:- side(S), not boat(_)."""


def at(answer, line, **options):
    return answer.rule(f"<string-1>:{line}", **options)


def test_a_silent_constraint_shows_the_pair_that_it_lets_through():
    checks = answer_of(BERTH).why_allowed("moored(bea,1,_)")
    assert [(each.line, each.kind, each.fires) for each in checks] == [(3, "constraint", False), (2, "bound", False)]
    (nearest,) = checks[0].nearest
    assert {*nearest.given, *nearest.instead} == {"moored(ada,1,port)", "moored(bea,1,starboard)"}
    assert nearest.failed[0].literal in ("moored(bea,1,port)", "moored(ada,1,starboard)")
    assert "the count is 1, which meets = 1" in str(checks) and "ada != ada" not in str(checks)


@pytest.mark.parametrize(
    ("program", "failed"),
    [
        ("w(a,1). w(b,9). w(c,4).\n:- w(X,W), W > 10.", "9>10"),
        ("in(1..3,a). in(1,b). box(a;b).\n:- box(B), #count { T : in(T,B) } > 3.", "#count{ T: in(T,a) } > 3"),
        ("p(1). ok(1).\n:- p(X), not ok(X).", "not ok(1)"),
        ("p(1).\n:- p(X), qq(X).", "qq(1)"),
        ("p(1).\nq(X+a) :- p(X).", "1+a"),
        ("p(1).\n:~ p(X), X > 1. [X]", "1>1"),
        ("p(1).\n#show big(X) : p(X), X > 1.", "1>1"),
        ("p(1).\n:- never(X), X = 1..1000000000, nor(X).", "never(_)"),
    ],
)
def test_the_nearest_instance_and_what_stops_it(program, failed):
    checks = at(answer_of(program), 2)
    assert checks.fires is False and checks.nearest[0].failed[0].literal == failed
    assert str(checks).splitlines()[1].startswith("No")


def test_a_rule_that_fires_counts_its_instances_and_shows_a_few():
    (check,) = checks = at(answer_of("n(1..40).\nm(X) :-\n  n(X)."), 3)
    assert (check.line, check.fires, check.instances, check.nearest) == (2, True, 40, ())
    assert check.fired[0][:3] == ({"X": "1"}, ("n(1)",), "m(1)") and len(str(checks).splitlines()) < 15


def test_facts_several_statements_on_a_line_and_a_part_that_was_not_grounded():
    answer = answer_of("a. b :- c.\n#program extra.\nd :- a.")
    assert [(each.kind, each.fires) for each in at(answer, 1)] == [("fact", True), ("rule", False)]
    assert at(answer, 3)[0].part == "extra" and "part extra was not grounded" in str(at(answer, 3))


def test_a_large_join_is_cut_short_and_many_statements_are_folded():
    answer = answer_of("n(1..300).\n:- n(X), n(Y), never(X,Y).\n" + ":- n(1), no.\n" * 30)
    assert at(answer, 2)[0].complete is False and "cut short" in str(at(answer, 2))
    checks = answer.why_allowed("n(1)")
    assert len(checks) == 31 and len(str(checks).splitlines()) <= 50 and "more statements" in str(checks)


def test_a_pattern_that_nothing_mentions_or_matches():
    answer = answer_of("a. moored(1). :- b.")
    assert len(answer.why_allowed("a")) == 0 and "No constraint or bound mentions a" in str(answer.why_allowed("a"))
    assert "did you mean moored/1" in str(answer.why_allowed("mored(1)"))
    assert [each.fires for each in answer.why_allowed("b")] == [False]


@pytest.mark.parametrize("format", ["text", "dot"])
def test_sentences_and_muting_hold(format):
    program = """person(bo). risk(bo,93). debt(bo,7).
        :- person(P), debt(P,D), risk(P,R), R > 95.
        owes(P) :- debt(P,D), risk(P,R).
        %!trace {debt(P,D), "% owes %", P, D}."""
    answer = answer_of(program)
    for checks in (answer.why_allowed("person(bo)", mute="risk/2"), at(answer, 3, mute="risk/2")):
        told = checks.render(format)
        assert "bo owes 7" in told and "risk" not in told and "93" not in told


@pytest.mark.parametrize(
    ("place", "words"),
    [("a.lp", "FILE:LINE"), ("<string-1>:x", "FILE:LINE"), ("b.lp:1", "no file 'b.lp'"), ("<string-1>:9", "line 3")],
)
def test_a_bad_place_gets_a_clear_error(place, words):
    with pytest.raises(InputError, match=words):
        answer_of("a.\n\nb :- a.").rule(place)


def test_the_command_and_its_json(tmp_path):
    (tmp_path / "berth.lp").write_text(BERTH)
    found = document(str(tmp_path / "berth.lp"), "--why-allowed=side(port)", "--rule=berth.lp:2")["answers"][0]["rules"]
    assert [(each["line"], each["fires"], bool(each["nearest"])) for each in found] == [
        (5, False, True),
        (2, False, True),
        (2, True, False),
    ]
    assert found[0]["nearest"][0]["failed"] == ["not boat(_)"]
    assert "berth.lp:77" in refusal(str(tmp_path / "berth.lp"), "--rule=berth.lp:77")


def test_a_variable_stays_global_without_the_literal_that_binds_it():
    assert at(answer_of("s.\ns :- d(X), r(Y), #sum { Y : s } != 2."), 2).nearest[0].failed[0].literal == "d(_)"


def test_a_theory_atom_in_a_head_is_no_constraint():
    answer = answer_of("#theory t { x {}; &say/0: x, head }. a.\n&say { 1 } :- a.")
    assert len(answer.why_allowed("a")) == 0 and at(answer, 2).fires
