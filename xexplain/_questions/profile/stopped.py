"""Says of a run that was stopped which stage it was in, and what held it up.

Nothing can ask a running grounder or solver what it is at. So the run is repeated for a moment, under the meter. That
may go on in the background, so this is for a process that is about to end.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from math import prod
from typing import Any

from ..._base.deadline import Deadline
from ..._base.forked import Forked, Overran
from ..._base.options import Options
from ..._base.terms import Signature
from ..._errors import XexplainError
from ..._findings.profile import Profile, StatementLoad
from ..._program.answer_set import ProgramState, Scenario, Spelling
from ..._program.program import Program
from ..._program.rules import preview
from ..._read.source import Statement
from ..._read.syntax import Rule, derived, positive
from ..._variants.meter import Census, Extent
from ..hints import still_growing
from .reading import ForkedReading, Reading, grown
from .spread import conditions, parts_of

MOST_SECONDS = 2.0
"""After so long, what has been found by then is told."""
_MOMENT = 1.0
"""The seconds for which the run is repeated, at most."""
_GLANCE = 0.25
"""The seconds for which the repeat is watched, once it has come as far as the run."""

Sizes = Mapping[Signature, Extent]


def why_stopped_run(
    program: Program, solving: ProgramState | None, options: Options, seconds: Mapping[str, float]
) -> Profile:
    """It was `solving` that state, or else another thread is stuck in the grounder. `seconds` are its stages'."""
    grounding, searching = (round(seconds.get(each, 0), 3) for each in ("ground", "solve"))
    known = Profile("solving" if solving else "grounding", basis="sizes", stopped="interrupt", full=options.full)
    found = [replace(known, grounding_seconds=grounding, solving_seconds=searching)]

    def look() -> None:
        with suppress(XexplainError, Overran):  # the sources may have an error that the user's grounder has yet to meet
            for fields in (
                _while_solving(solving, options, grounding) if solving else _while_grounding(program, options)
            ):
                found.append(replace(found[-1], **fields))

    thread = threading.Thread(target=look, daemon=True)
    thread.start()
    thread.join(MOST_SECONDS)
    return found[-1]


def _while_solving(state: ProgramState, options: Options, grounding: float) -> Iterator[dict[str, Any]]:
    if state.scenario.opaque or options.semantics != "stable" or grounding > _MOMENT / 2:
        return
    reading = Reading(state, options.muting, state.rules.functions.replayer, solves=True)
    with closing(ForkedReading(reading)) as copy:
        repeated = copy.profile(_MOMENT, searching=_GLANCE)
    if repeated.conflicts:
        yield {
            "basis": "repeat",
            **{name: getattr(repeated, name) for name in ("statements", "predicates", "conflicts")},
        }


def _while_grounding(program: Program, options: Options) -> Iterator[dict[str, Any]]:
    """Ever better accounts. A fork could inherit a lock of the stuck grounder, so forks only count its atoms."""
    before, end = _census(program), time.monotonic() + _MOMENT
    rules = preview(program, [*[each.parts for each in program.calls], program.pending])
    rules.functions.results.update(program.functions.results)
    state = ProgramState(rules, Scenario(), Spelling())
    reading = Reading(state, options.muting, rules.functions.replayer, solves=False, clock=time.monotonic)

    def inferred(sizes: Sizes) -> dict[str, Any]:
        growing = grown(before, sizes)
        suspect = _suspect([each for each, _ in rules.statements()], sizes, growing)
        current = suspect and StatementLoad(*suspect.place[:2], 0, 0, 0, 0, suspect.end_line, reading.code(suspect))
        hints = still_growing(rules, growing, reading.voice)
        return {"predicates": reading.predicates(sizes, {}), "hints": hints, "current": current}

    time.sleep(_GLANCE / 2)
    yield inferred(sizes := _census(program))
    watched, growing = 0.0, grown(before, sizes)
    while reading.watch(0.05) in ("", "grounding") and time.monotonic() < end and watched < _GLANCE:
        watched += 0.05 * _has_come(reading.meter.extents(), sizes, growing)
    repeated, later = reading.profile("interrupt"), _census(program)
    if grown(before, later).keys() != growing.keys():  # the grounder stands still while it enlarges a table
        yield inferred(later)
    elif watched and repeated.current and repeated.current.seconds > _GLANCE / 2:
        yield {"basis": "repeat", "statements": repeated.statements, "current": repeated.current}
    if not repeated.stopped:
        yield {"current": None, "hints": ()}


def _census(program: Program) -> Sizes:
    with Deadline(_MOMENT).active(), closing(Forked(Census(program))) as copy:
        sizes: Sizes = copy.call("take")
        return sizes


def _has_come(ours: Sizes, theirs: Sizes, growing: Mapping[Signature, str]) -> bool:
    """Whether the repeat has all that the run had finished, and has begun what the run was at."""
    wanted = {each: 1 if each in growing else size.atoms for each, size in theirs.items() if size.atoms}
    return all(each in ours and ours[each].atoms >= least for each, least in wanted.items())


def _suspect(statements: list[Statement], sizes: Sizes, growing: Mapping[Signature, str]) -> Statement | None:
    """The statement with the most combinations of atoms to try, among those that the run can have been at."""

    def combinations(rule: Rule) -> Iterator[int]:
        for inner in [[], *conditions(rule)] if not growing or growing.keys() & derived(rule) else ():
            parts = [positive(each) for each in parts_of(positive([*rule.body, *inner]))]
            counts = [[sizes.get(atom.signature, Extent(0, "")).atoms for atom in each] for each in parts]
            yield prod(max(each) * all(each) for each in counts)

    most, suspect = 0, None
    for statement in statements:
        if (own := max([0, *[each for rule in statement.rules for each in combinations(rule)]])) > most:
            most, suspect = own, statement
    return suspect
