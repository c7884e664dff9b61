"""Words a change that is in force, with what there was before it, and without its muted values."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.language import ENGLISH, Language
from .._findings.changes import ChangeInForce
from .._findings.edits import Claim, Edit
from .edit_words import said
from .letter import Letter

LEAD = "This is not the actual outcome. It supposes these changes:"


def change_words(change: ChangeInForce, sentences: bool = True, language: Language = ENGLISH) -> list[str]:
    """A phrase for each part of a change: in the program's sentences where it has some, or else as code."""
    words, translated = language.words, Letter(language=language).translated

    def told(claim: Claim) -> str:
        text, opposite = (tuple(map(translated, each)) if sentences else () for each in (claim.text, claim.opposite))
        return said(claim._replace(text=text, opposite=opposite))

    def edited(edit: Edit) -> str:
        before, after = edit.before, edit.after
        if edit.muted:
            return words("a change to a muted input")
        if edit.kind == "set":
            new, old = (after.atom, before.atom) if told(after) == told(before) else (told(after), told(before))
            return words("{0} instead of {1}", new, old)
        if edit.input == "external" and after.true:
            return words("made true, where it was false: {0}", told(after))
        if edit.input == "external":
            return words("made false, where it was true: {0}", told(before))
        if edit.kind == "add" and edit.beside and not edit.beside.muted:
            return words("added: {0}, beside {1}", told(after), told(edit.beside))
        return words("added: {0}", told(after)) if edit.kind == "add" else words("dropped: {0}", told(before))

    found = [*map(edited, change.edits)]
    found += [words("assumed: {0}", words("something that is muted") if x.muted else told(x)) for x in change.assumed]
    for member in change.dropped:
        text = sentences and "; ".join(map(translated, member.text))
        found.append(words("given up: {0}", text or member.redacted or member.rule))
    for each in change.retyped:
        place, after = f"{each.file}:{each.line}", " ".join(each.after.split("\n"))
        new = f"{place}: `{after}` instead of `{each.before}`" if after else f"dropped {place}: `{each.before}`"
        found.append(f"a change to {place}, which has muted atoms" if each.muted else new)
    return list(dict.fromkeys(found))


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
