"""Words a shortage: what is needed, what is possible, and the statements that say so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._base.words import counted, listed
from ..._findings.conflict import Alike
from ..._findings.shortage import Share, Shortage
from ..letter import Letter, Point, bulleted
from ..outline import Fold, Item, Line, Note, Outline, Step
from . import Kind
from .conflict_steps import shortened
from .conflict_text import ranges

MOST_SHARES = 4
"""How many statements text lists on each side."""


def _outline(shortage: Shortage) -> Outline:
    return Outline("Why there is no answer set", [lead(shortage, True)], headline=(), topic="Shortage")


def lead(shortage: Shortage, with_rules: bool = False) -> Fold:
    """The count, and under it a line for each statement. A conflict prints their rules itself."""
    below: list[Item] = []
    lines: list[Line] = [[("", f"There is no answer set, because of a shortage: {_claim(shortage)}.")], ()]
    for word, shares, total in (
        ("needed", shortage.demands, shortage.needed),
        ("possible", shortage.limits, shortage.available),
    ):
        for number, share in enumerate(sorted(shares, key=lambda each: not each.amount)):
            words, place = _amount(share, word, shortage.muted), f"{share.file}:{share.line}"
            below.append(Step(share.rule, [Note(words)], "requirement", (), "", *share[:3], key=f"#{word} {number}"))
            if number < MOST_SHARES:
                lines.append([("", f"  {words}"), ("faint", f"  [{place}]")])
                lines += [[("side", f"    {shortened(share.rule, False)}")]] * with_rules
        if more := shares[MOST_SHARES:]:
            lines.append([("faint", f"  ... and {counted(len(more), 'more statement')}")])
        if (rest := total - sum(each.amount for each in shares)) and not shortage.muted:
            lines.append([("", f"  {rest:,} {word}: {_UNSTATED[word]}")])
    notes = list(_notes(shortage))
    top = Step(f"a shortage: {_claim(shortage)}", [*below, *map(Note, notes)], "conflict", key="#shortage")
    return Fold([*lines, *[()] * bool(notes), *[[("", each)] for each in notes]], [top])


_UNSTATED = {"needed": "by what is assumed or derived", "possible": "by options that can each be taken only once"}
_FURTHER = {"needed": "together with a further demand", "possible": "together with a further limit"}


def _claim(shortage: Shortage) -> str:
    atoms = listed(shortage.predicates, 3) or "muted atoms"
    if shortage.muted:
        return f"more of {atoms} is needed than is possible"
    if shortage.weighted:
        return f"a weight of {shortage.needed:,} in {atoms} is needed, and at most {shortage.available:,} is possible"
    verb = "is" if shortage.available == 1 else "are"
    return f"{shortage.needed:,} of {atoms} are needed, and at most {shortage.available:,} {verb} possible"


def _amount(share: Share, word: str, muted: bool) -> str:
    """What a statement adds to its side, and how that comes about."""
    values = "for " + ranges(Alike("", None, None, None, (), "", share.values)) if share.values and not muted else ""
    if not share.amount or muted:
        return ", ".join(filter(None, [word if share.amount else _FURTHER[word], values]))
    parts = f"{share.bounds:,} × {share.each:,}" if share.each else f"the sum of {share.bounds:,} bounds"
    detail = ", ".join(filter(None, [parts * (share.bounds > 1), values]))
    return f"{share.amount:,} {word}" + f": {detail}" * bool(detail)


def _notes(shortage: Shortage) -> Iterator[str]:
    if shortage.in_all > shortage.needed and not shortage.muted:
        yield f"Other demands draw on the same limits. With them, {shortage.in_all:,} are needed."
    if not shortage.minimal:
        yield "The search for fewer demands was cut short, so a part of these may be short too."
    if shortage.given:
        yield "Only what is left to choose is counted, and not the atoms that are true whatever is chosen."
    if shortage.assumptions:
        yield f"This count is under the assumptions {', '.join(shortage.assumptions)}."


def sentence(shortage: Shortage, letter: Letter) -> str:
    """The count, for a letter."""
    if shortage.muted:
        return letter.words("More is needed than is available.")
    return letter.words("The need is {0}, and no more than {1} can be had.", shortage.needed, shortage.available)


def _letter(shortage: Shortage, letter: Letter) -> Iterator[Point]:
    shares: Sequence[Share] = (*shortage.demands, *shortage.limits)
    for each in shares:
        if not each.text:
            letter.lacks_rule(each.file, each.line)
    points = [Point(letter.new(each.text)) for each in shares]
    yield bulleted([sentence(shortage, letter)], points, "That follows from requirements such as these:")


KINDS = {Shortage: Kind(_outline, _letter, of_answer=False, verdict="UNSATISFIABLE")}
