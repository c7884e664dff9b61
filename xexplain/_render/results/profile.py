"""Words a profile, and what a stopped run says of itself."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..._base.words import counted, listed
from ..._findings.profile import CostBounds, Profile, Saving, Spread, StatementLoad
from ..._graph import View
from ..letter import Letter, Point
from ..outline import Group, Item, Note, Outline, Step
from . import Kind

MOST_STATEMENTS = 6
MOST_BUSY = 4
MOST_PREDICATES = 4
_WIDEST = 160
_LEAST_SHARE = 0.02
_FEW_CONFLICTS = 100
"""Fewer conflicts than this are no search to speak of."""

_STOPPED = {
    "budget": "The budget ended",
    "memory": "The bound on memory was reached",
    "interrupt": "The run was stopped",
}
_ADVICE = {
    "count": "count instead of listing all pairs of {}",
    "order": "{} can change places, so each instance comes twice; order them",
    "project": "project away {}, which the rest of the rule does not need",
    "aggregate": "do without {}, which takes every value that the aggregate could have",
}
_FRACTIONS = {1: "all", 1 / 2: "half", 1 / 3: "a third", 1 / 4: "a quarter"}


def _place(load: StatementLoad | Saving) -> str:
    return f"{load.file}:{load.line}"


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def _step(load: StatementLoad, figures: str, below: Sequence[Item], full: bool) -> Step:
    code = load.code if full or len(load.code) <= _WIDEST else f"{load.code[: _WIDEST - 3]}..."
    notes = [Note(code)] * bool(code)
    wording = [("side", f"{_place(load)}: "), ("", figures)]
    return Step(figures, [*notes, *below], file=load.file, line=load.line, end_line=load.end_line, wording=wording)


def _spread(spread: Spread | None) -> Iterator[Note]:
    if spread and len(spread.variables) > 1 and not spread.assigned:
        words = f"{', '.join(spread.variables)}: {' × '.join(f'{each:,}' for each in spread.variables.values())}"
        if share := spread.passing:
            near = [name for value, name in _FRACTIONS.items() if abs(share - value) <= value * 0.06 * (value < 1)]
            words += f", {near[0] if near else _percent(share)} of which pass"
        if spread.unjoined:
            words += (
                f". No atom joins {' with '.join(f'({each})' if ',' in each else each for each in spread.unjoined)}"
            )
        yield Note(f"{words}.", "side")
    if spread and spread.assigned:
        yield Note(f"{spread.assigned} takes every value that its aggregate over guessed atoms could have.", "side")


def _grounding(found: Profile) -> Iterator[Item]:
    size = sum(each.rules + each.literals for each in found.statements) or 1
    heavy = sorted([each for each in found.statements if each.weight or each.rules], key=lambda each: -each.weight)
    told = (
        heavy if found.full else [each for each in heavy[:MOST_STATEMENTS] if each.weight >= _LEAST_SHARE] or heavy[:3]
    )
    steps = []
    for each in told:
        figures = f"{_percent((each.rules + each.literals) / size)} of the size, {counted(each.rules, 'rule')}"
        figures += f", {counted(each.literals, 'literal')}, {each.seconds:.2f} s"
        steps.append(
            _step(each, figures + ", unfinished" * (each == found.current), [*_spread(each.spread)], found.full)
        )
    so_far = " so far" * bool(found.stopped and found.stage == "grounding")
    yield from [Group([("strong", f"The ground program has {counted(found.rules, 'rule')}{so_far}:")], steps)] * bool(
        steps
    )
    if rest := heavy[len(told) :]:
        part = _percent(sum(each.rules + each.literals for each in rest) / size)
        yield Note(
            f"... and {counted(len(rest), 'more statement')}, with {part} of the size. --full prints them.", "faint"
        )


def _predicates(found: Profile) -> Iterator[Note]:
    if largest := [f"{each.predicate} {each.atoms:,}" for each in found.predicates if not each.muted]:
        yield Note(f"Most atoms: {listed(largest, len(largest) if found.full else MOST_PREDICATES)}.")


def _search(found: Profile) -> Iterator[Item]:
    busy = sorted([each for each in found.statements if each.search >= _LEAST_SHARE], key=lambda each: -each.search)
    if busy and (found.conflicts >= _FEW_CONFLICTS or found.full):
        steps = [_step(each, f"about {_percent(each.search)} of the conflicts", (), found.full) for each in busy]
        whose = "the first" if found.basis == "repeat" else "its"
        heading = f"The search is busy with these, to judge by {whose} {counted(found.conflicts, 'conflict')}:"
        yield Group([("strong", heading)], steps if found.full else steps[:MOST_BUSY])
        hot = sorted([each for each in found.predicates if not each.muted], key=lambda each: -each.search)
        if about := [f"{each.predicate} {_percent(each.search)}" for each in hot if each.search >= _LEAST_SHARE]:
            yield Note(f"Of the atoms in what it has learnt: {listed(about, MOST_PREDICATES)}.")
    yield from _bounds(found.bounds)


def _levels(cost: Sequence[int]) -> str:
    """A cost, with a long run of zeros counted: `(7 zeros) 137 200`."""
    return re.sub(r"(?<!\S)0(?: 0){3,}(?!\S)", lambda run: f"({run[0].count('0')} zeros)", " ".join(map(str, cost)))


def _bounds(moves: Sequence[CostBounds]) -> Iterator[Note]:
    for name, field in ("The best cost", "cost"), ("The lower bound", "lower"):
        times = {value: each.seconds for each in reversed(moves) if (value := getattr(each, field))}
        if ends := [f"{_levels(value)} after {at:.2f} s" for value, at in reversed(times.items())]:
            yield Note(f"{name} went from {ends[0]} to {ends[-1]}." if ends[1:] else f"{name} was {ends[0]}.")


def _advice(saving: Saving, found: Profile) -> Step:
    now = f"{counted(saving.rules[1], 'rule')} and {counted(saving.literals[1], 'literal')}"
    cut = found.current and any((each.file, each.line) == found.current[:2] for each in saving.patches)
    before = "a grounding that did not end" if cut else f"{saving.rules[0]:,} and {saving.literals[0]:,}"
    places = listed([f"{each.file}:{each.line}" for each in saving.patches])
    replaces = f"That replaces {places}, and makes" if saving.patches[1:] else "That makes"
    notes = [Note(line, "fact") for line in saving.after.split("\n")]
    notes.append(Note(f"{replaces} {now}, instead of {before}."))
    notes.append(Note(f"Checked as by --against, on a sample of {counted(saving.checked_on, 'atom')}.", "faint"))
    words = f"{_ADVICE[saving.kind].format(saving.subject)}."
    wording = [("strong", f"Advice for {_place(saving)}: {words}")]
    return Step(f"Advice: {words}", notes, file=saving.file, line=saving.line, wording=wording)


def _title(found: Profile) -> str:
    grounding, solving = f"{found.grounding_seconds:.2f} s", f"{found.solving_seconds:.2f} s"
    if not found.stopped:
        return f"Most time goes into {found.stage}: {grounding} to ground, and {solving} to solve ({found.result})."
    if found.stage == "solving":
        after = f", after {solving} of CPU time" * bool(found.solving_seconds)  # a script's own calls are not timed
        return f"{_STOPPED[found.stopped]} while solving{after}. Grounding had ended, in {grounding}."
    held = f", at {_place(found.current)}" if found.current and found.basis != "sizes" else ""
    return f"{_STOPPED[found.stopped]} while grounding{held}."


def _parts(found: Profile) -> Iterator[Item]:
    for hint in found.hints:
        yield Step(hint.text, file=hint.file, line=hint.line, wording=[("side", f"{hint.place}: "), ("", hint.text)])
    if found.basis == "run":
        sections = [[*_grounding(found), *_predicates(found)], [*_search(found)]]
        yield from (item for section in sections[:: -1 if found.stage == "solving" else 1] for item in section)
        yield from (_advice(each, found) for each in found.advice)
        return
    if (held := found.current) and not found.hints:
        words = "Repeated for a moment, the run stayed at this statement."
        if found.basis == "sizes":
            words = "By the sizes of the predicates, this statement is the likeliest to have held it up."
        yield _step(held, words, [*_spread(held.spread)], found.full)
    yield from _search(found) if found.stage == "solving" else _predicates(found)
    yield Note("--profile measures every statement, and gives advice.", "faint")


def _outline(found: Profile) -> Outline:
    return Outline(_title(found), list(_parts(found)), View(full=found.full), topic="Profile")


def _letter(found: Profile, letter: Letter) -> Iterator[Point]:
    if found.basis == "run":
        work = "spelling out the rules" if found.stage == "grounding" else "the search for an outcome"
        yield Point([f"Most of the time goes into {work}."])


KINDS = {Profile: Kind(_outline, _letter, of_answer=False, verdict="UNKNOWN", pictured=False)}
