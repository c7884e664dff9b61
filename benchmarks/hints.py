"""What hints find and cost: python benchmarks/hints.py SHARED [PLANTED].

SHARED has the folders `corpus` and `large`, each with a cases.json. PLANTED is a folder that mistakes.py has written.
It exits with 1 if more than 8% of the working programs in `corpus` get a hint.
"""

from __future__ import annotations

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from measure import CLINGO, XEXPLAIN, once, table, times

MOST_HINTED = 0.08
_ANY_HINTS = ("/bin/sh", "-c", '"$@" || test $? = 1', "-")


def cases(folder: Path) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = json.loads((folder / "cases.json").read_text())
    return found


def hints(folder: Path, case: dict[str, Any]) -> list[dict[str, Any]]:
    command = [*XEXPLAIN, *case["files"], *case["args"], "--check", "--format=json"]
    output = subprocess.run(command, cwd=folder / case["dir"], capture_output=True, check=False).stdout
    found: list[dict[str, Any]] = json.loads(output)["hints"]
    return found


def working(folder: Path) -> float:
    """Every hint on the programs that have an answer set, for a reader to judge, and the share that get one."""
    found = {case["name"]: hints(folder, case) for case in cases(folder) if case["result"] != "UNSATISFIABLE"}
    rows = [[name, h["kind"], f"{h['file']}:{h['line']}", h["text"]] for name, each in found.items() for h in each]
    hinted = sum(map(bool, found.values()))
    title = f"{len(rows)} hints on {hinted} of {len(found)} working programs, {folder.name} ({hinted / len(found):.1%})"
    table(title, ["program", "kind", "place", "hint"], rows)
    return hinted / len(found)


def cost(folder: Path) -> None:
    rows = []
    for case in [each for each in cases(folder) if each["result"] != "UNSATISFIABLE"]:
        words, place = [*case["files"], *case["args"]], folder / case["dir"]
        clingo = once([*CLINGO, *words, "-q"], place).seconds
        check = once([*_ANY_HINTS, *XEXPLAIN, *words, "--check"], place).seconds
        rows.append([case["name"], f"{clingo:.1f} s", f"{check:.1f} s", times(check / clingo)])
    table("CPU time of --check", ["program", "clingo", "--check", "ratio"], rows)


def planted(folder: Path) -> None:
    total, cited = Counter[str](), Counter[str]()
    for case in cases(folder):
        place = f"{case['file']}:{case['line']}"
        total[case["kind"]] += 1
        cited[case["kind"]] += any(
            place == f"{h['file']}:{h['line']}" or f"({place})" in h["text"] for h in hints(folder, case)
        )
    rows = [[kind, str(count), str(cited[kind])] for kind, count in total.most_common()]
    table("Planted mistakes whose line --check cites", ["mistake", "programs", "cited"], rows)


def main(shared: str, mistakes: str = "") -> None:
    share = working(Path(shared, "corpus"))
    if Path(shared, "large").exists():
        working(Path(shared, "large"))
        cost(Path(shared, "large"))
    if mistakes:
        planted(Path(mistakes))
    sys.exit(share > MOST_HINTED)


if __name__ == "__main__":
    main(*sys.argv[1:])
