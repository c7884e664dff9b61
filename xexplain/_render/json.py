"""`--format=json`: results in, the document that `_document.py` defines out.

It is written by hand and as a stream, so that the command neither imports pydantic nor holds the whole.
"""

from __future__ import annotations

from _json import encode_basestring_ascii as _string  # the `json` package would add a fiftieth to a small run
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from .._base.version import FORMAT_VERSION
from .._graph import Aggregate, Explanation, Node
from .writer import Heading, Page, Summary, Writer

if TYPE_CHECKING:
    from .._findings import Conflict, WhyNot

_CHUNK = 5000
_TRUTH = ("false", "true")


class JsonWriter(Writer):
    """One node to a line."""

    audits = True

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._start = f'{{"version": {FORMAT_VERSION}, "semantics": "{page.semantics}", "answers": ['
        self._separator = self._inner = ""
        self._count = self._conflict = ""
        self._why_not: list[str] = []

    def begin_answer(self, heading: Heading) -> None:
        fields = f'"number": {heading.number}, "atoms": [{_strings(heading.atoms)}], "cost": {list(heading.cost)}'
        if not self.page.bare:
            fields += f', "hidden": [{_strings(heading.hidden)}], "call": {heading.call}'
            fields += f', "stable": {_TRUTH[heading.stable is not False]}'
        self.write(f'{self._start}{self._separator}\n {{{fields}, "explanations": [')
        self._start, self._separator, self._inner, self._count, self._why_not = "", ",", "", "", []

    def explanation(self, explanation: Explanation) -> None:
        nodes, roots = explanation.nodes, _strings(explanation.roots)
        self.write(f'{self._inner}\n  {{"roots": [{roots}], "cost": {list(explanation.cost)}, "nodes": [')
        for start in range(0, len(nodes), _CHUNK):
            self.write(",\n   "[not start :] + ",\n   ".join(map(node_json, nodes[start : start + _CHUNK])))
        self.write("]}")
        self._inner = ","

    def count(self, count: str | None) -> None:
        self._count = f', "count": {"null" if count is None else _string(count)}'

    def why_not(self, finding: WhyNot) -> None:
        from .finding_json import why_not_json

        self._why_not.append(f"\n   {why_not_json(finding)}")

    def end_answer(self) -> None:
        why_not = f', "why_not": [{",".join(self._why_not)}]' if self._why_not else ""
        self.write(f"]{self._count}{why_not}}}")

    def conflict(self, conflict: Conflict) -> None:
        from .finding_json import conflict_json

        self._conflict = conflict_json(conflict) + ", "

    def finish(self, summary: Summary) -> None:
        ending = f'"exhausted": {_TRUTH[summary.exhausted]}, "interrupted": {_TRUTH[summary.interrupted]}'
        self.write(f'{self._start}],\n {self._conflict}"result": "{summary.result}", {ending}}}\n')


def _strings(values: Iterable[str]) -> str:
    return ", ".join(map(_string, values))


def _pairs(values: Mapping[str, str]) -> str:
    return ", ".join([f'"{name}": {_string(value)}' for name, value in values.items()])


def node_json(node: Node) -> str:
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
        f'"conditions": [{_strings(conditions) if conditions else ""}], "used": {_TRUTH[used]}}}'
        for terms, atoms, conditions, used in aggregate.elements
    ]
    return (
        f'{{"function": "{aggregate.function}", "sign": "{aggregate.sign}", "value": {_string(aggregate.value)}, '
        f'"bounds": [{_strings(aggregate.bounds)}], "elements": [{", ".join(elements)}]}}'
    )
