"""A proof in, its choices out, and for each whether it is forced, cheaper or free."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..._base import deadline
from ..._errors import Interrupted
from ..._graph import Explanation
from ..._program.answer_set import AnswerSet
from ..._variants.solver import Core
from ..best.search import cheapest
from ..best.space import Found, Space


def choices_in(proof: Explanation, answer: AnswerSet) -> list[str]:
    """The atoms whose step is a choice, a disjunction or a free external, those nearest to the root first."""
    free = {str(symbol) for symbol, value in answer.scenario.externals.items() if value is None}
    order = list(proof.roots)
    seen = set(order)
    for atom in order:
        order += [each for each in dict.fromkeys(proof[atom].premises) if each not in seen]
        seen.update(proof[atom].premises)
    kinds = {atom: proof[atom].kind for atom in order}
    return [a for a, kind in kinds.items() if kind in ("choice", "disjunction") or (kind == "external" and a in free)]


def standings(atoms: Sequence[str], space: Space, seconds: float) -> dict[str, str]:
    """The standing of as many of these true atoms as there is time for.

    Each call asks for an answer set that lacks any of those still open. So one that fails settles them all.
    """
    here, domain = space.answer, space.variant.domain.literals
    known: dict[str, str] = {}
    unforced: dict[str, None] = {}

    def without_one(some: Sequence[str]) -> list[int]:
        literals = [abs(domain.get(here.atoms[atom], 0)) for atom in some]
        return [space.variant.either([[-each] if each else [] for each in literals])]

    def learn(found: Found) -> None:
        lacking = [atom for atom in atoms if here.atoms[atom] not in found.true]
        unforced.update(dict.fromkeys(lacking))
        if found.cost <= space.cost:
            known.update(dict.fromkeys(lacking, "free"))

    with suppress(Interrupted), deadline.limit(seconds):
        while left := [atom for atom in atoms if atom not in unforced]:
            if isinstance(found := space.solve(without_one(left)), Core):
                break
            learn(found)
        known.update(dict.fromkeys(left, "forced"))
        while left := [atom for atom in unforced if atom not in known]:
            best = cheapest(space, without_one(left), only_compare=True)
            assert best, "each of them is missing from some answer set"
            learn(best.found)
            if best.dearer_than(space.cost):
                known.update(dict.fromkeys(left, "cheaper"))
            deadline.check()
    return known
