"""`--format=facts`: results in, ASP facts out. docs/pictures.md lists the predicates.

Each result is a numbered graph, written twice: whole, over the user's own terms, and as clingraph's input.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from .._findings import Blocked, Conflict, WhyNot
from .._graph import Explanation, Node
from .asp import integer, string, term
from .diagram import Diagram
from .drawing import ARROWS, BOXES, GRAPH, Line, drawing_of, literal
from .gallery import Gallery
from .writer import Heading, Summary

_Fact = tuple[object, ...]
"""A predicate's name, then its arguments as clingo spells them."""


class FactsWriter(Gallery):
    """Writes the facts of each result as it comes."""

    _number = 1

    def begin_answer(self, heading: Heading) -> None:
        super().begin_answer(heading)
        self._number = heading.number
        facts: list[_Fact] = [("answer",), *(("shown", term(atom)) for atom in heading.atoms)]
        facts += _levels("answer_cost", heading.cost)
        if heading.stable is not None:
            facts.append(("stable", _truth(heading.stable)))
        self._state(self._number, facts)

    def explanation(self, explanation: Explanation) -> None:
        facts = [("explanation", self._number), *_levels("cost", explanation.cost), *_explanation(explanation)]
        self._state(self.drawn + 1, facts)
        super().explanation(explanation)

    def count(self, count: str | None) -> None:
        if count is not None:
            self._state(self._number, [("count", integer(int(count)) if len(count) <= 10 else string(count))])

    def why_not(self, finding: WhyNot) -> None:
        self._state(self.drawn + 1, [("why_not", self._number, term(finding.atom)), *_why_not(finding)])
        super().why_not(finding)

    def conflict(self, conflict: Conflict) -> None:
        self._state(self.drawn + 1, _conflict(conflict, count(1)))
        super().conflict(conflict)

    def finish(self, summary: Summary) -> None:
        self.write(f"result({string(summary.result)}).\n" + ("interrupted.\n" if summary.interrupted else ""))
        super().finish(summary)

    def draw(self, diagram: Diagram) -> None:
        self.write("".join(map(_spelled, _clingraph(self.drawn + 1, diagram))))

    def _state(self, first: int, facts: Iterable[_Fact]) -> None:
        """Write facts about one answer or graph, whose number becomes their first argument."""
        self.write("".join(_spelled((name, first, *rest)) for name, *rest in facts))


def _spelled(fact: _Fact) -> str:
    return f"{fact[0]}({','.join(map(str, fact[1:]))}).\n"


def _truth(value: bool | None) -> str:
    return {True: "yes", False: "no", None: "unknown"}[value]


def _levels(name: str, cost: Sequence[int]) -> list[_Fact]:
    return [(name, position, integer(value)) for position, value in enumerate(cost, 1)]


def _origin(subject: object, file: str | None, line: int | None, bindings: Mapping[str, str]) -> Iterator[_Fact]:
    if file is not None and line is not None:
        yield "source", subject, string(file), line
    yield from (("binding", subject, string(name), term(value)) for name, value in bindings.items())


def _explanation(explanation: Explanation) -> Iterator[_Fact]:
    yield from (("root", term(root)) for root in explanation.roots)
    for node in explanation:
        yield from _node(node)


def _node(node: Node) -> Iterator[_Fact]:
    atom = term(node.atom)
    yield "step", atom, node.kind
    yield "label", atom, string(node.label)
    yield from _origin(atom, node.file, node.line, {**node.parameters, **node.bindings})
    yield from (("premise", atom, term(premise)) for premise in node.premises)
    yield from (("condition", atom, string(condition.literal)) for condition in node.conditions)
    yield from (("sentence", atom, string(sentence)) for sentence in node.text)
    for position, aggregate in enumerate(node.aggregates, 1):
        function = f"{aggregate.sign} {aggregate.function}".strip()
        yield "aggregate", atom, position, string(function), term(aggregate.value)
        yield from (("guard", atom, position, string(bound)) for bound in aggregate.bounds)
        for element in aggregate.elements:
            terms = _tuple(element.terms)
            yield "element", atom, position, terms
            yield from (("element_atom", atom, position, terms, term(each)) for each in element.atoms)


def _tuple(terms: str) -> str:
    """`3,fig` as `(3,fig)`, and `3` as `(3,)`."""
    spellings = (term(f"({terms})"), term(f"({terms},)"))
    return next((spelling for spelling in spellings if spelling.startswith("(")), string(terms))


def _why_not(finding: WhyNot) -> Iterator[_Fact]:
    yield "holds", _truth(finding.holds)
    yield "possible", _truth(finding.possible)
    yield from _explanation(finding.proofs)
    numbers = count(1)
    for absence in finding.absences.values():
        atom = term(absence.atom)
        yield "absent", atom
        yield from (("sentence", atom, string(sentence)) for sentence in absence.text)
        if absence.cut:
            yield "cut", atom
        if absence.omitted:
            yield "omitted", atom, integer(absence.omitted)
        for blocked in absence.blocked:
            yield from _blocked(next(numbers), atom, blocked)
    yield from (("loop", number, term(atom)) for number, loop in enumerate(finding.loops, 1) for atom in loop)
    if witness := finding.witness:
        changes = {"add": witness.add, "remove": witness.remove, "choice": witness.choices}
        yield from (("witness", change, term(atom)) for change, atoms in changes.items() for atom in atoms)
        yield "nearest", _truth(witness.nearest)
        yield from _levels("cost", witness.cost)
    if finding.suggestion:
        yield "suggestion", string(finding.suggestion)
    if finding.note:
        yield "note", string(finding.note)
    if finding.conflict:
        yield from _conflict(finding.conflict, numbers)


def _blocked(number: int, atom: str, blocked: Blocked) -> Iterator[_Fact]:
    yield "blocked", number, atom, blocked.reason
    yield "label", number, string(blocked.label)
    yield from _origin(number, blocked.file, blocked.line, blocked.bindings)
    yield from (("given", number, term(each)) for each in blocked.given)
    yield from (("instead", number, term(each)) for each in blocked.instead)
    for failure in blocked.failed:
        yield "failed", number, string(failure.literal)
        yield from (("missing", number, term(each)) for each in failure.missing)
        yield from (("present", number, term(each)) for each in failure.present)


def _conflict(conflict: Conflict, numbers: Iterator[int]) -> Iterator[_Fact]:
    yield ("conflict",)
    yield "minimal", "yes" if conflict.minimal else "unknown"
    if conflict.note:
        yield "note", string(conflict.note)
    for requirement, number in zip(conflict, numbers):
        yield "requirement", number, requirement.kind, string(requirement.rule)
        yield from _origin(number, requirement.file, requirement.line, requirement.bindings)
        yield from (("sentence", number, string(sentence)) for sentence in requirement.text)
        yield from (("concerns", number, term(atom)) for atom in requirement.atoms)
        yield from (("rests_on", number, term(fact.atom)) for fact in requirement.facts)
    for fact in {fact.atom: fact for requirement in conflict for fact in requirement.facts}.values():
        yield from _node(fact)


def _clingraph(graph: int, diagram: Diagram) -> Iterator[_Fact]:
    """Nodes are numbered, not named by their atoms: clingraph would take a colon in one for a port."""
    drawing = drawing_of(diagram)
    yield "graph", graph
    yield from _label("graph", graph, drawing.caption)
    for scope, look in (("graph", GRAPH), ("graph_nodes", BOXES), ("graph_edges", ARROWS)):
        yield from _look(scope, graph, look)
    for box in drawing.boxes:
        node = f"({graph},{box.number})"
        yield "node", node, graph
        if box.atom is not None:
            yield "depicts", node, term(box.atom)
        yield from _label("node", node, box.lines)
        yield from _look("node", node, box.look)
    for arrow in drawing.arrows:
        edge = f"(({graph},{arrow.tail}),({graph},{arrow.head}))"
        yield "edge", edge, graph
        yield from _look("edge", edge, arrow.look)


def _look(scope: str, subject: object, look: Mapping[str, str]) -> Iterator[_Fact]:
    return (("attr", scope, subject, name, string(value)) for name, value in look.items())


def _label(scope: str, subject: object, lines: Sequence[Line]) -> Iterator[_Fact]:
    """The text goes in as a template's variable: clingraph would run a plain `label` as a Jinja template."""
    if lines:
        text = "\\n".join(literal(line.text).replace('"', "&quot;") for line in lines)
        yield "attr", scope, subject, "(label,text)", string(text)
