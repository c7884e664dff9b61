"""The instance of a choice rule in, the words for its bounds and its other atoms out."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.terms import is_number
from .._graph import Choice, View

MOST_NAMED = 3
_BOUNDS = {"=": "exactly", ">=": "at least", "<=": "at most", ">": "more than", "<": "fewer than", "!=": "other than"}


def choice_words(choice: Choice, view: View, again: bool = False) -> str:
    """`a choice of exactly 1 of 3; not chosen: b, c`. Of a choice that was told before, only the bounds."""
    total = f" of {1 + len(choice.chosen) + len(choice.others):,}" if choice.complete else ""
    bounds = _bounds(choice.bounds)
    pieces = [
        f"the choice's {choice.function} is {bounds}"
        if choice.function and bounds
        else f"a choice of {bounds or 'any'}{total}"
    ]
    for lead, atoms in () if again else (("also chosen", choice.chosen), ("not chosen", choice.others)):
        if named := _named(choice, atoms, view):
            pieces.append(f"{lead}: {named}")
    return "; ".join(pieces) if bounds or len(pieces) > 1 else ""


def _bounds(bounds: Sequence[str]) -> str:
    values = dict(bound.split(" ", 1) for bound in bounds)
    if values.keys() == {">=", "<="} and all(map(is_number, values.values())):
        return f"exactly {values['>=']}" if values[">="] == values["<="] else f"{values['>=']} to {values['<=']}"
    return " and ".join(f"{_BOUNDS[relation]} {value}" for relation, _, value in [b.partition(" ") for b in bounds])


def _named(choice: Choice, atoms: Sequence[str], view: View) -> str:
    """The first few atoms, or their sentences. Where only sentences are printed, atoms without one are counted."""
    said = {atom: '"' + "; ".join(choice.text[atom]) + '"' for atom in atoms if atom in choice.text}
    names = list(dict.fromkeys([said.get(atom, atom) for atom in atoms if atom in said or view.auto_tracing == "all"]))
    told = names if view.full or len(atoms) <= MOST_NAMED + 1 else names[:MOST_NAMED]
    left = len(atoms) - len(told)
    more = f" and {left:,}{'' if choice.complete else ' or'} more" if left else "" if choice.complete else " and others"
    return ", ".join(told) + more if told else ""
