"""Prints the lines of a proof: each step with its rule, side conditions and aggregates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from sys import maxsize

from ..._base.words import printable
from ..._graph import ELIDED, Aggregate, Explanation, Node
from ..proofs import ALL_HIDDEN, CIRCULAR, NO_ROOTS, ONLY_FACTS, Visible, aggregate_words, shared_tuples
from .tree import Branch, Forest, Style, group

_KINDS = {"rule": "", "external": "assumed external, ", "disjunction": "choice in a disjunction, "}
_KINDS |= {kind: f"{kind}, " for kind in ("fact", "choice", "circular")} | {"show": "#show, "}
_new = tuple.__new__


class ProofText:
    """Makes the branches of one support graph. A step is worded only when its tree reaches it."""

    def __init__(self, explanation: Explanation, style: Style, most: int = maxsize) -> None:
        """Past `most` lines under an aggregate, its elements are blanks. The caller must not print those."""
        self._most = most
        self._visible = Visible(explanation)
        self._nodes = explanation._by_atom
        self._style = style
        self._side = partial(style.paint, "side")
        self._everything = explanation._view.auto_tracing == "all"
        self._bare = self._everything and not style.colour
        self._bare_kinds = ("fact", "rule") if self._bare else ()
        self._view, self._choices = explanation._view, explanation._extras.choices
        self._listed: dict[object, str] = {}
        """For each instance of a choice rule, the atom whose step lists its other atoms."""
        self.first_choice: Node | None = None
        """The first step of a choice that has been worded."""

    def step(self, node: Node, root: bool = False, lead: str = "") -> Branch:
        """The node's branch, whether or not it has a sentence."""
        words, kind, place, file, _, _, _, _, premises, _, conditions, aggregates, _, text, _, muted_body, _ = node
        if kind in self._bare_kinds and not (text or conditions or aggregates) and file and place.startswith(file):
            line = f"{lead}{words}  [{_KINDS[kind]}{place}]"  # as most steps of a large proof are
            if line.isprintable():
                return _new(Branch, (line, self._premises if premises and not muted_body else None, node, words))
        if file is None:
            place = "added outside the explainer"
        elif not place.startswith(file):
            place = f"{place}, {file}:{node.line}"
        if node.text:
            place += f", {words}" if self._visible.traced(node) else ""
            words = "; ".join(node.text)
        origin, style = f"[{_KINDS[kind]}{place}]", self._style
        if style.colour:
            line = f"{lead}{style.paint('strong', words) if root else printable(words)}  {style.paint(kind, origin)}"
        else:
            line = printable(f"{lead}{words}  {origin}")
        leaf = node.muted_body or not (node.premises or node.conditions or node.aggregates)
        if kind == "choice":
            self.first_choice, leaf = self.first_choice or node, leaf and node.atom not in self._choices
        return _new(Branch, (line, None if leaf else self._unfold, node, node.atom))

    def steps(self, atoms: Iterable[str]) -> list[Branch]:
        """The branches of the atoms that are not muted."""
        return [self.step(node) for node in map(self._nodes.get, atoms) if node and not node.muted]

    def _premises(self, node: Node) -> Sequence[Branch]:
        branches = []
        for atom in node.premises:  # for so few, a loop is quicker than `steps`
            if (each := self._nodes.get(atom)) and not each.muted:
                branches.append(self.step(each))
        return branches

    def _unfold(self, node: Node) -> Sequence[Branch]:
        if node.kind == "choice" and (choice := self._choices.get(node.atom)):
            from ..proofs import choice_words

            instance = node.file, node.line, frozenset([node.atom, *choice.chosen, *choice.others])
            words = choice_words(choice, self._view, self._listed.setdefault(instance, node.atom) != node.atom)
            return [*self._body(node), *[Branch(self._side(words))] * bool(words)]
        return self._body(node)

    def _body(self, node: Node) -> Sequence[Branch]:
        side, node = self._side, node.for_people()
        if not self._everything:
            skipped: list[Node] = []
            below = [self.step(each) for each in self._visible.nearest(node.premises, skipped)]
            told = [node, *[each.for_people() for each in skipped]]
            sentences = [text for each in told for condition in each.conditions for text in condition.text]
            return below + [Branch(side(text)) for text in dict.fromkeys(sentences)]
        inside = {atom for each in node.aggregates for _, atoms, _, used in each.elements if used for atom in atoms}
        below = self.steps([atom for atom in node.premises if atom not in inside] if inside else node.premises)
        negated = tuple([f"{each.sign} {each.function}{{" for each in node.aggregates if each.sign])
        for condition in node.conditions:
            if not condition.literal.startswith(negated):
                text = f"{'; '.join(condition.text)}  [{condition.reading}]" if condition.text else condition.reading
                below.append(Branch(side(text)))
        below += [Branch(side(aggregate_words(each)), self._elements, each) for each in node.aggregates]
        if node.kind == "circular":
            below.append(Branch(self._style.paint("bad", CIRCULAR)))
        return below

    def _elements(self, aggregate: Aggregate) -> Sequence[Branch]:
        branches: list[Branch] = []
        shared = shared_tuples(aggregate)
        for done, (terms, atoms, conditions, used) in enumerate(aggregate.elements):
            if len(branches) > self._most:
                return branches + [Branch("")] * (len(aggregate.elements) - done)
            remark = " (shared tuple, counts once)" if terms in shared else ""
            if used and terms == ELIDED:
                branches += self.steps(atoms)
                continue
            if not used:
                told = ", ".join([atom for atom in atoms if not (atom in self._nodes and self._nodes[atom].muted)])
                remark += " (not needed)" if atoms and not aggregate.sign else ""
                branches.append(Branch(self._side(f"{terms or '()'}: {told or ', '.join(conditions)}{remark}")))
                continue
            tuple_ = f"{terms or '()'}{remark}"
            if len(atoms) == 1 and not conditions and not (only := self._nodes[atoms[0]]).muted:
                lead = "" if tuple_ == atoms[0] else f"{tuple_}: "
                branches.append(self.step(only, False, lead if self._bare or not lead else self._side(lead)))
            elif len(below := self.steps(atoms)) < len(atoms):
                branches += below  # the tuple would give away what is muted
            else:
                branches.append(group(self._side(tuple_), below + [Branch(self._side(each)) for each in conditions]))
        return branches


def conclusions(explanation: Explanation, style: Style, proofs: ProofText | None = None) -> Iterator[str]:
    """A tree for each root. Empty lines part the trees, except those of a single line."""
    proofs, forest = proofs or ProofText(explanation, style), Forest(style, explanation._view.depth)
    roots, was_brief = tree_roots(explanation), None
    for node in roots:
        if explanation._view.asked or not forest.told(node.atom):
            branch = proofs.step(node, root=True)
            brief = branch.unfold is None or forest.told(node.atom)
            if was_brief is not None and not (was_brief and brief):
                yield ""
            was_brief = brief
            yield from forest.lines(branch)
    if not roots:
        facts = all(node.kind == "fact" and not node.muted for node in explanation)
        yield NO_ROOTS if not explanation.roots else ONLY_FACTS if facts else ALL_HIDDEN
    elif proofs.first_choice and explanation._extras.points_to_why:
        yield from ("", why_line(proofs.first_choice, explanation, style))


def why_line(choice: Node, explanation: Explanation, style: Style) -> str:
    """The line that offers `--why`."""
    flag = flag_for("--why", choice, explanation)
    return style.paint("faint", f"{flag} says whether a choice was forced, cheaper or free.")


def flag_for(flag: str, node: Node, explanation: Explanation) -> str:
    """A flag with the node's atom, if that is short, easy to quote and printed."""
    plain = len(node.atom) <= 40 and "'" not in node.atom and explanation._view.auto_tracing == "all"
    return f"{flag}='{node.atom}'" if plain else f"{flag}=ATOM"


def tree_roots(explanation: Explanation) -> Sequence[Node]:
    """The nodes that get a tree. Unless the user named them, facts get none, and conclusions come first."""
    view, nodes = explanation._view, explanation._by_atom
    if view.asked:
        return [nodes[atom] for atom in explanation.roots if not nodes[atom].muted]
    roots = [node for node in Visible(explanation).nearest(explanation.roots) if node.kind != "fact" or node.text]
    used = {premise for node in explanation.nodes for premise in node.premises}
    chosen = {node.atom for node in roots if node.atom in used}
    inner = [node for node in reversed(explanation.nodes) if node.atom in chosen]
    return [node for node in roots if node.atom not in used] + inner
