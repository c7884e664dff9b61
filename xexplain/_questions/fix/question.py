"""Answers `--fix`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from ..._base import deadline, progress
from ..._base.forked import Forked
from ..._base.records import NamedTuple
from ..._errors import InputError, Interrupted
from ..._findings.fix import Fix, FixEdit, Fixes, Retyped, SuspectLine
from ..._program.answer_set import AnswerSet
from ..._program.constants import definitions, value_span
from ..._program.refusal import Referee
from ..._read.diffs import unified_diff
from ..._read.source import Statement
from ..._semantics.redaction import public_sources
from ..._semantics.voice import Voice
from ..._variants.drafts import Draft, draft_of
from ..context import Context, why_stopped
from .candidates import Candidate, candidates, dials, hinted, retyped
from .habits import Habits
from .pieces import Span
from .search import Confirmed, FixSearch
from .wants import Want, wanted

MOST_SUSPECTS = 10


class FixQuestion(NamedTuple):
    """The likeliest small edits after which the program does all that is wanted, or else has an answer set.

    The options `test` and `against` are wants too.
    """

    goals: Sequence[str] = ()
    """Each is to be met by some answer set."""
    forbid: Sequence[str] = ()
    """For each pattern, no answer set is to have all its matches in `answer`."""
    answer: AnswerSet | None = None
    unsatisfiable: bool = False
    """Whether clingo has said that there is no answer set."""
    other: Draft | None = None
    """A version that the program is to equal."""
    stepwise: bool = False
    """Whether the user made the ground calls, so that they must be repeated."""

    def ask(self, context: Context) -> Iterator[Fixes]:
        if not hasattr(os, "fork"):
            raise InputError("--fix needs a system that can fork, to end a trial that would ground for ever")
        draft, options = draft_of(context.state, context.options, self.stepwise), context.options
        with progress.stage("fix", collect=True):
            want = wanted(context, draft, self.goals, self.forbid, self.answer, self.other)
            search, complete, stopped = None, False, None
            with closing(Forked(want)) as copy:
                try:
                    with deadline.limit(context.budget):
                        if missed := want.missed_now(copy, self.unsatisfiable):
                            search = _search(want, copy, missed, draft, options.ways)
                        complete = not search or search.run()
                except Interrupted as error:
                    stopped = why_stopped(error)
        found = Fixes(want.text, (), (), complete, bool(search or stopped), 0, stopped, options.full)
        yield _told(found, search, want, draft, context) if search else found


def _own(want: Want, draft: Draft) -> list[Statement]:
    """The statements of the program itself that were grounded, without those of test cases."""
    sources = set(draft.original.sources)
    every = dict.fromkeys(each for state in want.states for each, _ in state.rules.statements())
    return sorted([each for each in every if each.source in sources], key=lambda each: each.position)


def _search(want: Want, copy: Forked, missed: float, draft: Draft, ways: int) -> FixSearch:
    own = _own(want, draft)
    habits = Habits(own, want.domains, want.observed)
    editable = [each for each in own if each.is_rule or each.kind in want.directives]
    constants = {name: value for state in want.states for name, value in state.rules.constants.items()}
    turnable = [each for each in constants.items() if each[0] not in want.fixed]
    referee = Referee(own, draft.like.theory.kind, constants.get)
    given = hinted(want.hints(), own, draft.original.sources)
    edits = candidates(editable, habits, want.remoteness, referee, given)
    return FixSearch(want, copy, missed, edits, dials(own, turnable), ways)


def _told(result: Fixes, search: FixSearch, want: Want, draft: Draft, context: Context) -> Fixes:
    is_muted = _muting(want, context)
    stated = {name: each for name, each in definitions(draft.original.blocks).items() if name not in draft.constants}
    fixes = [_fix(each, stated, is_muted) for each in search.found]
    places = [SuspectLine(e.file, e.line, e.text, e.muted) for each in fixes for e in each.edits if e.file and e.line]
    with deadline.grace(1):
        blamed = [(each, text) for each, text in want.suspects() if each.source in draft.original.sources]
    places += [SuspectLine(*each.place[:2], text, is_muted(each, "")) for each, text in blamed]
    suspects: dict[object, SuspectLine] = {}
    for each in places:
        suspects.setdefault(each[:2], each)
    shown = tuple(fixes[: context.options.ways or None])
    undecided = [
        _fix(Confirmed(0, (each,)), stated, is_muted).edits[0]
        for each in sorted(search.undecided, key=lambda each: each[:2])
    ]
    result = replace(result, undecided=tuple(each.text for each in undecided if not each.muted))
    return replace(result, fixes=shown, suspects=tuple(suspects.values())[:MOST_SUSPECTS], tried=search.trials)


def _muting(want: Want, context: Context) -> Callable[[Statement, str], bool]:
    """Whether to quote a statement, or some new code for it, may give away something muted."""
    state = want.states[0]
    voice = Voice(state.no_atoms(), context.options.muting).for_any_answer()
    public = public_sources(state.rules.program, context.options.muting)

    def is_muted(statement: Statement, new: str) -> bool:
        own = slice(statement.line - 1, statement.end_line)
        texts = public[statement.source.name], statement.source.text
        blanked = texts[0] != texts[1] and texts[0].split("\n")[own] != texts[1].split("\n")[own]
        return blanked or voice.may_mute(statement) or voice.quoted(new) != new

    return is_muted


def _fix(found: Confirmed, definitions: dict[str, Statement], is_muted: Callable[[Statement, str], bool]) -> Fix:
    edits = [_in_source(each, definitions) for each in found.edits]
    statements = sorted({statement for each in edits for statement, _ in each.spans}, key=lambda each: each.position)
    words = []
    for edit in edits:
        told = FixEdit(edit.text, muted=any(is_muted(each, span.text) for each, span in edit.spans))
        words.append(told._replace(file=edit.patches[0].file, line=edit.patches[0].line) if edit.spans else told)
    patches = sorted(patch for each in edits for patch in each.patches)
    texts = {each.source.name: each.source.text for each in statements}
    return Fix(
        tuple(words),
        tuple(patches),
        {name: value for each in edits for name, value in each.constants},
        tuple(
            Retyped(*each.place[:2], each.one_line, _lines(each, edits), is_muted(each, _lines(each, edits)))
            for each in statements
        ),
        unified_diff(patches, texts.__getitem__),
        found.resizes,
        found.fails_with,
        found.disables,
        found.fails_until,
        found.undecided,
    )


def _lines(statement: Statement, edits: Sequence[Candidate]) -> str:
    """What takes a statement's place, with each statement on one line."""
    return "\n".join(" ".join(each.split()) for each in re.split(r"(?<=\.)\n", retyped(statement, edits)))


def _in_source(edit: Candidate, definitions: dict[str, Statement]) -> Candidate:
    """The edit of a constant as one of its `#const` too, if that is what gives its value."""
    for name, value in edit.constants:
        if name in definitions:
            return edit._replace(spans=((definitions[name], Span(*value_span(definitions[name]), value)),))
    return edit
