"""`--format=json`: results in, the document that `_document.py` defines out.

It is written by hand and as a stream, so that the command neither imports pydantic nor holds the whole.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from json import dumps
from json.encoder import encode_basestring_ascii as _string
from typing import TYPE_CHECKING

from .._graph import Aggregate, Explanation, Node
from .._version import FORMAT_VERSION
from .writer import Heading, Page, Summary, Writer

if TYPE_CHECKING:
    from .._findings import Absence, Blocked, Conflict, Requirement, WhyNot

_CHUNK = 5000


class JsonWriter(Writer):
    """One node to a line."""

    audits = True

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._start = f'{{"version": {FORMAT_VERSION}, "semantics": "{page.semantics}", "answers": ['
        self._separator = self._inner = ""
        self._rest: dict[str, str] = {}
        self._why_not: list[str] = []
        self._conflict = ""

    def begin_answer(self, heading: Heading) -> None:
        fields: dict[str, object] = {"number": heading.number, "atoms": heading.atoms, "cost": heading.cost}
        if not self.page.bare:
            fields |= {"hidden": heading.hidden, "call": heading.call, "stable": heading.stable is not False}
        self.write(f'{self._start}{self._separator}\n {dumps(fields)[:-1]}, "explanations": [')
        self._start, self._separator, self._inner, self._rest, self._why_not = "", ",", "", {}, []

    def explanation(self, explanation: Explanation) -> None:
        nodes = explanation.nodes
        self.write(
            f'{self._inner}\n  {{"roots": {dumps(explanation.roots)}, "cost": {dumps(explanation.cost)}, "nodes": ['
        )
        for start in range(0, len(nodes), _CHUNK):
            self.write(",\n   "[not start :] + ",\n   ".join(map(_node, nodes[start : start + _CHUNK])))
        self.write("]}")
        self._inner = ","

    def count(self, count: str | None) -> None:
        self._rest["count"] = dumps(count)

    def why_not(self, finding: WhyNot) -> None:
        self._why_not.append(_why_not(finding))

    def end_answer(self) -> None:
        if self._why_not:
            self._rest["why_not"] = _lines(self._why_not)
        self.write("]" + "".join([f', "{name}": {value}' for name, value in self._rest.items()]) + "}")

    def conflict(self, conflict: Conflict) -> None:
        self._conflict = _conflict(conflict) + ", "

    def finish(self, summary: Summary) -> None:
        ending = {"result": summary.result, "exhausted": summary.exhausted, "interrupted": summary.interrupted}
        self.write(f"{self._start}],\n {self._conflict}{dumps(ending)[1:]}\n")


def _lines(items: Iterable[str]) -> str:
    return "[" + ",".join([f"\n   {item}" for item in items]) + "]"


def _strings(values: Iterable[str]) -> str:
    return ", ".join(map(_string, values))


def _pairs(values: Mapping[str, str]) -> str:
    return ", ".join([f'"{name}": {_string(value)}' for name, value in values.items()])


def _node(node: Node) -> str:
    atom, kind, label, file, line, column, _, instance, premises, bindings, conditions, aggregates, parameters, text = (
        node[:14]
    )
    place = (
        'null, "line": null, "column": null' if file is None else f'{_string(file)}, "line": {line}, "column": {column}'
    )
    more = f', "aggregates": [{", ".join(map(_aggregate, aggregates))}]' if aggregates else ""
    if parameters:
        more += f', "parameters": {{{_pairs(parameters)}}}'
    return (
        f'{{"atom": {_string(atom)}, "kind": "{kind}", "label": {_string(label)}, "file": {place}, '
        f'"premises": [{_strings(premises) if premises else ""}], "text": [{_strings(text) if text else ""}], '
        f'"instance": {_string(instance)}, "bindings": {{{_pairs(bindings) if bindings else ""}}}, '
        f'"conditions": [{_strings([each.literal for each in conditions]) if conditions else ""}]{more}}}'
    )


def _aggregate(aggregate: Aggregate) -> str:
    elements = [
        f'{{"terms": {_string(terms)}, "atoms": [{_strings(atoms)}], '
        f'"conditions": [{_strings(conditions) if conditions else ""}], "used": {"true" if used else "false"}}}'
        for terms, atoms, conditions, used in aggregate.elements
    ]
    return (
        f'{{"function": "{aggregate.function}", "sign": "{aggregate.sign}", "value": {_string(aggregate.value)}, '
        f'"bounds": [{_strings(aggregate.bounds)}], "elements": [{", ".join(elements)}]}}'
    )


def _blocked(blocked: Sequence[Blocked]) -> list[dict[str, object]]:
    return [
        {
            "file": each.file,
            "line": each.line,
            "label": each.label,
            "bindings": dict(each.bindings),
            "reason": each.reason,
            "failed": [failure.literal for failure in each.failed],
            "given": each.given,
            "instead": each.instead,
        }
        for each in blocked
    ]


def _absence(absence: Absence) -> dict[str, object]:
    return {**absence._asdict(), "holds": False, "blocked": _blocked(absence.blocked)}


def _why_not(finding: WhyNot) -> str:
    fields: dict[str, object] = (
        {"atom": finding.atom, "blocked": []} if finding.holds else _absence(finding.absences[finding.atom])
    )
    fields |= {"holds": finding.holds, "possible": finding.possible, "loops": finding.loops}
    fields |= {"witness": finding.witness and finding.witness._asdict()}
    fields |= {"suggestion": finding.suggestion, "note": finding.note}
    causes = [dumps(_absence(each)) for atom, each in finding.absences.items() if atom != finding.atom]
    causes += [f'{_node(node)[:-1]}, "holds": true}}' for node in finding.proofs]
    return f'{dumps(fields)[:-1]}, "causes": {_lines(causes)}, {_conflict(finding.conflict)}}}'


def _conflict(conflict: Conflict) -> str:
    about = dumps({"conflict_minimal": conflict.minimal, "conflict_note": conflict.note})
    return f'"conflict": {_lines(map(_requirement, conflict))}, {about[1:-1]}'


def _requirement(member: Requirement) -> str:
    fields = {name: getattr(member, name) for name in ("kind", "file", "line", "bindings", "text", "rule", "atoms")}
    fields["facts"] = [{"atom": fact.atom, "file": fact.file, "line": fact.line} for fact in member.facts]
    return f'{dumps(fields)[:-1]}, "why_not": {_lines(map(_why_not, member.why_not))}}}'
