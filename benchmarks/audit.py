"""What --verify costs beside making the document: python benchmarks/audit.py FOLDER [WORD...].

FOLDER has a cases.json. With WORDs, only the cases whose name holds one of them are run.
"""

from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path

from measure import XEXPLAIN, once, table, times

_INTO = ("/bin/sh", "-c", 'file=$1; shift; exec "$@" > "$file"', "-")


def main(folder: Path, words: list[str]) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        saved = Path(scratch, "saved.json")
        for case in json.loads((folder / "cases.json").read_text()):
            if words and not any(word in case["name"] for word in words):
                continue
            program, place = [*XEXPLAIN, *case["files"], *case["args"]], folder / case["dir"]
            query = [f"--explain={case['explain']}"] if case.get("explain") else []
            making = once([*_INTO, saved, *program, *query, "--format=json"], place).seconds
            checking = once([*program, f"--verify={saved}"], place).seconds
            rows.append([case["name"], f"{making:.1f} s", f"{checking:.1f} s", times(checking / making)])
    table("CPU time of --verify", ["program", "making the document", "--verify", "ratio"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
