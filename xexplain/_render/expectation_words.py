"""Words an expectation that does not hold, for text and for JSON."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from .._base.words import listed
from .._findings.testing import Unmet

MOST_ATOMS = 12
PROBLEMS = {
    "unsatisfiable": "there is no answer set",
    "missing": "no answer set meets it",
    "exists": "an answer set meets it",
    "violated": "an answer set does not meet it",
}


def atoms(literals: Sequence[str], muted: Collection[str], full: bool = False) -> str:
    """Some literals, with one `…` for those that are muted."""
    told = [each for each in literals if each.removeprefix("not ") not in muted]
    return listed([*told, *["…"] * (len(told) < len(literals))], len(literals) if full else MOST_ATOMS)


def sentence(unmet: Unmet, full: bool = True) -> str:
    """The expectation, and what is wrong."""
    written = f"%!{unmet.kind} {{{atoms(unmet.items, unmet.muted, full)}}}"
    if unmet.problem == "unexpected":
        return "%!answer: there is an answer set that no line lists"
    if (unmet.kind, unmet.problem) == ("answer", "unsatisfiable"):
        written = "%!answer"
    if unmet.problem == "undecided":
        return f"%!{unmet.kind}: this was not decided, as {unmet.note}"
    if unmet.problem == "cost":
        return f"{written}: " + (
            f"the optimum is {listed([*map(str, unmet.cost)])}" if unmet.cost else "there is no cost"
        )
    if (unmet.kind, unmet.problem) == ("answer", "missing"):
        return f"{written}: this is no answer set"
    return f"{written}: {PROBLEMS[unmet.problem]}".replace(
        ": an ", ": an optimal " if unmet.kind == "optimal" else ": an "
    )
