"""The changes that stand between a program's files and its results, as plain data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from .._base.records import NamedTuple
from .._base.terms import signature
from .._graph import Displayed
from .conflict import Requirement
from .edits import Claim, Edit
from .fix import Retyped


class ChangeInForce(NamedTuple):
    """One what-if, assumption, repair or fix, with what there was before it."""

    edits: tuple[Edit, ...] = ()
    assumed: tuple[Claim, ...] = ()
    dropped: tuple[Requirement, ...] = ()
    retyped: tuple[Retyped, ...] = ()


@dataclass(frozen=True, repr=False)
class ChangesInForce(Displayed):
    """Leads each document of a shell or a live page whose program has been changed. The oldest change is first."""

    changes: tuple[ChangeInForce, ...]
    full = True


def paired(edits: Iterable[Edit]) -> tuple[Edit, ...]:
    """Where one fact of a predicate goes and one comes, the two edits are one, which has the old value.

    An edit that changes nothing is left out.
    """
    edits = [each for each in edits if str(each.before) != str(each.after)]
    keys = {each: (each.kind, signature(each.after.atom)) for each in edits if each.input == "fact"}
    counts = Counter(keys.values())
    only = {key: each for each, key in keys.items() if counts[key] == 1}
    for (kind, predicate), gone in only.items():
        if kind == "remove" and (new := only.get(("add", predicate))):
            edits[edits.index(gone)] = Edit("set", gone.before, new.after)
            edits.remove(new)
    return tuple(edits)
