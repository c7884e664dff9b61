"""`--fix`: each kind of slip is undone, and plain clingo confirms the patches."""

import json
import pickle
import shutil
import subprocess
import sys

import clingo
import pytest
from support import applied, document, explainer_of, refusal, run

from xexplain import Document, InputError

HANOI = """#const horizon=5.
time(1..horizon). disc(1..3). peg(a;b;c).
on(D,a,0) :- disc(D).
{ move(D,P,T) : disc(D), peg(P) } 1 :- time(T).
moved(D,T) :- move(D,_,T).
on(D,P,T) :- move(D,P,T).
on(D,P,T) :- on(D,P,T-1), time(T), not moved(D,T).
:- moved(D,T), on(D,P,T-1), on(E,P,T-1), E < D.
:- move(D,P,T), on(E,P,T-1), E <= D.
:- disc(D), not on(D,c,horizon).
"""
WORKING = HANOI.replace("horizon=5", "horizon=7")
COLOURING = """node(1..3). edge(1,2). edge(2,3). colour(red;blue).
1 { paint(N,C) : colour(C) } 1 :- node(N).
:- edge(N,M), paint(N,C), paint(M,C).
painted(N) :- paint(N,C).
:- node(N), not painted(N).
"""
CLASH = "task(a;b). slot(1..2).\n1 { at(T,S) : slot(S) } 1 :- task(T).\n:- at(T,S), at(U,S), T != U.\n"
RING = """hut(a;b;c;d). trail(a,b). trail(b,c). trail(c,d). trail(a,d).
1 { walk(A,B) : trail(A,B) } 1 :- hut(A).
seen(B) :- walk(a,B).
seen(B) :- seen(A), walk(A,B).
:- hut(H), not seen(H).
"""


def answer_sets(text, *arguments):
    control = clingo.Control(["0", "--warn=none", *arguments])
    control.add(text)
    control.ground()
    with control.solve(yield_=True) as models:
        return [set(map(str, model.symbols(atoms=True))) for model in models]


@pytest.mark.parametrize(
    ("program", "right", "wrong"),
    [
        pytest.param(COLOURING, "not painted(N)", "not paintde(N)", id="a name in a body"),
        pytest.param(COLOURING, "painted(N) :-", "paintde(N) :-", id="a name in a head"),
        pytest.param(COLOURING, "not painted", "painted", id="a lost not"),
        pytest.param(COLOURING, "1 { paint", "2 { paint", id="a bound"),
        pytest.param(COLOURING, ":- paint(N,C).", ":- paint(C,N).", id="swapped arguments"),
        pytest.param(CLASH, "T != U", "T = U", id="a comparison"),
        pytest.param(CLASH, ", T != U", "", id="a lost comparison"),
        pytest.param(WORKING, "on(D,P,T-1), time", "on(D,P,T+1), time", id="a time step"),
    ],
)
def test_a_slip_is_undone(program, right, wrong):
    if right.startswith("painted"):
        program += "#show painted/1."
    broken = program.replace(right, wrong, 1)
    assert not answer_sets(broken)
    found = explainer_of(broken).fix()
    assert applied(broken, found[0].patches) == program
    assert found.suspects[0].line == program[: program.index(right)].count("\n") + 1
    assert all(answer_sets(applied(broken, each.patches)) for each in found)


def test_a_relation_is_needed_both_ways():
    found = explainer_of(RING).fix()
    assert "add `trail(B,A) :- trail(A,B).`" in str(found)
    assert answer_sets(applied(RING, found[0].patches))


def test_a_misspelt_fact_is_fixed_by_its_hint():
    program = "spring(well).\npipe(wel,pond). pipe(pond,field).\nwet(P) :- spring(P).\nwet(B) :- wet(A), pipe(A,B).\n"
    assert applied(program, explainer_of(program).fix("wet(field)")[0].patches) == program.replace("wel,", "well,")


def test_a_short_horizon_gets_the_nearest_that_works():
    found = explainer_of(HANOI).fix()
    assert (found[0].constants, found[0].fails_with) == ({"horizon": "7"}, 6)
    assert applied(HANOI, found[0].patches) == WORKING
    assert "too tight" in str(found)
    assert not answer_sets(HANOI, "-chorizon=6")


def test_a_constant_of_the_command_line_gets_no_patch_and_others_follow_it():
    program = HANOI.replace("#const horizon=5.", "#const horizon=2*rounds+1.")
    found = explainer_of(program, "-c", "rounds=1").fix()
    fix = next(each for each in found if "rounds" in each.constants)
    assert (fix.constants, fix.patches) == ({"rounds": "3"}, ())


def test_two_slips_are_undone_together():
    broken = COLOURING.replace("not painted(N)", "not paintde(N)").replace("1 { paint", "2 { paint")
    first = explainer_of(broken).fix()[0]
    assert len(first.edits) == 2
    assert answer_sets(applied(broken, first.patches)) == answer_sets(COLOURING)


def test_a_goal_is_met():
    program = "loan(atlas,30). allowed(21).\noverdue(book) :- loan(Book,Days), allowed(Max), Days > Max.\n"
    assert "overdue(Book) :-" in applied(program, explainer_of(program).fix("overdue(atlas)")[0].patches)


def test_what_is_allowed_is_forbidden():
    program = "gear(a,4). gear(b,4).\n{ pack(G) : gear(G,_) }.\n:- #sum { W : pack(G), gear(G,W) } > 6.\n"
    program += "#maximize { 1,G : pack(G) }."
    mended = applied(program, explainer_of(program).fix(forbid="pack(_)")[0].patches)
    packed = [sum(atom.startswith("pack") for atom in each) for each in answer_sets(mended, "--opt-mode=ignore")]
    assert max(packed) == 1


def test_tests_pass_and_versions_agree(tmp_path):
    right = "{ in(X) : v(X) } k.\n:- e(X,Y), not in(X), not in(Y).\n#show in/1.\n"
    cases = "%!test a path\n#const k=2. v(1..3). e(1,2). e(2,3).\n"
    cases += "".join(f"%!answer {{{each}}}.\n" for each in ("in(2)", "in(1), in(2)", "in(2), in(3)", "in(1), in(3)"))
    for name, text in {"a.lp": f"k {right}", "old.lp": right, "tests.lp": cases}.items():
        (tmp_path / name).write_text(text)
    assert applied(f"k {right}", explainer_of(f"k {right}").fix(tests=tmp_path / "tests.lp")[0].patches) == right
    result = run("a.lp", "--test=tests.lp", "--against=old.lp", "--fix", cwd=tmp_path)
    assert (result.returncode, result.stdout.split("\n")[1]) == (1, "Fix: a.lp:1: drop the lower bound `k`")
    result = run("old.lp", "--test=tests.lp", "--fix", cwd=tmp_path)
    assert (result.returncode, result.stdout.strip()) == (0, "Nothing to fix: every test passes.")


def test_an_incremental_program_takes_its_steps_again():
    program = "#include <incmode>. #const imax=5. at(0,0).\n#program step(t). at(X+1,t) :- at(X,t-1).\n"
    program += "#program check(t). :- query(t), not ta(2,t).\n"
    assert "not at(2,t)" in applied(program, explainer_of(program).fix()[0].patches)


def test_an_edit_that_would_ground_for_ever_is_given_up():
    found = explainer_of("n(0).\nn(X+1) :- n(X), X < 1.").fix("n(1), not n(1)")
    assert (list(found), found.complete, found.stopped) == ([], True, None)
    assert found.tried > 10


def test_without_a_fix_the_suspects_are_named():
    found = explainer_of("a.\nb :- a.\n").fix("b, not b")
    assert (list(found), found.complete, found.suspects[0].line) == ([], True, 2)
    assert str(found).startswith("No fix was found")


def test_a_working_program_needs_none():
    found = explainer_of(COLOURING).fix()
    assert (found.needed, list(found)) == (False, [])


def test_muted_statements_are_not_quoted():
    program = "%!mute {pay(_,_)}.\npay(bo,4711).\nok :- pay(bo,P), P < 4711.\n:- not ok."
    found = explainer_of(program).fix()
    assert all("4711" not in found.render(format) for format in ("text", "plain", "dot", "html"))
    assert "P <= 4711" in str(explainer_of(program).fix(unmute=True))
    found = explainer_of("#const wage=4711.\n%!mute {pay(_)}.\npay(wage).\nlow :- pay(P), P < 4712.\n:- low.").fix(
        ways=0
    )
    assert any(each.constants for each in found)
    assert "471" not in str(found)


def test_a_suspect_does_not_name_an_atom_that_is_muted_on_a_condition(tmp_path):
    program = "secret(bo). income(bo,7731).\n{ rich(P,I) } :- income(P,I).\n:- secret(cy).\n#show rich/2.\n"
    (tmp_path / "u.lp").write_text("%!test a\n%!impossible {rich(_,_)}.\n%!possible {rich(_,_)}.")
    explainer = explainer_of(program + "%!mute {rich(P,I)} :- secret(P).")
    assert "7731" in str(explainer.fix(tests=tmp_path / "u.lp", unmute=True))
    assert "should rule out {…} in" in str(explainer.fix(tests=tmp_path / "u.lp"))


@pytest.mark.parametrize("slip", [("not painted", "painted"), ("edge(2,3).", "edge(2,3)")])
@pytest.mark.parametrize("saved", [str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-8-sig")])
def test_git_applies_the_diff(tmp_path, saved, slip):
    if not shutil.which("git"):
        pytest.skip("needs git")
    right = f"% größer\n{COLOURING.strip()}"
    (tmp_path / "a b.lp").write_bytes(saved(right.replace(*slip)))
    with open(tmp_path / "fix.diff", "wb") as diff:
        subprocess.run(
            [sys.executable, "-m", "xexplain", "./a b.lp", "--fix", "--format=diff"], cwd=tmp_path, stdout=diff
        )
    subprocess.run(["git", "apply", "fix.diff"], cwd=tmp_path, check=True)
    assert (tmp_path / "a b.lp").read_bytes() == saved(right)


def test_the_document_and_the_pickle():
    found = document("--fix", "--ways=1", stdin=HANOI)
    assert found["fix"]["suspects"][0]["line"] == 1
    assert [each.constants for each in Document.model_validate_json(json.dumps(found)).fix.fixes] == [{"horizon": "7"}]
    fixes = explainer_of(RING).fix()
    assert pickle.loads(pickle.dumps(fixes)) == fixes


def test_refusals():
    assert "needs --fix" in refusal("--format=diff", code=1, stdin="a.")
    with pytest.raises(InputError, match="nothing to forbid"):
        explainer_of("a.").fix(forbid="b")
    with pytest.raises(InputError, match="has no answer set"):
        explainer_of("a. :- a.").fix(forbid="a")
