"""The lines of a proof: each step with its rule, side conditions and aggregates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from .._base.words import printable
from .._graph import Aggregate, Explanation, Node
from . import captions
from .outline import Outline
from .tree import Branch, Style, group

_KINDS = {"rule": "", "external": "assumed external, ", "disjunction": "choice in a disjunction, "}
_KINDS |= {kind: f"{kind}, " for kind in ("fact", "choice", "circular")}


class ProofText:
    def __init__(self, explanation: Explanation, style: Style) -> None:
        self._outline = Outline(explanation)
        self._nodes = explanation._by_atom
        self._style = style
        self._everything = explanation._view.auto_tracing == "all"

    def step(self, node: Node, root: bool = False, lead: str = "") -> Branch:
        """The node's branch, whether or not it has a sentence."""
        words, kind, place, file = node[:4]
        if file is None:
            place = "added outside the explainer"
        elif not place.startswith(file):
            place = f"{place}, {file}:{node.line}"
        if node.text:
            place += f", {words}" if self._outline.traced(node) else ""
            words = "; ".join(node.text)
        origin, style = f"[{_KINDS[kind]}{place}]", self._style
        if style.colour:
            line = f"{lead}{style.strong(words) if root else printable(words)}  {style.kind(kind, origin)}"
        else:
            line = printable(f"{lead}{words}  {origin}")
        leaf = node.muted_body or not (node.premises or node.conditions or node.aggregates)
        return tuple.__new__(Branch, (line, None if leaf else self._unfold, node, node.atom))

    def steps(self, atoms: Iterable[str]) -> list[Branch]:
        """The branches of the atoms that are not muted."""
        return [self.step(node) for atom in atoms if (node := self._nodes.get(atom)) and not node.muted]

    def _unfold(self, node: Node) -> Sequence[Branch]:
        side = self._style.side
        if not self._everything:
            skipped: list[Node] = []
            below = [self.step(each) for each in self._outline.nearest(node.premises, skipped)]
            sentences = [text for each in (node, *skipped) for condition in each.conditions for text in condition.text]
            return below + [Branch(side(text)) for text in dict.fromkeys(sentences)]
        inside = {
            atom for each in node.aggregates for element in each.elements if element.used for atom in element.atoms
        }
        below = self.steps([atom for atom in node.premises if atom not in inside] if inside else node.premises)
        negated = tuple([f"{each.sign} {each.function}{{" for each in node.aggregates if each.sign])
        for condition in node.conditions:
            if not condition.literal.startswith(negated):
                text = f"{'; '.join(condition.text)}  [{condition.reading}]" if condition.text else condition.reading
                below.append(Branch(side(text)))
        below += [Branch(side(captions.aggregate(each)), self._elements, each) for each in node.aggregates]
        if node.kind == "circular":
            below.append(Branch(self._style.bad(captions.CIRCULAR)))
        return below

    def _elements(self, aggregate: Aggregate) -> Sequence[Branch]:
        style, branches = self._style, []
        uses = Counter([element.terms for element in aggregate.elements])
        for terms, atoms, conditions, used in aggregate.elements:
            remark = " (shared tuple, counts once)" if uses[terms] > 1 else ""
            if not used:
                told = ", ".join([atom for atom in atoms if not (atom in self._nodes and self._nodes[atom].muted)])
                remark += " (not needed)" if atoms and not aggregate.sign else ""
                branches.append(Branch(style.side(f"{terms or '()'}: {told or ', '.join(conditions)}{remark}")))
                continue
            tuple_ = f"{terms or '()'}{remark}"
            if len(atoms) == 1 and not conditions and not self._nodes[atoms[0]].muted:
                lead = "" if tuple_ == atoms[0] else style.side(f"{tuple_}: ")
                branches.append(self.step(self._nodes[atoms[0]], False, lead))
            elif len(below := self.steps(atoms)) < len(atoms):
                branches += below  # the tuple would give away what is muted
            else:
                branches.append(group(style.side(tuple_), below + [Branch(style.side(each)) for each in conditions]))
        return branches
