"""The questions that got no result, as plain data."""

from __future__ import annotations

from .._base.records import NamedTuple


class Dropped(NamedTuple):
    """Stands at the end of a document that lacks results which were asked for."""

    questions: tuple[str, ...]
    """As the command spells them, such as `--why-not=p`; or `explanations`, or `conflict`."""
    cause: str
    """`interrupted`, or why there was no answer set to ask about: `unsatisfiable` or `unsolved`."""
