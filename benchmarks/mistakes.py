"""How often a conflict's first screen cites a planted mistake: python benchmarks/mistakes.py FOLDER [--seed N].

The broken programs are made from the corpus in `../shared`, and are kept in FOLDER with each one's output.
"""

from __future__ import annotations

import argparse
import re
import resource
import subprocess
from pathlib import Path
from statistics import median
from typing import NamedTuple

from measure import XEXPLAIN, table
from planting import Case, planted

SCREEN, LONG, SLOW = 40, 80, 10
UNSATISFIABLE = 20


class Outcome(NamedTuple):
    cited: bool
    """Whether the first screen has the planted line."""
    rules: int
    """How many source lines the first screen cites, beside those of given facts."""
    lines: int
    seconds: float


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def explained(case: Case, folder: Path, *options: str) -> tuple[str, float]:
    """What xexplain prints of a program without an answer set, and the CPU time that it takes."""
    command, start = [*XEXPLAIN, *case["files"], *case["args"], "-Wnone", *options], cpu_seconds()
    process = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if process.returncode != UNSATISFIABLE:
        raise SystemExit(f"{folder} ended with code {process.returncode}: {process.stderr}")
    return process.stdout, cpu_seconds() - start


def outcome(case: Case, folder: Path) -> Outcome:
    text, seconds = explained(case, folder)
    (folder / "output.txt").write_text(text)
    screen = [line for line in text.splitlines()[:SCREEN] if not line.startswith("given") and "[fact" not in line]
    places = {(Path(file).name, int(line)) for file, line in re.findall(r"([\w./-]+\.\w+):(\d+)", "\n".join(screen))}
    cited = (Path(case["file"]).name, case["line"]) in places
    return Outcome(cited, len(places), len(text.splitlines()), seconds)


def row(name: str, outcomes: list[Outcome]) -> list[str]:
    cited = sum(each.cited for each in outcomes)
    return [
        name,
        str(len(outcomes)),
        f"{cited} ({cited / len(outcomes):.0%})",
        f"{median(each.rules for each in outcomes):g}",
        str(sum(each.lines > LONG for each in outcomes)),
        str(sum(each.seconds > SLOW for each in outcomes)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=3, help="how many broken copies to make of each program")
    parser.add_argument("--corpus", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "corpus")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    kinds: dict[str, list[Outcome]] = {}
    for case in planted(arguments.corpus, arguments.folder, arguments.seed, arguments.each):
        found = outcome(case, arguments.folder / case["dir"])
        kinds.setdefault(case["kind"], []).append(found)
        if not found.cited or found.lines > LONG or found.seconds > SLOW:
            print(f"{case['dir']}, {case['kind']} at {case['file']}:{case['line']}: {found}", flush=True)
    rows = [row(kind, outcomes) for kind, outcomes in sorted(kinds.items())]
    rows.append(row("all", [each for outcomes in kinds.values() for each in outcomes]))
    header = ["mistake", "programs", f"cited in {SCREEN} lines", "median rules", f"over {LONG} lines", f"over {SLOW} s"]
    table("Planted mistakes", header, rows)


if __name__ == "__main__":
    main()
