"""Limits, signals, and output that cannot be written."""

import json
import os
import pty
import resource
import signal
import subprocess
import time

import pytest
from support import document, pigeons, refusal, run, start

ENDLESS = "p(0). p(X+1) :- p(X)."
UNCOUNTABLE = "n(1..30). r(1). r(Z) :- r(X), r(Y), n(Z)."
OPTIMISING = "{ in(P,1..14) } 1 :- P = 0..14. :- in(P,H), in(Q,H), P < Q. #maximize { 1,P : in(P,_) }."
STARTED = '#script (python)\nimport sys\nprint("started", file=sys.stderr, flush=True)\n#end.\n'
UNCOUNTED = pigeons(14).replace("P < Q.", "P < Q, x. :- in(P,H), in(Q,H), P < Q, not x. { x }.")
"""No shortage spares its conflict the search."""


def nested(depth):
    return "c(1," * depth + "nil" + ")" * depth


@pytest.mark.parametrize("depth", [400, 1900])
def test_a_deep_list_works(depth):
    program = f"l({nested(depth)}). l(T) :- l(c(_,T)). top :- l({nested(depth)}), l(nil). no :- l({nested(depth)}), x."
    (answer,) = document("--explain=top", "--why-not=no", "--engine=asp", stdin=program)["answers"]
    assert len(answer["explanations"][0]["nodes"]) == depth + 2 and answer["why_not"][0]["possible"] is False


@pytest.mark.parametrize(
    "term",
    [nested(200_000), "(" * 200_000 + "1" + ")" * 200_000, "-" * 200_000 + "1", "1+" * 200_000 + "1", "f(" * 200_000],
    ids=["list", "brackets", "signs", "sum", "unclosed"],
)
@pytest.mark.parametrize("form", ["a.\np({}).", "a.\n%!show_trace {{p({})}}."])
@pytest.mark.parametrize("option", ["", "--feed-model="])
def test_a_term_past_the_limit_is_refused_under_caps(write, term, form, option):
    def caps():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    process = start(option + write("a.lp", form.format(term)), preexec_fn=caps)
    message = process.communicate()[1]
    assert process.returncode == 65 and "Traceback" not in message
    assert "a.lp:2: error:" in message or (option and "%!" in form)


def test_a_term_that_grounding_nests_deeply_does_not_crash():
    program = "l(nil,0). l(c(L),N+1) :- l(L,N), N < 3000. top :- l(_,3000). #show top/0."
    assert len(document(stdin=program)["answers"][0]["explanations"][0]["nodes"]) == 3002
    assert "nested deeper than the limit" in refusal(stdin=program.replace("3000", "20000"))


STAGES = {
    "ground": (ENDLESS, [], 1),
    "solve": (pigeons(14), [], 1),
    "optimise": (OPTIMISING, [], 11),
    "enumerate": ("{ a(1..99) }.", ["0"], 11),
    "search": (UNCOUNTABLE, ["-x0", "--explain=r(2)"], 11),
    "count": (UNCOUNTABLE, ["--count", "--budget=0"], 11),
    "why-not": (pigeons(14).replace(":- in", ":- hard, in") + "{ hard }. :~ hard. [1]", ["--why-not=hard"], 11),
    "shrink": (UNCOUNTED + "a. :~ a. [1]", ["--opt-mode=opt,0"], 20),
}
STOPS = {"ctrl-c": signal.SIGINT, "time-limit": None, "term": signal.SIGTERM}


@pytest.mark.parametrize(
    ("program", "options", "code", "stop"),
    [
        pytest.param(*STAGES[stage], STOPS[name], id=f"{stage}-{name}")
        for at, stage in enumerate(STAGES)
        for name in (STOPS if stage == "ground" else [[*STOPS][at % 3]])
    ],
)
def test_a_stop_leaves_a_complete_document(write, program, options, code, stop):
    with open(write("out.json", ""), "w") as out:
        limit = [] if stop else ["--time-limit=2"]
        process = start(write("a.lp", STARTED + program), "--format=json", *options, *limit, stdout=out)
        assert process.stderr.readline() == "started\n"
        if stop:
            time.sleep(1)
            process.send_signal(stop)
        assert (process.communicate(timeout=60)[1], process.returncode) == ("", code)
    with open("out.json") as out:
        found = json.load(out)
    assert found["interrupted"] and bool(found["answers"]) == (code == 11)
    assert code != 11 or found["answers"][0]["explanations"]
    assert "--count" not in options or found["answers"][0]["count"] is None
    assert code != 20 or ("stopped" in found["conflict_note"] and not found["conflict_minimal"])


def test_a_closed_pipe_ends_quietly(write):
    process = start(write("a.lp", "{ a(1..99) }."), "0")
    process.stdout.readline()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 128 + signal.SIGPIPE)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("format", ["text", "json", "html"])
def test_a_full_disk_is_an_error(write, format):
    with open("/dev/full", "w") as full:
        process = start(write("a.lp", "a."), f"--format={format}", stdout=full)
        assert "No space left" in process.communicate()[1] and process.returncode == 65
    assert "No space left" in refusal("a.lp", f"--batch={write('c.lp', '')}", "--results=/dev/full")


def test_progress_is_shown_only_on_a_terminal(write):
    ours, theirs = pty.openpty()
    arguments = [write("a.lp", UNCOUNTABLE), "--count", "--budget=0", "--time-limit=4"]
    start(*arguments, stdout=subprocess.DEVNULL, stderr=theirs, env={**os.environ, "TERM": "xterm"}).wait()
    shown = os.read(ours, 65536).decode()
    assert "counting: " in shown and shown.endswith("\r\x1b[K")
    assert run(*arguments).stderr == ""
