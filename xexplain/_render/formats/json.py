"""Writes `--format=json`, the document that `_document/` defines.

It is written by hand and as a stream, so that the command neither imports pydantic nor holds the whole.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from json import dumps
from json.encoder import encode_basestring_ascii as _string
from typing import Any

from ..._base.version import FORMAT_VERSION, VERSION
from ..._graph import Aggregate, Explanation, Node
from ..stored import GATHERED, Rows, StoredNode, document_keys, extras_keys
from ..writer import Heading, Page, Summary, Writer

_CHUNK = 1000
_TRUTH = ("false", "true")


class JsonWriter(Writer):
    """Streams the explanations, one node to a line. Other results wait for the end of their answer or of the run."""

    def __init__(self, write: Callable[[str], object], page: Page) -> None:
        super().__init__(write, page)
        self._start = f'{{"version": {FORMAT_VERSION}, "semantics": "{page.semantics}", "answers": ['
        self._separator = self._inner = ""
        self._nodes: Sequence[Node] = ()
        self._spelled: dict[int, str] = {}
        """The last explanation's nodes, and their texts by identity: the next one shares most of them."""
        self._headings: list[Heading] = []
        self._of_program: dict[str, Any] = {}
        self._record = self._of_program
        """Where results put their keys: in the open answer, else in the document."""

    def begin_answer(self, heading: Heading) -> None:
        fields = f'"number": {heading.number}, "atoms": [{_strings(heading.atoms)}], "cost": {list(heading.cost)}'
        if not self.page.bare:
            fields += f', "hidden": [{_strings(heading.hidden)}], "call": {heading.call}'
            fields += f', "stable": {_TRUTH[heading.stable is not False]}'
        if heading.assignment is not None:
            values = {name: _finite(value) for name, value in heading.assignment.items()}
            fields += f', "assignment": {_value(values)}'
        if heading.theory_cost is not None:
            fields += f', "theory_cost": {heading.theory_cost}'
        if self.page.clingo_keys:
            self._headings.append(heading._replace(hidden=()))
        self.write(f'{self._start}{self._separator}\n {{{fields}, "explanations": [')
        self._start, self._separator, self._inner, self._record = "", ",", "", {}

    def result(self, result: object) -> None:
        if isinstance(result, Explanation):
            extras = result._extras
            self._explanation(result if extras.of_atoms is None else extras.of_atoms)
            self._record.update(extras_keys(result, self._record))
            return
        for key, value in document_keys(result).items():
            if key == "changes":  # they lead the document
                self._start = f"{{{_members({key: value})[0]},\n {self._start[1:]}"
            elif key in GATHERED and key in self._record:
                self._record[key] += value
            else:
                self._record[key] = value

    def _explanation(self, explanation: Explanation) -> None:
        nodes, roots = explanation.nodes, _strings(explanation.roots)
        unproven = "" if explanation.proven else '"proven": false, '
        self.write(f'{self._inner}\n  {{"roots": [{roots}], "cost": {list(explanation.cost)}, {unproven}"nodes": [')
        last, spelled = self._spelled, dict[int, str]()
        for start in range(0, len(nodes), _CHUNK):
            chunk = nodes[start : start + _CHUNK]
            texts = [last.get(id(node)) or node_json(node) for node in chunk] if last else list(map(node_json, chunk))
            if self.page.several or self._nodes:
                spelled.update(zip(map(id, chunk), texts))
            self.write(",\n   "[not start :] + ",\n   ".join(texts))
        self._spelled, self._nodes = spelled, nodes
        self.write("]}")
        self._inner = ","

    def end_answer(self) -> None:
        self.write(", ".join(["]", *_members(self._record)]) + "}")
        self._record = self._of_program

    def finish(self, summary: Summary) -> None:
        if self.page.clingo_keys:
            self._of_program.update(clingo_keys(self._headings, summary, self.page))
        ending = f'"exhausted": {_TRUTH[summary.exhausted]}, "interrupted": {_TRUTH[summary.interrupted]}'
        members = ", ".join([*_members(self._of_program), f'"result": "{summary.result}"', ending])
        self.write(f"{self._start}],\n {members}}}\n")


def _members(record: Mapping[str, object]) -> list[str]:
    return [f"{_string(key)}: {_value(value)}" for key, value in record.items()]


def _value(value: object) -> str:
    """A value of a result's record. Only dicts and `Rows` are searched for further `Rows`."""
    if isinstance(value, str):
        return _string(value)

    if isinstance(value, StoredNode):
        return ", ".join([node_json(value.node)[:-1], *_members(value.more)]) + "}"
    if isinstance(value, Rows):
        return "[" + ",".join([f"\n   {_value(item)}" for item in value]) + "]"
    if isinstance(value, dict) and any(isinstance(each, Rows | dict) for each in value.values()):
        return "{" + ", ".join(_members(value)) + "}"
    return dumps(value)


def _finite(value: object) -> object:
    """JSON has no infinite numbers, so one is a string, spelt as clingo-dl prints it."""
    return str(value) if isinstance(value, float) and str(value) in ("inf", "-inf", "nan") else value


def _strings(values: Iterable[str]) -> str:
    return ", ".join(map(_string, values))


def _pairs(values: Mapping[str, str]) -> str:
    text = ""
    for name, value in values.items():
        text = f'{text}, "{name}": {_string(value)}'
    return text[2:]


def node_json(node: Node) -> str:
    """A node, spelled by hand: most of a large document is this function's."""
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
        f'"premises": [{", ".join(map(_string, premises)) if premises else ""}], '
        f'"text": [{_strings(text) if text else ""}], '
        f'"instance": {_string(instance)}, "bindings": {{{_pairs(bindings) if bindings else ""}}}, '
        f'"conditions": [{_strings([each.literal for each in conditions]) if conditions else ""}]{more}}}'
    )


def _aggregate(aggregate: Aggregate) -> str:
    elements = [
        f'{{"terms": {_string(terms)}, "atoms": [{", ".join(map(_string, atoms))}], '
        f'"conditions": [{_strings(conditions) if conditions else ""}], "used": {_TRUTH[used]}}}'
        for terms, atoms, conditions, used in aggregate.elements
    ]
    return (
        f'{{"function": "{aggregate.function}", "sign": "{aggregate.sign}", "value": {_string(aggregate.value)}, '
        f'"bounds": [{_strings(aggregate.bounds)}], "elements": [{", ".join(elements)}]}}'
    )


def clingo_keys(answers: Sequence[Heading], summary: Summary, page: Page) -> dict[str, Any]:
    """The witnesses are the document's answers, so an optimisation has only its best models."""
    calls: list[dict[str, Any]] = [{} for _ in range(max([summary.calls, *[each.call for each in answers]]))]
    for each in answers:
        witness = {"Value": list(each.atoms)} | ({"Costs": list(each.cost)} if each.cost else {})
        calls[each.call - 1].setdefault("Witnesses", []).append(witness)
    models: dict[str, Any] = {"Number": summary.models, "More": "no" if summary.exhausted else "yes"}
    if answers and answers[-1].cost:
        optimal, cost = summary.result == "OPTIMUM FOUND", answers[-1].cost
        best = sum(each.cost == cost for each in answers) * optimal
        models |= {"Optimum": "yes" if optimal else "unknown", "Optimal": best, "Costs": list(cost)}
    return {
        "Solver": f"xexplain version {VERSION}",
        "Input": ["stdin" if name == "-" else name for name in page.files],
        "Call": calls,
        "Result": summary.result,
        **({"INTERRUPTED": 1} if summary.interrupted else {}),
        "Models": models,
        "Calls": len(calls),
        "Time": {"CPU": round(time.process_time(), 3)},
    }
