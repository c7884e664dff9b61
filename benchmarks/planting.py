"""Plants one mistake in each of some copies of working programs, so that they have no answer set."""

from __future__ import annotations

import json
import random
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Case = dict[str, Any]

PATIENCE = 3
"""The seconds in which clingo must find a copy unsatisfiable."""
LEFT_OUT = {"incmode", "theory", "script"}
SLIPS: dict[str, tuple[str, Callable[[re.Match[str]], str]]] = {
    "off by one": (r"(?<=[A-Z])([-+])1\b", lambda m: {"-": "+1", "+": ""}[m[1]]),
    "wrong bound": (
        r"(?<![\w.@-])(\d+)(?=\s*\{)|(?<=\})(\s*=?\s*)(\d+)",
        lambda m: str(int(m[1]) + 1) if m[1] else f"{m[2]}{max(int(m[3]) - 1, 0)}",
    ),
    "wrong comparison": (r"!=|<=|>=|<|>", lambda m: {"!=": "=", "<=": "<", ">=": ">", "<": "<=", ">": ">="}[m[0]]),
    "swapped arguments": (r"(?<=[(,])([A-Z]\w*),\s*(?!\1\b)([A-Z]\w*)(?=[,)])", lambda m: f"{m[2]},{m[1]}"),
    "misspelt predicate": (r"\b(?!not\b)([a-z]\w*)([a-z])(?!\2)([a-z])(?=\()", lambda m: m[1] + m[3] + m[2]),
    "lost negation": (r"\bnot\s+", lambda m: ""),
    "lost literal": (r",\s*(?:not\s+)?[a-z]\w*\([^()]*\)(?=\s*[,.])", lambda m: ""),
}


def slips(text: str) -> Iterator[tuple[int, str, str]]:
    """Line number, kind and new line, for the rules that fill one line."""
    starts = True
    for number, line in enumerate(text.split("\n"), 1):
        code = line.partition("%")[0].rstrip()
        if starts and ":-" in code and code.endswith(".") and '"' not in code:
            for kind, (pattern, slip) in SLIPS.items():
                for found in re.finditer(pattern, code):
                    yield number, kind, code[: found.start()] + slip(found) + code[found.end() :]
        starts = code.endswith(".") if code else starts


def unsatisfiable(case: Case, folder: Path) -> bool:
    command = [sys.executable, "-m", "clingo", *case["files"], *case["args"], "-q", "--opt-mode=ignore"]
    try:
        return (
            "UNSATISFIABLE"
            in subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=PATIENCE).stdout
        )
    except subprocess.TimeoutExpired:
        return False


def plant(case: Case, source: Path, target: Path, seed: int, each: int) -> Iterator[Case]:
    texts = {file: (source / file).read_text() for file in case["files"] + case.get("extra_files", [])}
    options = [(file, *slip) for file, text in texts.items() for slip in slips(text)]
    random.Random(f"{seed}{case['name']}").shuffle(options)
    planted: set[tuple[str, int]] = set()
    for file, number, kind, line in options[: 6 * each]:
        if len(planted) == each or (file, number) in planted:
            continue
        folder = target / f"{case['name']}-{len(planted) + 1}"
        shutil.rmtree(folder, ignore_errors=True)
        lines = texts[file].split("\n")
        lines[number - 1] = line
        for name, text in {**texts, file: "\n".join(lines)}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        if unsatisfiable(case, folder):
            planted.add((file, number))
            yield {
                "dir": folder.name,
                "files": case["files"],
                "args": case["args"],
                "file": file,
                "line": number,
                "kind": kind,
            }
        else:
            shutil.rmtree(folder)


def usable(case: Case) -> bool:
    return case["result"] != "UNSATISFIABLE" and LEFT_OUT.isdisjoint(case["features"])


def planted(corpus: Path, folder: Path, seed: int, each: int) -> list[Case]:
    """Each copy's folder, files and arguments, and the place of its mistake. A folder that has them is used again."""
    index = folder / "cases.json"
    if not index.exists():
        cases = filter(usable, json.loads((corpus / "cases.json").read_text()))
        found = [one for case in cases for one in plant(case, corpus / case["dir"], folder, seed, each)]
        index.write_text(json.dumps(found, indent=1))
    kept: list[Case] = json.loads(index.read_text())
    return kept
