"""Finds the tuples that make up an answer set's cost, each with the ground instances that give it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from .._base import deadline
from .._base.options import Options
from .._base.terms import is_number, natural
from .._findings.cost import CostItem, CostSource
from .._program.answer_set import AnswerSet
from .._program.rules import Placed, place
from .._read.objective import WeakConstraint
from .._read.syntax import AggregateLiteral, Atom, Conditional, Literal, Term, names, positive
from .._semantics.body import Evaluator
from .._semantics.terms import Bindings
from .._semantics.voice import Voice

Tuple = tuple[int, int, tuple[str, ...]]
"""A priority, a weight and some terms: what clingo counts once."""


def cost_items(answer: AnswerSet, options: Options) -> list[CostItem]:
    """The highest priority first, and there the largest weight. An answer set without a cost has none."""
    found: dict[Tuple, dict[object, CostSource]] = {}
    voice = Voice(answer, options.muting)
    for statement, grounding in answer.rules.statements() if answer.cost else ():
        if statement.kind == "optimise":
            elements = [weak for weak in statement.weak_constraints for _ in weak.rules]
            for weak, placed in zip(elements, place(statement, grounding)):
                for key, source in _Instances(placed, weak, voice):
                    instance = statement, weak.code, source.atoms, source.conditions
                    found.setdefault(key, {}).setdefault(instance, source)
    return in_order([CostItem(*key, tuple(sources.values())) for key, sources in found.items()])


def in_order(items: Sequence[CostItem]) -> list[CostItem]:
    return sorted(items, key=lambda item: (-item.priority, -item.weight, [natural(term) for term in item.terms]))


class _Instances:
    """The ground instances of one weak constraint whose bodies hold, as one ground call made them."""

    def __init__(self, placed: Placed, weak: WeakConstraint, voice: Voice) -> None:
        self._placed, self._weak, self._voice = placed, weak, voice
        self._evaluator = Evaluator(voice.atoms, placed.call)

    def __iter__(self) -> Iterator[tuple[Tuple, CostSource]]:
        rule = self._placed.rule
        for bindings in self._evaluator.solutions(rule.body, {}):
            deadline.check()
            source = self._source(rule.body, bindings)
            for weight, priority, *terms in self._each(rule.extra, bindings):
                if is_number(weight) and is_number(priority):  # clingo ignores any other tuple
                    yield (int(priority), int(weight), tuple(terms)), source

    def _each(self, terms: Sequence[Term], bindings: Bindings) -> Iterator[tuple[str, ...]]:
        return product(*[self._evaluator.known(term, bindings) or () for term in terms])

    def _source(self, body: Sequence[Literal], bindings: Bindings) -> CostSource:
        weak, voice = self._weak, self._voice
        atoms = tuple(dict.fromkeys(self._atoms(body, bindings)))
        false = [each for each in body if isinstance(each, Atom) and each.sign == 1]
        conditions = tuple([f"not {self._evaluator.atom(each, bindings)}" for each in false])
        sentences, _ = voice.literals([*atoms, *conditions])
        source = CostSource(
            *self._placed.statement.place[:2],
            atoms=atoms,
            conditions=conditions,
            rule=weak.code,
            label=weak.label,
            text=voice.of_rule(weak.sentence, self._placed.values, bindings),
            sentences=sentences,
            facts=tuple([atom for atom in atoms if atom in voice.atoms.rules.facts]),
        )
        if not voice.may_mute(self._placed.statement):
            return source
        shown = [(each, atom) for each in positive(body) for atom in self._atoms([each], bindings)]
        said = voice.instance(self._placed, bindings, shown, [*atoms, *[each[4:] for each in conditions]])
        hidden = [text for each, text in zip(false, conditions) if said.gives_away(each, [text[4:]])]
        weight = said.hides(names(self._placed.rule.extra[:1]))
        return source._replace(muted=(*said.atoms, *hidden, *said.variables), muted_weight=weight)

    def _atoms(self, body: Sequence[Literal | None], bindings: Bindings) -> Iterator[str]:
        """The true atoms by which a body holds."""
        evaluator = self._evaluator
        for literal in body:
            if isinstance(literal, Atom) and literal.sign != 1:
                yield from filter(None, [each.atom for each in evaluator.matches(literal, bindings)])
            elif isinstance(literal, AggregateLiteral):
                for _, element, local in evaluator.members(literal, bindings):
                    yield from self._atoms([element.literal, *element.condition], local)
            elif isinstance(literal, Conditional):
                for local in evaluator.solutions(literal.condition, bindings):
                    yield from self._atoms(literal.literals, local)
