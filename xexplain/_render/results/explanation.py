"""An explanation, a proof, the number of explanations, or their exclusion in; outlines, JSON and facts out.

Other kinds quote proofs too, so the words of a proof's steps are in `proofs.py`. `formats/json.py` streams the nodes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..._graph import Count, Excluded, Explanation, Node, Proof, premises_first
from ..outline import Conclusions, Item, Note, Outline
from ..writer import cost_words
from . import Fact, Kind, NodeRecord, Rows, Term, Terms, about, levels, origin


def _outline(explanation: Explanation) -> Outline:
    cost = cost_words(explanation.cost) if explanation.cost else ""
    if not explanation.proven:
        cost += f"{', ' * bool(cost)}the best that was found within the budget"
    notes = [Note(f"This explanation {'has' if explanation.cost else 'is'} {cost}.", in_text="omitted")] if cost else []
    headline = [("", f" ({cost})")] if cost else []
    extras = explanation._extras
    parts: list[Item | Conclusions] = [
        *notes,
        Conclusions(explanation if extras.with_terms is None else extras.with_terms),
    ]
    if extras.hints:
        from .hints import hint_items

        parts += hint_items(extras.hints, explanation._view.full)
    return Outline("", parts, explanation._view, headline, series="explanation")


def add_extras(record: dict[str, Any], explanation: Explanation) -> None:
    """Add to an answer's JSON what is printed with one of its explanations."""
    extras = explanation._extras
    if extras.with_terms is not None and "shown_terms" not in record:
        nodes = extras.with_terms._by_atom
        roots = [root for root in extras.with_terms.roots if nodes[root].kind == "show"]
        steps = Rows(NodeRecord(node, {}) for node in premises_first(roots, nodes).values())
        record["shown_terms"] = {"roots": roots, "nodes": steps}
    for atom, choice in extras.choices.items():
        record.setdefault("alternatives", {}).setdefault(atom, {**choice._asdict(), "text": dict(choice.text)})


def _count_outline(count: Count) -> Outline:
    digits = count.digits
    if count.at_least is not None:
        bounds = f"at least {_rounded(count.at_least)}" + (
            f" and at most {_rounded(count.at_most)}" if count.at_most else ""
        )
        headline = f"Explanations: {bounds} (they cannot be counted within the budget)"
        return Outline(
            f"There are {bounds} explanations, which cannot be counted within the budget.", headline=[("", headline)]
        )
    if digits is None:
        return _notice("Counting the explanations was interrupted.")
    title = (
        "There is 1 explanation in all." if digits == "1" else f"There are {_rounded(digits, 40)} explanations in all."
    )
    return Outline(title, headline=[("", f"Explanations: {digits}")])


def _rounded(digits: str, most: int = 15) -> str:
    return digits if len(digits) <= most else f"about {digits[0]}.{digits[1:4]}e{len(digits) - 1}"


def _count_record(count: Count) -> dict[str, Any]:
    bounds = {} if count.at_least is None else {"count_at_least": count.at_least, "count_at_most": count.at_most}
    return {"count": count.digits, **bounds}


def _notice(words: str) -> Outline:
    return Outline(words, headline=[("", words)])


def _facts(explanation: Explanation, graph: int, answer: int) -> Iterable[Fact]:
    extras = explanation._extras
    of_atoms = explanation if extras.of_atoms is None else extras.of_atoms
    return about(graph, [("explanation", answer), *levels("cost", explanation.cost), *graph_facts(of_atoms)])


def _count_facts(count: Count, graph: int, answer: int) -> Iterator[Fact]:
    for name, digits in _count_record(count).items():
        if digits is not None:
            yield name, answer, int(digits) if len(digits) <= 10 else digits


def graph_facts(explanation: Explanation) -> Iterator[Fact]:
    """The roots and nodes of a support graph."""
    yield from (("root", Term(root)) for root in explanation.roots)
    for node in explanation:
        yield from node_facts(node)


def node_facts(node: Node) -> Iterator[Fact]:
    """An atom with its label, premises, side conditions and aggregates."""
    atom = Term(node.atom)
    yield "step", atom, Term(node.kind)
    yield "label", atom, node.label
    yield from origin(atom, node.file, node.line, {**node.parameters, **node.bindings})
    yield from (("premise", atom, Term(premise)) for premise in node.premises)
    yield from (("condition", atom, condition.literal) for condition in node.conditions)
    yield from (("sentence", atom, sentence) for sentence in node.text)
    for position, aggregate in enumerate(node.aggregates, 1):
        yield "aggregate", atom, position, f"{aggregate.sign} {aggregate.function}".strip(), Term(aggregate.value)
        yield from (("guard", atom, position, bound) for bound in aggregate.bounds)
        for element in aggregate.elements:
            terms = Terms(element.terms)
            yield "element", atom, position, terms
            yield from (("element_atom", atom, position, terms, Term(each)) for each in element.atoms)


_EXCLUDED = _notice("The extensions exclude every explanation.")

KINDS = {
    Explanation: Kind(_outline, lambda explanation: {}, facts=_facts),
    Proof: Kind(lambda proof: _outline(proof._graph()), lambda proof: {}),
    Count: Kind(_count_outline, _count_record, facts=_count_facts, pictured=False),
    Excluded: Kind(lambda excluded: _EXCLUDED, lambda excluded: {}, facts=lambda *arguments: ()),
}
