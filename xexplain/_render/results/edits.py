"""Words ways, reasons and the effect of edits."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base.words import counted
from ..._findings.edits import Claim, Edit, How, Reasons, WhatIf
from ..edit_words import changed, quoted, said, together
from ..outline import Fold, Item, Note, Outline, Step
from ..writer import cost_words
from . import Kind, edit_letters

MOST_LINES = 20
"""Of each list in a result."""
WIDTH = 116
"""Alternatives share a line if they fit in so many columns."""

_GAPS = {
    "more": "There are more; --ways=0 gives all.",
    "budget": "Incomplete: the budget ended. --budget allows more time.",
    "ranges": "Incomplete: the ranges have too many values to try them all. Narrow them, or raise --budget.",
    "inputs": "Incomplete: only {searched:,} of the {inputs:,} inputs could be searched, those nearest to the goal.",
    "grounding": "Incomplete: with its inputs open, the program is too large to ground.",
    "unconfirmed": "Incomplete: some edits that the search found did not work when they were made.",
    "steps": "Incomplete: an edit may change the steps that the program takes, and not all of those were searched.",
    "opaque": "Incomplete: the program cannot be solved again with edits, since {note}.",
}
_UNNAMED = "Every fact and external counted as an input. --input names those that may change, and allows new ones."
_OPTIMAL = "Only optimal answer sets count. With --opt-mode=ignore all do."


def _notes(found: How | Reasons) -> list[Note]:
    coverage = found.coverage
    gap = (
        [Note(_GAPS[coverage.gap].format(**coverage._asdict()), "bad" * (coverage.gap != "more"))]
        if coverage.gap
        else []
    )
    return gap + [Note(_OPTIMAL, "faint")] * found.optimal + ([] if coverage.named else [Note(_UNNAMED, "faint")])


def _edit_step(edit: Edit) -> Step:
    words, (file, line) = changed(edit), (None, None) if edit.muted else (edit.before.file, edit.before.line)
    told = not edit.muted and bool(edit.after.text or edit.after.opposite)
    return Step(words, text=(words,) * told, file=file, line=line, key=f"#edit {words}", wording=[("", words)])


def _claim_step(claim: Claim, lead: str = "") -> Step:
    words, (file, line) = lead + said(claim), (None, None) if claim.muted else (claim.file, claim.line)
    text = (words,) * (bool(claim.text) and not claim.muted)
    return Step(words, text=text, file=file, line=line, key=f"#input {words}", wording=[("", words)])


def _cut(items: Sequence[Item], noun: str, full: bool) -> list[Item]:
    if full or len(items) <= MOST_LINES:
        return list(items)
    more = f"... and {counted(len(items) - MOST_LINES + 1, 'more ' + noun)}. --full prints them."
    return [*items[: MOST_LINES - 1], Note(more, "faint")]


def _all_of(steps: Sequence[Step], full: bool) -> Item:
    """Steps that go together, which text tells in one line."""
    if len(steps) == 1:
        return steps[0]
    words = together([each.name for each in steps], full)
    return Fold([[("", words)]], [Step("all of these", steps[: None if full else MOST_LINES])])


def _choice(lead: str, options: Sequence[Sequence[Step]], full: bool) -> Item:
    step = Step(f"{lead}:", _cut([_all_of(each, full) for each in options], "way", full))
    line = f"{lead}: " + ", or ".join(each[0].name for each in options)
    return Fold([[("", line)]], [step]) if len(line) <= WIDTH and all(len(each) == 1 for each in options) else step


def _how(how: How) -> Outline:
    goal, full, shared = quoted(how.goal), how.view.full, how.shared
    below = _cut([_edit_step(each) for each in shared], "edit", full)
    options = [[_edit_step(each) for each in way if each not in shared] for way in how] if len(how) > 1 else []
    verb = "needs" if how.complete else "can be reached with"
    notes = _notes(how)
    if not how.ways:
        verdict = f"No edit of the inputs reaches {goal}." if how.complete else f"No way to {goal} was found."
    elif not how.ways[0].edits:
        verdict, notes = f"{goal} needs no edit: it already holds in some {'optimal ' * how.optimal}answer set.", []
    elif options and not shared:
        verdict, below = f"{goal} {verb} any one of these:", _cut([_all_of(x, full) for x in options], "way", full)
    else:
        below += [_choice("and one of", options, full)] if options else []
        verdict = f"{goal} {verb} {'all of these' if len(below) > 1 else 'this'}:"
    if how.complete and how._has_spare_inputs:
        notes.insert(0, Note("With further edits, other numbers may do too.", "faint"))
    if not all(way.minimal for way in how):
        notes.append(Note("Fewer edits may do, with values that were not tried."))
    if any(each.number and not each.number.nearest for way in how for each in way):
        notes.append(Note("Not every value nearer to the present one was tried."))
    return _outline(verdict, below, notes, how, "How", goal)


def _outline(
    verdict: str, below: Sequence[Item], notes: Sequence[Item], result: How | Reasons | WhatIf, topic: str, subject: str
) -> Outline:
    if not below:
        return Outline(verdict, notes, result.view, topic=topic, subject=subject)
    root = Step(verdict.removesuffix(":"), below, key=f"#{topic}", wording=[("strong", verdict)])
    return Outline(f"{topic}: {subject}", [root, *notes], result.view, (), topic, subject)


def _reasons(reasons: Reasons) -> Outline:
    atom, full = quoted([reasons.subject]), reasons.view.full
    notes = _notes(reasons)
    sets = [[_claim_step(each) for each in reason.inputs] for reason in reasons]
    below: Sequence[Item] = _cut([_all_of(each, full) for each in sets if each], "reason", full)
    if reasons.standing in ("never", "sometimes"):
        kind = "optimal " * reasons.optimal + "answer set"
        where = f"no {kind}" if reasons.standing == "never" else f"only some {kind}s"
        verdict, notes = f"{atom} has no reason: it holds in {where}.", [Note("--how says what would change that.")]
    elif not sets:
        verdict = f"No reason for {atom} was found."
    elif not sets[0]:
        limit = ", in the steps that were searched" * (reasons.coverage.gap == "steps")
        verdict = f"{atom} holds however the inputs are edited{limit}."
    elif len(sets) == 1:
        verdict = f"{atom} holds because of {'these together' if len(sets[0]) > 1 else 'this'}:"
        below = _cut(sets[0], "input", full)
    else:
        verdict = f"{atom} holds for {len(sets):,} reasons, each enough by itself:"
    unused = [said(each) for each in reasons.unused if not each.muted]
    if below and unused:
        notes.insert(0, Note(f"No part was played by: {together(unused, full, '; ')}"))
    if reasons.standing == "unsatisfiable":
        notes.insert(
            0, Note("There is no answer set at all, so that is true of any atom. --conflicts says why.", "bad")
        )
    return _outline(verdict, below, notes, reasons, "Reasons", atom)


def _what_if(found: WhatIf) -> Outline:
    full, (old_cost, new_cost) = found.view.full, found.costs
    edits = together([changed(each, imperative=False) for each in found.edits], full, "; ") or "nothing is edited"
    below: list[Item] = []
    for lead, claims in (("now", found.gained), ("no longer", found.lost)):
        told = [each._replace(text=each.text or each.rule_text) for each in claims if not each.muted]
        below += _cut([_claim_step(each, f"{lead}: ") for each in told], "atom", full)
    if "UNKNOWN" in (found.before, found.after):
        verdict, below = "There are no two answers to compare.", []
    elif found.after == "UNSATISFIABLE":
        verdict = f"There is {'still no' if found.before == found.after else 'no longer an'} answer set."
    elif found.before == "UNSATISFIABLE":
        verdict = "There is an answer set now."
    else:
        below += [Step(f"{cost_words(new_cost)}, where it was {cost_words(old_cost)}")] * (old_cost != new_cost)
        same = (
            "The first answer changes only by the edits." if found.shows_edits else "The first answer stays the same."
        )
        verdict = "The first answer changes:" if below else same
        verdict = "Only muted atoms change." if not below and (found.gained or found.lost) else verdict
    stay = [each.atom for each in found.beside if not each.muted]
    notes = [
        Note(f"{atom} is still a fact. To replace it, add 'not {atom}' to the edits.", "faint") for atom in stay[:3]
    ]
    outline = _outline(verdict, below, notes, found, "What if", edits)
    parts = outline.parts if below else [Note(verdict), *notes]
    return outline._replace(title=f"What if: {edits}", parts=parts, headline=None)


KINDS = {
    How: Kind(_how, edit_letters.how, of_answer=False),
    Reasons: Kind(_reasons, edit_letters.reasons, of_answer=False),
    WhatIf: Kind(_what_if, edit_letters.what_if, of_answer=False),
}
