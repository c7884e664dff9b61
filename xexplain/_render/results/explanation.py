"""Words an explanation, a proof, and the number of explanations.

Other kinds quote proofs too, so the words of a proof's steps are in `proofs.py`. `formats/json.py` streams the nodes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..._base.terms import signature
from ..._graph import Count, Excluded, Explanation, Node, Proof
from ..outline import Conclusions, Fold, Item, Note, Outline
from ..writer import cost_words
from . import Fact, Kind, TermText, TupleText, about, levels, origin

if TYPE_CHECKING:
    from ..letter import Letter, Point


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
    if extras.theory_conditions and explanation._view.auto_tracing == "all":
        from .values import conditions

        parts += [Fold([[]]), *conditions(extras.theory_conditions, explanation._view.full)]
    if extras.hints:
        from .hints import hint_items

        parts += hint_items(extras.hints, explanation._view.full)
    return Outline("", parts, explanation._view, headline, series="explanation")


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


def _notice(words: str) -> Outline:
    return Outline(words, headline=[("", words)])


def _facts(explanation: Explanation, graph: int, answer: int) -> Iterable[Fact]:
    extras = explanation._extras
    of_atoms = explanation if extras.of_atoms is None else extras.of_atoms
    return about(graph, [("explanation", answer), *levels("cost", explanation.cost), *graph_facts(of_atoms)])


def _count_facts(count: Count, graph: int, answer: int) -> Iterator[Fact]:
    from ..stored import document_keys

    for name, digits in document_keys(count).items():
        if isinstance(digits, str):
            yield name, answer, int(digits) if len(digits) <= 10 else digits


def graph_facts(explanation: Explanation) -> Iterator[Fact]:
    """The roots and nodes of a support graph."""
    yield from (("root", TermText(root)) for root in explanation.roots)
    for node in explanation:
        yield from node_facts(node)


def node_facts(node: Node) -> Iterator[Fact]:
    """An atom with its label, premises, side conditions and aggregates."""
    atom = TermText(node.atom)
    yield "step", atom, TermText(node.kind)
    yield "label", atom, node.label
    yield from origin(atom, node.file, node.line, {**node.parameters, **node.bindings})
    yield from (("premise", atom, TermText(premise)) for premise in node.premises)
    yield from (("condition", atom, condition.literal) for condition in node.conditions)
    yield from (("sentence", atom, sentence) for sentence in node.text)
    for position, aggregate in enumerate(node.aggregates, 1):
        yield "aggregate", atom, position, f"{aggregate.sign} {aggregate.function}".strip(), TermText(aggregate.value)
        yield from (("guard", atom, position, bound) for bound in aggregate.bounds)
        for element in aggregate.elements:
            terms = TupleText(element.terms)
            yield "element", atom, position, terms
            yield from (("element_atom", atom, position, terms, TermText(each)) for each in element.atoms)


_EXCLUDED = _notice("The extensions exclude every explanation.")


def _letter(graph: Explanation, letter: Letter) -> Iterator[Point]:
    """Each conclusion with its grounds. What another one rests on, and an input that nobody asked about, get none."""
    from ..grounds import Grounds

    graph, grounds = graph._extras.with_terms or graph, Grounds(letter)
    used = {premise for node in graph for premise in node.premises}
    roots = dict.fromkeys([atom for atom in graph.roots if graph._view.asked or graph[atom].kind != "fact"])
    for atom in sorted(roots, key=lambda atom: (atom in used, not grounds.refuses(atom))):
        for each in graph[
            atom
        ].premises:  # a decision comes before its particulars, as `granted(P)` before `amount(P,X)`
            if each in roots and graph[each].text and graph[each].premises and signature(each)[1] < signature(atom)[1]:
                yield grounds.conclusion(graph, each)
        yield grounds.conclusion(graph, atom)


def _count_letter(result: Count, letter: Letter) -> Iterator[Point]:
    from ..letter import Point

    number = result.digits or (result.at_least and letter.words("at least {0}", result.at_least))
    words = "There is one way to explain this." if number == "1" else "There are {0} ways to explain this."
    yield Point([letter.words(words, number) if number else "The explanations have not been counted."])


def _excluded_letter(_: Excluded, letter: Letter) -> Iterator[Point]:
    from ..letter import Point

    yield Point(["No explanation meets the conditions that were set."])


KINDS = {
    Explanation: Kind(_outline, _letter, facts=_facts),
    Count: Kind(_count_outline, _count_letter, facts=_count_facts, pictured=False),
    Excluded: Kind(lambda excluded: _EXCLUDED, _excluded_letter, facts=lambda *arguments: ()),
    Proof: Kind(lambda proof: _outline(proof._graph()), lambda proof, letter: _letter(proof._graph(), letter)),
}
