"""Theory atoms, and the solvers clingo-dl and clingcon. Their own commands are the judges."""

import subprocess
import sys

import pytest
from clingo import Control
from support import answer_of, document, explainer_of, refusal, run

from xexplain import Explainer, InputError

clingcon = pytest.importorskip("clingcon")
clingodl = pytest.importorskip("clingodl")

BAKERY = """task(dough,30). task(bake,45). task(icing,10).
before(dough,bake). before(bake,icing). { before(icing,dough) }.
&diff { 0 - start(T) } <= 0 :- task(T,_).
&diff { start(A) - start(B) } <= -D :- before(A,B), task(A,D).
late(T) :- task(T,D), &diff { 0 - start(T) } <= -D.
"""
SUMS = """&dom{1..2} = x. &dom{1..2} = y.
fits :- &sum{x;y} <= 6.
over :- not &sum{x;y} <= 6.
alarm :- not &sum{x;y} <= 6.
{test}. :- not test.
alarm :- test.
"""
DEFINITION = "#theory t { e { + : 1, binary, left; * : 2, binary, left; - : 3, unary }; &s/0 : e, {>}, e, body }.\n"


def lines_of(answer, atom):
    return [each[atom].line for each in answer.explanations(atom)]


@pytest.mark.parametrize(
    ("false", "true"),
    [
        ("&s { 2*(x+y) } > 5", "&s { 2*x+y } > 5"),
        ("&s { 2*x+y } > 5", "&s { 2*(x+y) } > 5"),
        ("&s { 1 }", "&s { 1 : q }"),
        ("&s { 1 : q }", "&s { 1 }"),
        ("&s { 1 }", "&s { 1; 2 : not q }"),
        ("&s { X : n(X), r }", "&s { X : n(X), not q }"),
        ("&s { X : n(X) }", "&s { X : n(X), X > 0 }"),
    ],
)
def test_atoms_that_look_alike_are_told_apart(false, true):
    program = (
        f"{DEFINITION}hot :- {false}.\nhot :- {true}.\n:- {false}. :- not hot. n(-1;f(-a)). {{q;r}}. :- not q. :- r."
    )
    assert lines_of(answer_of(program), "hot") == [3]


@pytest.mark.parametrize("own", [True, False])
def test_a_theory_that_only_the_users_control_has(own):
    theory, control = clingcon.ClingconTheory(), Control()
    theory.register(control)
    explainer = Explainer(control=control, rewrite=theory.rewrite_ast if own else lambda *a: theory.rewrite_ast(*a))
    explainer.add(SUMS)
    explainer.ground()
    theory.prepare(control)
    answers = []
    control.solve(on_model=lambda model: answers.append(explainer.answer(model)))
    assert lines_of(answers[0], "fits") == [2] and lines_of(answers[0], "alarm") == [6]
    assert [each.line for each in answers[0].why_not("over").blocked] == [3]


@pytest.mark.parametrize(
    ("name", "program", "words"),
    [
        ("clingo-dl", BAKERY, []),
        ("clingo-dl", '&diff{ 0 - x } <= "-1.5". a.', ["--rdl", "--propagate", "full"]),
        ("clingcon", SUMS + "&maximize{x;y}. &show{x}.", ["0", "--quiet=1"]),
    ],
)
def test_the_assignment_is_that_of_the_solvers_command(name, program, words):
    def assignment(text):
        lines = text.splitlines()
        values = lines[lines.index("Assignment:") + 1].replace('"', "").split()
        return [(k, float(v)) for k, v in (each.split("=") for each in values)], [x for x in lines if "Cost:" in x]

    command = [sys.executable, "-m", name.replace("-", ""), *words]
    theirs = subprocess.run(command, input=program, capture_output=True, text=True)
    ours = run(f"--theory={name}", *words, stdin=program)
    assert ours.returncode == theirs.returncode and assignment(ours.stdout) == assignment(theirs.stdout)


def test_a_cycle_of_difference_constraints():
    answer = answer_of(BAKERY, theory=clingodl.ClingoDLTheory)
    assert answer.assignment == {"start(dough)": 0, "start(bake)": 30, "start(icing)": 75}
    assert answer.explain("late(icing)")["late(icing)"].conditions[0].reading == "&diff{0 - start(icing)} <= -10"
    why_not = answer.why_not("before(icing,dough)")
    assert why_not.possible is False
    assert sorted(member.rule for member in why_not.conflict) == [
        "&diff{ start(bake) - start(icing) } <= -45 :- before(bake,icing), task(bake,45).",
        "&diff{ start(dough) - start(bake) } <= -30 :- before(dough,bake), task(dough,30).",
        "&diff{ start(icing) - start(dough) } <= -10 :- before(icing,dough), task(icing,10).",
    ]
    assert answer.why_not("late(dough)").possible is True


def test_a_conflict_of_linear_constraints():
    program = "&dom{1..5} = x. &dom{1..5} = y. &minimize{x}.\n&sum{x; -y} < 0.\n:- &sum{x} < 5.\n:- &sum{x;y} > 20."
    assert [member.line for member in explainer_of(program, theory="clingcon").conflict()] == [2, 3]


def test_atoms_of_several_solve_calls():
    program = "#include <incmode>. #const imax=2. #const imin=2. #program check(t). on(t) :- &diff{0-x} <= -1."
    answers = document("--theory=clingo-dl", stdin=program + " :- not on(t).")["answers"]
    assert [[node["atom"] for node in each["explanations"][0]["nodes"]].count("on(0)") for each in answers] == [1, 1]
    assert answers[1]["assignment"] == {"x": 1}


def test_a_batch_runs_the_theory(write):
    process = run(write("e.lp", "&diff{0-x} <= -N :- n(N)."), f"--batch={write('c.lp', 'n(3).')}", "--theory=clingo-dl")
    assert '"assignment": {"x": 3}' in process.stdout


def test_a_missing_package_gets_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "clingodl", None)
    with pytest.raises(InputError, match="pip install clingo-dl"):
        Explainer(theory="clingo-dl")
    assert "one of clingo-dl, clingcon" in refusal("--theory=dl", stdin="a.", code=1)


def test_theory_atoms_without_their_solver():
    assert "--theory=clingo-dl" in refusal(stdin=BAKERY)


@pytest.mark.parametrize("fault", ["&diff{x*y} <= N :- n(N).", "&diff{x-y : a} <= 1."])
def test_a_solvers_complaint_names_the_line(fault):
    with pytest.raises(InputError, match="Invalid Syntax") as raised:
        answer_of(f"{{a}}. n(1).\n&diff{{x-y}} <= 1.\n{fault}\n&diff{{y-z}} <= 1.", theory="clingo-dl")
    assert raised.value.line == 3


def test_domains_stay_in_force_and_are_named():
    conflict = explainer_of("&dom{1..2} = x.\n&dom{1..2} = z.\n&sum{x} >= 5.", theory="clingcon").conflict()
    assert [each.line for each in conflict] == [3] and [each.line for each in conflict.rules] == [1]
    why_not = answer_of("&dom{0..2} = x.\np :- &sum{x; x} < -1.", theory="clingcon").why_not("p")
    assert why_not.possible is False and "<string-1>:1" in str(why_not) and "&sum{x; x} < -1" in str(why_not)
