"""The origins that need no grounder: plain facts, plain ground rules, and externals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .._base.terms import signature, split
from .._graph import Condition, Node
from .._program.answer_set import AnswerSet
from .._program.program import Grounding
from .._program.rules import Rules
from .._read.plain import GroundClause
from .._read.source import Statement
from .._read.syntax import NOTS, Term, terms_of
from .._semantics.body import Evaluator
from .._semantics.terms import Candidates
from .._semantics.voice import Voice
from .support import Origin, Support, defaults, rank

_new = tuple.__new__
_BARE_NODE, _BARE_SUPPORT = defaults(Node, "premises"), defaults(Support, "bags")


def place_of(statement: Statement) -> tuple[str, str, int, int, int]:
    """A node's label, file, line, column and last line."""
    column = statement.source.column(statement.start, statement.line)
    return statement.label, statement.source.name, statement.line, column, statement.end_line


def annotated(node: Node, statement: Statement, voice: Voice, values: Mapping[Term, Term]) -> Node:
    """The node with what `%!trace_rule` and `%!mute_body` add."""
    if not (statement.sentence or statement.mute_body):
        return node
    text = voice.of_rule(statement.sentence, values, node.bindings)
    return node._replace(text=text, muted_body=voice.mutes_body(statement, values, node.bindings))


class FactOrigin(Origin):
    """The origin of all the plain facts of a program."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def supports(self, atom: str) -> list[Support]:
        """One support for each place where the atom is stated as a fact."""
        first = _new(Support, (self._rules.facts[atom] << 24, "", atom, (), (), self, *_BARE_SUPPORT))
        if atom not in self._rules.repeats:
            return [first]
        return sorted([first, *[first._replace(order=rank(position)) for position in self._rules.repeats[atom]]])

    def first(self, atom: str) -> Support:
        """The support of the first place where the atom is stated."""
        if atom in self._rules.repeats:
            return self.supports(atom)[0]
        return _new(Support, (self._rules.facts[atom] << 24, "", atom, (), (), self, (), 0, False, None))

    def label(self, support: Support) -> str:
        return f"{support.order} {support.head}"

    def node(self, support: Support, voice: Voice) -> Node:
        return self.nodes([support], voice)[0]

    def nodes(self, supports: Sequence[Support], voice: Voice) -> list[Node]:
        nodes, base, end = [], 0, 0
        for order, _, atom, _, _, _, _, _, _, _ in supports:
            if not base <= (position := order >> 24) < end:
                source = self._rules.source_at(position)
                name, base, end = source.name, source.base, source.base + len(source.code)
            line, column = source.line_and_column(position - base)
            label = f"{name}:{line}"
            fields = atom, "fact", label, name, line, column, line, f"{label}:{column} {atom}"
            nodes.append(_new(Node, fields + _BARE_NODE))
        return nodes


class Ground(Origin):
    """The origin of the supports that a variable-free rule gives."""

    def __init__(self, statement: Statement, grounding: Grounding, clause: GroundClause) -> None:
        self._statement, self._grounding, self._clause, self.kind = statement, grounding, clause, clause.kind

    def label(self, support: Support) -> str:
        _, file, line, column, _ = place_of(self._statement)
        return f"{file}:{line}:{column}" + (f" {support.head}" if self.kind == "choice" else "")

    def node(self, support: Support, voice: Voice) -> Node:
        statement, rule = self._statement, self._clause
        conditions = [
            Condition(NOTS[sign] + atom, NOTS[sign] + atom, voice.text(atom, False) if sign == 1 else ())
            for sign, atom in dict.fromkeys(rule.negative)
        ]
        kind = self.kind if support.circular is None else "circular"
        node = Node(support.head, kind, *place_of(statement), self.label(support), rule.positive, {}, tuple(conditions))
        plain = not (statement.sentence or statement.mute_body)
        return node if plain else annotated(node, statement, voice, self._grounding.values())


def ground_support(
    atom: str, statement: Statement, grounding: Grounding, rule: GroundClause, answer: AnswerSet
) -> Support | None:
    """The rule as a support of the atom, if its body holds."""
    visible, call = answer.truth, grounding.call
    for premise in rule.positive:
        if not visible(premise, call):
            return None
    for sign, other in rule.negative:
        if visible(other, call) != (sign == 2):
            return None
    return Support(rank(statement.position), "", atom, rule.positive, rule.positive, Ground(statement, grounding, rule))


class External(Origin):
    """The origin of a true external, or of an atom that reached the Control by another way."""

    kind = "external"

    def __init__(self, statement: Statement | None = None, bindings: dict[str, str] | None = None) -> None:
        self._statement = statement
        self._bindings = bindings or {}

    def label(self, support: Support) -> str:
        return f"external {support.head}"

    def node(self, support: Support, voice: Voice) -> Node:
        place: tuple[str, str | None, int | None, int | None, int | None] = ("external", None, None, None, None)
        if self._statement:
            place = place_of(self._statement)
        return Node(support.head, self.kind, *place, self.label(support), (), self._bindings)


def external_support(atom: str, answer: AnswerSet) -> Support:
    """The support of a true external. Its condition need not hold: that only decides between declarations."""
    found: list[tuple[bool, int, External]] = []
    predicate, arguments, kept = signature(atom), split(atom)[1], answer.rules.kept
    if ("externals", predicate) not in kept:
        declared = [placed for placed in answer.rules.general_deriving(predicate) if placed.rule.kind == "external"]
        kept["externals", predicate] = Candidates((terms_of(placed.rule.head), placed) for placed in declared)
    for placed in kept["externals", predicate].of(arguments):
        head, evaluator, bindings = placed.rule.head, Evaluator(answer, placed.call), dict[str, str]()
        if evaluator.match_all(terms_of(head), arguments, bindings, []):
            fails = not evaluator.holds(placed.rule.body, bindings)
            found.append((fails, placed.statement.position, External(placed.statement, bindings)))
    _, position, origin = min(found, key=lambda each: each[:2], default=(True, 0, External()))
    return Support(rank(position), "", atom, (), (), origin)
