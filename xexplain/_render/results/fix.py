"""Words fixes."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.words import counted
from ..._findings.fix import Fix, FixEdit, Fixes, SuspectLine
from ..._graph import View
from ..letter import Letter, Point
from ..outline import Fold, Group, Item, Note, Outline, Step
from . import Kind

MOST_STATEMENTS = 6
MOST_SUSPECTS = 5
_MUTED = "an edit of a statement with muted atoms; --unmute shows it"


def _said(edit: FixEdit | SuspectLine) -> str:
    return str(FixEdit(_MUTED if edit.muted else edit.text, edit.file, edit.line))


def _line(fix: Fix) -> str:
    return "; ".join(map(_said, fix.edits)) + " (the statement then does nothing)" * fix.disables


def _step(text: str, place: FixEdit | SuspectLine) -> Step:
    return Step(text, file=place.file, line=place.line, wording=[("", text)])


def _first(fix: Fix, found: Fixes) -> Iterator[Item]:
    told = [each for each in fix.statements if not each.muted]
    for each in told if found.full else told[:MOST_STATEMENTS]:
        lines = [("bad", f"- {each.before}")] * (each.before not in each.after.split("\n"))
        lines += [("fact", f"+ {line}") for line in each.after.split("\n") if line and line != each.before]
        steps = [Step(text, kind="requirement", file=each.file, line=each.line) for _, text in lines]
        place = [("side", f"{each.file}:{each.line}")] * (len(fix.statements) > 1)
        yield Fold([[("", "  "), line] for line in (*place, *lines)], steps)
    if not found.full and len(told) > MOST_STATEMENTS:
        yield Note(f"... and {counted(len(told) - MOST_STATEMENTS, 'more statement')}. --full prints them.", "faint")
    yield Note(f"Checked by solving: after that, {found.wanted}.")
    if others := "" if fix.edits[0].muted else " ".join(_other_values(fix)):
        yield Note(others)
    if fix.resizes:
        yield Note("No rule has to change: the instance is too tight for them.")
    if options := " ".join(f"-c {name}={value}" for name, value in fix.constants.items() if not fix.patches):
        yield Note(f"Run it with {options}.")


def _other_values(fix: Fix) -> Iterator[str]:
    """What is known of the values that are nearer to the old one."""
    if fix.fails_with is not None:
        low, high = sorted([fix.fails_with, fix.fails_with if fix.fails_until is None else fix.fails_until])
        if low == 0 and not fix.undecided:
            name = next(iter(fix.constants), "The number")
            yield f"{name} is too small. {high + 1} is the least that works: no value from 0 to {high} does."
        else:
            yield f"{low} does not do." if low == high else f"No value from {low} to {high} does."
    if fix.undecided:
        low, high = fix.undecided
        if low == high:
            yield f"It is not known whether {low} does."
        else:
            yield f"Not all values from {low} to {high} were decided, so one of those may do too."


def _outline(found: Fixes) -> Outline:
    parts: list[Item] = []
    if not found.needed:
        title = f"Nothing to fix: {found.wanted}."
    elif found.fixes:
        first, *others = found.fixes
        title = f"Fix: {_line(first)}"
        parts += _first(first, found)
        steps = [_step(_line(each), each.edits[0]) for each in others]
        parts += [Group([("", "Each of these works too, but is less likely:")], steps)] * bool(steps)
    else:
        title = f"No fix was found after which {found.wanted}."
        parts.append(Note(f"The search solved {counted(found.tried, 'edited program')}."))
        if told := found.suspects if found.full else found.suspects[:MOST_SUSPECTS]:
            parts.append(Group([("", "Look at these:")], [_step(_said(each), each) for each in told]))
    if found.undecided and not any(each.resizes for each in found):
        parts.append(Note(f"This may work, but its trial did not end in time: {', or '.join(found.undecided)}."))
    if found.stopped:
        fix = "a likelier fix" if found.fixes else "a fix"
        parts.append(Note(f"The search was stopped: {found.stopped}. There may be {fix}.", "faint"))
    return Outline(title, parts, View(full=found.full), topic="Fix")


def _letter(found: Fixes, letter: Letter) -> Iterator[Point]:
    if not found.needed:
        yield Point(["The rules need no correction."])
    elif found.fixes:
        yield Point([f"The rules do what is wanted after this correction: {_line(found.fixes[0])}."])
    else:
        yield Point(["No small correction of the rules was found."])


KINDS = {Fixes: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN", pictured=False)}
