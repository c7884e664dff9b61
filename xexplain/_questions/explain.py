"""The explanations of some true atoms (Definition 1), and their number."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._graph import Choice, Count, Explanation, Extras, Node
from .._semantics.patterns import Query, select

if TYPE_CHECKING:
    from .._findings.values import TheoryCondition
    from .context import Context

MOST_CHOICES = 200
"""An explanation with more choices is not read step by step, so their alternatives are not worked out."""
_MIXED = r"(?m)\d [<>]=? -?[^-\d#]|^(?!-?\d|#).* [<>]=? -?\d"


class ExplainQuestion(NamedTuple):
    """Every explanation of the atoms that the options select. If none of them holds, that is the empty graph."""

    points_to_why: bool = False
    """Whether the first one may tell the reader of `--why`."""
    pattern: str | None = None
    """The atoms to explain, in the place of those."""

    def ask(self, context: Context) -> Iterator[Explanation]:
        query = _query(context) if self.pattern is None else select(context.answer, [self.pattern], False)
        additions = _Additions(context, query, self.points_to_why)
        for explanation in context.prover().explanations(query, context.options, context.budget):
            yield additions.to(explanation)


class ProofQuestion(NamedTuple):
    """The first explanation of the atoms that match, or else of those that the options select."""

    pattern: str | None = None

    def ask(self, context: Context) -> Iterator[Explanation]:
        return islice(ExplainQuestion(pattern=self.pattern).ask(context), 1)


class CountQuestion(NamedTuple):
    """How many results `ExplainQuestion` would give."""

    def ask(self, context: Context) -> Iterator[Count]:
        yield context.prover().count(_query(context), context.options, context.budget)


class _Additions:
    """Adds to each explanation what is printed with it: shown terms, the alternatives of choices, and hints."""

    def __init__(self, context: Context, query: Query, points_to_why: bool) -> None:
        self._context, self._query = context, query
        self._of_terms: Explanation | None = None
        self._first = points_to_why and context.first is None

    def to(self, of_atoms: Explanation) -> Explanation:
        whole = self._with_terms(of_atoms)
        chosen = [node for node in whole.nodes if node.kind == "choice"]
        extras = Extras(self._choices(chosen), self._hints(whole), points_to_why=self._first and bool(chosen))
        self._first = False
        if not self._context.options.annotated_only:
            extras = extras._replace(theory_conditions=theory_conditions(whole, self._context))
        if whole is of_atoms:
            return _with(whole, extras)
        extras = extras._replace(with_terms=_with(whole, extras), of_atoms=of_atoms)
        return _with(whole if self._query.asked else of_atoms, extras)

    def _with_terms(self, of_atoms: Explanation) -> Explanation:
        if not self._query.terms:
            return of_atoms
        from .terms import joined, proofs_of

        if self._of_terms is None:
            self._of_terms = proofs_of(self._context, self._query.terms)
        return joined(of_atoms, self._of_terms) if self._of_terms.roots else of_atoms

    def _choices(self, chosen: Sequence[Node]) -> dict[str, Choice]:
        answer, options = self._context.answer, self._context.options
        if not chosen or options.annotated_only or (len(chosen) > MOST_CHOICES and not options.full):
            return {}
        from .._semantics.alternatives import Alternatives

        return Alternatives(answer, self._context.voice, self._query.asked, options.full).of(chosen[::-1])

    def _hints(self, graph: Explanation) -> tuple[object, ...]:
        """Only a glance at the text of its comparisons, unless one has a number on just one side."""
        readings = [each.reading for node in graph.nodes if node.conditions for each in node.conditions]
        readings += [
            f"{a.value} {b}" for node in graph.nodes if node.aggregates for a in node.aggregates for b in a.bounds
        ]
        if not readings or not re.search(_MIXED, "\n".join(readings)):
            return ()
        from .hints import hints_in

        if graph._view.mutes:  # or a hint would quote an aggregate's muted bound
            graph = Explanation(graph.roots, [node._replace(aggregates=node.for_people().aggregates) for node in graph])
        return tuple(map(self._context.voice.hint, hints_in(graph, self._context.answer)))


def theory_conditions(proof: Explanation, context: Context) -> tuple[TheoryCondition, ...]:
    """What forces the theory atoms in a proof, under clingo-dl or clingcon. Most proofs have none."""
    solver, model = context.answer.rules.program.theory.solver, context.answer.theory_model
    literals = (each.literal for node in proof.nodes for each in node.conditions)
    if not (model and model.atoms and solver and solver.name and any("&" in each for each in literals)):
        return ()
    from .values import conditions_in

    return conditions_in(proof, context)


def _with(graph: Explanation, extras: Extras) -> Explanation:
    return Explanation(graph.roots, graph.nodes, graph.cost, graph._view, extras, graph.proven)


def _query(context: Context) -> Query:
    options = context.options
    patterns = () if options.explain_all else options.explain
    return select(context.answer, patterns, options.explain_all, options.annotated_only)
