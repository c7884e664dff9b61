"""The program as an audit sees it at one time, with what the checks of a document share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from ..._program.answer_set import AnswerSet
from ..._search.prover import Prover
from ..._semantics.shown import shows_terms
from ..context import Context
from .graphs import check_graph
from .instances import Instances
from .model import Auditor
from .places import Places
from .premises import all_premises
from .steps import Match, Steps, bad_step, first_false, has_theory
from .truth import LiteralSolver, as_atom
from .verdict import Record, Unchecked

Graph = tuple[str, Sequence[str], Sequence[Record]]
"""Where a graph is in the document, its roots, and its steps."""


class Audit:
    """One state of the program, for all the claims that a document makes about it."""

    def __init__(self, context: Context, unchecked: Unchecked, cyclic: bool) -> None:
        self.options, self.unchecked, self.cyclic = context.options, unchecked, cyclic
        self.auditor = Auditor(context, "a document")
        self.state = self.auditor.state
        self.places, self.instances = Places(self.state.rules), Instances(self.state.rules)
        self.blank = AnswerSet(self.state.rules, self.state.spell, [])

    @cached_property
    def oracle(self) -> LiteralSolver:
        """For questions about the program's own answer sets."""
        showing = self.auditor.showing
        return LiteralSolver(showing.variant, showing.printing if shows_terms(self.state.rules) else None)

    def check_graphs(self, graphs: Sequence[Graph], answer: AnswerSet, partial: bool = False) -> None:
        """Check the graphs of one model. With `partial` it is only some model that has their atoms."""
        steps, nodes = Steps(self.places, self.instances, answer, partial), [n for _, _, each in graphs for n in each]
        found, start, prover = steps.check(nodes), 0, cache(lambda: Prover(answer))

        def late(roots: Sequence[str], atom: str) -> Sequence[str] | None:
            self.unchecked.add("that the steps marked circular cannot be avoided")
            label = prover().labels(roots).get(atom) if all(map(answer.atoms.__contains__, roots)) else None
            return label.circular if label else None

        for where, roots, own in graphs:
            check_graph(roots, own, found[start : start + len(own)], where, None if self.cyclic else late)
            start += len(own)
        if steps.trusted:
            self.unchecked.add("aggregates and disjunctions in proofs whose model the document does not give")
        if any(map(_spares_premises, nodes, found)):
            self.unchecked.add("which elements of an aggregate or condition are recursive, and so can be left out")
        theory = [(node, each) for node, each in zip(nodes, found) if not isinstance(each, str) and has_theory(each)]
        if theory and (partial or not answer.stable):
            self.unchecked.add("theory atoms")
        elif theory:
            self.unchecked.add("how theory atoms are spelled")
            if (false := first_false([each for _, each in theory], answer)) is not None:
                node = theory[false][0]
                where = next(where for where, _, own in graphs if any(each is node for each in own))
                raise bad_step(node, where, "its theory atoms are not true in any answer set with these atoms")


def _spares_premises(node: Record, matches: Sequence[Match] | str) -> bool:
    if isinstance(matches, str) or not (matches and matches[0].instance.bags):
        return False
    return all(set(node["premises"]) != all_premises(each.instance) for each in matches)


def claimed_by(nodes: Iterable[Record]) -> list[str]:
    """The literals that some steps take to hold: their atoms, and those of their side conditions."""
    return [each for node in nodes for each in (node["atom"], *filter(as_atom, node.get("conditions", ())))]
