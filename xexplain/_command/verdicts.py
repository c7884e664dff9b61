"""Sums up a batch that has `--against` or `--test`: which cases are affected, and by which statements."""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from .._base.options import Options
from .._base.terms import natural
from .._base.words import counted, listed, printable

MOST_LINES = 50

Route = frozenset[str]
"""The predicates between a changed statement and what it changes."""


class Verdicts:
    """Takes the lines of a batch."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.failed = 0
        """How many cases are not known to be the same in both versions, or do not pass their tests."""
        self._groups: dict[str, dict[str, dict[Route, list[str]]]] = {}
        """The cases by what happens to them, by the statements that do it, and by the predicates in between."""

    def read(self, path: str, cases: Sequence[str]) -> None:
        """Take the last line of each of these cases from a file of results, which also has those of earlier runs."""
        if (self._options.against or self._options.test) and os.path.isfile(path):
            wanted = dict.fromkeys(map(os.path.realpath, cases))
            with open(path, encoding="utf-8") as file:
                latest = {os.path.realpath(json.loads(line)["case"]): line for line in filter(str.strip, file)}
            for case in filter(latest.__contains__, wanted):
                self.add(latest[case])

    def add(self, line: str) -> None:
        if self._options.against or self._options.test:
            document = json.loads(line)
            entries = list(_entries(document))
            self.failed += bool(entries)
            for what, by, through in entries:
                self._groups.setdefault(what, {}).setdefault(by, {}).setdefault(through, []).append(document["case"])

    def summary(self) -> list[str]:
        """The largest groups first. Cases that a statement reaches by another route are set apart."""
        if not self._options.against and not self._groups:
            return []
        lines = [f"{counted(self.failed, 'case')} affected." if self.failed else "No case is affected."]
        for what, causes in sorted(self._groups.items(), key=lambda each: natural(each[0].partition(" ")[2] + each[0])):
            groups = [
                (cases, by + _through(each, routes)) for by, routes in causes.items() for each, cases in routes.items()
            ]
            several = len(groups) > 1
            lines += [_counted(sum(len(cases) for cases, _ in groups), what) + ":"] * several
            for cases, by in sorted(groups, key=lambda each: (-len(each[0]), each[1])):
                lines.append(f"{'  ' * several}{_counted(len(cases), what)}{by}, such as {min(cases, key=natural)}")
        if len(lines) > MOST_LINES and not self._options.full:
            lines[MOST_LINES:] = [f"... and {counted(len(lines) - MOST_LINES, 'more line')}. --full prints them."]
        return list(map(printable, lines))


def _through(route: Route, routes: Collection[Route]) -> str:
    """What sets a route apart from the others of the same statement."""
    own = sorted(route - route.intersection(*routes))
    return f", through {listed(own)}" if own else ""


def _counted(number: int, what: str) -> str:
    verb, _, rest = what.partition(" ")
    return f"{counted(number, 'case')} {verb}{'s' * (number == 1)} {rest}"


def _entries(document: Any) -> Iterator[tuple[str, str, Route]]:
    """What happens to a case, by which statements, and through which predicates."""
    found = document.get("against")
    yield from (
        (f"fail the test {each['name']}", "", Route()) for each in document.get("tests") or () if not each["passed"]
    )
    if not found or found["same"]:
        return
    changes = [each for each in found["changes"] if not each["muted"]]
    for each in changes:
        by = listed([f"line {place['line']} of {place['file']}" for place in each["by"]], 4)
        through = Route(each["through"] if len(each["by"]) == 1 else ())
        yield f"{each['change']} {each['predicate'] or 'an answer set'}", by and f", by {by}", through
    if not changes:
        what = (
            "change in cost"
            if found["costs"]
            else "change in what is muted"
            if found["changes"]
            else "change in some way"
        )
        yield "remain undecided" if found["same"] is None else what, "", Route()
