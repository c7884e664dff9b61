"""CPU time and peak memory of whole processes."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

CLINGO = (sys.executable, "-m", "clingo")
XEXPLAIN = (sys.executable, "-m", "xexplain")
CAP = 300.0


class Cost(NamedTuple):
    seconds: float
    """User and system time. Infinite if the process did not finish within its cap."""
    megabytes: float
    wall: float


def once(command: Command, folder: Path, cap: float = CAP) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    timer = threading.Timer(cap, process.kill)
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    wall = time.perf_counter() - start
    if process.returncode not in (0, 10, 20, 30) and wall < cap:
        raise SystemExit(f"{' '.join(map(str, command))} ended with code {process.returncode}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(usage.ru_utime + usage.ru_stime if wall < cap else float("inf"), megabytes, wall)


def best(commands: Sequence[Command], folder: Path, runs: int) -> list[Cost]:
    """The best run of each. They take turns, so that a slow spell of the machine hits them alike."""
    rounds = [[once(command, folder) for command in commands] for _ in range(runs)]
    return [min(costs) for costs in zip(*rounds)]


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines), flush=True)


def times(ratio: float) -> str:
    return f"{ratio:.1f}×"
