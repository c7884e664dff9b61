"""Judges the letters of a housing benefit, and what they cost a batch: python benchmarks/letters.py FOLDER [N].

FOLDER has housing.lp, with population.py for its applicants, reference.py for the policy in plain Python, and audit.py
for the words that name each bar and for what makes each sentence true. The exit code is 1 if a letter has a fault.
"""

from __future__ import annotations

import json
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from measure import XEXPLAIN, once, table, times

from xexplain import Explainer, PlainLetter, PlainPoint

_REFUSING = "blocked|in the way|is needed|is allowed|must be|cannot grant|not granted|further point"
_STATED = {
    r"your rent is (\d+)": "rent",
    r"you will get (\d+)": "amount",
    r"you pay (\d+) cents of the rent": "own_share",
    r"count (\d+) cents as income from your savings": "tariff",
    r"were born on (\d+)": "born",
    r"moved here on (\d+)": "resident_since",
    r"you claimed on (\d+)": "claim_date",
}
"""Figures that audit.py does not check, each with its field in the reference."""


def every_point(points: tuple[PlainPoint, ...]) -> Iterator[PlainPoint]:
    for point in points:
        yield point
        yield from every_point(point.points)


def faults(letter: PlainLetter, model: set[str], case: Any, audit: Any) -> Iterator[str]:
    """What is wrong with a letter, by the reference's assessment of the case and by the answer set."""
    text, points = str(letter), list(every_point(letter.points))
    for literal in [each for point in points for each in point.literals]:
        atom = re.compile(re.escape(literal.removeprefix("not ")).replace(",_", ",[^,]*"))
        if any(map(atom.fullmatch, model)) == literal.startswith("not "):
            yield "states a literal that does not hold"
    if re.search("fraud|review.score", repr(letter)):
        yield "has a muted atom, or a value from one"
    for words, field in _STATED.items():
        if any(int(each) != getattr(case, field) for each in re.findall(words, text, re.I)):
            yield "states an untrue figure"
    if case.bars:
        yield from audit.faults(text, case) if case.bars != {"fraud"} else ()
        if {bar for bar, words in audit.NAMES.items() if re.search(words, text, re.I)} != case.bars - {"fraud"}:
            yield "does not name exactly the open bars"
        if sum(point.withheld for point in points) != ("fraud" in case.bars):
            yield "does not count exactly the muted bar"
        return
    for words, holds in audit.TRUE_IF.items():
        if not all(holds(case, *map(int, match.groups())) for match in re.finditer(words, text, re.I)):
            yield "states something untrue"
    if re.search(_REFUSING, text) or letter.outcome != "You are granted housing benefit.":
        yield "is an approval that reads as a refusal"
    if not case.student and re.search("students (who|with)", text, re.I):
        yield "cites an exception that was not needed"


def main(folder: Path, count: int) -> int:
    sys.path.insert(0, str(folder))
    population, reference, audit = map(import_module, ("population", "reference", "audit"))
    claims = [population.applicant(number) for number in range(1, count + 1)]
    totals, found = Counter[str](), Counter[str]()
    for claim in claims:
        explainer = Explainer(logger=lambda code, message: None)
        explainer.load(folder / "housing.lp")
        explainer.add(population.facts(claim))
        answer, case = next(explainer.solve()), reference.assess(claim)
        letters = {"refusals" if case.bars else "approvals": answer.letter()}
        if case.bars:
            letters["the same refusals, by why-not"] = answer.why_not(f"granted({case.name})").letter()
        totals.update(list(letters))
        for kind, letter in letters.items():
            for fault in set(faults(letter, set(answer.model), case, audit)):
                print(f"{case.name}: its letter {fault}", file=sys.stderr)
                found[kind] += 1
    table("Letters", ["kind", "letters", "faults"], [[kind, f"{n:,}", str(found[kind])] for kind, n in totals.items()])
    with tempfile.TemporaryDirectory() as scratch:
        for claim in claims:
            Path(scratch, f"{claim['name']}.lp").write_text(population.facts(claim))
        batch: list[str | Path] = [*XEXPLAIN, folder / "housing.lp", f"--batch={scratch}", "--workers=1"]
        seconds = [
            once([*batch, f"--format={each}", f"--results={each}.jsonl"], Path(scratch), cap=count + 60).seconds
            for each in ("json", "plain")
        ]
        lines = Path(scratch, "plain.jsonl").read_text().splitlines()
    assert len(lines) == count and all(json.loads(line)["letter"]["outcome"] for line in lines)
    rates = [f"{count / each:.1f}" for each in seconds]
    table("Cases for each CPU second", ["without letters", "with", "ratio"], [[*rates, times(seconds[0] / seconds[1])]])
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), int(sys.argv[2]) if sys.argv[2:] else 2000))
