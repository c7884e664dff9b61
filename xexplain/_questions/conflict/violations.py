"""xclingo's account of an unsatisfiable program: break as few constraints with a sentence as possible."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..._base.options import Options
from ..._graph import Explanation, Node
from ..._program.answer_set import AnswerSet
from ..._program.solving import Selection
from ..._read.source import Block, Statement
from ..._search.prover import Prover
from ..._semantics.body import Evaluator
from ..._semantics.patterns import Query, select
from ..._trace.simple import annotated, place_of
from ..._variants.switches import Relaxed
from ..._variants.variant import Opaque
from .members import member_of, true_atoms

if TYPE_CHECKING:
    from clingo import Model, Symbol

    from ..._session import Session


class _Soft(Relaxed):
    shows = True

    def __init__(self, session: Session) -> None:
        super().__init__(session.snapshotter.rule_index, session.snapshotter.scenario(), session.snapshotter.spell)
        self.broken: dict[int, list[int]] = {}
        """For each snapshot, by its `id`, the requirements that it breaks."""

    def rename(self, name: str) -> str:
        return name

    def inner(self, atom: Symbol) -> Symbol:
        return atom

    def rule(self, statement: Statement, block: Block) -> str:
        soft = statement.sentence and statement.code.startswith(":-")
        return super().rule(statement, block) if soft else super(Relaxed, self).rule(statement, block)

    def snapshot(self, model: Model) -> AnswerSet:
        answer = self.answer_set(model)
        self.broken[id(answer)] = list(filter(model.is_true, self.breaches))
        return answer


def relaxed_answers(session: Session, options: Options) -> Iterator[tuple[AnswerSet, Iterator[Explanation]]]:
    """The least broken models. Each broken constraint is a root of their explanations."""
    if not any(statement.sentence for statement, _ in session.snapshotter.rule_index.statements()):
        return
    try:
        copy = _Soft(session)
    except Opaque:
        return
    if not copy.breaches:
        return
    with copy.control.backend() as backend:
        backend.add_minimize(0, [(literal, 1) for literal in copy.breaches])
    theirs: Any = session.program.control.configuration.solve
    copy.settings.solve.opt_mode, copy.settings.solve.models = "optN", abs(int(theirs.models))
    copy.settings.solver.opt_strategy = "usc"
    for answer in Selection(copy.control, copy.snapshot).run(copy.control, session.monitor, copy.assumed() or ()):
        explaining = Prover(answer, options._replace(semantics="stable"), session.extensions)
        yield (
            answer,
            _explanations(
                explaining, [_violation(copy, each, explaining) for each in copy.broken[id(answer)]], options
            ),
        )


def _violation(copy: Relaxed, literal: int, explaining: Prover) -> Node:
    member = member_of(copy.breach(literal), copy)
    assert member
    _, placed, bindings, _ = member
    premises = tuple(true_atoms(Evaluator(explaining.answer, placed.call), placed.rule.body, bindings))
    key = f"#violation {literal}"
    node = Node(key, "constraint", *place_of(placed.statement), key, premises, bindings)
    return annotated(node, placed.statement, explaining.sentences, placed.values)


def _explanations(explaining: Prover, violations: list[Node], options: Options) -> Iterator[Explanation]:
    asked = select(explaining.sentences, options.explain, options.explain_all, annotated_only=True).roots
    roots = list(dict.fromkeys([*asked, *[premise for node in violations for premise in node.premises]]))
    for graph in explaining.explanations(Query(roots, True), options):
        yield Explanation([*[node.atom for node in violations], *asked], [*graph, *violations], graph.cost, graph._view)
