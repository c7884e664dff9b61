"""choices.py FOLDER: `--why`, `--cost` and `--why-not` on Spack's concretizer and on teaspoon, against clingo.

The folder holds those programs and their `cases.json`. Each question is one run of the command, which includes solving.
"""

from __future__ import annotations

import argparse
import json
import resource
import subprocess
from pathlib import Path

from measure import CLINGO, XEXPLAIN, once, table, times

QUESTIONS = (
    ("spack-hdf5", '--why=attr("node",node(0,"numactl"))', "is cheaper"),
    ("teaspoon-comp04", "--cost", "This answer costs"),
    ("teaspoon-comp04", "--why-not=assigned(c0741,1,3)", "It is possible"),
)
"""A case, a question, and words that find its verdict."""
CAP = 1200


def asked(words: list[str], folder: Path) -> tuple[float, list[str]]:
    """The command's CPU time, and the lines that it prints."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*XEXPLAIN, *words], cwd=folder, capture_output=True, text=True, timeout=CAP)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (10, 30):
        raise SystemExit(done.stderr)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout.splitlines()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="Only the cases whose name has this in it.")
    parser.add_argument("--print", action="store_true", help="Also print what each question gives.")
    settings = parser.parse_args()
    cases = {case["name"]: case for case in json.loads((settings.folder / "cases.json").read_text())}
    clingo: dict[str, float] = {}
    rows = []
    for name, question, sign in (each for each in QUESTIONS if settings.only in each[0]):
        case = cases[name]
        words, folder = [*case["files"], *case["args"], "-q", "--warn=none"], settings.folder / case["dir"]
        clingo[name] = clingo.get(name) or once([*CLINGO, *words], folder, CAP).seconds
        seconds, lines = asked([*words, question], folder)
        if settings.print:
            print("\n".join(lines), flush=True)
        verdict = next((line for line in lines if sign in line), "none")
        figures = f"{clingo[name]:.1f} s", f"{seconds:.1f} s", times(seconds / clingo[name]), str(len(lines))
        rows.append([name, f"`{question}`", *figures, verdict])
    table("Choices and costs", ["program", "question", "clingo", "xexplain", "ratio", "lines", "verdict"], rows)


if __name__ == "__main__":
    main()
