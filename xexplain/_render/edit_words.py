"""Words an input or its edit, by its sentences or else by its atom."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .._base.language import ENGLISH
from .._findings.edits import Claim, Edit, Number

MOST_TOGETHER = 6
_VERBS = {
    ("fact", "add"): "add {}",
    ("fact", "remove"): "drop {}",
    ("external", "add"): "make {} true",
    ("external", "remove"): "make {} false",
}


def said(claim: Claim) -> str:
    """A literal, as its sentences say it."""
    if claim.muted:
        return "(muted)"
    denied = claim.opposite and not claim.true
    return "; ".join(claim.text) or (f"not: {'; '.join(claim.opposite)}" if denied else str(claim))


def quoted(claims: Sequence[Claim]) -> str:
    """Literals as the subject of a sentence of ours."""
    return ", ".join(
        f'"{said(each)}"' if each.text and not each.muted else said(each._replace(opposite=())) for each in claims
    )


def together(words: Sequence[str], full: bool, separator: str = ", and ") -> str:
    """Several things in one line."""
    told = words if full or len(words) <= MOST_TOGETHER + 1 else words[:MOST_TOGETHER]
    return separator.join([*told, *[f"{len(words) - len(told):,} more"] * (len(told) < len(words))])


def amount(number: Number, words: Callable[..., str] = ENGLISH.words, show: Callable[[int], str] = str) -> str:
    """`at least 620`: the values that are known to work."""
    if number.relation == ".." and number.until is not None:
        return words("between {0} and {1}", *map(show, sorted([number.value, number.until])))
    return words({">=": "at least {0}", "<=": "at most {0}", "=": "{0}"}[number.relation], show(number.value))


def changed(edit: Edit, imperative: bool = True) -> str:
    """What an edit asks for. Without a sentence that is an order, or else the literal that it makes true."""
    before, after, number = edit.before, edit.after, edit.number
    if edit.muted:
        return "a change to a muted input"
    if edit.beside and not edit.beside.muted:
        return f"{changed(edit._replace(beside=None), imperative)} as well as {said(edit.beside)}"
    if edit.input == "assumption":
        return f"give up the assumption {said(before)}"
    if number and number.phrase:
        return f"{amount(number).join(number.phrase)} (now {number.now})"
    if edit.input == "constant" and not after.text:
        (name, _, old), new = before.atom.partition("="), after.atom.partition("=")[2]
        return f"set {name} to {amount(number)} (now {old})" if number else f"{name}={new} (instead of {old})"
    if number and not after.text and number.relation != "=":
        return f"{'N'.join(number.around)} with N {amount(number)} (now {number.now})"
    if edit.kind == "set":
        told = number and after.text and (number.relation != "=" or said(before) == said(after))
        value = f", with a value of {amount(number)} (now {number.now})" if number and told else ""
        return said(after) + (value or (f" (instead of {said(before)})" if number else ""))
    if after.text:
        return said(after)
    if before.text and before.true:
        return f"no longer: {said(before)}"
    return _VERBS[edit.input, edit.kind].format(after.atom) if imperative else str(after)
