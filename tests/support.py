"""Helpers that tests share: the project's folders, the command, and plain clingo to compare it with."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from xexplain import Explainer

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not (SHARED / "corpus" / "cases.json").is_file(),
    reason="needs the programs of ../shared, which are not part of this repository",
)

# Without `main`, an Application behaves as the clingo binary does: it honours incmode and a script's `main`.
_CLINGO = """
import sys
from clingo.application import Application, clingo_main
from clingo.script import enable_python

class Plain(Application):
    program_name = "clingo"

enable_python()
sys.exit(clingo_main(Plain(), sys.argv[1:]))
"""


def _python(args, stdin, cwd, env, timeout):
    environment = {**os.environ, **(env or {})}
    return subprocess.run(
        [sys.executable, *map(str, args)],
        input=stdin,
        cwd=cwd,
        env=environment,
        timeout=timeout,
        capture_output=True,
        encoding="utf-8",
    )


def run(*args, stdin="", cwd=None, env=None, timeout=120):
    """Run the command. `env` adds to the present environment."""
    return _python(["-m", "xexplain", *args], stdin, cwd, env, timeout)


def check_console(block, command):
    """Run a console example of the docs. It may leave out the closing verdict, and `[...]` stands for other lines."""
    line, _, shown = block.partition("\n")
    process = command(*shlex.split(line)[2:])
    printed = process.stderr if process.returncode == 65 else process.stdout
    pattern = "(.*\n)+".join(map(re.escape, shown.split("[...]\n")))
    closing = r"(\n((SATISFIABLE|OPTIMUM FOUND|UNKNOWN)\n\n)?Models +: \S+\n)?"
    assert re.fullmatch(pattern + closing, printed), printed


def document(*args, **options):
    """The JSON document of a run that ends with one of clingo's verdicts."""
    return _parsed(run("--format=json", *args, **options))


def run_clingo(*args, stdin="", cwd=None, timeout=120):
    """Run clingo itself."""
    return _python(["-c", _CLINGO, *args], stdin, cwd, None, timeout)


def plain_clingo(*args, **options):
    """What clingo itself prints under `--outf=2`."""
    return _parsed(run_clingo("--outf=2", *args, **options))


def _parsed(process):
    assert process.returncode in (10, 20, 30), f"exit code {process.returncode}\n{process.stderr}"
    return json.loads(process.stdout)


def refusal(*args, code=65, **options):
    """The message of a run that is refused."""
    process = run(*args, **options)
    assert process.returncode == code, process.stdout + process.stderr
    assert "Traceback" not in process.stderr and "internal error" not in process.stderr
    return process.stderr


def start(*args, **options):
    """Start the command, with pipes for its output."""
    command = [sys.executable, "-m", "xexplain", *map(str, args)]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, encoding="utf-8", **{**pipes, **options})


def explainer_of(program, *arguments, **options):
    explainer = Explainer(["--warn=none", *arguments], **options)
    explainer.add(program)
    return explainer


def answer_of(program, *arguments, **options):
    return next(explainer_of(program, *arguments, **options).solve())


def applied(text, patches):
    """The text after patches, as records or as JSON has them: by lines and byte columns, as an editor would."""
    patches = [SimpleNamespace(**each) if isinstance(each, dict) else each for each in patches]
    lines, data = text.encode().splitlines(keepends=True), text.encode()
    for each in sorted(patches, key=lambda each: (each.line, each.column), reverse=True):
        start = sum(map(len, lines[: each.line - 1])) + each.column - 1
        end = sum(map(len, lines[: each.end_line - 1])) + each.end_column - 1
        data = data[:start] + each.text.encode() + data[end:]
    return data.decode()


def pigeons(holes):
    """Unsatisfiable, and from about a dozen holes on out of any solver's reach."""
    return f"1 {{ in(P,1..{holes}) }} 1 :- P = 0..{holes}.\n:- in(P,H), in(Q,H), P < Q.\n"
