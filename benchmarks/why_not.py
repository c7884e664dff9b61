"""why_not.py FOLDER: the why-not of each industrial case, against clingo.

The folder holds those programs and their `cases.json`. Each question is one run of the command, which includes solving.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from choices import CAP, asked
from measure import CLINGO, once, table, times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="Only the cases whose name has this in it.")
    settings = parser.parse_args()
    rows = []
    for case in json.loads((settings.folder / "cases.json").read_text()):
        if case["why_not"] and settings.only in case["name"]:
            words, folder = [*case["files"], *case["args"], "-q", "--warn=none"], settings.folder / case["dir"]
            clingo = once([*CLINGO, *words], folder, CAP).seconds
            seconds, lines = asked([*words, f"--why-not={case['why_not']}"], folder)
            print("\n".join(lines), flush=True)
            rows.append([case["name"], f"{clingo:.1f} s", f"{seconds:.1f} s", times(seconds / clingo), str(len(lines))])
    table("Why not", ["program", "clingo", "xexplain", "ratio", "lines"], rows)


if __name__ == "__main__":
    main()
