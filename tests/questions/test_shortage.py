"""Shortages are found in the ways that people write bounds, and also where the solver does not finish."""

import json
import re

import pytest
from support import ROOT, explainer_of, run

from xexplain import Document, Interrupted, VerificationError

BOATS = "boat(1..15). mooring(1..14).\n1 { tie(B,M) : mooring(M) } 1 :- boat(B).\n:- tie(A,M), tie(B,M), A < B."
WARD = "nurse(1..9). day(1..7). senior(1;2). need(early,3; late,3; night,2).\n"
ITEMS = "item(a,7; b,5; c,9; d,4; e,8; f,6; g,3). van(1,12; 2,14; 3,15).\n1 { in(I,V) : van(V,_) } 1 :- item(I,_).\n"

# Each has its program, what is needed and available, and the lines of its demands and of its limits.
CASES = {
    "pairs": (BOATS, 15, 14, [2], [3]),
    "days of a roster": (
        WARD + "N { work(P,D,S) : nurse(P) } N :- day(D), need(S,N).\n"
        ":- nurse(P), #count { D : work(P,D,S) } > 6.\n:- work(P,D,S), work(P,D,T), S < T.",
        *(56, 54, [2], [3, 4]),
    ),
    "seniors, though all are short too": (
        WARD + "N { work(P,D,S) : nurse(P) } :- day(D), need(S,N).\n:- nurse(P), 6 { work(P,D,S) }.\n"
        "led(D,S) :- work(P,D,S), senior(P).\n:- day(D), need(S,3), not led(D,S).",
        *(11, 10, [5], [3]),
    ),
    "weights": (ITEMS + ":- van(V,C), #sum { W,I : in(I,V), item(I,W) } > C.", 42, 41, [2], [3]),
    "an assigned sum": (
        ITEMS + "load(V,L) :- van(V,_), L = #sum { W,I : in(I,V), item(I,W) }.\n:- load(V,L), van(V,C), L > C.",
        *(42, 41, [2], [4]),
    ),
    "vans in use": (
        "1 { load(O,1..8) } 1 :- O = 1..20.\n:- V = 1..8, 4 { load(O,V) }.\nused(V) :- load(_,V).\n:- 6 { used(V) }.",
        *(16, 15, [1], [2, 4]),
    ),
    "a bound under a chosen atom": (
        "{ hired(1..6) } 2.\n1 { work(N,1..14) } 5 :- hired(N).\n:- D = 1..14, not work(_,D).",
        *(11, 10, [3], [1, 2]),
    ),
    "a disjunction": ("c(X,r); c(X,g); c(X,b) :- X = 1..4.\n:- c(X,C), c(Y,C), X < Y.", 4, 3, [1], [2]),
    "an even loop": (
        "in(P,H) :- P = 1..12, H = 1..11, not out(P,H). out(P,H) :- P = 1..12, H = 1..11, not in(P,H).\n"
        ":- P = 1..12, not in(P,_).\nclash(H) :- in(P,H), in(Q,H), P != Q.\n:- clash(H).",
        *(12, 11, [2], [4]),
    ),
    "options that are ruled out": (
        "{ tie(B,1..19) } = 1 :- B = 1..20.\n:- tie(B,M), B \\ 6 = 0, M > 2.\n{ tie(1..20,M) } 1 :- M = 1..19.",
        *(3, 2, [1], [2, 3]),
    ),
    "pairs that a choice completes": (
        "1 { at(C,1..4,1..3) } 1 :- C = 1..9.\n:- at(A,S,R), at(B,S,Q), A < B, B <= 5.",
        *(5, 4, [1], [1, 2]),
    ),
    "days off": (
        WARD + "7 { work(P,D) : nurse(P) } :- day(D).\noff(P,D) :- nurse(P), day(D), not work(P,D).\n"
        ":- nurse(P), #count { D : off(P,D) } < 2.",
        *(49, 45, [2], [4]),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_count_and_its_lines(name):
    program, *expected = CASES[name]
    found = explainer_of(program).shortage()
    lines = [[each.line for each in side] for side in (found.demands, found.limits)]
    assert [found.needed, found.available, *lines] == expected


def test_it_leads_the_conflict_and_the_document_is_verified():
    program = "1 { load(O,1..2) } 1 :- O = 1..8.\n:- V = 1..2, 3 { load(O,V) }."
    conflict = explainer_of(program).conflict()
    assert conflict.minimal and len(conflict) == 5 + 2 and conflict.shortage.in_all == 8
    assert str(conflict).startswith(
        "There is no answer set, because of a shortage: 5 of load/2 are needed, and at most 4"
    )
    saved = Document.loads(explainer_of(program).render("json"))
    assert "the conflict is one" in explainer_of(program).verify(saved)
    saved.shortage.available = 5
    with pytest.raises(VerificationError, match="no more is needed"):
        explainer_of(program).verify(saved)


def test_the_command_counts_when_the_solver_gives_up():
    found = json.loads(run("--solve-limit=100", "--format=json", stdin=BOATS).stdout)
    assert (found["result"], found["shortage"]["needed"], found["shortage"]["available"]) == ("UNKNOWN", 15, 14)


def test_python_counts_at_its_time_limit(monkeypatch):
    monkeypatch.setattr("xexplain._session._COUNTING_SECONDS", 60)
    assert "15 of tie/2 are needed" in explainer_of(BOATS, time_limit=0.3).render()
    assert explainer_of(BOATS, time_limit=0.3).conflict().shortage.available == 14
    hidden = "\n1 { tie(B,M) : mooring(M) } 1 :- boat(B).\n:- tie(A,M), tie(B,M), A < B, x. x :- y. x :- not y. { y }."
    with pytest.raises(Interrupted):
        explainer_of("boat(1..15). mooring(1..14)." + hidden, time_limit=0.3).conflict()


def test_the_conflict_of_a_pigeonhole_needs_no_proof_by_the_solver():
    explainer = explainer_of(BOATS, budget=0)
    explainer.ground()
    conflict = explainer.conflict()
    assert conflict.minimal and len(conflict) == 15 + 14 * 105


def test_a_later_step_may_have_an_answer_set():
    steps = "#include <incmode>.\n#program check(t).\n1 { in(t,P,1..t+11) } :- P = 1..13, query(t).\n"
    steps += ":- in(t,P,H), in(t,Q,H), P < Q."
    assert "shortage" not in explainer_of(steps, time_limit=0.3).render()


def test_externals_and_assumptions_count_as_they_stand():
    explainer = explainer_of("#external more. { a(1..4) }.\n:- 3 { a(_) }, not more.\n:- not a(1).")
    assert explainer.shortage() is None
    assert not list(explainer.solve(["a(2)", "a(3)"]))
    found = explainer.conflict().shortage
    assert (found.needed, found.available, found.assumptions) == (3, 2, ("a(2)", "a(3)"))


def test_muted_weights_are_not_added_up_for_people():
    conflict = explainer_of(CASES["weights"][0], mute="item/2").conflict()
    for format in ("text", "plain", "dot"):
        assert not re.search(r"\b42 (in|needed)|is 42", conflict.render(format))
    assert "more of in/2 is needed than is possible" in str(conflict)


def test_a_small_conflict_does_not_load_the_library():
    odd_cycle = "1 { c(X,r); c(X,g) } 1 :- X = 0..4. :- c(X,C), c((X+1)\\5,C)."
    for program in (odd_cycle, "{ a; b }. :- a, b. :- not a. :- not b.", "1 { a; b; c } 1. :- a. :- b. :- c."):
        process = run(stdin=program, env={"PYTHONPROFILEIMPORTTIME": "1"})
        assert "cannot hold together" in process.stdout and "highspy" not in process.stderr


def test_the_goal_of_a_plan_is_no_shortage():
    plan = "{ do(1..3) } 1.\ngoal :- do(1), do(2), x. goal :- do(2), do(3). "
    assert explainer_of(plan + "{ x }.\n:- not goal.").conflict().shortage is None


def test_two_lines_forbid_every_pair():
    program = "1 { ask(1..30) } 1.\n1 { bid(1..30) } 1.\n:- ask(A), bid(B), B < A.\n:- ask(A), bid(B), B >= A."
    conflict = explainer_of(program).conflict()
    assert conflict.minimal and len(conflict) == 902 and conflict[2].rule == ":- ask(2), bid(1), 1 < 2."
    assert "Lines 3 and 4 between them forbid every pair of ask/1 and bid/1: all 30 × 30." in str(conflict)


@pytest.mark.parametrize("hashing", "012")
def test_the_text_is_the_same_in_every_run_and_legible_in_ascii(hashing):
    text = run("examples/vans.lp", cwd=ROOT, env={"PYTHONHASHSEED": hashing, "PYTHONIOENCODING": "ascii"}).stdout
    assert "10 needed: 10 x 1" in text and "constants orders = 10, vans = 3" in text
