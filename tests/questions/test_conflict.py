"""The words and records of conflicts. Brute force judges them in test_random_conflicts.py."""

import json

import pytest
from support import document, explainer_of, pigeons, run

TRIANGLE = """node(1..4). edge(1,2). edge(2,3). edge(1,3). edge(3,4).
1 { paint(N,red); paint(N,blue) } 1 :- node(N).
:- edge(A,B), paint(A,C), paint(B,C).
"""


def test_a_triangle_reads_as_three_edges_and_three_choices():
    conflict = explainer_of(TRIANGLE).conflict()
    rests_on = {kind: {f.atom for m in conflict if m.kind == kind for f in m.facts} for kind in ("bound", "constraint")}
    assert rests_on == {
        "bound": {"node(1)", "node(2)", "node(3)"},
        "constraint": {"edge(1,2)", "edge(2,3)", "edge(1,3)"},
    }
    assert ":- edge(1,2), paint(1,red), paint(2,red)." in str(conflict)


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("p(1). -p(X) :- p(X).", [("complement", ":- p(1), -p(1).")]),
        (
            "e(1,2). e(2,1). #edge (A,B) : e(A,B).",
            [("edge", "#edge (1,2) : e(1,2)."), ("edge", "#edge (2,1) : e(2,1).")],
        ),
        ("g(1). g(3). :- not g(1..3).", [("constraint", ":- not g(2).")]),
        ("n(4). X < 3 :- n(X).", [("constraint", "4 < 3 :- n(4).")]),
        ("#const k=2. k { a }.", [("bound", "{ a } >= 2.")]),
        ("#external e. [true]\n:- e.", [("constraint", ":- e.")]),
        ("n(1). p(X) :- n(X), not p(X).", [("rule", "p(1) :- n(1), not p(1).")]),
        ("k. s(3) :- k. t(0). t(X+1) :- t(X), not s(X). x :- not x.", [("rule", "x :- not x.")]),
    ],
)
def test_kinds_of_member(program, expected):
    assert [(member.kind, member.rule) for member in explainer_of(program).conflict()] == expected


def test_the_verdict_comes_first_and_the_diagnosis_can_be_turned_off():
    assert run(stdin=TRIANGLE).stdout.startswith("UNSATISFIABLE\n\nThere is no answer set")
    process = run("--no-conflict", "--format=json", stdin=TRIANGLE)
    assert process.returncode == 20 and "conflict" not in json.loads(process.stdout)


def test_past_its_budget_a_conflict_may_not_be_minimal():
    found = document("--budget=0.05", stdin=pigeons(8))
    assert (found["conflict_minimal"], found["interrupted"]) == (False, False)
    assert "may not be minimal" in run("--budget=0.05", stdin=pigeons(8)).stdout


def test_a_bound_on_the_cost_is_no_conflict_of_the_rules():
    found = document("--opt-mode=opt,0", stdin="a. :~ a. [1]")
    assert found["conflict"] == [] and "bound on the cost" in found["conflict_note"]
