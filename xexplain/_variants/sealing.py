"""A way round a fault of clingo 5.8, for the Controls that are ours.

The solver drops a rule that can never fire, such as `b :- a, not a.`, and then does not know of b. If b's number is
above all that it knows, it gives that number to an auxiliary atom of its own, and b takes on that atom's truth.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from clingo import Backend, Control, TruthValue


@contextmanager
def sealing(control: Control) -> Iterator[Backend]:
    """The Control's backend. It ends with a false atom that the solver does know, above all the others."""
    with control.backend() as backend:
        yield backend
        backend.add_external(backend.add_atom(), TruthValue.Release)
