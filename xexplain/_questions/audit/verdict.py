"""What an audit keeps while it reads a document: the claims that it could not check, and how it refuses one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..._base import deadline
from ..._errors import Interrupted, VerificationError
from ..._variants.rewrites import TooLarge
from ..._variants.solver import Undecided

Record = Mapping[str, Any]
"""An object of the document, with just the keys that it has there."""
ASSUMED = "what holds only under the assumptions of a solve call"
TOO_LONG = " (it took too long)"


class Unchecked:
    """The kinds of claim that were taken on trust."""

    def __init__(self, budget: float) -> None:
        self._budget = budget
        self.claims: dict[str, None] = {}

    def add(self, claim: str) -> None:
        self.claims[claim] = None

    @contextmanager
    def unless_quick(self, claim: str) -> Iterator[None]:
        """Check a claim inside. If that takes more than the budget or the solver's effort, it is left unchecked."""
        try:
            with deadline.limit(self._budget):
                yield
        except (Interrupted, Undecided, TooLarge):
            deadline.check()
            self.add(claim + TOO_LONG)


def require(record: Record, keys: str, where: str) -> None:
    """Raise if one of some keys, which every release writes, is missing."""
    for key in keys.split():
        if key not in record:
            raise VerificationError(f"{where}: the field `{key}` is missing")


def confirm(holds: object, where: str, problem: str, record: Record | None = None) -> None:
    """Raise unless it holds. The error has the record's place in the program."""
    if not holds:
        place = (record.get("file"), record.get("line")) if record else ()
        raise VerificationError(f"{where}: {problem}", *place)


def differs(name: str, claimed: object, actual: object) -> str:
    """The complaint about a field."""
    return f"the document has the {name} {_shown(claimed)}, but the program gives {_shown(actual)}"


def _shown(value: object) -> str:
    items: list[object] = [value]
    if isinstance(value, dict):
        items = [f"{name} = {each}" for name, each in value.items()]
    elif isinstance(value, list | set):
        items = [*sorted(map(str, value))] if isinstance(value, set) else value
    text = ", ".join(map(str, items))
    return f"[{text if len(text) < 300 else text[:297] + '...'}]"
