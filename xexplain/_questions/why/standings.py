"""Some chosen atoms in; for each whether it is forced, cheaper or free out, without the reason."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base import progress
from ..._base.records import NamedTuple
from ..._errors import InputError
from ..._findings.why import Standings
from ..._variants.variant import Opaque
from ..best.space import space_of
from ..context import Context
from ..explain import ProofQuestion
from .choices import choices_in, standings


class StandingsQuestion(NamedTuple):
    """The standing of as many of these true atoms as the budget allows. They share their solver calls."""

    atoms: tuple[str, ...] | None = None
    """By default, the choices of the answer's first explanation."""

    def ask(self, context: Context) -> Iterator[Standings]:
        atoms = self.atoms
        if atoms is None:
            proofs = ProofQuestion().ask(context)
            atoms = tuple([atom for proof in proofs for atom in choices_in(proof, context.answer)])
        try:
            with progress.stage("why"), space_of(context) as space:
                space.check()
                found = standings(atoms, space, context.budget)
        except Opaque as error:
            raise InputError(f"that cannot be decided here: {error}") from None
        yield Standings({atom: found[atom] for atom in atoms if atom in found}, *context.voice.literals(found))
