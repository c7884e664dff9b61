"""CPU time and peak memory of whole processes."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

CLINGO = (sys.executable, "-m", "clingo", "--single-shot")
XEXPLAIN = (sys.executable, "-m", "xexplain")
CAP = 300


class Cost(NamedTuple):
    seconds: float
    """User and system time. Infinite if the process did not finish within its cap."""
    megabytes: float
    wall: float


# A child's peak memory starts from its parent's. So a bare interpreter starts the command, and not this process.
_LAUNCHER = """
import os, signal, sys
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
child = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ, file_actions=quiet)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.alarm(int(sys.argv[1]))
_, status, usage = os.wait4(child, 0)
print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def once(command: Command, folder: Path, cap: int = CAP) -> Cost:
    start = time.perf_counter()
    report = subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, str(cap), *command], cwd=folder)
    wall = time.perf_counter() - start
    code, seconds, memory = map(float, report.split())
    if code not in (0, 10, 20, 30) and wall < cap:
        raise SystemExit(f"{' '.join(map(str, command))} ended with code {code:.0f}")
    return Cost(seconds if wall < cap else float("inf"), memory / (2**20 if sys.platform == "darwin" else 2**10), wall)


def best(commands: Sequence[Command], folder: Path, runs: int) -> list[Cost]:
    """The best run of each. They take turns, so that a slow spell of the machine hits them alike."""
    rounds = [[once(command, folder) for command in commands] for _ in range(runs)]
    return [min(costs) for costs in zip(*rounds)]


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines), flush=True)


def times(ratio: float) -> str:
    return f"{ratio:.1f}×"
