"""The shell, from a pipe and in a real terminal."""

import os
import sys

import pexpect
import pytest
from support import pigeons, refusal, run

from xexplain import Document

PROGRAM = """want(motor).
{ motor; disc; bell }.
:- want(motor), not motor.
:- motor, not disc.
:~ bell. [3]
:~ disc. [5]
"""


def shell(*commands, files=("a.lp",)):
    return run(*files, "--shell", stdin="".join(f"{each}\n" for each in commands))


@pytest.fixture(autouse=True)
def program(write):
    write("a.lp", PROGRAM)


def test_a_command_says_what_its_flag_says():
    flags = {
        "why disc": "--why=disc",
        "why not bell?": "--why-not=bell",
        "allowed disc": "--why-allowed=disc",
        "rule a.lp:4": "--rule=a.lp:4",
        "cost": "--cost",
        "how not disc": "--how=not disc",
        "reasons disc": "--reasons=disc",
        "check": "--check",
    }
    text = shell(*[line for command in flags for line in (command, "answer")]).stdout
    arrival, printed = text.partition("\n\n")[0], run("a.lp", *flags.values()).stdout
    said = [each.strip() for each in text.split(arrival)[1:-1]]
    assert len(set(said)) == len(flags) and all(each and each in printed for each in said)


def test_changes_stack_and_are_undone():
    screens = shell("assume bell", "what if not want(motor)", "undo", "undo", "answer").stdout.split("\n\n")
    assert screens[1:3] == ["Answer 1 (cost 8)\n+ bell", "Answer 1 (cost 3)\n- disc motor want(motor)"]
    assert screens[3].startswith("Undone: what if not want(motor)\n") and screens[5] == screens[0]


def test_an_assumption_without_an_answer_gets_its_conflict():
    text = shell("assume not disc", "repairs 0", "conflicts").stdout
    assert "UNSATISFIABLE" in text and "you assumed not disc" in text and "3 repairs" in text


@pytest.mark.parametrize(("text", "answers"), [("{ a; b }.", 4), ("1 { a; b; c }. :~ a. [1] :~ b. [1,b] :~ c. [2]", 2)])
def test_next_goes_through_all_answers_or_all_optima(write, text, answers):
    found = shell(*["next"] * 4, files=[write("b.lp", text)]).stdout
    assert found.count("Answer ") == answers and "There is no further answer." in found


def test_a_slip_gets_a_message_and_loses_nothing():
    slips = [
        "wy disc",
        "why",
        "why p(",
        "cost 3",
        "undo",
        "repairs x",
        "input wnat/1",
        "what if p(",
        "save a.lp",
        "save x.y",
        "save no/x.txt",
    ]
    process = shell(*slips, "answer")
    assert process.stderr.count("error: ") == len(slips) and "did you mean `why`?" in process.stderr
    assert "internal error" not in process.stderr and process.returncode == 65
    first, last, _ = process.stdout.split("\n\n")
    assert first == last and open("a.lp").read() == PROGRAM  # noqa: SIM115


def test_muted_atoms_stay_out_of_answers_and_their_differences(write):
    files = [write("b.lp", "a. pin(7). key(8).\n%!mute {pin(N)}."), "--mute=key/1"]
    screens = shell("what if not pin(7), not key(8)", files=files).stdout.split("\n\n")
    assert screens[:2] == ["Answer 1\na ...", "Answer 1\nOnly muted atoms change."]


def test_more_unfolds_what_was_cut(write):
    first, whole, _ = shell("more", files=[write("b.lp", "p(1..100).")]).stdout.split("\n\n")
    assert "and 60 more" in first and whole.count("p(") == 100


def test_what_was_found_is_saved_and_verifies():
    assert shell("why disc", "why not bell", "explain motor", "save out.json", "save 'my page' html").returncode == 0
    (answer,) = Document.load("out.json").answers
    assert (answer.why[0].standing, answer.why_not[0].possible, answer.explanations[0].roots) == (
        "forced",
        True,
        ["motor"],
    )
    assert run("a.lp", "--verify=out.json").returncode == 0 and os.path.getsize("my page")


def test_a_program_that_cannot_be_read_is_an_error(write):
    assert "bad.lp:1" in refusal(write("bad.lp", "p(."), "--shell")
    assert "name the program's files" in refusal("--shell")


@pytest.fixture
def terminal(tmp_path):
    def start(*arguments):
        environment = {**os.environ, "XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        child = pexpect.spawn(sys.executable, ["-m", "xexplain", "--shell", *arguments], env=environment, timeout=60)
        children.append(child)
        child.expect("xexplain>")
        return child

    children = []
    yield start
    for child in children:
        child.close(force=True)


def test_a_terminal_completes_remembers_and_reloads(terminal, write):
    child = terminal("a.lp")
    child.send("why di\t")
    child.expect("disc|sc")
    child.send("\r")
    child.expect("disc is forced")
    write("a.lp", PROGRAM.replace(":- motor, not disc.", ""))
    child.send("cost\r")
    child.expect("changed on disk")
    child.send("reload\r")
    child.expect("cost 0")
    child.expect("xexplain>")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0
    child = terminal("a.lp")
    child.send("\x1b[A\x1b[A\r")
    child.expect("costs")


def test_ctrl_c_cancels_the_question_and_not_the_shell(terminal, write):
    child = terminal(write("b.lp", "{ hard }. easy.\n" + pigeons(13).replace(" :- P = 0", " :- hard, P = 0")))
    child.send("why not hard\r")
    child.expect("Ctrl-C cancels")
    child.sendintr()
    child.expect("xexplain>")
    child.send("explain easy\r")
    child.expect(r"\[fact, b\.lp:1\]")
    assert child.isalive()
