"""The explanations of some true atoms (Definition 1), and their number."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._base.terms import decimal
from .._graph import Count, Explanation
from .._semantics.patterns import Query, select

if TYPE_CHECKING:
    from .context import Context


class ExplainQuestion(NamedTuple):
    """Every explanation of the atoms that the options select. If none of them holds, that is the empty graph."""

    def ask(self, context: Context) -> Iterator[Explanation]:
        yield from context.prover().explanations(_query(context), context.options)


class CountQuestion(NamedTuple):
    """How many results `ExplainQuestion` would give."""

    def ask(self, context: Context) -> Iterator[Count]:
        yield Count(decimal(context.prover().count(_query(context), context.options)))


def _query(context: Context) -> Query:
    options = context.options
    patterns = () if options.explain_all else options.explain
    return select(context.prover().sentences, patterns, options.explain_all, options.annotated_only)
