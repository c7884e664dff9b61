"""Reads `:~`, `#minimize` and `#maximize` as weak constraints, each with its label and sentence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING

from clingo import ast

from .._base.records import NamedTuple
from .._errors import InputError
from .parser import parse_rules
from .syntax import ANONYMOUS, FALSE, Atom, Function, Literal, Rule, Term, Variable

if TYPE_CHECKING:
    from .annotations import Annotation


class WeakConstraint(NamedTuple):
    """A weak constraint, or one element of a `#minimize`, which means the same."""

    rules: Sequence[Rule]
    """One for each way to resolve its pools. `extra` has the weight, the priority and the terms of the tuple."""
    code: str
    """As it is written, on one line."""
    label: str | None = None
    sentence: Annotation | None = None


def weak_constraints(
    code: str, remarks: Sequence[tuple[int, Annotation]], file: str, line: int
) -> list[WeakConstraint]:
    """An annotation before the statement is for all its elements, and one inside it for the element that follows."""
    return _annotated(_elements(code, file, line), remarks, line)


def _elements(code: str, file: str, line: int) -> list[tuple[int, WeakConstraint]]:
    """Each with the offset at which it starts."""
    nodes: list[ast.AST] = []
    ast.parse_string(code, nodes.append)
    nodes = [node for node in nodes if node.ast_type == ast.ASTType.Minimize]
    if code.startswith(":~"):
        return [(0, WeakConstraint(_rules(node, file, line), " ".join(code.split()))) for node in nodes]
    lines, keyword = code.split("\n"), code[: code.index("{")].strip()
    starts = []
    for begin in (node.weight.location.begin for node in nodes):
        before = lines[begin.line - 1].encode()[: begin.column - 1].decode(errors="ignore").rstrip("( ")
        starts.append(sum(len(text) + 1 for text in lines[: begin.line - 1]) + len(before))
    texts = [" ".join(code[a:b].split()).rstrip("; ") for a, b in zip(starts, [*starts[1:], code.rindex("}")])]
    return [
        (start, WeakConstraint(_rules(node, file, line), f"{keyword} {{ {text} }}"))
        for start, node, text in zip(starts, nodes, texts)
    ]


def _rules(node: ast.AST, file: str, line: int) -> list[Rule]:
    """Each `_` of a positive atom gets a name, so that instances which differ only there are told apart."""
    terms, body = ",".join(map(str, [node.weight, node.priority, *node.terms])), "; ".join(map(str, node.body))
    fresh = count(1)

    def named(term: Term) -> Term:
        if isinstance(term, Function):
            return Function(term.name, tuple(map(named, term.arguments)))
        return Variable(f"#{next(fresh)}") if term == ANONYMOUS else term

    def literal(each: Literal) -> Literal:
        return (
            Atom(0, each.name, tuple(map(named, each.arguments))) if isinstance(each, Atom) and not each.sign else each
        )

    rules = parse_rules(f"t({terms}) :- {body} .", file, line)
    return [
        Rule("optimise", FALSE, tuple(map(literal, rule.body)), rule.head.arguments)
        for rule in rules
        if isinstance(rule.head, Atom)
    ]


def _annotated(
    elements: Sequence[tuple[int, WeakConstraint]], remarks: Sequence[tuple[int, Annotation]], line: int
) -> list[WeakConstraint]:
    found = [weak for _, weak in elements]
    for offset, annotation in remarks:
        following = [index for index, (start, _) in enumerate(elements) if start >= offset]
        meant = following[:1] if offset else following
        if annotation.kind == "label":
            for index in meant:
                found[index] = found[index]._replace(label=annotation.name)
        elif annotation.kind == "trace_rule":
            for index in _binding(annotation, {index: found[index] for index in meant}, line):
                found[index] = found[index]._replace(sentence=annotation)
    return found


def _binding(sentence: Annotation, elements: dict[int, WeakConstraint], line: int) -> list[int]:
    """The elements that bind the variables of a sentence. It is an error if none does."""
    fitting, errors = [], []
    for index, weak in elements.items():
        try:
            sentence.check_variables(list(weak.rules).copy, line)
            fitting.append(index)
        except InputError as error:
            errors.append(error)
    if errors and not fitting:
        raise errors[0]
    return fitting
