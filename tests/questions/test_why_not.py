"""The words and records of why-not findings. Brute force judges them in test_random_why_not.py."""

import pytest
from support import answer_of, document, explainer_of

from xexplain import InputError


@pytest.mark.parametrize(
    ("program", "atom", "failed", "words"),
    [
        (
            "earns(bo,2500). poor(P) :- earns(P,I), I < 1000.",
            "poor(bo)",
            ["2500<1000"],
            "earns(bo,2500), and 2500 < 1000 is false",
        ),
        ("item(map). lent(I) :- item(I), loan(I,_).", "lent(map)", ["loan(map,_)"], "no loan(map,_)"),
        (
            "v(1..2). ok :- #count { X : v(X) } >= 3.",
            "ok",
            ["#count{ X: v(X) } >= 3"],
            "the count is 2, but 3 are needed",
        ),
        (
            "v(4;5). ok :- #sum { X : v(X) } <= 3.",
            "ok",
            ["#sum{ X: v(X) } <= 3"],
            "the sum is 9, but at most 3 is allowed",
        ),
        ("b(k). p(k). in(P) :- p(P), not b(P).", "in(k)", ["not b(k)"], "b(k) holds"),
        ("u(a;b). s(a). ok :- s(X) : u(X).", "ok", ["s(b)"], "u(b) holds, but no s(b)"),
        ("n(1). m(X+1) :- n(X).", "m(7)", ["n(6)"], "no n(6)"),
        ("n(2). sq(X*X) :- n(X).", "sq(9)", ["4=9"], "4 = 9 is false"),
        ("{ a }. :~ a. [1]", "a", [], "could be chosen, but was not"),
        ("a ; b. :- a.", "a", [], "the disjunction already has b"),
        ("#external e.", "e", [], "the external is not set to true"),
        ("p(f(1,a)) :- q.", "p(f(_,a))", ["q"], "nothing matches p(f(_,a))"),
    ],
)
def test_what_stopped_a_rule(program, atom, failed, words):
    finding = answer_of(program).why_not(atom)
    assert [[failure.literal for failure in each.failed] for each in finding.blocked] == [failed]
    assert words in str(finding)


def test_a_bound_that_the_grounder_sees_through_still_forbids():
    assert [member.kind for member in answer_of("{ e }. { f } >= 2 :- e.").why_not("f").conflict] == ["bound"]


def test_a_comparison_is_led_by_the_sentences_of_its_values():
    answer = answer_of('earns(bo,2500). poor(P) :- earns(P,I), I < 1000.\n%!trace {earns(P,I), "% earns %", P, I}.')
    assert "bo earns 2500, and 2500 < 1000 is false" in str(answer.why_not("poor(bo)"))


def test_a_head_that_cannot_match_is_not_listed():
    assert answer_of("n(1..3). p(1..3) :- q. p(a) :- q.").why_not("p(7)").blocked == ()


def test_a_loop_is_named():
    finding = answer_of("e(1,2). e(3,4). e(4,3). r(1). r(Y) :- r(X), e(X,Y).").why_not("r(4)")
    assert [sorted(loop) for loop in finding.loops] == [["r(3)", "r(4)"]]
    assert "loop" in str(finding)


def test_the_descent_is_bounded_only_where_it_must_be():
    deep = answer_of("h(1..3000). s(I) :- h(I), s(I-1).").why_not("s(3000)")
    assert "s(0)" in deep.absences and max(map(len, str(deep).splitlines())) < 140
    for endless in ("n(X+1) :- n(X).", "n(X) :- n(f(X))."):
        absences = answer_of(endless).why_not("n(5)").absences
        assert len(absences) < 100 and any(each.cut for each in absences.values())
    assert [a.cut for a in answer_of("a :- b. b :- c. c :- d.").why_not("a", depth=2).absences.values()] == [
        False,
        False,
        True,
    ]


def test_alike_instances_are_summarised():
    finding = answer_of("n(1..5000). big :- n(X), X > 9000.").why_not("big")
    assert len(finding.blocked) + finding.absences["big"].omitted == 5000
    assert len(str(finding).splitlines()) < 20


def test_a_true_atom_gets_its_proof_and_an_unknown_one_a_name():
    answer = answer_of("parent(a). old(X) :- parent(X).")
    assert answer.why_not("old(a)").holds and "parent(a)  [fact" in str(answer.why_not("old(a)"))
    assert answer.why_not("parnet(a)").suggestion == "parent/1"
    with pytest.raises(InputError):
        answer.why_not("old(1..2)")


def test_the_json_has_causes_a_witness_and_a_conflict():
    program = "f.\n{ a; b }.\nq :- a, not f.\nr :- a.\n:- b.\n:~ a. [4]"
    q, r, b = document("--why-not=q", "--why-not=r", "--why-not=b", stdin=program)["answers"][0]["why_not"]
    assert [(cause["atom"], cause["holds"]) for cause in q["causes"]] == [("a", False), ("f", True)]
    assert (q["possible"], q["conflict"], q["blocked"][0]["failed"]) == (False, [], ["a", "not f"])
    assert r["witness"] == {"add": ["a", "r"], "remove": [], "choices": ["a"], "cost": [4], "nearest": True}
    assert (b["blocked"][0]["reason"], [member["line"] for member in b["conflict"]]) == ("not_chosen", [5])


def test_each_answer_gets_its_own_nearest_witness():
    for answer in explainer_of("{ p(1..3) }. q :- p(1), p(2), p(3).", "0").solve():
        if "q" not in answer:
            assert set(answer.why_not("q").witness.add) == {"q", "p(1)", "p(2)", "p(3)"} - set(answer.model)
