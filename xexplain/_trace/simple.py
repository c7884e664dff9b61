"""The origins that need no grounder: plain facts, plain ground rules, and externals."""

from __future__ import annotations

from collections.abc import Mapping

from .._base.terms import signature, split
from .._graph import Condition, Node
from .._program.answer_set import AnswerSet
from .._program.rule_index import Plain, RuleIndex
from .._read.source import Statement
from .._read.syntax import NOTS, Atom, Term
from .._semantics.body import Evaluator
from .._semantics.sentences import Sentences
from .support import Origin, Support, rank

_new = tuple.__new__
_BARE = tuple(Node._field_defaults.values())


def place_of(statement: Statement) -> tuple[str, str, int, int, int]:
    """A node's label, file, line, column and last line."""
    column = statement.source.column(statement.start, statement.line)
    return statement.label, statement.source.name, statement.line, column, statement.end_line


def annotated(node: Node, statement: Statement, sentences: Sentences, values: Mapping[Term, Term]) -> Node:
    """The node with what `%!trace_rule` and `%!mute_body` add."""
    if not (statement.sentence or statement.mute_body):
        return node
    text = tuple(dict.fromkeys(sentences.of_rule(statement, values, node.bindings)))
    return node._replace(text=text, muted_body=sentences.mutes_body(statement, values, node.bindings))


class Facts(Origin):
    """All the plain facts of a program."""

    def __init__(self, rule_index: RuleIndex) -> None:
        self._rule_index = rule_index
        self._source_at = rule_index.source_at

    def supports(self, atom: str) -> list[Support]:
        """One for each place where the atom is stated."""
        first = _new(Support, (self._rule_index.facts[atom] << 24, "", atom, (), (), self, (), 0, None))
        if atom not in self._rule_index.repeats:
            return [first]
        return sorted([first, *[first._replace(order=rank(position)) for position in self._rule_index.repeats[atom]]])

    def instance(self, support: Support) -> str:
        return f"{support.order} {support.head}"

    def node(self, support: Support, sentences: Sentences) -> Node:
        position, atom = support.order >> 24, support.head
        source = self._source_at(position)
        line = source.line(position - source.base)
        column = source.column(position - source.base, line)
        label = f"{source.name}:{line}"
        return _new(Node, (atom, "fact", label, source.name, line, column, line, f"{label}:{column} {atom}", *_BARE))


class Ground(Origin):
    """A variable-free rule."""

    def __init__(self, plain: Plain) -> None:
        self._plain = plain
        self.kind = plain.rule.kind

    def instance(self, support: Support) -> str:
        _, file, line, column, _ = place_of(self._plain.statement)
        return f"{file}:{line}:{column}" + (f" {support.head}" if self.kind == "choice" else "")

    def node(self, support: Support, sentences: Sentences) -> Node:
        statement, rule, _, constants = self._plain
        conditions = [
            Condition(NOTS[sign] + atom, NOTS[sign] + atom, sentences.of_false(atom) if sign == 1 else ())
            for sign, atom in dict.fromkeys(rule.negative)
        ]
        place = place_of(statement)
        kind = self.kind if support.circular is None else "circular"
        node = Node(support.head, kind, *place, self.instance(support), rule.positive, {}, tuple(conditions))
        return annotated(node, statement, sentences, constants)


def ground_support(atom: str, plain: Plain, answer: AnswerSet) -> Support | None:
    """The rule as a support of the atom, if its body holds."""
    statement, rule, call, _ = plain
    visible = answer.visible
    for premise in rule.positive:
        if not visible(premise, call):
            return None
    for sign, other in rule.negative:
        if visible(other, call) != (sign == 2):
            return None
    return Support(rank(statement.position), "", atom, rule.positive, rule.positive, Ground(plain))


class External(Origin):
    """A true external, or an atom that reached the Control by another way."""

    kind = "external"

    def __init__(self, statement: Statement | None = None, bindings: dict[str, str] | None = None) -> None:
        self._statement = statement
        self._bindings = bindings or {}

    def instance(self, support: Support) -> str:
        return f"external {support.head}"

    def node(self, support: Support, sentences: Sentences) -> Node:
        place: tuple[str, str | None, int | None, int | None, int | None] = ("external", None, None, None, None)
        if self._statement:
            place = place_of(self._statement)
        return Node(support.head, self.kind, *place, self.instance(support), (), self._bindings)


def external_support(atom: str, answer: AnswerSet) -> Support:
    """An `#external`'s condition need not hold in the answer; it only decides between declarations that match."""
    found: list[tuple[bool, int, External]] = []
    for placed in answer.rule_index.deriving(signature(atom)):
        head, evaluator = placed.rule.head, Evaluator(answer, placed.call)
        bindings: dict[str, str] = {}
        if placed.rule.kind != "external" or not isinstance(head, Atom):
            continue
        if evaluator.match_all(head.arguments, split(atom)[1], bindings, []):
            fails = not evaluator.holds(placed.rule.body, bindings)
            found.append((fails, placed.statement.position, External(placed.statement, bindings)))
    _, position, origin = min(found, key=lambda each: each[:2], default=(True, 0, External()))
    return Support(rank(position), "", atom, (), (), origin)
