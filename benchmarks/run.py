"""Measures xexplain beside clingo and xclingo, and prints the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import json
import os
import platform
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import shapes
import workloads
from measure import CLINGO, XEXPLAIN, Command, best, once, table, times

JSON = (*XEXPLAIN, "--format=json")
NAMES = [workload.__name__ for workload in workloads.WORKLOADS]
XCLINGO_CAP = 30


class Benchmark:
    def __init__(self, folder: Path, settings: argparse.Namespace) -> None:
        self.folder, self.settings = folder, settings
        self.runs: int = settings.runs

    def workload(self, name: str, scale: float = 1) -> Path:
        folder = self.folder / f"scale-{scale}"
        if not folder.exists():
            workloads.main(str(folder), str(scale), str(self.settings.seed))
        return folder / f"{name}.lp"

    def written(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def first(self) -> None:
        rows, ratios = [], []
        for name in NAMES:
            file = self.workload(name)
            clingo, as_json, as_text = best(
                [(*each, file) for each in (CLINGO, JSON, XEXPLAIN)], self.folder, self.runs
            )
            ratios.append(as_json.seconds / clingo.seconds)
            rows.append(
                [name, f"{clingo.seconds:.2f} s", times(ratios[-1]), times(as_json.megabytes / clingo.megabytes)]
            )
            rows[-1] += [f"{as_text.seconds / as_json.seconds:.2f}", self.xclingo(file, clingo.seconds)]
        rows.append(["geometric mean", "", times(geometric_mean(ratios)), "", "", ""])
        table("First explanation", ["workload", "clingo", "JSON: time", "JSON: memory", "text / JSON", "xclingo"], rows)

    def xclingo(self, file: Path, clingo: float) -> str:
        if not self.settings.xclingo:
            return "not run"
        cost = once([os.path.abspath(self.settings.xclingo), file, "--auto-tracing", "all"], self.folder, XCLINGO_CAP)
        return times(cost.seconds / clingo) if cost.wall < XCLINGO_CAP else f"over {XCLINGO_CAP:.0f} s"

    def growth(self) -> None:
        rows = []
        for name in NAMES:
            for scales in ((0.3, 3), (1, 3 if name == "robot" else 10)):
                commands: list[Command] = [(*tool, self.workload(name, s)) for tool in (JSON, CLINGO) for s in scales]
                costs = best(commands, self.folder, min(self.runs, 2))
                growths = [times(costs[at + 1][what] / costs[at][what]) for what in (0, 1) for at in (0, 2)]
                rows.append([name, "{} to {}".format(*scales), *growths])
        table("Growth", ["workload", "scale", "time", "clingo's time", "memory", "clingo's memory"], rows)

    def more(self) -> None:
        cases = [(f"`-x 10` on {name}", self.workload(name), ["-x", "10"]) for name in NAMES]
        cases += [
            (f"`{flag}` on closure", self.workload("closure"), [flag]) for flag in ("--prefer=depth", "--explain-all")
        ]
        ground = self.written("ground.lp", shapes.variable_free(20_000, self.settings.seed))
        rows = []
        for title, file, options in [*cases, ("20,000 variable-free rules", ground, [])]:
            clingo, ours = best([(*CLINGO, file), (*JSON, file, *options)], self.folder, min(self.runs, 3))
            rows.append([title, f"{clingo.seconds:.2f} s", times(ours.seconds / clingo.seconds)])
        table("More than the first explanation", ["work", "clingo", "time"], rows)

    def repeats(self) -> None:
        file, script = self.written("many.lp", shapes.MANY_ANSWERS), Path(__file__).resolve().with_name("queries.py")
        series: dict[str, list[Command]] = {
            "answers, with a 600-step proof each": [(*JSON, file, "-n", n) for n in ("1", "1000")],
            "explanations of squads, scale 0.03": [
                (*JSON, self.workload("squads", 0.03), "-x", n) for n in ("1", "1000")
            ],
            "queries on closure": [(sys.executable, script, self.workload("closure"), n) for n in ("1", "1000")],
            "queries on network": [(sys.executable, script, self.workload("network"), n) for n in ("1", "1000")],
        }
        rows = []
        for title, commands in series.items():
            one, many = best(commands, self.folder, min(self.runs, 2))
            each = f"{1000 * max(many.seconds - one.seconds, 0) / 999:.1f} ms"
            rows.append([title, f"{one.seconds:.2f} s", each, times(many.megabytes / one.megabytes)])
        table("A thousand of a kind", ["work", "the first", "each further one", "memory, 1,000 / 1"], rows)

    def corpus(self) -> None:
        index = Path(self.settings.corpus or "", "cases.json").resolve()
        if not self.settings.corpus or not index.is_file():
            print("\nThe corpus was skipped: --corpus names no folder with a cases.json.")
            return
        cases: list[dict[str, Any]] = [c for c in json.loads(index.read_text()) if "incmode" not in c["features"]]
        ratios, conflicts = {}, []
        for case in cases:
            words = [*case["files"], *case["args"]]
            clingo, ours = best([(*CLINGO, *words), (*JSON, *words)], index.parent / case["dir"], self.runs)
            if case["result"] == "UNSATISFIABLE":
                conflicts.append([case["name"], f"{ours.seconds:.2f} s", times(ours.seconds / clingo.seconds)])
            else:
                ratios[case["name"]] = ours.seconds / clingo.seconds
        rows = [[name, times(ratios[name])] for name in sorted(ratios, key=lambda name: -ratios[name])[:5]]
        table(
            "Real programs",
            ["program", "time"],
            [[f"median of {len(ratios)}", f"{median(ratios.values()):.2f}×"], *rows],
        )
        table("Conflicts", ["program", "xexplain", "against clingo"], conflicts)

    def batch(self) -> None:
        encoding, number = self.written("decision.lp", shapes.DECISION), 2000
        (self.folder / "cases").mkdir()
        for seed in range(number):
            self.written(f"cases/{seed}.lp", shapes.application(seed))
        commands = [(*XEXPLAIN, encoding, "--batch=cases", f"--workers={workers}") for workers in (1, 2)]
        walls = [min(once(command, self.folder).wall for _ in range(min(self.runs, 2))) for command in commands]
        (alone,) = best([(*JSON, encoding, "cases/0.lp")], self.folder, self.runs)
        rows = [[f"`--workers={n}`", f"{number / wall:.0f}"] for n, wall in enumerate(walls, 1)]
        table(
            "Batches", ["2,000 small cases", "cases per second"], [*rows, ["one command each", f"{1 / alone.wall:.0f}"]]
        )


def main() -> None:
    sections = ["first", "growth", "more", "repeats", "corpus", "batch"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=sections)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--xclingo", help="the xclingo program, from an environment of its own")
    parser.add_argument("--corpus", help="a folder of real programs, listed in its cases.json")
    settings = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), settings)
        for section in settings.only or sections:
            getattr(benchmark, section)()


if __name__ == "__main__":
    main()
