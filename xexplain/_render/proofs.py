"""Says which steps of a proof are printed, and words their aggregates and choices, for all formats."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Sequence

from .._base.terms import is_number
from .._graph import ELIDED, Aggregate, Choice, Explanation, Node, View

NO_ROOTS = "No queried atom holds. --why-not=ATOM says why one is false."
ONLY_FACTS = "Every atom to explain is a plain fact. --explain-all prints where each is stated."
ALL_HIDDEN = "Every step is muted or has no sentence. --auto-tracing=all shows those without one."
CIRCULAR = "circular: it has no proof without a cycle"


MOST_NAMED = 3
_BOUNDS = {"=": "exactly", ">=": "at least", "<=": "at most", ">": "more than", "<": "fewer than", "!=": "other than"}


class Visible:
    """The printed part of an explanation, once muting and auto-tracing have had their say.

    A muted atom goes with all below it. One that has nothing to print is skipped, unless it is among those `kept`.
    What a step says beside its premises is that of `Node.for_people`.
    """

    def __init__(self, explanation: Explanation, kept: Iterable[str] = (), everything: bool = False) -> None:
        self._kept = set(kept)
        self.graph, self.nodes = explanation, explanation._by_atom
        self.view = explanation._view
        self._all = everything or self.view.auto_tracing == "all"

    def traced(self, node: Node) -> bool:
        """Whether auto-tracing prints the atom itself."""
        return self._all or (self.view.auto_tracing == "facts" and node.kind == "fact")

    def labelled(self, node: Node) -> bool:
        """Whether the node has something to print."""
        return bool(node.text) or self.traced(node) or node.atom in self._kept

    def below(self, node: Node) -> Sequence[Node]:
        """The nodes printed directly under a node."""
        return () if node.muted_body or not node.premises else self.nearest(node.premises)

    def nearest(self, atoms: Iterable[str], skipped: list[Node] | None = None) -> Sequence[Node]:
        """The atoms' own nodes where they are labelled, else their nearest labelled descendants, each once."""
        nodes = self.nodes
        if self._all:
            return [node for atom in atoms if not (node := nodes[atom]).muted]
        found: list[Node] = []
        seen: set[str] = set()
        stack = list(atoms)[::-1]
        while stack:
            node = nodes[stack.pop()]
            if node.muted or node.atom in seen:
                continue
            seen.add(node.atom)
            if self.labelled(node):
                found.append(node)
            elif not node.muted_body:
                stack.extend(reversed(node.premises))
                if skipped is not None:
                    skipped.append(node)
        return found


def aggregate_words(record: Aggregate) -> str:
    """`#sum is 7, >= 5`, or under negation `#count is 1, not >= 2`."""
    if record.function in ("#sum", "#sum+") and is_number(record.value) and f"= {record.value}" in record.bounds:
        firsts = [terms.partition(",")[0] for terms in {element.terms for element in record.elements}]
        total = sum(map(int, filter(is_number if record.function == "#sum" else str.isdecimal, firsts)))
        if total != int(record.value) and (total - int(record.value)) % 2**32 == 0:
            return f"{record.function} is {total}, which overflows clingo's 32 bits to {record.value}"
    bounds = " and ".join(bound for bound in record.bounds if record.sign or bound != f"= {record.value}")
    if record.sign and len(record.bounds) > 1:
        bounds = f"({bounds})"
    test = f"{record.sign} {bounds}".strip()
    return f"{record.function} is {'muted' if record.value == ELIDED else record.value}" + (
        f", {test}" if bounds else ""
    )


def shared_tuples(record: Aggregate) -> Container[str]:
    """The tuples that several elements have."""
    tuples = [element.terms for element in record.elements]
    if len(set(tuples)) == len(tuples):
        return ()
    return {terms for terms, uses in Counter(tuples).items() if uses > 1 and terms != ELIDED}


def element_words(record: Aggregate) -> tuple[str, ...]:
    """One line for each element. A tuple that several elements share counts once, and says so."""
    shared, lines = shared_tuples(record), []
    for element in record.elements:
        condition = ", ".join((*element.atoms, *element.conditions))
        line = f"{element.terms or '()'} : {condition}" if condition else element.terms or "()"
        if element.terms in shared:
            line += " (shared tuple, counts once)"
        if not element.used and element.atoms and not record.sign:
            line += " (not needed)"
        lines.append(line)
    return tuple(lines)


def choice_words(choice: Choice, view: View, again: bool = False) -> str:
    """`a choice of exactly 1 of 3; not chosen: b, c`. Of a choice that was told before, only the bounds."""
    total = f" of {1 + len(choice.chosen) + len(choice.others):,}" if choice.complete else ""
    bounds = _bounds(choice.bounds)
    pieces = [
        f"the choice's {choice.function} is {bounds}"
        if choice.function and bounds
        else f"a choice of {bounds or 'any'}{total}"
    ]
    for lead, atoms in () if again else (("also chosen", choice.chosen), ("not chosen", choice.others)):
        if named := _named(choice, atoms, view):
            pieces.append(f"{lead}: {named}")
    return "; ".join(pieces) if bounds or len(pieces) > 1 else ""


def _bounds(bounds: Sequence[str]) -> str:
    values = dict(bound.split(" ", 1) for bound in bounds)
    if values.keys() == {">=", "<="} and all(map(is_number, values.values())):
        return f"exactly {values['>=']}" if values[">="] == values["<="] else f"{values['>=']} to {values['<=']}"
    return " and ".join(f"{_BOUNDS[relation]} {value}" for relation, _, value in [b.partition(" ") for b in bounds])


def _named(choice: Choice, atoms: Sequence[str], view: View) -> str:
    """The first few atoms, or their sentences. Where only sentences are printed, atoms without one are counted."""
    said = {atom: '"' + "; ".join(choice.text[atom]) + '"' for atom in atoms if atom in choice.text}
    names = list(dict.fromkeys([said.get(atom, atom) for atom in atoms if atom in said or view.auto_tracing == "all"]))
    told = names if view.full or len(atoms) <= MOST_NAMED + 1 else names[:MOST_NAMED]
    left = len(atoms) - len(told)
    more = f" and {left:,}{'' if choice.complete else ' or'} more" if left else "" if choice.complete else " and others"
    return ", ".join(told) + more if told else ""
