"""How counting, model rotation and --compare grow with the size of a program: python benchmarks/shortages.py."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import XEXPLAIN, once, table, times

# Each has its program, its options, and a small and a large value of n.
PROGRAMS = {
    "a shortage of n seats": (
        "1 { sit(P,1..10) } 1 :- P = 1..n+1. :- T = 1..10, n/10+1 { sit(P,T) }.",
        ["--solve-limit=100"],
        (20, 200),
    ),
    "a conflict of n pairs": (
        "1 { ask(1..n/100) } 1. 1 { bid(1..100) } 1. :- ask(A), bid(B), B < A. :- ask(A), bid(B), B >= A.",
        [],
        (1_000, 10_000),
    ),
    "--compare on a path of n nodes": (
        "1 { c(X,r); c(X,g); c(X,b) } 1 :- X = 1..n. :- c(X,C), c(X+1,C).",
        ["-q", "--compare", "-n2"],
        (500, 5_000),
    ),
}


def main() -> None:
    rows = []
    with TemporaryDirectory() as name:
        for title, (program, options, sizes) in PROGRAMS.items():
            Path(name, "program.lp").write_text(program)
            small, large = (once([*XEXPLAIN, "program.lp", f"-cn={n}", *options], Path(name)).seconds for n in sizes)
            rows.append([title, f"{small:.2f}", f"{large:.2f}", times(large / small)])
    table("Ten times the size", ["program", "small, s", "large, s", "ratio"], rows)


if __name__ == "__main__":
    main()
