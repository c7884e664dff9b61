"""Writes `--format=facts`. docs/pictures.md lists the predicates.

Each result is a numbered graph, written twice: whole, over the user's own terms, and as clingraph's input.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..diagram import Diagram, diagram_of
from ..results import Fact, TermText, TupleText, about, kind_of, levels, origin
from ..writer import Heading, Summary
from .asp import integer, string, term
from .drawing import ARROWS, BOXES, Gallery, Line, drawing_of, literal

_Spelled = tuple[object, ...]
"""A predicate's name, then its arguments as clingo spells them."""


class FactsWriter(Gallery):
    """Writes the facts of each result as it comes."""

    _answer = 0
    """The number of the open answer, or 0 outside an answer."""

    def begin_answer(self, heading: Heading) -> None:
        super().begin_answer(heading)
        self._answer = heading.number
        facts: list[Fact] = [("answer",), *(("shown", TermText(atom)) for atom in heading.atoms)]
        facts += levels("answer_cost", heading.cost)
        if heading.stable is not None:
            facts.append(("stable", heading.stable))
        self._state(about(heading.number, facts))

    def result(self, result: object) -> None:
        kind, graph = kind_of(result), self.drawn + 1
        if kind.facts:
            self._state(kind.facts(result, graph, self._answer))
        else:
            self._state(
                about(graph, _outlined(diagram_of(kind.outline(result), whole=True, unmuted=True), self._answer))
            )
        if kind.pictured:
            super().result(result)

    def end_answer(self) -> None:
        super().end_answer()
        self._answer = 0

    def finish(self, summary: Summary) -> None:
        self.write(f"result({string(summary.result)}).\n" + ("interrupted.\n" if summary.interrupted else ""))
        super().finish(summary)

    def draw(self, diagram: Diagram) -> None:
        facts = _clingraph(self.drawn + 1, diagram)
        self.write("".join(f"{name}({','.join(map(str, rest))}).\n" for name, *rest in facts))

    def _state(self, facts: Iterable[Fact]) -> None:
        self.write("".join(f"{name}({','.join(map(_spelled, rest))}).\n" for name, *rest in facts))


def _spelled(value: object) -> str:
    """An argument of a `Fact` as clingo reads it."""
    if isinstance(value, TupleText):
        spellings = (term(f"({value})"), term(f"({value},)"))
        return next((spelling for spelling in spellings if spelling.startswith("(")), string(value))
    if isinstance(value, str):
        return term(value) if isinstance(value, TermText) else string(value)
    if type(value) is int:
        return integer(value)
    return "unknown" if value is None else "yes" if value else "no"


def _outlined(diagram: Diagram, answer: int) -> Iterator[Fact]:
    """The facts of a kind of result that has no predicates of its own."""
    names = {key: number if key.startswith("#") else TermText(key) for number, key in enumerate(diagram.steps, 1)}
    yield "finding", answer, diagram.title
    yield from (("remark", position, words) for position, words in enumerate(diagram.remarks, 1))
    yield from (("root", names[key]) for key in diagram.roots)
    for key, step in diagram.steps.items():
        name, stated = names[key], key.startswith("#")
        yield ("statement", name, TermText(step.kind), step.name) if stated else ("step", name, TermText(step.kind))
        if step.label:
            yield "label", name, step.label
        yield from origin(name, step.file, step.line, step.bindings)
        yield from (("because" if stated else "premise", name, names[below]) for below in step.below)
        yield from (("sentence", name, sentence) for sentence in step.text)
        yield from (("detail", name, words) for note in step.notes for words in (note.reading, *note.items))


def _clingraph(graph: int, diagram: Diagram) -> Iterator[_Spelled]:
    """Nodes are numbered, not named by their atoms: clingraph would take a colon in one for a port."""
    drawing = drawing_of(diagram)
    yield "graph", graph
    yield from _label("graph", graph, drawing.caption)
    for scope, look in (("graph", drawing.look), ("graph_nodes", BOXES), ("graph_edges", ARROWS)):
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


def _look(scope: str, subject: object, look: Mapping[str, str]) -> Iterator[_Spelled]:
    return (("attr", scope, subject, name, string(value)) for name, value in look.items())


def _label(scope: str, subject: object, lines: Sequence[Line]) -> Iterator[_Spelled]:
    """The text goes in as a template's variable: clingraph would run a plain `label` as a Jinja template."""
    if lines:
        text = "\\n".join(literal(line.text).replace('"', "&quot;") for line in lines)
        yield "attr", scope, subject, "(label,text)", string(text)
