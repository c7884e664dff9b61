"""Proves shown terms. A term's step is an instance of its `#show` statement, of the kind `show`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._base import progress
from .._base.terms import natural
from .._graph import Explanation, Node, premises_first
from .._semantics.patterns import Query
from .._semantics.shown import wrapped
from .._trace.instantiator import Instantiator
from .._trace.template import templates

if TYPE_CHECKING:
    from .context import Context


def proofs_of(context: Context, shown: Sequence[str]) -> Explanation:
    """One proof for each of these true atoms and shown terms. One that no `#show` gives is left out."""
    prover, options, atoms = context.prover(), context.options, context.answer.atoms
    steps = _steps(context, [each for each in shown if each not in atoms])
    below = [*[each for each in shown if each in atoms], *[premise for step in steps for premise in step.premises]]
    below = list(dict.fromkeys(below))
    preferred = next(prover.explanations(Query(below, True), options, context.budget), None) if options.prefer else None
    graph = prover.first(below, options) if preferred is None else preferred
    told = {step.atom for step in steps}
    return Explanation([each for each in shown if each in atoms or each in told], [*graph, *steps], (), graph._view)


def _steps(context: Context, terms: Sequence[str]) -> list[Node]:
    """For each term, the first instance of a `#show` statement that gives it."""
    if not terms:
        return []
    prover, instantiator = context.prover(), Instantiator(context.answer)
    with progress.stage("trace"):
        instantiator.whole([each for placed in wrapped(context.answer.rules) for each in templates(placed)])
    mute, steps = prover.muting(context.options), []
    for term in terms:
        if supports := instantiator.take(f"show({term})"):
            first = min(supports, key=lambda support: (support.order, natural(support.detail)))
            node = prover.node(first._replace(head=term))
            steps.append(mute(node._replace(kind="show", instance=f"{node.instance} {term}"), first))
    return steps


def joined(of_atoms: Explanation, of_terms: Explanation) -> Explanation:
    """One graph for both. Where they have the same atom, it keeps the label that it has in the first."""
    nodes = {**of_atoms._by_atom, **{node.atom: node for node in of_terms if node.atom not in of_atoms._by_atom}}
    roots = [*of_atoms.roots, *of_terms.roots]
    order = premises_first(roots, nodes)
    return Explanation(roots, order.values(), of_atoms.cost, of_atoms._view, None, of_atoms.proven)
