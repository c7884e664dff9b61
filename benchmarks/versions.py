"""What it costs to compare two versions, as a ratio of CPU time to clingo's first answer for one of them.

Each program has one rule rewritten, once rightly and once wrongly. Teaspoon and asprilo are read from ../shared/large.
"""

from __future__ import annotations

import argparse
import json
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from measure import CLINGO, XEXPLAIN, once, table, times

LARGE = Path(__file__).resolve().parent.parent.parent / "shared" / "large"
COLOURING = """node(1..200). edge(N,N+1) :- node(N), node(N+1). edge(N,N+7) :- node(N), node(N+7). colour(1..4).
1 { paint(N,C) : colour(C) } 1 :- node(N).
:- edge(N,M), paint(N,C), paint(M,C).
#show paint/2.
"""
OTHER_COLOURING = """node(1..200). edge(N,N+1) :- node(N), node(N+1). edge(N,N+7) :- node(N), node(N+7). colour(1..4).
other(N,C) :- paint(N,D), colour(C), C != D.
paint(N,C) :- node(N), colour(C), not other(N,C).
near(M,C) :- edge(N,M), paint(N,C)%s.
:- near(N,C), paint(N,C).
#show paint/2.
"""


class Rewriting(NamedTuple):
    name: str
    folder: str
    words: str
    """The files and options. The first file is, or includes, the one that is rewritten."""
    file: str
    rule: str
    right: str
    wrong: str


REWRITINGS = (
    Rewriting("colouring", "", "a.lp", "a.lp", COLOURING, OTHER_COLOURING % "", OTHER_COLOURING % ", M != 150"),
    Rewriting(
        "teaspoon",
        "teaspoon",
        "teaspoon.lp ud2.lp comp04.lp --opt-strategy=usc,11 --configuration=jumpy",
        "encoding/hard.lp",
        ":- not { assigned(C,D,P) : course(C,T,_,_,_,_) } 1, t(T), d(D), ppd(P).",
        ":- assigned(B,D,P), assigned(C,D,P), course(B,T,_,_,_,_), course(C,T,_,_,_,_), B < C.",
        ":- assigned(B,D,P), assigned(C,D,P), course(B,T,_,_,_,_), course(C,T,_,_,_,_), B < C, P > 0.",
    ),
    Rewriting(
        "asprilo",
        "asprilo",
        "m/encoding.lp x19_y9_n171_r5_s45_ps3_pr10_u40_o6_N1.lp -c horizon=15",
        "m/action-M.lp",
        ":- { position(R,C,T) : isRobot(R) }  > 1, position(C), time(T).",
        ":- position(R,C,T), position(Q,C,T), isRobot(R), isRobot(Q), R < Q, time(T).",
        ":- position(R,C,T), position(Q,C,T), isRobot(R), isRobot(Q), R < Q, time(T+1), time(T).",
    ),
)


def row(each: Rewriting, root: Path) -> list[str]:
    """The original is in `old`, and each rewritten copy beside it."""
    for name in ("old", "right", "wrong"):
        if each.folder:
            shutil.copytree(LARGE / each.folder, root / name)
        else:
            (root / name).mkdir()
            (root / name / each.file).write_text(each.rule)
    first, *rest = each.words.split()
    rest = [f"old/{word}" if word.endswith(".lp") else word for word in rest]
    plain = once([*CLINGO, f"old/{first}", *rest, "--opt-mode=ignore"], root).seconds
    cells = [each.name, f"{plain:.2f}"]
    for name, rule in (("right", each.right), ("wrong", each.wrong)):
        path = root / name / each.file
        path.write_text(path.read_text().replace(each.rule, rule))
        command = [*XEXPLAIN, f"{name}/{first}", *rest, f"--against=old/{first}", "--format=json"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        found = json.loads(subprocess.run(command, cwd=root, capture_output=True, check=False).stdout)["against"]
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])
        blamed = [place["file"] for change in found["changes"] for place in change["by"]]
        if found["same"] != (name == "right") or not (found["same"] or any(Path(x).match(each.file) for x in blamed)):
            raise SystemExit(f"{each.name}, {name}: same is {found['same']}, and {blamed} are blamed")
        cells += f"{seconds:.2f}", times(seconds / plain)
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these programs")
    names, rows = parser.parse_args().names, []
    for each in REWRITINGS:
        if (not names or each.name in names) and (LARGE.is_dir() or not each.folder):
            with tempfile.TemporaryDirectory() as root:
                rows.append(row(each, Path(root)))
    table("Two versions", ["program", "clingo (s)", "right (s)", "ratio", "wrong (s)", "ratio"], rows)


if __name__ == "__main__":
    main()
