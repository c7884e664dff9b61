"""Words a change that is in force, with what there was before it, and without its muted values."""

from __future__ import annotations

from collections.abc import Mapping

from .._findings.changes import ChangeInForce
from .._findings.edits import Claim, Edit
from .edit_words import said

LEAD = "This is not the actual outcome. It supposes these changes:"


def change_words(change: ChangeInForce, sentences: bool = True) -> list[str]:
    """A phrase for each part of a change: in the program's sentences where it has some, or else as code."""

    def told(claim: Claim) -> str:
        return said(claim if sentences else claim._replace(text=(), opposite=()))

    def edited(edit: Edit) -> str:
        before, after = edit.before, edit.after
        if edit.muted:
            return "a change to a muted input"
        if edit.kind == "set":
            new, old = (after.atom, before.atom) if told(after) == told(before) else (told(after), told(before))
            return f"{new} instead of {old}"
        if edit.input == "external":
            new, old = ("true", "false") if after.true else ("false", "true")
            return f"made {new}, where it was {old}: {told(after if after.true else before)}"
        beside = f", beside {told(edit.beside)}" if edit.beside and not edit.beside.muted else ""
        return f"added: {told(after)}{beside}" if edit.kind == "add" else f"dropped: {told(before)}"

    words = [*map(edited, change.edits)]
    words += [f"assumed: {'something that is muted' if each.muted else told(each)}" for each in change.assumed]
    for member in change.dropped:
        words.append(f"given up: {(sentences and '; '.join(member.text)) or member.redacted or member.rule}")
    for each in change.retyped:
        place, after = f"{each.file}:{each.line}", " ".join(each.after.split("\n"))
        new = f"{place}: `{after}` instead of `{each.before}`" if after else f"dropped {place}: `{each.before}`"
        words.append(f"a change to {place}, which has muted atoms" if each.muted else new)
    return list(dict.fromkeys(words))


def unless_blanked(edit: Edit, atom: str, texts: Mapping[str, str], public: Mapping[str, str]) -> Edit:
    """The edit with marks on the facts that the public sources blank, as they do those below a muted body.

    `atom` is what those sources have in the place of the edited fact.
    """

    def marked(claim: Claim, written: str) -> Claim:
        file, line = claim.file or "", claim.line
        if not (file in texts and line and texts[file] != public[file]):
            return claim
        whole, left = ("".join(each[file].split("\n")[line - 1].split()) for each in (texts, public))
        return claim._replace(muted=claim.muted or (whole != left and "".join(written.split()) not in left))

    return edit._replace(before=marked(edit.before, atom), beside=edit.beside and marked(edit.beside, edit.beside.atom))
