"""Checks the nodes of a saved graph against the ground rules with a true body. It takes nothing from the search."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

from ... import _document
from ..._base import deadline
from ..._base.components import components
from ..._errors import VerificationError
from ..._graph import Aggregate, Node
from ..._search.problem import cone
from ..._search.prover import Prover
from ..._search.recursion import Recursive, Threshold, recursive_supports
from ..._trace.support import Key, Support


class Steps:
    """Checks saved graphs of one model against Definition 1. `cyclic` drops its condition (iii), acyclicity."""

    def __init__(self, prover: Prover, cyclic: bool) -> None:
        self._prover, self._cyclic = prover, cyclic
        self._true = prover.answer.atoms
        self._files = prover.answer.rule_index.program.texts
        self._supports = prover.supports(())
        self._recursive: dict[Key, Recursive] = {}

    def check(self, roots: Sequence[str], nodes: Sequence[_document.Node], where: str) -> None:
        """Raise at the first bad step, in the document's order."""
        atoms = [node.atom for node in nodes if node.atom in self._true]
        self._recursive = recursive_supports(cone(atoms, self._prover.supports(atoms), {})[0], self._supports)
        listed = {node.atom: node for node in nodes}
        done: set[str] = set()
        fired: dict[str, tuple[str, str]] = {}
        waits: dict[str, Sequence[str]] = {}
        for node in nodes:
            support = "it has two steps" if node.atom in done else self._support(node, roots)
            problem = support if isinstance(support, str) else _place_in_graph(support, listed, fired)
            if problem or isinstance(support, str):
                raise _bad(node, where, problem)
            done.add(node.atom)
            waits[node.atom] = [premise for premise in node.premises if premise not in (support.circular or ())]
        for root in roots:
            if root not in listed:
                raise VerificationError(f"{where}: the root {root} has no step")
        cycles = [each for each in components(waits, waits.__getitem__) if len(each) > 1 or each[0] in waits[each[0]]]
        if cycles and not self._cyclic:
            first = next(node for node in nodes if node.atom in cycles[0])
            raise _bad(first, where, f"it lies on a cycle, through {', '.join(cycles[0][:8])}")
        reached = {atom for each in components(roots, lambda atom: listed[atom].premises) for atom in each}
        for node in nodes:
            if node.atom not in reached:
                raise _bad(node, where, "no root rests on it")

    def _support(self, node: _document.Node, roots: Sequence[str]) -> Support | str:
        """The support that the node stands for, or what is wrong with the one that comes nearest."""
        if node.atom not in self._true:
            return "the atom is not true in the model"
        nearest = (0, "no rule there derives it from a true body")
        for support in self._supports[node.atom]:
            support = self._as_claimed(support, node, roots)
            real = self._prover.node(support)
            if (real.line, real.file) == (node.line, self._file(node.file)):
                difference = _difference(node, real)
                if difference is None:
                    return support
                nearest = max(nearest, difference)
        return nearest[1]

    def _file(self, name: str | None) -> str | None:
        """The program's file that a node's file name stands for. The document may come from another folder."""
        if name is None or name in self._files:
            return name
        alike = [other for other in self._files if os.path.basename(other) == os.path.basename(name)]
        return alike[0] if len(alike) == 1 else next(iter(self._files)) if len(self._files) == 1 else name

    def _as_claimed(self, support: Support, node: _document.Node, roots: Sequence[str]) -> Support:
        """Of the alternatives of a recursive aggregate, the one with the node's premises if there is one."""
        recursive, claimed = self._recursive.get(support.key), set(node.premises)
        if recursive is None:
            return support
        if node.kind == "circular":
            first = self._prover.labels(roots).get(node.atom) if self._true.keys() >= set(roots) else None
            if first is not None and first.circular is not None:
                return recursive.as_circular().support
        if recursive.met_by(claimed) is not None:
            narrowed = recursive._replace(thresholds=[_within(each, claimed) for each in recursive.thresholds])
            for alternative in narrowed.alternatives():
                deadline.check()
                if set(alternative.premises) == claimed:
                    return alternative
        return recursive.met_by(claimed) or recursive.met_by(self._true) or support


def _within(threshold: Threshold, atoms: set[str]) -> Threshold:
    """The threshold with only those elements whose atoms are all among the given ones."""
    options = {terms: list(filter(atoms.issuperset, each)) for terms, each in threshold.options.items()}
    return Threshold(threshold.bag, dict(sorted(options.items(), key=lambda pair: bool(pair[1]))))


def _difference(node: _document.Node, real: Node) -> tuple[int, str] | None:
    """The position of the first field in which the node differs from the real one, and a message about it."""
    instance = node.instance.replace(f"{node.file}:", f"{real.file}:", 1)
    fields: list[tuple[str, object, object]] = [
        ("column", node.column, real.column),
        ("bindings", node.bindings, dict(real.bindings)),
        ("parameters", node.parameters, dict(real.parameters)),
        ("kind", node.kind, real.kind),
        ("premises", sorted(node.premises), sorted(real.premises)),
        ("conditions", sorted(node.conditions), sorted(map(str, real.conditions))),
        ("aggregates", [_summary(each) for each in node.aggregates], [_summary(each) for each in real.aggregates]),
        ("instance", instance, real.instance),
        ("label", node.label.replace(f"{node.file}:", f"{real.file}:", 1), real.label),
        ("text", sorted(node.text), sorted(real.text)),
    ]
    for agreeing, (name, claimed, actual) in enumerate(fields, 1):
        if claimed != actual and name in node.model_fields_set:
            return agreeing, f"the document has the {name} {_shown(claimed)}, but the program gives {_shown(actual)}"
    return None


def _summary(aggregate: _document.Aggregate | Aggregate) -> str:
    elements = sorted(f"{each.terms}: {', '.join(each.atoms)}" for each in aggregate.elements)
    name = f"{aggregate.sign} {aggregate.function}".strip()
    return f"{name}{{{'; '.join(elements)}}} is {aggregate.value}, {', '.join(aggregate.bounds)}"


def _shown(value: object) -> str:
    items: Iterable[object] = [value]
    if isinstance(value, dict | list):
        items = [f"{name} = {each}" for name, each in value.items()] if isinstance(value, dict) else value
    text = ", ".join(map(str, items))
    return f"[{text if len(text) < 300 else text[:297] + '...'}]"


def _place_in_graph(support: Support, listed: dict[str, _document.Node], fired: dict[str, tuple[str, str]]) -> str:
    for premise in support.premises:
        if premise not in listed:
            return f"its premise {premise} has no step"
    branch = support.origin.branch(support)
    other, atom = fired.setdefault(support.origin.label(support), (branch, support.head))
    return "" if other == branch else f"its ground rule is already used for {atom}, and a label supports only one atom"


def _bad(node: _document.Node, where: str, problem: str) -> VerificationError:
    return VerificationError(f"{where}: bad step for {node.atom}: {problem}", node.file, node.line)
