"""Which nodes and edges of a graph are printed, once muting and auto-tracing have had their say."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .._graph import Explanation, Node


class Outline:
    """The printed part of an explanation. A muted atom goes with all below it; an unlabelled one is skipped."""

    def __init__(self, explanation: Explanation) -> None:
        self.nodes = explanation._by_atom
        self.view = explanation._view
        self._all = self.view.auto_tracing == "all"

    def traced(self, node: Node) -> bool:
        """Whether auto-tracing prints the atom itself."""
        return self._all or (self.view.auto_tracing == "facts" and node.kind == "fact")

    def labelled(self, node: Node) -> bool:
        """Whether the node has something to print."""
        return bool(node.text) or self.traced(node)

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
