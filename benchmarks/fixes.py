"""How well `--fix` names a mistake: python benchmarks/fixes.py FOLDER [--seed N], or with --students.

Mistakes are planted in the corpus in `../shared`, and the broken programs are kept in FOLDER. Plain clingo judges each
first fix. To undo planted slips is partly circular, since `--fix` was written to know such slips.
"""

from __future__ import annotations

import argparse
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from measure import XEXPLAIN, table
from mistakes import cpu_seconds
from planting import planted, unsatisfiable

SHARED = Path(__file__).resolve().parents[2] / "shared"


def document(folder: Path, *words: str) -> tuple[Any, float]:
    start, command = cpu_seconds(), [*XEXPLAIN, *words, "--fix", "--format=json", "--no-conflict", "-Wnone"]
    process = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return json.loads(process.stdout), cpu_seconds() - start


def patch(folder: Path, patches: list[Any]) -> None:
    for each in sorted(patches, key=lambda each: (each["line"], each["column"], each["end_column"]))[::-1]:
        lines = (folder / each["file"]).read_bytes().splitlines(keepends=True)
        places = [(each[f"{end}line"], each[f"{end}column"]) for end in ("", "end_")]
        start, end = (sum(map(len, lines[: line - 1])) + column - 1 for line, column in places)
        text = b"".join(lines)
        (folder / each["file"]).write_bytes(text[:start] + each["text"].encode() + text[end:])


def of_planted(folder: Path, seed: int, each: int, only: str) -> None:
    ranks, times, wrong = [], [], 0
    for case in [each for each in planted(SHARED / "corpus", folder, seed, each) if re.search(only, each["dir"])]:
        found, seconds = document(folder / case["dir"], *case["files"], *case["args"])
        places = [(Path(each["file"]).name, each["line"]) for each in found["fix"]["suspects"]]
        planted_at = Path(case["file"]).name, case["line"]
        ranks.append(places.index(planted_at) + 1 if planted_at in places else len(places) + 4)
        times.append(seconds)
        for fix in found["fix"]["fixes"][:1]:
            with tempfile.TemporaryDirectory() as copy:
                shutil.copytree(folder / case["dir"], copy, dirs_exist_ok=True)
                patch(Path(copy), fix["patches"])
                own = " ".join(case["args"])
                for name, value in fix["constants"].items():
                    own = re.sub(rf"\b{name}=\S+", f"{name}={value}", own)
                wrong += unsatisfiable({**case, "args": own.split()}, Path(copy))
        if ranks[-1] > 1:
            texts = [each["text"][:100] for each in found["fix"]["fixes"][:3]]
            print(f"{case['dir']}, {case['kind']} at line {case['line']}, {seconds:.1f} s: {texts}", flush=True)
    cited = [f"{sum(rank <= most for rank in ranks) / len(ranks):.0%}" for most in (1, 3)]
    header = ["programs", "line first", "among the first three", "median CPU seconds", "fixes that clingo refutes"]
    table("Planted mistakes", header, [[str(len(ranks)), *cited, f"{median(times):.1f}", str(wrong)]])


def passes(program: Path, tests: Path) -> bool:
    """Whether plain clingo gives just the listed answers in every case."""
    common, *cases = re.split(r"^%!test.*$", tests.read_text(), flags=re.M)
    name = re.findall(r"%!on \{(\w+)", common)[0]
    for case in cases:
        command = [XEXPLAIN[0], "-m", "clingo", str(program), "-", "0", "--outf=2", "-Wnone"]
        calls = json.loads(subprocess.run(command, input=case, capture_output=True, text=True).stdout)["Call"]
        models = [each["Value"] for each in calls[0].get("Witnesses", [])]
        found = {frozenset(atom for atom in each if atom.startswith(f"{name}(")) for each in models}
        answers = re.findall(r"%!answer \{(.*)\}", case)
        if found != {frozenset(filter(None, each.split(", "))) for each in answers}:
            return False
    return True


def of_students(only: str) -> None:
    cases = [each for each in json.loads((SHARED / "students/cases.json").read_text()) if re.search(only, each["file"])]
    fixed = helped = 0
    for case in cases:
        with tempfile.TemporaryDirectory() as copy:
            folder, name = Path(copy), Path(case["file"]).name
            shutil.copytree((SHARED / "students" / case["file"]).parent, folder, dirs_exist_ok=True)
            found, seconds = document(folder, name, "--test=tests.lp")
            result = found.get("fix") or {"fixes": [], "suspects": []}
            mended = found.get("errors") or result["fixes"][:1]
            patch(folder, [each for fix in mended for each in fix["patches"]])
            works = bool(mended) and passes(folder / name, folder / "tests.lp")
        named = any(each["line"] in case["faulty_lines"] for each in result["suspects"][:1])
        fixed, helped = fixed + works, helped + (works or named)
        print(case["file"], "fixed" if works else "named" if named else "missed", f"{seconds:.1f} s", flush=True)
    header = ["programs", "pass after the first fix", "pass, or a faulty line is the first suspect"]
    table("Students' programs", header, [[str(len(cases)), str(fixed), str(helped)]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--students", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=3, help="how many broken copies to make of each program")
    parser.add_argument("--only", default="", help="a regular expression for the names of the programs")
    arguments = parser.parse_args()
    if arguments.students:
        of_students(arguments.only)
    if arguments.folder:
        arguments.folder.mkdir(parents=True, exist_ok=True)
        of_planted(arguments.folder, arguments.seed, arguments.each, arguments.only)


if __name__ == "__main__":
    main()
