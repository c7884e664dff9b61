"""A conflict names the fact that is missing or too tight, and each known mistake gets what its comment expects."""

import json

import pytest
from support import SHARED, document, explainer_of, needs_shared, run

from xexplain import InputError

PACKAGES = """os(linux;mac). runs(ui,mac). runs(ui,linux). runs(gl,linux). needs(ui,gl). wanted(ui).
1 { target(O) : os(O) } 1.
install(P) :- wanted(P).
install(Q) :- install(P), needs(P,Q).
bad(P) :- install(P), target(O), not runs(P,O).
:- bad(P).
:- not target(mac).
"""
ROOMS = """talk(t,300). room(a,50). room(b,120). room(c,80). room(d,10).
1 { in(T,R) : room(R,_) } 1 :- talk(T,_).
"""
LOAD = "item(a,4). item(b,5). item(c,3). limit(10). { pack(I) } :- item(I,_). :- item(I,_), not pack(I). :- over.\n"
SUM = "#sum { W,I : pack(I), item(I,W) }"
OPTIONS = """since(webp,3). since(avif,4). 1 { version(1..4) } 1. :- not version(2).
offered(O) :- since(O,S), version(V), V+1 > S.
1 { enable(O) : offered(O) }.
"""
CAUSES = [
    (PACKAGES, "Cause: there is no runs(gl,mac), with install(gl) and target(mac)", "force target(mac)."),
    (ROOMS + ":- in(T,R), talk(T,N), room(R,C), N > C.", "Cause: 300 > 120, with talk(t,300) and room(b,120)", "N > C"),
    (ROOMS + "full :- in(T,R), talk(T,N), room(R,C), N > C. :- full.", "in one example", "300 > 120"),
    (LOAD + f"load(S) :- S = {SUM}. over :- load(S), limit(L), S > L.", "Cause: 12 > 10", "└─ pack(c)"),
    (LOAD + f"over :- limit(L), {SUM} > L.", "Cause: the #sum is 12, which is > 10, with limit(10)", "pack(c)"),
    (OPTIONS, "Cause: 3 > 3 is false (V + 1 > S, where 2 + 1 is 3)", "So not offered(webp)"),
    (
        "day(mon;tue). stock(mon,soup). { open(D) } :- day(D). :- not open(tue).\nserve(X) : stock(D,X) :- open(D).",
        "there is no stock(tue,_)",
        ":2 is empty for open(tue), and that rule acts as a constraint",
    ),
    ("day(14). bin(7). due(D) :- day(D), bin(W), D \\ 7 = W. :- not due(14).", "bin(0)", "where 14 \\ 7 is 0"),
    ("n(3). big(X) :- n(X), X*2 > 9. :- not big(3).", "needs 6 > 9", "X * 2 > 9, where 3 * 2 is 6"),
    ("e(a,b). e(b,c). { w(X,Y) : e(X,Y) }. r(Y) :- w(a,Y). r(Y) :- r(X), w(X,Y). :- not r(a).", "needs e(_,a)", ""),
    ("#const last=2. t(1..last). { go(T) } :- t(T). :- #count { T : go(T) } < 3.", "the constant last = 2", ""),
]


@pytest.mark.parametrize(("program", "first", "second"), CAUSES)
def test_a_conflict_states_its_cause(program, first, second):
    text = str(explainer_of(program).conflict())
    assert first in text and second in text, text


def test_a_comparison_that_only_orders_a_pair_is_no_cause():
    program = "p(1..3). 1 { at(P,a;P,b) } 1 :- p(P). clash :- at(P,H), at(Q,H), P < Q. :- clash."
    assert explainer_of(program).conflict().cause is None


def test_a_muted_cause_is_not_told():
    conflict = explainer_of(PACKAGES, mute=["runs/2"]).conflict()
    assert conflict.cause.muted and "Cause" not in str(conflict) and "runs(gl" not in str(conflict)


def test_verify_checks_the_cause(tmp_path):
    (tmp_path / "p.lp").write_text(PACKAGES)
    saved = document("p.lp", cwd=tmp_path)
    cause = saved["conflict_summary"]["cause"]
    for change, words in [({}, "VERIFIED"), ({"test": "runs(gl,linux)"}, "can be true"), ({"forced": ["a"]}, "force")]:
        saved["conflict_summary"]["cause"] = cause | change
        (tmp_path / "p.json").write_text(json.dumps(saved))
        result = run("p.lp", "--verify=p.json", cwd=tmp_path)
        assert words in result.stdout + result.stderr


def test_a_heuristic_is_blamed_only_for_an_atom_that_it_brings():
    answer = next(explainer_of("1 { tea(a;b;c) } 1. #heuristic tea(b). [10,true]").solve())
    false = [atom for atom in ("tea(a)", "tea(b)", "tea(c)") if not answer.why_not(atom).holds]
    assert [atom for atom in false if answer.why_not(atom).hints] == ["tea(b)"]


def test_too_wide_an_input_is_an_input_error():
    program = "a(1). b(1). c(1). :- a(X), b(Y), c(Z), X*Y*Z != 1000003*7."
    explainer = explainer_of(program, inputs=[f"{name}(0..100000)" for name in "abc"], budget=2)
    with pytest.raises(InputError, match="too many values"):
        list(explainer.conflicts())


MISTAKES = {
    "bounded_single.lp": (["No hints"], []),
    "check_two_files/rules.lp": (["rules.lp:8:30: certify/1 is used, but no rule or fact derives it"], []),
    "condition_in_disjunction.lp": (["there is no stock(tue,_)", ":7 is empty for day(tue)", "as a constraint"], []),
    "conditional_option.lp": (["2 >= 3 is false, with since(viewer,webp,3) and version(viewer,2)", ".lp:11]"], []),
    "distinct_sum.lp": ([".lp:6:", "add up to 13 can sum to only 5", "write W,G"], []),
    "false_loop.lp": ([".lp:5:9: wel may be a slip for well"], ["a loop"]),
    "heuristic_ignored.lp": ([".lp:7:1", "--heuristic=Domain", "first answer set had brew(oolong)"], []),
    "horizon.lp": (["the constant horizon = 5", "set horizon to 7", "7 is the least that works", "horizon=7"], []),
    "interval_head.lp": ([".lp:6:", "1 { lane(R,1..3) } 1", "L = 1..3"], ["1 = 1..3", "another name"]),
    "lowercase_variable.lp": ([".lp:6:", "the variable Book", "derives overdue(book)"], []),
    "plain_equation.lp": (["D \\ 7 = W, where 14 \\ 7 is 0", ".lp:7]"], []),
    "singleton.lp": (["Ohter occurs only once, and so does Other"], []),
    "symmetric_missing.lp": ([".lp:6:", "trail(alder,dale), but no trail(dale,alder)"], ["trail(alder,alder)"]),
    "two_encodings/new.lp": (["Only this version has", "constraint at old.lp:6"], []),
}
FOLDER = SHARED / "faults" / "mistakes"


@needs_shared
@pytest.mark.parametrize("name", MISTAKES)
def test_a_known_mistake_gets_what_its_comment_expects(name):
    path, (wanted, unwanted) = FOLDER / name, MISTAKES[name]
    commands = [line.replace("'", "").split()[3:] for line in path.read_text().split("\n") if line.startswith("% Run:")]
    text = "".join(run(*each, cwd=path.parent).stdout for each in commands)
    assert all(each in text for each in wanted) and not any(each in text for each in unwanted), text


@needs_shared
def test_every_known_mistake_is_tried():
    assert {path for path in FOLDER.rglob("*.lp") if "% Run:" in path.read_text()} == {FOLDER / x for x in MISTAKES}
