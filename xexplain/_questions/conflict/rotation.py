"""Shows many members of a conflict to be needed from one answer set, by model rotation (Belov and Marques-Silva).

An answer set that breaks one member alone shows that this one is needed. To flip a chosen atom of that member often
gives an answer set that breaks another alone. Thousands of flips are evaluated at once, each in one bit of a number.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import islice

from ..._base import deadline
from ..._variants.circuit import Circuit

AT_ONCE = 8_000
MOST_FLIPS = 300
"""So many answer sets are evaluated together. So many atoms of a member are flipped, in so many of its answer sets."""
IDLE_ROUNDS = 3

Flips = frozenset[int]
"""The chosen atoms in which an answer set differs from the first."""


def rotated(
    circuit: Circuit, wires: Sequence[int], given: Sequence[int], true: Collection[int], needed: set[int]
) -> Iterator[int]:
    """The wires that are false alone in some answer set, beside those that are known to be `needed`.

    The circuit is exact, the `given` wires must hold, and `true` are the free atoms of the first answer set.
    """
    atoms_of = cache(lambda wire: circuit.free_below([wire])[:MOST_FLIPS])
    queue: deque[tuple[Flips, int]] = deque()
    batch, seen, idle, known = [Flips()], {Flips()}, 0, set(needed)
    while batch and idle < IDLE_ROUNDS and len(known) < len(wires):
        deadline.check()
        idle += 1
        for wire, where in _false_alone(circuit, wires, given, true, batch):
            found = [(batch[place], wire) for place in islice(_places(where), MOST_FLIPS)]
            if wire not in known:
                known.add(wire)
                queue.appendleft(found.pop())
                idle = 0
                yield wire
            queue += found
        batch = []
        while queue and len(batch) < AT_ONCE:
            flips, wire = queue.popleft()
            new = [each for atom in atoms_of(wire) if (each := flips ^ {atom}) not in seen]
            seen.update(new)
            batch += new


def _false_alone(
    circuit: Circuit, wires: Sequence[int], given: Sequence[int], true: Collection[int], batch: Sequence[Flips]
) -> list[tuple[int, int]]:
    """Each wire that is the only false one in some of the answer sets, with a bit for each of those."""
    everywhere = (1 << len(batch)) - 1
    free = dict.fromkeys(true, everywhere)
    for place, flips in enumerate(batch):
        for atom in flips:
            free[atom] = free.get(atom, 0) ^ 1 << place
    values = circuit.evaluate(free, everywhere)
    false = [values.get(-each, 0) if each < 0 else everywhere ^ values.get(each, 0) for each in (*wires, *given)]
    once = twice = 0
    for where in (*false, *false[len(wires) :]):  # a given wire counts twice, so it is never false alone
        twice |= once & where
        once |= where
    alone = once & ~twice
    return [(wire, where & alone) for wire, where in zip(wires, false) if where & alone]


def _places(bits: int) -> Iterator[int]:
    while bits:
        place = bits.bit_length() - 1
        yield place
        bits ^= 1 << place
