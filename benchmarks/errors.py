"""How often an error gets its line and a patch: python benchmarks/errors.py FOLDER [SEED [EACH]] [--misses].

FOLDER has a cases.json. In EACH copies of every program, one token is deleted or changed so that clingo refuses it.
"""

from __future__ import annotations

import json
import os
import random
import re
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import clingo
from measure import table

from xexplain import Explainer, InputError

_TOKEN = re.compile(r'(%\*(?s:.*?)\*%|%.*|#script(?s:.*?)#end\.)|"(?:[^"\\\n]|\\.)*"|#?[\w\']+|:-|:~|\.\.|[<>!=]=|\S')
_SIGNS = [*".,;:(){}[]=", ":-"]


def mutants(text: str, rng: random.Random) -> Iterator[tuple[str, int, str]]:
    """The kind, the line and the new text. A line is drawn first, so that long lines of facts do not dominate."""
    lines: dict[int, list[re.Match[str]]] = {}
    line, done = 1, 0
    for token in _TOKEN.finditer(text):
        line, done = line + text.count("\n", done, token.start()), token.start()
        if not token[1]:
            lines.setdefault(line, []).append(token)
    while lines:
        line = rng.choice(list(lines))
        token = rng.choice(lines[line])
        old, word = token[0], token[0][-1].isalnum()
        if rng.random() < 0.5:
            kind, new = "word deleted" if word else "sign deleted", ""
        elif word:
            at = rng.randrange(len(old))
            typo = old[:at] + rng.choice("abcdefghijklmnopqrstuvwxyz") + old[at + rng.randrange(2) :]
            kind, new = "word changed", rng.choice([old[0].swapcase() + old[1:], typo])
        else:
            kind, new = "sign changed", rng.choice(_SIGNS)
        yield kind, line, text[: token.start()] + new + text[token.end() :]


def accepted(files: Sequence[str], constants: Sequence[str]) -> bool:
    """Whether plain clingo parses the files and finds them safe."""
    control = clingo.Control(list(constants), logger=lambda *_: None)
    try:
        for file in files:
            control.load(file)
        control.ground([])
    except RuntimeError:
        return False
    return True


def errors_of(files: Sequence[str], constants: Sequence[str]) -> list[Any]:
    explainer = Explainer(constants, logger=lambda *_: None)
    try:
        explainer.load(*files)
        explainer.ground([])
    except InputError as error:
        return error.errors
    return []


def apply(patches: Sequence[Any]) -> None:
    """Patch the files as an editor would, by lines and byte columns."""
    for patch in sorted(patches, key=lambda each: (each.line, each.column), reverse=True):
        lines = Path(patch.file).read_bytes().split(b"\n")
        before, after = lines[patch.line - 1][: patch.column - 1], lines[patch.end_line - 1][patch.end_column - 1 :]
        lines[patch.line - 1 : patch.end_line] = [before + patch.text.encode() + after]
        Path(patch.file).write_bytes(b"\n".join(lines))


def _tokens(text: str) -> list[str]:
    return [each[0] for each in _TOKEN.finditer(text) if not each[1]]


def trials(case: dict[str, Any], seed: int, each: int, misses: bool) -> Iterator[tuple[str, bool, bool, bool, float]]:
    """For each refused copy: its kind, whether the line is right, the patch accepted, the original restored."""
    files, words = case["files"], case["args"]
    constants = [
        word for before, word in zip(["", *words], words) if before == "-c" or word.startswith(("-c", "--const"))
    ]
    rng, left = random.Random(f"{seed}{case['name']}"), each * accepted(files, constants)
    for _ in range(20 * left):
        path = Path(rng.choice(files))
        original = path.read_text()
        kind, line, text = next(mutants(original, rng), ("", 0, original))
        path.write_text(text)
        if left and not accepted(files, constants):
            left, start = left - 1, time.process_time()
            errors = errors_of(files, constants)
            seconds = time.process_time() - start
            right = bool(errors) and (errors[0].file, errors[0].line) == (str(path), line)
            saved = {patch.file: Path(patch.file).read_bytes() for error in errors for patch in error.patches}
            apply([patch for error in errors for patch in error.patches])
            mended, restored = accepted(files, constants), _tokens(path.read_text()) == _tokens(original)
            if misses and not (right and restored):
                print(
                    f"{case['name']}:{line}", "LINE" * (not right), "REFUSED" * (not mended), [e.text for e in errors]
                )
                for version in (original, text, path.read_text()):
                    print("   ", version.split("\n")[line - 1].strip()[:200])
            for file, content in saved.items():
                Path(file).write_bytes(content)
            yield kind, right, mended, restored, seconds
        path.write_text(original)
        if not left:
            return


def main(folder: Path, misses: bool, seed: int = 1, each: int = 5) -> None:
    results: list[tuple[str, bool, bool, bool, float]] = []
    for case in json.loads((folder / "cases.json").read_text()):
        if "script" not in case["features"]:  # the judge would have to run it
            with tempfile.TemporaryDirectory() as scratch:
                copy = shutil.copytree(folder / case["dir"], Path(scratch, "copy"), copy_function=shutil.copyfile)
                os.chdir(copy)
                results += trials(case, seed, each, misses)
                os.chdir(folder)
    rows = []
    for kind in [*sorted({each[0] for each in results}), "all"]:
        own = [each for each in results if kind in (each[0], "all")]
        rows.append(
            [kind, str(len(own)), *[f"{sum(bool(each[at]) for each in own) / len(own):.0%}" for at in (1, 2, 3)]]
        )
    table(f"Seed {seed}", ["slip", "copies", "right line", "accepted patch", "original restored"], rows)
    seconds = [each[4] for each in results]
    print(f"CPU seconds to load and diagnose: median {statistics.median(seconds):.2f}, most {max(seconds):.2f}")


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[2:] if word.isdigit()]
    main(Path(sys.argv[1]).resolve(), "--misses" in sys.argv, *numbers[:2])
