"""Some chosen atoms in; for each whether it is forced, cheaper or free out, without the reason."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base import progress
from ..._base.records import NamedTuple
from ..._errors import InputError
from ..._variants.variant import Opaque
from ..best.space import space_of
from ..context import Context
from .choices import standings


class StandingsQuestion(NamedTuple):
    """The standing of as many of these true atoms as the budget allows. They share their solver calls."""

    atoms: tuple[str, ...]

    def ask(self, context: Context) -> Iterator[dict[str, str]]:
        try:
            with progress.stage("why"), space_of(context) as space:
                space.check()
                found = standings(self.atoms, space, context.budget)
        except Opaque as error:
            raise InputError(f"that cannot be decided here: {error}") from None
        yield found
