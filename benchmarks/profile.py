"""How right and how cheap a profile is: python benchmarks/profile.py SHARED [corpus|large] [counts|planted|NAME...].

SHARED has the folders `corpus` and `large`, each with a cases.json. It exits with 1 if a program's rules are not
counted within 10% of clingo's own number, or if a planted blow-up is the top statement in less than 90%.
"""

from __future__ import annotations

import json
import re
import resource
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from clingo import Control, Function, Number
from measure import CLINGO, XEXPLAIN, table, times

Json = dict[str, Any]
_BLOWN = 30_000
"""A planted statement has at least so many instances, and twice as many as the program has rules."""


def run(command: Sequence[str], folder: Path) -> tuple[str, float]:
    """What a command prints, and its CPU seconds with those of its children."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout
    return output, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])


def profile(case: Json, folder: Path, *more: str) -> tuple[Json | None, float]:
    output, seconds = run([*XEXPLAIN, *case["files"], *case["args"], "--profile", "--format=json", *more], folder)
    return json.loads(output or "{}").get("profile"), seconds


def clingos_rules(case: Json, folder: Path) -> int:
    """The rules that clingo's grounder writes, since its statistics stop at a contradiction. Steps use those."""
    constants = [f"--const={each}" for each in re.findall(r"(?:-c |--const[ =])(\w+=\S+)", " ".join(case["args"]))]
    if "incmode" not in case.get("features", ()):
        return run([*CLINGO[:-1], *case["files"], *constants, "--mode=gringo"], folder)[0].count("\n1 ")
    control = Control([*constants, "--stats", "--warn=none"])
    for file in case["files"]:
        control.load(str(folder / file))
    control.add("check", ["t"], "#external query(t).")
    for step in count():
        control.release_external(Function("query", [Number(step - 1)]))
        control.ground([("check", [Number(step)]), ("step", [Number(step)]) if step else ("base", [])])
        control.assign_external(Function("query", [Number(step)]), True)
        if control.solve().satisfiable:
            break
    return int(control.statistics["problem"]["lp"]["rules"])


def edited(folder: Path, file: str, lines: slice, text: str, into: str) -> Path:
    copy = Path(shutil.copytree(folder, Path(into) / "copy", dirs_exist_ok=True, copy_function=shutil.copyfile))
    old = (copy / file).read_text().split("\n")
    old[lines] = [text]
    (copy / file).write_text("\n".join(old))
    return copy


def dropping(case: Json, folder: Path, found: Json) -> tuple[int, int] | None:
    """The count of the largest constraint that has its lines to itself, and how many rules clingo has less without."""
    if "incmode" in case.get("features", ()):
        return None  # the number of steps would change
    for each in sorted(found["statements"], key=lambda each: -each["rules"]):
        lines = slice(each["line"] - 1, each["end_line"])
        if each["code"].startswith(":-") and each["rules"] >= 20:
            written = " ".join((folder / each["file"]).read_text().split("\n")[lines]).partition("%")[0]
            if written.split() == each["code"].split():
                with TemporaryDirectory() as into:
                    copies = folder, edited(folder, each["file"], lines, "", into)
                    whole, less = (clingos_rules(case, it) for it in copies)
                return each["rules"], whole - less
    return None


def counts(cases: Sequence[Json], root: Path) -> bool:
    rows, right, dropped, cheap = [], 0, list[bool](), 0
    for case in cases:
        folder = root / case["dir"]
        found, seconds = profile(case, folder, "--budget=600")
        if not found:
            rows.append([case["name"], "refused", "", "", "", ""])
            continue
        plain = run([*XEXPLAIN, *case["files"], *case["args"], "--no-conflict"], folder)[1]
        ours = sum(each["rules"] for each in found["statements"])
        theirs, drop = clingos_rules(case, folder), dropping(case, folder, found)
        checks = abs(ours - theirs) <= theirs / 10, not drop or abs(drop[0] - drop[1]) <= drop[1] / 10
        right, cheap = right + checks[0], cheap + (is_cheap := seconds <= max(3 * plain, 1))
        dropped += [checks[1]] * bool(drop)
        if len(cases) < 10 or not (all(checks) and is_cheap):
            without = "{:,} and {:,}".format(*drop) if drop else ""
            rows.append([case["name"], f"{ours:,}", f"{theirs:,}", without, f"{seconds:.1f} s", times(seconds / plain)])
    profiled = len(cases) - sum(row[1] == "refused" for row in rows)
    title = f"{root.name}: of {profiled} profiles, {right} add up within 10% and {cheap} take under 3 plain runs or 1 s"
    title += f"; {sum(dropped)} of {len(dropped)} dropped constraints are counted within 10%"
    table(title, ["program", "rules", "clingo's", "a constraint, and its loss", "CPU", "to the plain run"], rows)
    return right == profiled


def blow_ups(found: Json) -> Iterator[tuple[str, str]]:
    """Constraints over the predicate with most guessed atoms, with enough copies of it that nothing joins."""
    size, derived = sum(each["rules"] for each in found["statements"]), found["statements"]
    heads = " ".join(each["code"].partition(":-")[0] for each in derived if "{" in each["code"].partition(":-")[0])
    for each in found["predicates"]:
        name, arity = each["predicate"].split("/")
        if int(arity) and each["atoms"] > 3 and re.search(rf"[{{;]\s*{name}\(", heads):
            copies = next(n for n in range(2, 99) if each["atoms"] ** n >= 2 * max(_BLOWN, 2 * size))
            tuples = [",".join(f"V{copy}x{place}" for place in range(int(arity))) for copy in range(copies)]
            body = ", ".join(f"{name}({own})" for own in tuples)
            yield "needless pair", f":- {body}, ({tuples[0]}) != ({tuples[1]}), unplanted."
            yield "lost join", f"planted({','.join(tuples)}) :- {body}."
            return


def planted(cases: Sequence[Json], root: Path) -> bool:
    rows, top, tried = [], 0, 0
    for number, case in enumerate(each for each in cases if "incmode" not in each.get("features", ())):
        folder = root / case["dir"]
        found = profile(case, folder, "--solve-limit=0", "--budget=600")[0]
        if kinds := list(blow_ups(found)) if found else []:
            kind, text = kinds[number % 2]
            with TemporaryDirectory() as into:
                copy = edited(folder, file := case["files"][-1], slice(0, 0), f"{text}\n#external unplanted.", into)
                found = profile(case, copy, "--solve-limit=10000", "--budget=120")[0]
            first = found["statements"][0] if found else {"file": "", "line": 0}
            tried, top = tried + 1, top + (hit := (first["file"], first["line"]) == (file, 1))
            if len(cases) < 10 or not hit:
                rows.append([case["name"], kind, "planted" if hit else "{file}:{line}".format(**first)])
    table(f"{root.name}: {top} of {tried} planted blow-ups are the top statement", ["program", "kind", "top"], rows)
    return top >= 0.9 * tried


def main(shared: str, *words: str) -> int:
    passed = True
    for name in [each for each in ("corpus", "large") if each in words] or ["corpus", "large"]:
        root = Path(shared).resolve() / name
        cases = json.loads((root / "cases.json").read_text())
        cases = [each for each in cases if each["name"] in words] or cases
        for part in [each for each in (counts, planted) if each.__name__ in words] or [counts, planted]:
            passed &= part(cases, root)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
