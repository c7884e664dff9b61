"""The words and records of why-not findings. Brute force judges them in test_random_why_not.py."""

import pytest
from clingo import Number
from support import SHARED, answer_of, document, explainer_of, needs_shared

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


PLANNER = """time(1..3). at(0,0).
{ move(T) } :- time(T).
at(X+1,T) :- move(T), at(X,T-1).
at(X,T) :- at(X,T-1), not move(T), time(T).
goal :- at(5,3).
:~ move(T). [1,T]"""


@pytest.mark.parametrize(
    ("program", "goal", "roots"),
    [
        ("a :- b. b :- c, d. d.", "a", {"c": "missing"}),
        ("{ a; b }. c :- a, b. :~ a. [1] :~ b. [1,b]", "c", {"a": "not_chosen", "b": "not_chosen"}),
        ("{ a }. f. q :- a, not f. :~ a. [1]", "q", {"f": "present"}),
        ("{ a; b }. :~ a. [1] :~ not b. [1,b]", "a, not b", {"a": "not_chosen", "b": "present"}),
        ("{ a }. b :- a. :~ not a. [1]", "not b", {"a": "present"}),
        ("n(3). ok :- n(X), X > 5. no :- not ok.", "not no", {"3>5": "comparison"}),
        ("n(1..5000). big :- n(X), X > 9000.", "big", {"5000>9000": "comparison"}),
        ("{ pick(1..3) }. ok :- pick(X), X > 5. :~ pick(X). [1,X]", "ok", {"3>5": "comparison"}),
        ("1 { pick(1..3) } 1. good(3). ok :- pick(X), good(X). :~ pick(X). [X]", "ok", {"pick(3)": "not_chosen"}),
        ("has(a). need(a;b). ok :- #count { X : need(X), has(X) } >= 2.", "ok", {"has(b)": "missing"}),
        ("{ item(1) }. total(M+1) :- M = #max { I : item(I) }. :~ item(1). [1]", "total(_)", {"#inf+1": "undefined"}),
        ("p(1). p(7). q(X) :- p(X), X = 1..1000000000.", "q(2)", {"p(2)": "missing"}),
        ("q(X) :- X = 1..1000000000, p(X), never.", "q(_)", {"p(_)": "missing", "never": "missing"}),
        ("a :- b. b :- a.", "a", {"a": "loop"}),
        (PLANNER, "goal", {"at(5,3)": "beyond"}),
        (PLANNER, "at(2,2)", {"move(1)": "not_chosen", "move(2)": "not_chosen"}),
        ("#external e. a :- e.", "a", {"e": "external"}),
        ("a.\n#program extra.\nb :- a.", "b", {"b": "part"}),
        ("{ m(1) }. :~ m(1). [1] #show did(T) : m(T).", "did(1)", {"m(1)": "not_chosen"}),
    ],
)
def test_the_main_roots(program, goal, roots):
    finding = answer_of(program).why_not(goal)
    assert {path.root: path.kind for path in finding.paths if path.main} == roots
    assert finding.roots[0] in roots and len(str(finding).splitlines()) < 30


def test_an_atom_outside_the_grounding_names_the_nearest_and_ends_the_descent():
    finding = answer_of(PLANNER).why_not("goal")
    assert list(finding.absences) == ["goal", "at(5,3)"] and finding.absences["at(5,3)"].nearest == ("at(3,3)",)
    assert "at(3,3)" in str(finding) and "chosen, but" not in str(finding)
    for atom in ("at(3,3)", "at(2,1)", "at(1,0)"):
        finding = answer_of(PLANNER).why_not(atom)
        assert not any(",-" in each for each in finding.absences)


def test_a_misspelt_literal_is_found_in_a_recursion_that_cannot_reach_its_atom():
    assert "mvoe(3)" in answer_of(PLANNER.replace(":- move(T), at", ":- mvoe(T), at")).why_not("goal").roots


def test_an_instance_that_a_domain_atom_rules_out_is_not_followed():
    finding = answer_of("dom(1). r(1). p(X) :- dom(X), q(X). q(X) :- r(X).").why_not("p(9)")
    assert list(finding.absences) == ["p(9)", "dom(9)"]
    assert [(each.literal, each.decisive) for each in finding.blocked[0].failed] == [("dom(9)", True), ("q(9)", False)]


def test_a_large_unfounded_set_is_one_line_after_the_verdict():
    program = "n(0..60). edge(X,(X*7+K)\\61) :- n(X), K=1..8. r(Y) :- r(X), edge(X,Y). r(X) :- seed(X). seed(99)."
    finding = answer_of(program).why_not("r(5)")
    lines = str(finding).splitlines()
    assert finding.roots == ("seed(5)", "r(5)") and lines[1].startswith("No answer set") and len(lines) < 12
    assert sum("61 atoms wait for each other" in line for line in lines) == 1
    assert len(str(answer_of(program).why_not("r(5)", full=True)).splitlines()) > 61


def test_a_comparison_with_an_interval_names_its_atom_and_an_aggregate_all_of_its_own():
    (failure,) = (
        answer_of("income(bo,900). band(P) :- income(P,I), I = 1000..9000.").why_not("band(bo)").blocked[0].failed
    )
    assert failure.reading == "income(bo,900), and 900 = 1000..9000 is false"
    (failure,) = answer_of("p(1..2). c :- 3 { p(1..3) }.").why_not("c").blocked[0].failed
    assert (failure.present, failure.missing) == (("p(1)", "p(2)"), ("p(3)",))


def test_externals_and_assumptions_that_the_goal_needs_are_named():
    finding = answer_of("#external a. #external b. [true] #external c. ok :- a, not b.").why_not("ok")
    assert finding.possible is False and [need[:3] for need in finding.needs] == [
        ("external", "a", True),
        ("external", "b", False),
    ]
    assert "the external a to be true" in str(finding) and "cannot derive" not in str(finding)
    finding = next(explainer_of("{ a; c }. d :- a.").solve([("a", False), ("c", True)])).why_not("d")
    assert "it needs a, which is assumed false." in str(finding) and finding.paths[0].kind == "assumed"
    assert str(finding).count("This is under the assumptions") == 1
    assert answer_of("#external a. ok :- a, never.").why_not("ok").needs == ()


def test_a_step_that_was_not_grounded_is_named_but_none_before_the_first():
    explainer = explainer_of("n(0).\n#program step(t).\nn(t) :- n(t-1).")
    explainer.ground([("base", []), ("step", [Number(1)])])
    answer = next(explainer.solve())
    assert [place[1:] for place in answer.why_not("n(2)").absences["n(2)"].ungrounded] == [(3, "step(2)")]
    assert "part step(2) was not grounded" in str(answer.why_not("n(2)"))
    assert "step" not in str(answer.why_not("n(-1)"))


def test_a_goal_that_holds_and_a_shown_term_that_does():
    answer = answer_of("a. m(1). #show did(T) : m(T).")
    assert answer.why_not("a, not b").holds and answer.why_not("not b").roots == ()
    assert answer.why_not("did(1)").holds and answer.why_not("not did(_)").holds is False
    assert answer.why_not("a, b, not m(_)").unmet == ("b", "not m(_)")
    for goal in ("a,", "not", "not not a", ""):
        with pytest.raises(InputError):
            answer.why_not(goal)


def test_the_json_has_values_readings_links_and_paths():
    program = "has(a). need(a;b).\nok :- #count { X : need(X), has(X) } >= 2."
    (found,) = document("--why-not=ok", stdin=program)["answers"][0]["why_not"]
    (failure,) = found["blocked"][0]["failures"]
    assert (failure["value"], failure["bounds"], failure["reading"]) == (
        "1",
        [">= 2"],
        "the count is 1, but 2 are needed",
    )
    assert {*failure["missing"], *failure["present"]} == {cause["atom"] for cause in found["causes"]}
    assert found["roots"] == ["has(b)"] and [link["atom"] for link in found["paths"][0]["links"]] == ["ok", "has(b)"]


SECRET = """person(bo). fraud_score(bo,93). level(93,red).
internal(P) :- person(P), secret_list(P).
%!trace_rule {"% scores %", P, S}.
ok(P) :- person(P), internal(P), fraud_score(P,S), S < 80, level(S,green), public(P).
%!mute {fraud_score(P,S)}."""


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("format", ["text", "dot"])
def test_nothing_muted_is_told_but_by_the_authors_own_sentence(format, full):
    told = answer_of(SECRET).why_not("ok(bo)", mute="internal/1", full=full).render(format)
    assert "public(bo)" in told and "bo scores 93" in told
    rest = told.replace("bo scores 93", "")
    assert not any(word in rest for word in ("fraud_score", "internal", "secret_list", "93"))


def test_sentences_tell_blocked_rules_and_roots():
    program = """person(bo). late(bo).
        %!trace_rule {"% is approved", P}.
        ok(P) :- person(P), guarantor(P,G), not late(P).
        %!trace {late(P), "% paid late", P}.
        %!trace_not {guarantor(P,G), "% is not a guarantor of %", G, P}.
        %!trace_not {ok(P), "not approved"}."""
    told = str(answer_of(program).why_not("ok(bo)", auto_tracing="none")).partition("\n")[2]
    assert '"bo is approved" does not apply: anything is not a guarantor of bo; bo paid late' in told
    assert "_" not in told and "(bo" not in told


@needs_shared
def test_a_refused_loan_lists_its_real_grounds():
    folder = SHARED / "decisions"
    answer = answer_of((folder / "loan.lp").read_text() + (folder / "bo.lp").read_text())
    for goal in ("approved(bo)", "not refused(bo)"):
        finding = answer.why_not(goal)
        assert finding.roots[:5] == ("44<=40", "590>=620", "8>=12", "bad_history(bo)", "settled(bo,phone)")
        assert len(str(finding).splitlines()) <= 50


@pytest.mark.parametrize("goal", ["ok", "not bad"])
def test_the_full_text_and_pictures_also_go_on_through_not(goal):
    answer = answer_of("late. bad :- late, not excused. excused :- letter. ok :- not bad.")
    for full in (False, True):
        finding = answer.why_not(goal, full=full)
        assert "] no letter" in str(finding) and "no letter" in finding.render("dot")


def test_an_odd_loop_through_a_recursive_condition_has_a_conflict():
    program = """sup(1) :- not sup(1) : not as(a), f(a).
        sup(1) :- as(a); f(a) : as(a), sup(1).
        as(a) :- f(a,b). f(a); as(a); f(a,b). f(a); as(a).
        f(a) :- as(a); f(a)."""
    finding = answer_of(program).why_not("f(a)")
    assert finding.possible is False and {member.line for member in finding.conflict} >= {1}
