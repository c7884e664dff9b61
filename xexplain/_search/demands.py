"""Which atoms of a predicate a query can need, as far as constants tell: `reach(1,200)` needs only `reach(1,_)`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .._base.terms import Signature
from .._read.syntax import Variable
from .._semantics.terms import ground_text
from .._trace.template import Template

Demand = tuple[str | None, ...]
"""The value that each argument of a predicate has in all the atoms that are needed, or None where they differ."""


def admits(demand: Demand, values: Sequence[str | None]) -> bool:
    return all(own is None or own == value for own, value in zip(demand, values))


def widen(demands: dict[Signature, Demand], predicate: Signature, demand: Demand) -> bool:
    """Add to what is demanded of a predicate, and say whether that was new."""
    old = demands.get(predicate)
    demands[predicate] = demand if old is None else tuple([a if a == b else None for a, b in zip(old, demand)])
    return demands[predicate] != old


def passed_down(template: Template, demand: Demand) -> Iterable[tuple[Signature, Demand]]:
    """What a demand on a rule's head demands of each atom that can be a premise."""
    values = {term: value for term, value in zip(template.clause.head.arguments, demand) if isinstance(term, Variable)}
    for atom in (*template.premises, *template.inner):
        yield (
            atom.signature,
            tuple([values.get(t) if isinstance(t, Variable) else ground_text(t) for t in atom.arguments]),
        )
