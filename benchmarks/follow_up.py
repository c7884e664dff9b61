"""follow_up.py FOLDER: what a follow-up question costs in `--shell` and `--serve`, against starting and solving.

The folder holds Spack's concretizer, teaspoon and their `cases.json`. The times are CPU time of the one process that
answers, which is read from /proc, so this needs Linux. It counts in hundredths of a second.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from measure import XEXPLAIN, table

Questions = Sequence[tuple[str, str]]

QUESTIONS: dict[str, Questions] = {
    "spack-hdf5": [
        ("explain", 'attr("node",node(0,"numactl"))'),
        ("explain", 'attr("node",node(0,"cmake"))'),
        ("cost", ""),
        ("why", 'attr("node",node(0,"numactl"))'),
        ("why", 'attr("node",node(0,"m4"))'),
        ("why", 'attr("node",node(0,"cmake"))'),
        ("why_not", 'attr("version",node(0,"autoconf"),"2.71")'),
    ],
    "teaspoon-comp04": [
        ("explain", "assigned(c0741,_,_)"),
        ("explain", "penalty/4"),
        ("cost", ""),
        ("why_not", "assigned(c0741,1,3)"),
        ("why_not", "assigned(c0741,2,2)"),
    ],
}


def through_shell(process: subprocess.Popen[str], questions: Questions) -> Iterator[None]:
    """Yields once the program is solved, and after each question. The end of `help` marks that of the output."""
    assert process.stdin and process.stdout
    for kind, value in [("", ""), *questions]:
        print(f"{kind.replace('_', ' ')} {value}\nhelp", file=process.stdin, flush=True)
        next(line for line in process.stdout if line.startswith("  quit "))
        yield


def through_server(process: subprocess.Popen[str], questions: Questions) -> Iterator[None]:
    """The same, with the requests that the page makes."""
    assert process.stdout
    base, _, token = process.stdout.readline().strip().partition("/?token=")
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def request(path: str, body: object = None) -> Any:
        data = json.dumps(body).encode() if body else None
        with build_opener(ProxyHandler({})).open(Request(base + path, data, headers)) as reply:
            return json.load(reply)

    request("/answers/1")
    yield
    for kind, value in questions:
        job = request("/questions", {"kind": kind, "value": value})
        while job["status"] == "running":
            job = request(f"/jobs/{job['id']}?wait=60")
        if job["status"] != "done":
            raise SystemExit(job["error"])
        request(f"/findings/{job['findings'][0]}")
        yield


def seconds_of(front: str, words: Sequence[str], folder: Path, questions: Questions) -> list[float]:
    """The CPU time until the answer, and that of each question."""
    command, spent = [*XEXPLAIN, *words, f"--{front}"], [0.0]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        try:
            for _ in (through_shell if front == "shell" else through_server)(process, questions):
                fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
                spent.append((int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"))
        finally:
            process.kill()
    return [after - before for before, after in pairwise(spent)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="Only the cases whose name has this in it.")
    parser.add_argument("--quick", action="store_true", help="Leave out the questions that solve again.")
    settings = parser.parse_args()
    cases = {case["name"]: case for case in json.loads((settings.folder / "cases.json").read_text())}
    for name in [each for each in QUESTIONS if settings.only in each]:
        case = cases[name]
        questions = [each for each in QUESTIONS[name] if not (settings.quick and each[0].startswith("why"))]
        words, folder = [*case["files"], *case["args"], "--warn=none"], settings.folder / case["dir"]
        runs = [seconds_of(front, words, folder, questions) for front in ("shell", "serve")]
        titles = ["start and solve", *[f"`{kind} {value}`".replace(" `", "`") for kind, value in questions]]
        rows = [
            [title, *[f"{run[index]:.2f} s ({run[index] / run[0]:.1%})" for run in runs]]
            for index, title in enumerate(titles)
        ]
        table(f"Follow-ups on {name}", ["step", "shell", "server"], rows)


if __name__ == "__main__":
    main()
