"""The conflicts of the large programs in `../shared`, beside clingo: python benchmarks/conflicts.py [--print]."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from measure import CLINGO, once, table, times
from mistakes import explained


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "large")
    parser.add_argument("--budget", help="xexplain's --budget, for a busy machine")
    parser.add_argument("--print", action="store_true", help="also print each conflict")
    arguments = parser.parse_args()
    options, rows = [f"--budget={arguments.budget}"] if arguments.budget else [], []
    for case in json.loads((arguments.large / "cases.json").read_text()):
        if case["result"] == "UNSATISFIABLE":
            folder = arguments.large / case["dir"]
            theirs = once([*CLINGO, *case["files"], *case["args"], "-Wnone"], folder).seconds
            text, ours = explained(case, folder, *options)
            if arguments.print:
                print(f"{case['name']}\n{text}", flush=True)
            seconds = [f"{theirs:.1f}", f"{ours:.1f}", times(ours / theirs)]
            rows.append([case["name"], *seconds, str(len(text.splitlines())), "no" if "cut short" in text else "yes"])
    table("Conflicts of large programs", ["program", "clingo, s", "xexplain, s", "ratio", "lines", "minimal"], rows)


if __name__ == "__main__":
    main()
