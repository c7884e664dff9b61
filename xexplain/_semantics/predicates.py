"""Says how the predicates of a program depend on each other, and which of them can vary between answer sets."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from .._base import deadline
from .._base.components import components
from .._base.records import NamedTuple
from .._base.terms import NAME, Signature, signature
from .._program.answer_set import Scenario
from .._program.rules import Rules, place
from .._read.source import Statement
from .._read.syntax import Atom, Disjunction, Rule, Theory, atoms_of, derived, head_elements, mentioned, positive


class _Definition(NamedTuple):
    """What the rules of one predicate have in common."""

    uses: dict[tuple[Signature, int], None]
    """The predicates of their bodies and conditions, each with its number of `not`s. One in an aggregate or in a
    conditional literal can count either way, so it is there with 0 and with 1."""
    beside: dict[Signature, None]
    """The predicates that share a disjunction with it."""
    chosen: bool
    """Whether a choice, a disjunction, an external or a theory has a say in it."""


class Predicates:
    """The graph from each predicate to those that its rules use. Rules are parsed only as far as a walk reaches."""

    def __init__(self, rules: Rules, scenario: Scenario | None = None) -> None:
        """The scenario tells what others have added to a Control that is the user's own."""
        self._rules = rules
        self._outside = {signature(str(each)) for each in scenario.externals} if scenario and rules.shared else set()
        self._opaque = bool(scenario and rules.shared and scenario.opaque)
        self._definitions: dict[Signature, _Definition] = {}
        self._components: dict[Signature, list[Signature]] = {}
        self._settled: dict[Signature, bool] = {}
        self._guessing: set[Signature] = set()

    def below(self, roots: Iterable[Signature]) -> dict[Signature, int]:
        """The roots and all that they depend on, nearest first, each with the number of rules down to it."""
        levels = dict.fromkeys(roots, 0)
        queue = list(levels)
        for predicate in queue:
            for other, _ in self._edges(predicate):
                if other not in levels:
                    levels[other] = levels[predicate] + 1
                    queue.append(other)
        return levels

    def above(self, roots: Iterable[Signature]) -> set[Signature]:
        """The roots and all that shares a rule's head with them or depends on them, classical negations included."""
        found = set(roots)
        stack = list(found)
        while stack:
            predicate = stack.pop()
            reached = {head for _, rule in self.mentioning(predicate) for head in derived(rule)}
            reached |= {complement(predicate)} & self._rules.predicates
            stack += reached - found
            found |= reached
        return found

    def mentioning(self, predicate: Signature) -> list[tuple[Statement, Rule]]:
        """The rules that have the predicate anywhere, as they are written. Facts are not among them."""
        deadline.check()
        statements = [each for each in self._naming.get(predicate[0].lstrip("-"), ()) if not each.states_facts]
        return [(each, rule) for each in statements for rule in each.rules if predicate in mentioned(rule)]

    def component(self, predicate: Signature) -> Sequence[Signature]:
        """The predicate, and all those that it depends on and that depend on it."""
        self._analyse(predicate)
        return self._components[predicate]

    def recursive(self, one: Signature, other: Signature) -> bool:
        """Whether the two are in one component."""
        return self.component(one) is self._components.get(other)

    def settled(self, predicate: Signature) -> bool:
        """Whether the predicate has the same atoms in every answer set, because nothing below it guesses."""
        self._analyse(predicate)
        return self._settled[predicate]

    def guesses(self, predicate: Signature) -> bool:
        """Whether its own component has a choice, or is recursive through anything but positive atoms."""
        self._analyse(predicate)
        return predicate in self._guessing

    def is_data(self, predicate: Signature) -> bool:
        """Whether only facts give the predicate its atoms."""
        return not any(self._definition(predicate))

    @cached_property
    def conditional(self) -> list[Signature]:
        """The predicates of disjunctions whose atoms all have conditions. If none holds, the rule is a constraint."""
        heads = [each.rule.head for predicate in self._derived for each in self._rules.general_deriving(predicate)]
        elements = [head_elements(head) for head in heads if isinstance(head, Disjunction)]
        return sorted({atom.signature for own in elements if all(each for _, each in own) for atom, _ in own})

    @cached_property
    def odd(self) -> list[Signature]:
        """The predicates on a cycle through an odd number of negations. Their rules can act as constraints."""
        roots = [(each, 0) for each in self._derived]
        groups = map(set, components(roots, lambda at: [(to, (at[1] + nots) % 2) for to, nots in self._edges(at[0])]))
        return sorted({each for group in groups for each, parity in group if (each, 1 - parity) in group})

    @cached_property
    def _derived(self) -> list[Signature]:
        general = [each for pairs in self._rules.general.values() for pair in pairs for each in place(*pair)]
        return list(
            dict.fromkeys([*[head for each in general for head in derived(each.rule)], *self._rules.plain_heads])
        )

    @cached_property
    def _naming(self) -> dict[str, list[Statement]]:
        found: dict[str, list[Statement]] = {}
        for statement in dict.fromkeys(statement for statement, _ in self._rules.statements()):
            for name in set(re.findall(NAME, statement.code)) if statement.is_traced else ():
                found.setdefault(name, []).append(statement)
        return found

    def _edges(self, predicate: Signature) -> list[tuple[Signature, int]]:
        uses, beside, _ = self._definition(predicate)
        return [*[(other, nots) for other in beside for nots in (0, 1)], *uses]

    def _analyse(self, start: Signature) -> None:
        def unknown(predicate: Signature) -> list[Signature]:
            return [each for each, _ in self._definition(predicate).uses if each not in self._settled]

        for group in () if start in self._settled else components([start], unknown):
            inside, definitions = set(group), [self._definition(each) for each in group]
            uses = [edge for each in definitions for edge in each.uses]
            if any(each.chosen for each in definitions) or any(nots and other in inside for other, nots in uses):
                self._guessing |= inside
            settled = group[0] not in self._guessing and all(self._settled[p] for p, _ in uses if p not in inside)
            self._components.update(dict.fromkeys(group, group))
            self._settled.update(dict.fromkeys(group, settled))

    def _definition(self, predicate: Signature) -> _Definition:
        if predicate not in self._definitions:
            uses: dict[tuple[Signature, int], None] = {}
            beside: dict[Signature, None] = {}
            chosen = self._opaque or predicate in self._outside
            for rule in [placed.rule for placed in self._rules.general_deriving(predicate)]:
                chosen |= rule.kind == "external" or not isinstance(rule.head, Atom)
                chosen |= any(isinstance(literal, Theory) for literal in rule.body)
                beside.update(dict.fromkeys(derived(rule)) if isinstance(rule.head, Disjunction) else {})
                uses.update(dict.fromkeys(_uses(rule)))
            for atom in self._rules.plain_heads.get(predicate, ()):
                for _, _, ground in self._rules.plain[atom]:
                    chosen |= ground.kind not in ("rule", "fact")
                    beside.update(dict.fromkeys(map(signature, ground.heads)) if ground.kind == "disjunction" else {})
                    uses.update({(signature(each), 0): None for each in ground.positive})
                    uses.update({(signature(each), nots): None for nots, each in ground.negative})
            self._definitions[predicate] = _Definition(uses, beside, chosen)
        return self._definitions[predicate]


def complement(predicate: Signature) -> Signature:
    """The predicate's classical negation."""
    name, arity = predicate
    return name[1:] if name[0] == "-" else f"-{name}", arity


def _uses(rule: Rule) -> Iterator[tuple[Signature, int]]:
    for literal in (*rule.body, *[each for _, condition in head_elements(rule.head) for each in condition]):
        if isinstance(literal, Atom):
            yield literal.signature, literal.sign
        else:
            yield from ((atom.signature, nots) for atom in atoms_of(literal) for nots in (0, 1))
    for element in rule.head.elements if isinstance(rule.head, Disjunction) else ():
        if not positive(element.literals):  # a disjunct that derives nothing is a test
            yield from ((atom.signature, nots) for atom in atoms_of(element) for nots in (0, 1))
