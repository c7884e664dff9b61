"""How another answer set differs from this one in, the notes that say so out."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.words import listed
from ..._findings.best import Witness
from ..outline import Note
from ..writer import cost_words


def witness_notes(witness: Witness) -> Iterator[Note]:
    """The changes that reach a nearest answer set."""
    chosen = set(witness.choices)

    def changes(choices: bool, add: str, remove: str) -> str:
        groups = ((add, witness.add), (remove, witness.remove))
        parts = ((verb, [atom for atom in atoms if (atom in chosen) == choices]) for verb, atoms in groups)
        return "; ".join(f"{verb} {listed(atoms)}" for verb, atoms in parts if atoms)

    first, then = changes(True, "choose", "give up"), changes(False, "add", "remove")
    lead = "Fewest changes" if witness.nearest else "Changes (perhaps not the fewest)"
    yield Note(f"{lead}: {first or then}.")
    if first and then:
        yield Note(f"What follows: {then}.")
    if witness.cost:
        yield Note(f"That answer set has {cost_words(witness.cost)}.")
