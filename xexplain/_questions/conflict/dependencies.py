"""A program's rules in, how its predicates depend on each other out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..._base.components import components
from ..._base.terms import Signature
from ..._program.rule_index import Placed, RuleIndex, place
from ..._read.syntax import Atom, Disjunction, Rule, atoms_of, head_elements


class Dependencies:
    """The graph from each predicate to those in the bodies and conditions of its rules. It is built on demand."""

    def __init__(self, rule_index: RuleIndex) -> None:
        self._rule_index = rule_index
        self._edges: dict[Signature, dict[tuple[Signature, int], None]] = {}
        self._component: dict[Signature, int] = {}
        self._open: set[Signature] = set()

    def plain_rules(self, atom: str) -> Iterator[Placed]:
        """The variable-free rules with the atom in their head."""
        for statement, grounding, ground in self._rule_index.plain.get(atom, ()):
            yield Placed(statement, ground.rule(), grounding.call, 0, grounding.values(), {})

    def rules(self, predicate: Signature) -> list[Placed]:
        """All rules and externals with the predicate in their head."""
        plain = [each for atom in self._rule_index.plain_heads.get(predicate, ()) for each in self.plain_rules(atom)]
        return [*self._rule_index.deriving(predicate), *plain]

    def edges(self, predicate: Signature) -> Iterable[tuple[Signature, int]]:
        """Each predicate that it depends on: with 1 where that may count against it, and with 0 where for it."""
        if predicate not in self._edges:
            self._edges[predicate] = dict.fromkeys(e for each in self.rules(predicate) for e in _edges(each.rule))
        return self._edges[predicate]

    def below(self, predicates: Iterable[Signature]) -> dict[Signature, int]:
        """The predicates and all that they depend on, nearest first, each with the number of edges down to it."""
        levels = dict.fromkeys(predicates, 0)
        queue = list(levels)
        for predicate in queue:
            for other, _ in self.edges(predicate):
                if other not in levels:
                    levels[other] = levels[predicate] + 1
                    queue.append(other)
        return levels

    def recursive(self, one: Signature, other: Signature) -> bool:
        """Whether each of the two depends on the other."""
        self._examine(one)
        return self._component[one] == self._component.get(other)

    def is_open(self, predicate: Signature) -> bool:
        """Whether its atoms can depend on a choice, or on anything else that the grounder cannot decide."""
        self._examine(predicate)
        return predicate in self._open

    def _examine(self, root: Signature) -> None:
        known = self._component
        for group in components({root} - known.keys(), lambda at: [to for to, _ in self.edges(at) if to not in known]):
            edges, inside = [edge for each in group for edge in self.edges(each)], set(group)
            rules = [placed.rule for each in group for placed in self.rules(each)]
            guesses = any(rule.kind == "external" or not isinstance(rule.head, Atom) for rule in rules)
            if guesses or any(to in self._open or (sign and to in inside) for to, sign in edges):
                self._open |= inside
            known.update(dict.fromkeys(group, id(self._edges[group[0]])))

    @cached_property
    def _derived(self) -> list[Signature]:
        general = [each for pairs in self._rule_index.general.values() for pair in pairs for each in place(*pair)]
        heads = [atom.signature for each in general for atom, _ in head_elements(each.rule.head)]
        return list(dict.fromkeys([*heads, *self._rule_index.plain_heads]))

    @cached_property
    def conditional(self) -> list[Signature]:
        """The predicates of disjunctions whose atoms all have conditions. If none holds, the rule is a constraint."""
        heads = [each.rule.head for predicate in self._derived for each in self._rule_index.deriving(predicate)]
        elements = [head_elements(head) for head in heads if isinstance(head, Disjunction)]
        return sorted({atom.signature for own in elements if all(each for _, each in own) for atom, _ in own})

    @cached_property
    def odd(self) -> list[Signature]:
        """The predicates on a cycle through an odd number of negations. Their rules can act as constraints."""
        roots = [(each, 0) for each in self._derived]
        groups = map(set, components(roots, lambda at: [(to, at[1] ^ sign) for to, sign in self.edges(at[0])]))
        return sorted({each for group in groups for each, parity in group if (each, 1 - parity) in group})


def is_fact(rule: Rule) -> bool:
    """Whether the rule only states atoms, as `slot(1..4).` does."""
    return rule.kind == "rule" and isinstance(rule.head, Atom) and not rule.body


def _edges(rule: Rule) -> Iterator[tuple[Signature, int]]:
    conditions = [each for _, condition in head_elements(rule.head) for each in condition]
    if isinstance(rule.head, Disjunction):
        yield from ((atom.signature, sign) for atom in atoms_of(rule.head) for sign in (0, 1))
    for literal in (*rule.body, *conditions):
        if isinstance(literal, Atom):
            yield literal.signature, literal.sign % 2
        else:
            yield from ((atom.signature, sign) for atom in atoms_of(literal) for sign in (0, 1))
