"""What it costs to find the ways to a loan, as a ratio of CPU time to one plain run of xexplain on the same files.

The inputs are those of examples/loan/policy.lp, with a salary range of 0..10000 and a loan range of 0..12000.
"""

from __future__ import annotations

import argparse
import json
import subprocess
from pathlib import Path

from measure import XEXPLAIN, best, table, times

FOLDER = Path(__file__).resolve().parent.parent / "examples" / "loan"
PLAIN = (*XEXPLAIN, "policy.lp", "bo.lp")
HOW = "--how=approved(bo)"
QUESTIONS = HOW, "--reasons=refused(bo)", "--what-if=score(bo,620)"
TARGET = 50


def check_ways() -> None:
    """A fast answer counts only if it is the right one."""
    process = subprocess.run([*PLAIN, HOW, "--format=json"], cwd=FOLDER, capture_output=True, check=False)
    how = json.loads(process.stdout)["how"]
    found = [way["set"][-1]["to"] for way in how["ways"]]
    if not how["complete"] or found != ["income(bo,salary,2198)", "request(bo,9071,36)"]:
        raise SystemExit(f"the ways to the loan are wrong: {how}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="take the best of so many")
    runs = parser.parse_args().runs
    check_ways()
    plain, *costs = best([PLAIN, *[(*PLAIN, each) for each in QUESTIONS]], FOLDER, runs)
    rows = [
        [f"`{name}`", f"{cost.seconds:.2f}", times(cost.seconds / plain.seconds), f"< {TARGET}×" * (name == HOW)]
        for name, cost in zip(QUESTIONS, costs)
    ]
    table(f"The loan, of which a plain run takes {plain.seconds:.2f} s", ["question", "CPU s", "ratio", "target"], rows)
    if costs[0].seconds >= TARGET * plain.seconds:
        raise SystemExit(f"{HOW} missed its target")


if __name__ == "__main__":
    main()
