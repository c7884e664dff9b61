"""Test files: what they may say, how failures are explained, and every front that runs them."""

import json
import pickle
import shlex

import pytest
from clingo import Control, Function, Number
from support import ROOT, SHARED, explainer_of, needs_shared, pigeons, refusal, run

from xexplain import Document, Explainer, InputError

PROGRAM = """#const n=2.
{ pick(1..n) }.
:- pick(1), pick(2).
:- pick(7).
big :- pick(X), X > 5.
"""


@pytest.fixture
def suite(write):
    def suite(tests, program=PROGRAM, *arguments, **options):
        return explainer_of(program, *arguments).test(write("t.lp", tests), **options)

    return suite


@pytest.mark.parametrize(
    ("tests", "line", "words"),
    [
        ("a.\n%!possible {a}.", 1, "has no case"),
        ("%!test a\n%!possible {}.\n%!test b\nb.", 3, "expects nothing"),
        ("%!test\n%!possible {}.", 1, "expected a name"),
        ("%!test a\n%!posible {a}.", 2, "has no %!posible"),
        ("%!test a\n%!possible {a.", 2, "one pair of braces"),
        ("%!test a\n%!possible {a}. %!possible {b}.", 2, "one pair of braces"),
        ("%!test a\n%!always {a,,b}.", 2, "malformed %!always"),
        ("%!test a\n%!always {pick(1..2)}.", 2, "takes one atom"),
        ("%!test a\n%!cost {x}.", 2, "no whole number"),
        ("%!test a\n%!answer {pick(X)}.", 2, "no variables"),
        ("%!test a\n%!answer {not a}.", 2, "malformed %!answer"),
        ("%!on {}.\n%!test a\n%!possible {}.", 1, "empty"),
        ("%!test a\n%!possible {}.\nb\n%!test b\n%!possible {}.", 4, "lacks its period"),
        ("%!test a\n%!possible {}.\n%!test b\nb :- ,.\n%!possible {}.", 4, "syntax error"),
        ("%!test a\n%!possible {}.\np(X).", 3, "unsafe"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(suite, tests, line, words):
    with pytest.raises(InputError, match=words) as caught:
        suite(tests)
    assert (caught.value.file, caught.value.line) == ("t.lp", line)


def test_a_case_has_its_own_statements_and_constants(suite):
    tests = (
        "#const m=1.\nshared(m).\n%!test a\n#const n=9. #const m=3.\nown.\n%!possible {pick(n), pick(9), shared(3)}.\n"
    )
    tests += "%!test b\n%!possible {pick(4), shared(1)}.\n%!impossible {own}.\n%!impossible {pick(5)}."
    assert suite(tests, PROGRAM, "-c", "n=4").passed


def test_shown_terms_are_observed_and_patterns_see_hidden_atoms(suite):
    program = '1 { a; b } 1. #show. #show x(1) : a. #show 3 : b. #show "s".'
    assert suite('%!test a\n%!answer {x(1), "s"}.\n%!answer {3, "s"}.\n%!possible {x(_)}.', program)
    assert suite("%!test a\n%!answer {a, x(1)}.\n%!answer {}.", program, on=["a", "x/1"])
    assert "a is not observed" in str(suite("%!test a\n%!answer {a}.", program))
    assert "No answer set has 4" in str(suite("%!test a\n%!answer {4}.", program))


def test_failures_name_their_causes(suite):
    (case,) = suite("%!test a\n%!possible {pick(1), pick(2)}.\n%!always {not pick(2)}.\n%!possible {big}.")
    forbidden, allowed, underived = (each.diagnosis for each in case.failures)
    assert [each.line for each in forbidden.conflict] == [3]
    assert allowed.proof.roots == ("pick(2)",) and allowed.rules[0].line == 3
    assert underived.why_not[0].blocked[0].line == 5
    assert all(words in str(case) for words in (":- pick(1), pick(2).", "but no pick(1)", "No answer set has big"))
    assert str(pickle.loads(pickle.dumps(case))) == str(case)


def test_what_no_case_covers_is_listed(suite):
    found = suite("%!test a\n%!impossible {pick(1), pick(2)}.")
    assert [(each.line, each.covered) for each in found.coverage] == [(2, True), (3, True), (4, False), (5, False)]
    assert ":- pick(7).  [<string-1>:4]: no case fails without it" in str(found)


def test_an_undecided_expectation_does_not_hold(suite):
    found = suite("%!test a\n%!impossible {}.", pigeons(14), budget=0.2)
    assert not found and "not decided" in str(found) and found.coverage[0].covered is None


@pytest.mark.parametrize("format", ["text", "plain", "dot"])
def test_nothing_muted_is_told(suite, format):
    program = "secret(41). { a }. b :- secret(X), X > 1. :- a, secret(_). c :- secret(2). :- secret(3)."
    tests = "%!test a\n%!answer {a, secret(41)}.\n%!impossible {b, secret(41)}.\n%!possible {not secret(41)}."
    tests += "\n%!possible {a, secret(41)}.\n%!always {secret(42)}.\n%!possible {secret(42)}."
    found = suite(tests, program, mute="secret/1", full=True)
    assert "secret(" not in found.render(format) and "secret(41)" in found.render("json")


def test_steps_externals_and_scripts_are_repeated(suite, write):
    explainer = Explainer(control=Control(["-c", "k=5"]))
    explainer.add("step", ["t"], "#external on(t). p(t+k) :- on(t).")
    explainer.ground([("step", [Number(1)])])
    explainer.control.assign_external(Function("on", [Number(1)]), True)
    assert explainer.test(write("t.lp", "%!test a\n%!always {p(6)}."))
    steps = "#include <incmode>.\n#program step(t). at(t).\n#program check(t). :- query(t), goal(G), t < G."
    assert suite("%!test a\ngoal(3).\n%!always {at(3), not at(4)}.", steps)
    assert suite("%!test a\nq(2).\n%!always {p(2)}.", "#script (python)\ndef f(x): return x\n#end.\np(@f(X)) :- q(X).")


def test_the_command_and_the_shell(write):
    write("a.lp", PROGRAM)
    write("good.lp", "%!test good\n%!possible {pick(3)}.")
    write("bad.lp", "%!test bad\n%!impossible {pick(1)}.")
    process = run("a.lp", "-c", "n=3", "--test=good.lp", "--test=bad.lp", "--format=json")
    good, bad = json.loads(process.stdout)["tests"]
    assert (process.returncode, good["passed"], bad["name"], bad["file"], bad["line"]) == (1, True, "bad", "bad.lp", 1)
    assert "pick(1)" in Document.loads(process.stdout).tests[1].failures[0].counterexample
    assert "cannot also be" in refusal("a.lp", "good.lp", "--test=good.lp")
    printed = run("a.lp", "-c", "n=3", "--test=good.lp", "--shell", stdin="test\ntest bad.lp\n").stdout
    assert printed.index("PASSED: 1 case") < printed.index("FAILED: 1 of 1 case")


@pytest.mark.parametrize("tests", sorted((ROOT / "examples" / "tests").glob("*.lp")), ids=lambda path: path.stem)
def test_the_examples_tests(tests):
    program, flag = shlex.split(tests.read_text().splitlines()[0])[3:]
    explainer = Explainer()
    explainer.load(ROOT / program)
    failed = [case.name for case in explainer.test(ROOT / flag.removeprefix("--test=")) if not case]
    assert failed == ["one boat to a berth"] * (tests.stem == "berths")


@needs_shared
@pytest.mark.parametrize("problem", ["bipartite", "colouring", "set-cover", "set-packing", "vertex-cover"])
def test_students_programs_fail_on_one_screen(problem):
    folder = SHARED / "students" / problem
    for path in [folder / "reference.lp", *folder.glob("[0-9]*.lp")]:
        explainer = Explainer(logger=lambda *_: None)
        try:
            explainer.load(path)
            found = explainer.test(folder / "tests.lp")
        except InputError as error:
            assert error.file == str(path) and path.stem != "reference"
            continue
        assert found.passed == (path.stem == "reference")
        assert found or (f"{path}:" in str(found) and len(str(found).splitlines()) <= 51)
