"""A false atom in, the rule instances that could have derived it and what stopped each out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ..._base import deadline
from ..._findings.absence import Blocked
from ..._program.answer_set import AnswerSet
from ..._program.rule_index import Placed
from ..._read.plain import as_atom
from ..._read.syntax import ANONYMOUS, Atom, Conditional, Function, Term, equation, head_elements, subterms, variables
from ..._semantics.body import Evaluator
from ..._semantics.clauses import Clause, clauses
from ..._semantics.failures import MOST_BLAMED, Instance, Join
from ..._semantics.patterns import pattern_of
from ..._trace.template import templates

MOST_LISTED = 200
"""The most instances of one rule that are listed as blocked for one reason. The rest are counted."""
MOST_STEPS = 50_000
"""The most steps that the join of one rule's body may take."""

_REASONS = {"choice": "not_chosen", "external": "not_chosen", "disjunction": "other_disjunct"}


class Blocking:
    """Finds the ground rules that have an atom in their head but did not derive it in an answer set."""

    def __init__(self, answer: AnswerSet) -> None:
        self._answer = answer
        self.steps = 0

    def of(self, atom: str) -> tuple[list[Blocked], int]:
        """The blocked instances in source order, and how many more there are."""
        goal, found, omitted = pattern_of(atom), [], 0
        for placed, clause in sorted(self._clauses(atom, goal), key=lambda each: each[0].statement.position):
            deadline.check()
            joining, listed = Join(self._answer, placed.call), Counter[str]()
            for instance in _instances(joining, clause, goal):
                reason = "body" if instance.failed else _REASONS.get(clause.kind)
                if reason and listed[reason] < MOST_LISTED:
                    listed[reason] += 1
                    found.append(_record(joining, placed, clause, instance, reason))
                elif reason:
                    omitted += 1
                if joining.steps > MOST_STEPS:
                    omitted += 1
                    break
            self.steps += joining.steps
        distinct = {(b.file, b.line, b.reason, *b.bindings.items(), *b.failed): b for b in found}
        return list(distinct.values()), omitted

    def _clauses(self, atom: str, goal: Atom) -> Iterator[tuple[Placed, Clause]]:
        rule_index = self._answer.rule_index
        for placed in rule_index.deriving(goal.signature):
            if placed.rule.kind == "external":
                yield from ((placed, each._replace(kind="external")) for each in clauses(placed.rule))
            yield from ((placed, t.clause) for t in templates(placed) if t.clause.head.signature == goal.signature)
        open_ = ANONYMOUS in subterms(goal.arguments)
        for head_atom in rule_index.plain_heads.get(goal.signature, ()) if open_ else [atom]:
            for statement, grounding, ground in rule_index.plain.get(head_atom, ()):
                placed = Placed(statement, ground.rule(), grounding.call, 0, grounding.values(), {})
                yield placed, Clause(ground.kind, as_atom(head_atom), placed.rule.body, ())


def _instances(joining: Join, clause: Clause, goal: Atom) -> Iterator[Instance]:
    bindings: dict[str, str] = {}
    later: list[tuple[Term, str]] = []
    if not all(_unify(joining, *pair, bindings, later) for pair in zip(clause.head.arguments, goal.arguments)):
        return
    checks = [each for each in clause.checks if not isinstance(each, Conditional)]  # those speak of other disjuncts
    fixed = [each for each in checks if all(name[0] == "#" for name in variables(each))]
    if joining.holds([each for each in fixed if any(name in bindings for name in variables(each))], bindings):
        yield from joining.instances([*clause.body, *checks, *[equation(*pair) for pair in later]], bindings)


def _unify(joining: Join, head: Term, goal: Term, bindings: dict[str, str], later: list[tuple[Term, str]]) -> bool:
    """Whether a head's term can be the goal's. What the goal leaves open binds nothing."""
    if isinstance(goal, str):
        return joining.match(head, goal, bindings, later)
    if isinstance(goal, Function) and isinstance(head, str):
        return joining.match(goal, head, {}, [])
    if not (isinstance(goal, Function) and isinstance(head, Function)):
        return True
    alike = head.name == goal.name and len(head.arguments) == len(goal.arguments)
    return alike and all(_unify(joining, *pair, bindings, later) for pair in zip(head.arguments, goal.arguments))


def _record(joining: Join, placed: Placed, clause: Clause, instance: Instance, reason: str) -> Blocked:
    statement = placed.statement
    order = {id(literal): place for place, literal in enumerate(clause.body)}
    failed = sorted(instance.failed, key=lambda each: order.get(id(each[0]), len(order)))
    named = {name.rstrip("#"): value for name, value in instance.bindings.items() if name[0] != "#"}
    instead = () if failed else _true_heads(joining, placed, instance)
    return Blocked(
        statement.source.name,
        statement.line,
        statement.end_line,
        statement.label,
        {**placed.parameters, **named},
        reason,
        tuple(dict.fromkeys([failure for _, failure in failed])),
        tuple(dict.fromkeys([atom for _, atom in instance.given])),
        instead,
        clause.kind == "external",
    )


def _true_heads(evaluator: Evaluator, placed: Placed, instance: Instance) -> tuple[str, ...]:
    outer = {name: value for name, value in instance.bindings.items() if "#" not in name}
    atoms = [
        outcome.atom
        for atom, condition in head_elements(placed.rule.head)
        for outcome in evaluator.matches(atom, outer)
        if outcome.atom and evaluator.holds([*outcome.pending, *condition], outcome.bindings)
    ]
    return tuple(dict.fromkeys(atoms))[:MOST_BLAMED]
