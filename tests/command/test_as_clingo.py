"""Programs and command lines on which the command must do what clingo does. Plain clingo is the judge."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from support import document, pigeons, plain_clingo, refusal, run

from xexplain import Explainer, InputError
from xexplain._command.arguments import Arguments
from xexplain._command.clingo_options import spelled_out

TWO = "#script (python)\nimport clingo\ndef two(): return clingo.Number(2)\n#end.\n"
COUNTER = (
    "#script (python)\nimport clingo, itertools\nc = itertools.count()\ndef f(): return clingo.Number(next(c))\n#end.\n"
)
PICKLES = """#script (python)
from __future__ import annotations
from dataclasses import dataclass
import pickle, clingo
@dataclass
class P:
    x: int
def f(): return clingo.Number(pickle.loads(pickle.dumps(P(3))).x)
#end.
a(@f())."""
EXTENDS = """#script (python)
import clingo
def main(ctl):
    ctl.ground([("base", [])])
    ctl.solve(on_model=lambda m: m.extend([clingo.Function("extra")]))
#end.
a. #show a/0."""
STEPS = "#include <incmode>. #const imax=5. #program step(t). b(t). #program check(t). :- query(t), not b(2)."


def witnesses(found):
    return [sorted(each["Value"]) for call in found["Call"] for each in call.get("Witnesses", ())]


@pytest.mark.parametrize(
    "program",
    [
        PICKLES
        + TWO
        + "#const k=@two(). #const m=k+1. s(k). t(m) :- s(k), not s(m)."
        + "#const n=3. p(n()). q :- p(n ( )). r :- not p(n())."
        + "#script (python)\timport clingo\n#end % a comment\n %* another *% . b.",
        EXTENDS,
        STEPS + "#program base. #const istop=1.",
    ],
)
def test_the_answers_are_clingos(program):
    ours, theirs = document("--outf=2", stdin=program), plain_clingo(stdin=program)
    assert [sorted(answer["atoms"]) for answer in ours["answers"]] == witnesses(ours) == witnesses(theirs)
    assert [ours[key] for key in ("Result", "Calls", "Models")] == [
        theirs[key] for key in ("Result", "Calls", "Models")
    ]


def explainer(program, **options):
    made = Explainer(**options)
    made.add(program)
    return made


def test_a_constant_is_replaced_before_empty_brackets():
    answer = next(explainer("#const n=3. p(3). q. s :- p(n()). r :- not p(n()). r :- q.").solve())
    assert answer.explain("s")["s"].premises == ("p(3)",)
    assert [each["r"].premises for each in answer.explanations("r")] == [("q",)]


def test_a_constant_from_a_function():
    answer = next(explainer(TWO + "#const n=@two(). p(n). {q(n)}. :- not q(n). r :- p(n).").solve())
    assert answer.explain("r")["r"].premises == ("p(2)",) and answer.explain("p(2)")["p(2)"].line == 5
    assert answer.why_not("p(3)").possible is False
    with pytest.raises(InputError, match=r"<string-1>:6: .*the constant k has several values"):
        next(explainer(COUNTER + "#const k=@f(). a(k). b(k).").solve())


def test_two_calls_of_one_function_in_a_statement():
    program = COUNTER + "dice(@f(),@f())."
    answer = next(explainer(program).solve())
    assert list(map(str, answer.model)) == witnesses(plain_clingo(stdin=program))[0]
    assert [answer.why_not(f"dice({each},{each})").possible for each in (0, 1)] == [False, False]
    assert list(next(explainer(program, semantics="justified").solve()).model) == list(answer.model)


def test_a_script_imports_from_the_working_directory(write):
    write("steps.py", "def main(c):\n  c.ground([('base',[])]); c.solve(); c.ground([('two',[])]); c.solve()")
    write("p.lp", "#script (python)\nprint('once')\nfrom steps import (\n  main,\n)\n#end.\na. #program two. b :- a.")
    as_installed = "import sys; sys.path.remove(''); from xexplain._command import main; main()"
    process = subprocess.run([sys.executable, "-c", as_installed, "p.lp", "--outf=2"], capture_output=True, text=True)
    assert witnesses(json.loads(process.stdout)) == [["a"], ["a", "b"]] and process.stderr == "once\n"


def test_supported_models():
    program = "{c}. a :- b. b :- a. a :- c. #external t. [true] #external f. [free] t :- x. f :- x. {x}. :- x. u :- t."
    theirs = witnesses(plain_clingo("0", "--supp-models", stdin=program))
    stable = witnesses(plain_clingo("0", stdin=program))
    ours = {tuple(sorted(each["atoms"])): each["stable"] for each in document("0", "--supp", stdin=program)["answers"]}
    assert ours == {tuple(each): each in stable for each in theirs} and ("f", "t", "u") in ours


@pytest.mark.parametrize("words", [["--mode", "gringo"], ["--tex"]])
def test_modes_that_do_not_solve_are_refused_however_they_are_spelt(words):
    with pytest.raises(InputError, match="stops before solving"):
        Arguments(spelled_out(words))


def test_abbreviations_and_a_trailing_double_dash():
    process = run("--time=1", "--", stdin=pigeons(13))
    assert process.returncode == 1 and "\nUNKNOWN\n" in process.stdout and not process.stderr
    assert spelled_out(["--t=1", "--outp", "text"]) == ["--t=1", "--outp", "text"]  # clingo finds them ambiguous


@pytest.mark.parametrize("word", ["--rewrite-min", "--out-atomf=%s."])
def test_options_that_cannot_be_followed_are_refused(word):
    with pytest.raises(InputError, match=word.partition("=")[0]):
        Arguments(spelled_out([word]))


def test_lemmas_are_written(write):
    assert run("--no-conflict", "--lemma-out=lemmas", "--lemma-out-max=3", stdin=pigeons(8)).returncode == 20
    assert len(Path("lemmas").read_text().splitlines()) == 5


def test_warnings_can_be_turned_off(write):
    path = write("w.lp", '#include "w.lp". d(@f(1)).')
    assert run(path, "-W", "none").stderr == ""
    assert run(path, "--warn=no-file-included").stderr.startswith("info: operation undefined")


@pytest.mark.parametrize(
    ("program", "words"), [("{a;b}.", ["0", "--quiet=1"]), ("a. :- a.", []), ("{a(1..3)}. #maximize{X:a(X)}.", [])]
)
def test_the_models_line_is_clingos(program, words):
    number = plain_clingo(*words, stdin=program)["Models"]["Number"]
    assert f"Models       : {number}" in run(*words, stdin=program).stdout.splitlines()


def test_clingraph_reads_the_document():
    utils = pytest.importorskip("clingraph.clingo_utils")
    assert utils.parse_clingo_json(run("--outf=2", stdin="node(a).").stdout) == ["node(a)."]


def test_closed_streams():
    def closing(number):
        command = f'exec "$0" -m xexplain {number}>&-'
        return subprocess.run(["sh", "-c", command, sys.executable], input="a :- b.", capture_output=True, text=True)

    process = closing(1)
    assert process.returncode == 65 and process.stderr.startswith("xexplain: error: standard output is closed")
    process = closing(2)
    assert process.returncode == 30 and process.stdout.startswith("Answer: 1\n\n")


def test_a_division_that_would_crash_clingos_term_parser(write):
    assert "p(-2147483648/-1)" in refusal(f"--feed-model={write('m', 'p(-2147483648/-1)')}", stdin="{p(1)}.")


def test_a_sum_that_overflows_says_so():
    program = "sal(1..2,1500000000). total(S) :- S = #sum { V,P : sal(P,V) }. #show total/1."
    answer = next(explainer(program).solve())
    assert witnesses(plain_clingo(stdin=program)) == [["total(-1294967296)"]]
    assert "#sum is 3000000000, which overflows clingo's 32 bits to -1294967296" in str(answer.explain())


def test_costs_that_clingo_cannot_add_up_are_bad_input():
    with pytest.raises(InputError, match="more than clingo's 32 bits hold"):
        next(explainer("{ a }. :~ a. [2000000000,1] :~ a. [2000000000,2]").solve())


def test_supported_models_from_python():
    made = Explainer(["0", "--supp-models"])
    made.add("a :- b. b :- a. {c}. a :- c.")
    assert sorted((len(each.model), each.stable) for each in made.solve()) == [(0, True), (2, False), (3, True)]


@pytest.mark.parametrize(
    ("program", "options"),
    [
        ("{a}. b :- a. :- not b.", []),
        ("#theory t { term {}; &may/0 : term, any }. &may { x }. a :- &may { x }.", []),
        ("&diff { 0-x } <= -1. a.", ["--theory=clingo-dl"]),
    ],
)
def test_a_plain_run_imports_no_other_question(program, options):
    command = [sys.executable, "-X", "importtime", "-m", "xexplain", *options]
    imported = subprocess.run(command, input=program, capture_output=True, text=True).stderr
    assert "xexplain._questions.explain" in imported
    assert not [name for name in ("conflict", "absence", "best", "edits", "fix") if f"_questions.{name}" in imported]
