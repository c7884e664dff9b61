"""Many cases with one encoding."""

import json
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from support import document, pigeons, refusal, run, start

from xexplain import InputError, explain_batch

ENCODING = '#include "part.lp".\nbig(X) :- n(X), X > limit.\n'
CRASH = "#script (python)\nimport os\nos.abort()\n#end."


@pytest.fixture
def encoding(write):
    write("part.lp", "#const limit=2.\n:- n(0).\n#show big/1.")
    return write("encoding.lp", ENCODING)


def lines(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def slow(seconds):
    return f"#script (python)\nimport time\ntime.sleep({seconds})\n#end.\n"


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_each_line_is_the_document_of_a_single_run(encoding, write):
    cases = [write(f"cases/{n}.lp", f"n({n}).") for n in (0, 1, 5)]
    options = ["-c", "limit=4", "--count", "--why-not=big(1)"]
    process = run(encoding, "--batch=cases", "--workers=2", *options)
    assert (process.returncode, process.stderr) == (0, "xexplain: 3 cases: 3 ok, 0 timed out, 0 failed\n")
    found = {record["case"]: record for record in map(json.loads, process.stdout.splitlines())}
    for case in cases:
        assert document(encoding, case, *options).items() <= found[case].items()


def test_a_failing_case_is_recorded_and_stops_no_other(encoding):
    cases = {
        "syntax": "\nn(",
        "solver": pigeons(14),
        "grounder": "p(0). p(X+1) :- p(X).",
        "crash": CRASH,
        "fine": "n(3).",
    }
    found = {
        each.case: each for each in explain_batch(encoding, [*cases.items(), "missing.lp"], time_limit=1, workers=2)
    }
    assert {name: each.status for name, each in found.items()} == {
        **dict.fromkeys(["syntax", "crash", "missing.lp"], "error"),
        **dict.fromkeys(["solver", "grounder"], "timeout"),
        "fine": "ok",
    }
    assert found["syntax"].error.startswith("syntax:") and "signal" in found["crash"].error
    assert found["fine"].answers[0].explanations[0].roots == ["big(3)"]


def test_a_fault_of_the_encoding_is_reported_once(write):
    with pytest.raises(InputError, match="unsafe variable"):
        explain_batch(write("bad.lp", "p(X)."), {"a": ""})


def test_the_encoding_is_translated_once(encoding, monkeypatch):
    from xexplain._base.options import Options
    from xexplain._batch.job import Case, make_job
    from xexplain._batch.runner import explain_case
    from xexplain._program.loader import Library
    from xexplain._read import parser
    from xexplain._report import Request

    job, parsed, parse = make_job([], [encoding], Options(), Request("json")), [], parser.parse_rules
    monkeypatch.setattr(parser, "parse_rules", lambda code, *place: parsed.append(code) or parse(code, *place))
    os.remove(encoding)
    library = Library(job.contents)
    assert all(f"big({n})" in explain_case(job, Case("c", f"n({n}).".encode()), library) for n in (3, 40, 500))
    assert parsed == ["big(X) :- n(X), X > limit."]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_resumes(encoding, write, stop):
    cases = [write(f"cases/{n}.lp", f"{slow(0.1)}n({n}).") for n in range(1, 21)]
    command = [encoding, "--batch=cases/*.lp", "--results=out.jsonl", "--workers=1"]
    process = start(*command)
    wait_until(lambda: os.path.exists("out.jsonl") and os.path.getsize("out.jsonl"))
    process.send_signal(stop)
    assert "Traceback" not in process.communicate()[1] and process.returncode in (1, -signal.SIGKILL)
    before = Path("out.jsonl").read_text()
    assert len(before.splitlines()) < len(cases)
    write("out.jsonl", before + '{"case": "cases/20.lp", "sta')
    assert run(*command).returncode == 0
    assert Path("out.jsonl").read_text().startswith(before)
    assert sorted(record["case"] for record in lines("out.jsonl")) == sorted(cases)


def test_a_file_of_other_results_is_left_alone(encoding, write):
    command = [encoding, f"--batch={write('c.lp', 'n(3).')}"]
    assert "notes.txt:1" in refusal(*command, f"--results={write('notes.txt', 'mine')}")
    assert Path("notes.txt").read_text() == "mine"
    assert run(*command, "--results=out.jsonl").returncode == 0
    assert "another encoding or other options" in refusal(*command, "--results=out.jsonl", "--count")
    assert "no case is there" in refusal(encoding, "--batch=nowhere")


def test_any_executor_will_do(encoding):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        found = explain_batch(encoding, {"a": "n(3).", "b": "n(0)."}, executor=pool)
        assert {each.case: each.result for each in found} == {"a": "SATISFIABLE", "b": "UNSATISFIABLE"}


def runners(client):
    import psutil

    return [child for worker in client.run(os.getpid).values() for child in psutil.Process(worker).children()]


def test_dask_with_a_worker_that_dies_and_commands_that_are_stopped(encoding, write):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    cases = {f"case{n}": f"{slow(0.2)}n({n})." for n in range(3, 15)}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        results = explain_batch(encoding, cases, executor=client.get_executor(), results="out.jsonl")
        found = [next(results)]
        os.kill(victim, signal.SIGKILL)
        found += results
        assert sorted((each.case, each.status) for each in found) == sorted((name, "ok") for name in cases)
        assert len(lines("out.jsonl")) == len(cases)
        process = run(encoding, f"--batch={write('c.lp', 'n(3).')}", f"--scheduler={cluster.scheduler_address}")
        assert json.loads(process.stdout)["answers"][0]["atoms"] == ["big(3)"]
        assert not runners(client)
        for stop in (signal.SIGINT, signal.SIGKILL):
            case = write("c.lp", f"#script (python)\nopen({os.path.abspath(stop.name)!r}, 'w')\n#end.\n{slow(600)}")
            process = start(encoding, f"--batch={case}", f"--scheduler={cluster.scheduler_address}")
            wait_until(Path(stop.name).exists)
            process.send_signal(stop)
            process.communicate()
            wait_until(lambda: not runners(client))
        assert client.submit(abs, -1).result(60) == 1


@pytest.mark.parametrize("text", ['{"case": "my own notes", "important": 1}', '{"case": "my own', '{"case": "c.lp"}'])
def test_a_foreign_line_without_an_end_is_left_alone(encoding, write, text):
    with pytest.raises(InputError, match="no result of a batch"):
        list(explain_batch(encoding, [write("c.lp", "n(3).")], results=write("notes", text)))
    assert Path("notes").read_text() == text


def test_a_run_resumes_however_its_file_ends_and_its_paths_are_spelt(encoding, write):
    cases = [write(f"{n}.lp", f"n({n}).") for n in (3, 4)]
    list(explain_batch(encoding, cases[:1], results="out"))
    line = Path("out").read_text()
    for text, left in ((line + "\n", cases[1:]), (line[:-1], cases[1:]), (line[:15], cases), (line[:-9], cases)):
        found = explain_batch(os.path.abspath(encoding), cases, results=write("out", text), workers=1)
        assert [each.case for each in found] == left
        assert [json.loads(each)["case"] for each in Path("out").read_text().splitlines() if each] == cases
    assert not list(explain_batch(f"./{encoding}", map(os.path.abspath, cases), results="out"))


def test_single_shot_and_only_the_last_model(encoding, write):
    process = run(encoding, f"--batch={write('c.lp', '{n(3)}.')}", "-n0", "--single-shot", "--quiet=1")
    assert len(json.loads(process.stdout)["answers"]) == 1


def test_a_single_case_is_summed_up_in_the_singular(encoding, write):
    process = run(encoding, f"--batch={write('one.lp', 'n(0).')}")
    assert process.stderr == "xexplain: 1 case: 1 ok, 0 timed out, 0 failed\n"
