"""Measures xexplain beside clingo and xclingo, and prints the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import json
import os
import platform
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any, NamedTuple

import shapes
import workloads
from measure import CLINGO, XEXPLAIN, Command, best, once, table, times

JSON = (*XEXPLAIN, "--format=json")
NAMES = [workload.__name__ for workload in workloads.WORKLOADS]
RANDOM = ("closure", "network")
"""The workloads whose proofs depend on the seed."""
COLUMNS = ("clingo", "JSON", "text", "memory")
XCLINGO_CAP = 15


class Ratios(NamedTuple):
    """clingo's seconds, and what xexplain takes as multiples of what clingo does."""

    clingo: float
    json: float
    text: float
    memory: float

    @property
    def time(self) -> float:
        return max(self.json, self.text)

    @property
    def cells(self) -> list[str]:
        return [f"{self.clingo:.2f} s", *map(times, self[1:])]


class Benchmark:
    def __init__(self, folder: Path, settings: argparse.Namespace) -> None:
        self.folder, self.settings = folder, settings
        self.runs: int = settings.runs
        self.few = min(self.runs, 2)
        self.targets: list[tuple[str, float, float]] = []
        """What has been measured, the ratio that came out, and the most that it should be."""

    def workload(self, name: str, scale: float = 1, seed: int | None = None) -> Path:
        seed = self.settings.seed if seed is None else seed
        folder = self.folder / f"scale-{scale}-seed-{seed}"
        if not folder.exists():
            workloads.main(str(folder), str(scale), str(seed))
        return folder / f"{name}.lp"

    def written(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def beside_clingo(
        self, program: Command, options: Command = (), runs: int | None = None, folder: Path | None = None
    ) -> Ratios:
        """Run clingo on a program, and xexplain with some further options in both formats."""
        commands = [(*CLINGO, *program), (*JSON, *program, *options), (*XEXPLAIN, *program, *options)]
        clingo, as_json, as_text = best(commands, folder or self.folder, runs or self.runs)
        memory = max(as_json.megabytes, as_text.megabytes) / clingo.megabytes
        return Ratios(clingo.seconds, as_json.seconds / clingo.seconds, as_text.seconds / clingo.seconds, memory)

    def summarise(self, title: str, found: Mapping[str, Ratios], mean: float, worst: float) -> None:
        """Print a table of workloads, and note their geometric mean and their worst beside the targets."""
        table(title, ["workload", *COLUMNS], [[name, *each.cells] for name, each in found.items()])
        means = [geometric_mean([each[column] for each in found.values()]) for column in (1, 2)]
        self.targets.append((f"{title}: geometric mean", max(means), mean))
        self.targets.append((f"{title}: worst", max(each.time for each in found.values()), worst))

    def first(self) -> None:
        found = {name: self.beside_clingo([self.workload(name)]) for name in NAMES}
        self.summarise("First explanation", found, 1.5, 2.5)
        self.targets.append(("Memory: worst", max(each.memory for each in found.values()), 3))

    def growth(self) -> None:
        found = {name: self.beside_clingo([self.workload(name, 10)], runs=1) for name in NAMES}
        self.summarise("At scale 10", found, 2.0, 3.5)
        self.targets.append(("At scale 10: worst memory", max(each.memory for each in found.values()), 3.5))

    def more(self) -> None:
        found = {}
        for name in NAMES:
            seeds = range(self.settings.seed, self.settings.seed + (3 if name in RANDOM else 1))
            each = [self.beside_clingo([self.workload(name, 1, seed)], ["-x", "10"], self.few) for seed in seeds]
            found[name] = max(each, key=lambda ratios: ratios.time)
        self.summarise("Ten explanations", found, 3.5, 8)

    def hard(self) -> None:
        closure, crafting = self.workload("closure").read_text(), self.workload("crafting").read_text()
        cases: list[tuple[str, str, Command, Command, float | None]] = [
            ("`p(X,Z) :- p(X,Y), p(Y,Z).` on a chain of 130", shapes.NON_LINEAR, [], [], 5),
            ("two `_` with 1,000 matches each, in a proof", shapes.ANONYMOUS_PROOF, [], [], 5),
            ("the same in a conflict", shapes.ANONYMOUS_CONFLICT, [], [], 5),
            ("100 answers over 100,000 hidden facts", shapes.HIDDEN_FACTS, ["100"], [], 5),
            ("`--explain-all` on closure", closure, [], ["--explain-all"], 5),
            ("10,000 rules with variables", shapes.with_variables(10_000), [], [], 8),
            ("an aggregate of 100,000 elements", shapes.aggregate(100_000), [], [], 8),
            ("20,000 variable-free rules", shapes.variable_free(20_000, self.settings.seed), [], [], None),
            *[(f"{n:,} `#external` lines", shapes.externals(n), [], [], None) for n in (2000, 8000)],
            *[(f"{n:,} `%!trace` lines", shapes.traces(n), [], [], None) for n in (2000, 8000)],
            ("`--prefer=depth` on closure", closure, [], ["--prefer=depth"], None),
            ("`--prefer=size` on an 8×8 grid", shapes.GRID, [], ["--prefer=size"], None),
            ("`--count` on closure, which gives bounds", closure, [], ["--count"], None),
            ("`--count` on crafting, which gives bounds", crafting, [], ["--count"], None),
        ]
        rows = []
        for title, text, words, options, target in cases:
            found = self.beside_clingo([self.written("shape.lp", text), *words], options, self.few if target else 1)
            rows.append([title, *found.cells])
            self.targets += [(title, found.time, target)] if target else []
        table("Hard shapes", ["work", *COLUMNS], rows)

    def xclingo(self) -> None:
        if not self.settings.xclingo:
            print("\nxclingo was skipped: --xclingo names no program.")
            return
        rows = []
        for name in NAMES:
            program, file = os.path.abspath(self.settings.xclingo), self.workload(name)
            clingo, ours = best([(*CLINGO, file), (*XEXPLAIN, file)], self.folder, self.few)
            cost = once([program, file, "--auto-tracing", "all"], self.folder, XCLINGO_CAP)
            theirs = times(cost.seconds / clingo.seconds) if cost.wall < XCLINGO_CAP else f"over {XCLINGO_CAP} s"
            rows.append([name, times(ours.seconds / clingo.seconds), theirs])
        table("Beside xclingo", ["workload", "xexplain", "xclingo"], rows)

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
            one, many = best(commands, self.folder, 1)
            each = f"{1000 * max(many.seconds - one.seconds, 0) / 999:.1f} ms"
            rows.append([title, f"{one.seconds:.2f} s", each, times(many.megabytes / one.megabytes)])
        table("A thousand of a kind", ["work", "the first", "each further one", "memory, 1,000 / 1"], rows)

    def cases(self, option: str) -> list[dict[str, Any]]:
        """The programs in the folder that an option names, each with its whole `dir`."""
        index = Path(getattr(self.settings, option) or "", "cases.json").resolve()
        if not getattr(self.settings, option) or not index.is_file():
            print(f"\nA table was skipped: --{option} names no folder with a cases.json.")
            return []
        listed = [case for case in json.loads(index.read_text()) if "incmode" not in case.get("features", ())]
        return [{**case, "dir": index.parent / case["dir"]} for case in listed]

    def large(self) -> None:
        found = {
            case["name"]: self.beside_clingo(
                [*case["files"], *case["args"]], [f"--explain={case['explain']}"], 1, case["dir"]
            )
            for case in self.cases("large")
            if case["explain"]
        }
        if found:
            table("Industrial programs", ["program", *COLUMNS], [[name, *each.cells] for name, each in found.items()])
            self.targets.append(("Industrial programs: median", median(each.time for each in found.values()), 1.2))

    def corpus(self) -> None:
        if not (cases := self.cases("corpus")):
            return
        ratios, conflicts = {}, []
        for case in cases:
            words = [*case["files"], *case["args"]]
            clingo, ours = best([(*CLINGO, *words), (*JSON, *words)], case["dir"], self.runs)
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
        self.targets.append(("Real programs: median", median(ratios.values()), 1.4))

    def batch(self) -> None:
        encoding, number = self.written("decision.lp", shapes.DECISION), 2000
        (self.folder / "cases").mkdir()
        for seed in range(number):
            self.written(f"cases/{seed}.lp", shapes.application(seed))
        commands = [(*XEXPLAIN, encoding, "--batch=cases", f"--workers={workers}") for workers in (1, 2)]
        walls = [min(once(command, self.folder).wall for _ in range(self.few)) for command in commands]
        (alone,) = best([(*JSON, encoding, "cases/0.lp")], self.folder, self.runs)
        rows = [[f"`--workers={n}`", f"{number / wall:.0f}"] for n, wall in enumerate(walls, 1)]
        table(
            "Batches", ["2,000 small cases", "cases per second"], [*rows, ["one command each", f"{1 / alone.wall:.0f}"]]
        )


def main() -> None:
    sections = ["first", "growth", "more", "hard", "xclingo", "repeats", "corpus", "large", "batch"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=sections)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--xclingo", help="the xclingo program, from an environment of its own")
    parser.add_argument("--corpus", help="a folder of real programs, listed in its cases.json")
    parser.add_argument("--large", help="a folder of industrial programs, listed likewise, each with a query")
    settings = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), settings)
        for section in settings.only or sections:
            getattr(benchmark, section)()
    rows = [
        [what, f"{ratio:.2f}×", times(most), "met" if ratio <= most else "missed"]
        for what, ratio, most in benchmark.targets
    ]
    if rows:
        table("Targets", ["measure", "now", "target", ""], rows)


if __name__ == "__main__":
    main()
