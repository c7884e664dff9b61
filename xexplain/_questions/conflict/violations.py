"""xclingo's account of an unsatisfiable program: break as few constraints with a sentence as possible."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._graph import Explanation, Node
from ..._program.answer_set import AnswerSet
from ..._read.source import Block, Statement
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.patterns import Query, select
from ..._trace.simple import annotated, place_of
from ..._variants.rewrites import Shown
from ..._variants.switches import Breakable
from ..._variants.variant import Opaque, Variant
from ..context import Context
from .members import repair_objective, requirement_of, true_atoms


class _BreakableWithSentence(Breakable):
    """Only the constraints that have a sentence can be broken."""

    def touches(self, statement: Statement) -> bool:
        return bool(statement.sentence) and statement.kind == "constraint" and super().touches(statement)

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        return super().text(variant, statement, block) if statement.sentence else None


class ViolationsQuestion(NamedTuple):
    """The models that break the fewest such constraints. Each broken one is a root of the model's explanations."""

    most: int = 1

    def ask(self, context: Context) -> Iterator[AnswerSet | Explanation]:
        """Each model, and after it at most `most` of its explanations."""
        state = context.state
        if not any(statement.sentence for statement, _ in state.rules.statements()):
            return
        try:
            variant = Variant(state, _BreakableWithSentence(), Shown())
        except Opaque:
            return
        if not variant.switches:
            return
        switches, most = list(variant.switches), abs(int(state.rules.program.solve_option("models")))
        (weights,) = repair_objective(variant, switches, None).levels.values()
        for broken, _, answer in variant.all_best(weights, most, [-each for each in switches]):
            assert answer
            yield answer
            prover = context.prover(answer)
            violations = [prover.muting(context.options)(_violation(variant, -each, prover)) for each in broken]
            yield from islice(_explanations(prover, violations, context.options), self.most or None)


def _violation(variant: Variant, literal: int, prover: Prover) -> Node:
    member = requirement_of(variant.switch(literal), variant)
    assert member
    _, placed, bindings, _ = member
    premises = tuple(true_atoms(Evaluator(prover.answer, placed.call), placed.rule.body, bindings))
    key = f"#violation {literal}"
    node = Node(key, "constraint", *place_of(placed.statement), key, premises, bindings)
    return annotated(node, placed.statement, prover.voice, placed.values)


def _explanations(prover: Prover, violations: list[Node], options: Options) -> Iterator[Explanation]:
    asked = select(prover.answer, options.explain, options.explain_all, annotated_only=True).roots
    roots = list(dict.fromkeys([*asked, *[premise for node in violations for premise in node.premises]]))
    for graph in prover.explanations(Query(roots, True), options):
        yield Explanation([*[node.atom for node in violations], *asked], [*graph, *violations], graph.cost, graph._view)
