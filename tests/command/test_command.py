"""The command behaves as clingo does, and says clearly what it cannot use."""

import json
import os
import pty
import re

import pytest
from support import ROOT, document, plain_clingo, refusal, run, start

from xexplain import __version__

CHOICES = "{ a; b; c }. d :- a, not b. :~ not a. [2] :~ b. [1@2] :~ not c. [1]"


@pytest.mark.parametrize(
    ("program", "arguments", "code"),
    [("{a}.", [], 10), ("{a}.", ["0"], 30), ("a. :- a.", [], 20), ("a.", ["-n", "1"], 30), (CHOICES, [], 30)],
)
def test_exit_codes(program, arguments, code):
    assert run(*arguments, stdin=program).returncode == code


@pytest.mark.parametrize(
    "arguments",
    [
        ["0", "--opt-mode=ignore"],
        ["0", "--opt-mode=enum,1,3"],
        ["3", "--opt-mode=ignore", "--sign-def=pos"],
        ["0", "--opt-mode=ignore", "--project", "-c", "n=2"],
    ],
)
def test_answers_their_order_and_their_costs_are_clingos(arguments):
    program = CHOICES + "#const n=1. e(n). #show d/0. #show e/1. #show f(X) : e(X), c."
    expected, found = plain_clingo(*arguments, stdin=program), document(*arguments, stdin=program)
    assert found["result"] == expected["Result"]
    witnesses = expected["Call"][0]["Witnesses"]
    assert [(sorted(a["atoms"]), a["cost"]) for a in found["answers"]] == [
        (sorted(w["Value"]), w.get("Costs", [])) for w in witnesses
    ]


def test_an_optimising_program_gives_only_its_optima():
    program = "{ a; b }. :~ not a. [1]"
    assert [a["cost"] for a in document(stdin=program)["answers"]] == [[0]]
    found = document("--opt-mode=optN", "0", stdin=program)
    assert (found["result"], sorted(a["atoms"] for a in found["answers"])) == ("OPTIMUM FOUND", [["a"], ["a", "b"]])


@pytest.mark.parametrize("option", ["-q", "--quiet=1", "--outf=3", "-t2", "-V0", "--single-shot", "--stats"])
def test_clingos_output_options_lose_no_explanation(option):
    assert document(option, "--explain=q", stdin="p. q :- p.")["answers"][0]["explanations"][0]["roots"] == ["q"]
    assert "q  [-:1]\n└─ p  [fact, -:1]" in run(option, stdin="p. q :- p.").stdout


def test_quiet_leaves_out_the_atoms_or_all_but_the_last_answer():
    assert "p q" not in run("-q", stdin="p. q :- p.").stdout
    assert len(document("--quiet=1", "0", stdin="{a}.")["answers"]) == 1


def test_stats_gives_clingos_and_the_stages():
    printed = run("--stats", stdin="p. q(X) :- p, X = 1..3.").stdout
    assert "Conflicts    :" in printed and re.search(r"trace +: [\d.]+s \(ground rules and elements: 3\)", printed)


@pytest.mark.parametrize(
    ("patterns", "roots"),
    [
        (["p(X,b)"], ["p(1,b)", "p(2,b)"]),
        (["p/2"], ["p(1,b)", "p(2,b)", "p(3,3)"]),
        (["p(X,X)", "-r"], ["p(3,3)", "-r"]),
        (["p( n , _ )"], ["p(2,b)"]),
        (["p(9,b)"], []),
    ],
)
def test_patterns(patterns, roots):
    found = document(*[f"--explain={each}" for each in patterns], stdin="#const n=2. p(1..2,b). p(3,3). -r.")
    assert found["answers"][0]["explanations"][0]["roots"] == roots


def test_a_shown_term_is_explained_only_if_it_is_a_true_atom():
    (answer,) = document(stdin="p. q :- p. #show. #show q : p. #show t(1) : p.")["answers"]
    assert (sorted(answer["atoms"]), answer["explanations"][0]["roots"]) == (["q", "t(1)"], ["q"])


def test_an_unknown_predicate_suggests_the_nearest():
    process = run("--explain=asign(X,3)", stdin="assign(a,3).")
    assert "did you mean assign/2?" in process.stderr and "--why-not" in process.stdout


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("a.\nb :- c d.", "a.lp:2:7: error: syntax error"),
        ("a.\n\np(X) :- not q(X).", "a.lp:3:3: error: unsafe variable X"),
        ('a.\n#include "none.lp".', "a.lp:2: error: file could not be opened: none.lp"),
        ("a.\n%* open", "a.lp:2: error: this block comment is never closed"),
        ("asp 1 0 0\n1 0 1 1 0 0\n0\n", "a.lp:1: error: this is a ground program in aspif"),
        ("a.\n#script (lua)\nx = 1\n#end.", "a.lp:2: error: lua scripts are not supported"),
        ("#script (python)\n\n1 / 0\n#end.", "a.lp:3: error: the script raised ZeroDivisionError"),
        ("#script (python)\ndef f():\n  return [][0]\n#end.\np(@f()).", "a.lp:3: error: the script raised IndexError"),
    ],
)
def test_a_bad_program_gets_one_message_with_its_place(write, program, expected):
    message = refusal(write("a.lp", program))
    assert message.startswith(expected) and message.count("error:") == 1


def test_a_missing_file(write):
    assert "none.lp" in refusal("none.lp")
    assert "none.lp" in refusal(write("a.lp", "a."), "none.lp")


@pytest.mark.parametrize(
    ("option", "expected"),
    [
        ("--explain=p(", "bad pattern 'p('"),
        ("--format=pdf", "one of text, plain, json"),
        ("-xmany", "whole number"),
        ("--prefer=beauty", "size, depth"),
        ("--depth=0", "at least 1"),
        ("--count=1", "takes no value"),
        ("--explain", "needs a value"),
        ("--const=n=(", "NAME=TERM"),
        ("--text", "nothing to explain"),
        ("--workers=2", "needs --batch"),
        ("--no-such", "unknown option"),
        ("--enum-mode=brave", "no answer sets"),
        ("--enum-mode=cautious", "no answer sets"),
    ],
)
def test_a_bad_option(option, expected):
    assert expected in refusal(option, stdin="p.", code=1)


def test_warnings_come_once_and_only_about_the_users_program(write):
    process = run(write("a.lp", "{c}.\na :- b.\nd(1/0)."), "0", "-x0", "--engine=asp", "--why-not=a", "--explain-all")
    assert re.findall(r"^\S+ info", process.stderr, re.M) == ["a.lp:3:3-6: info", "a.lp:2:6-7: info"]


def test_help_and_version():
    text = run("--help").stdout
    assert all(f"--{name}" in text for name in ("explain=", "why-not", "fix", "format", "time-limit"))
    assert text.count("\n") <= 70 and max(map(len, text.split("\n"))) <= 120
    assert "--opt-strategy" in run("--help=2").stdout
    assert run("--version").stdout.startswith(f"xexplain version {__version__}")


def test_the_same_input_gives_the_same_output():
    files = [ROOT / "examples" / name for name in ("timetable.lp", "timetable-week.lp", "diagnosis.lp")]
    arguments = [*files, "--explain-all", "-x3", "--why-not=assign(pottery,4)", "--why-not=broken(main_fuse)"]
    assert len({run(*arguments, env={"PYTHONHASHSEED": seed}).stdout for seed in "123"}) == 1


def test_what_a_script_prints_stays_out_of_a_document():
    process = run("--format=json", stdin='#script (python)\nprint("hello")\n#end.\np.')
    assert json.loads(process.stdout)["result"] == "SATISFIABLE" and process.stderr == "hello\n"


def test_scripts_can_be_refused(write, tmp_path):
    write("b.lp", '\n#script (python)\nopen("ran", "w")\n#end.')
    assert refusal(write("a.lp", '#include "b.lp".'), "--no-scripts").startswith("b.lp:2: error: #script runs code")
    assert "b.lp:2" in refusal("--extension=b.lp", "--no-scripts", stdin="p.")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_only_on_a_terminal(write, no_color, coloured):
    ours, theirs = pty.openpty()
    start(
        write("a.lp", "p. q :- p."), stdout=theirs, env={**os.environ, "NO_COLOR": no_color, "TERM": "xterm"}
    ).communicate()
    assert (b"\x1b[" in os.read(ours, 4096)) == coloured
    assert "\x1b" not in run("a.lp").stdout


def test_an_ascii_terminal_gets_ascii():
    assert '`- p("\\xe9")' in run(stdin='p("é"). q :- p(_).', env={"PYTHONIOENCODING": "ascii"}).stdout
