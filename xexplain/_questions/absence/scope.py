"""A predicate or an atom in; out, whether the facts settle it, and whether the program can ground it at all."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from ..._base import native
from ..._base.terms import STRING, Signature, is_number, natural, parse, signature, split
from ..._program.answer_set import AnswerSet
from ..._read.plain import pattern_of
from ..._read.syntax import ANONYMOUS, Atom, subterms
from ..._semantics.predicates import Predicates
from ..._semantics.terms import Terms
from ..._variants.variant import Opaque, Variant

MOST_NEAREST = 2

_LEAF = re.compile(rf"{STRING}|[^(),]+")


class Scope:
    """What holds of atoms in every answer set of a program, as far as its rules and its grounding show that.

    `variant` gives a grounding of the program. It is called only if an atom that depends on a choice is asked about.
    """

    def __init__(self, answer: AnswerSet, variant: Callable[[], Variant]) -> None:
        self.answer, self._variant, self._opaque = answer, variant, False
        self.predicates = Predicates(answer.rules, answer.scenario)
        self._domains: dict[Signature, list[tuple[str, list[str]]]] = {}
        self._indexes: dict[tuple[Signature, tuple[int, ...]], dict[tuple[object, ...], list[list[str]]]] = {}

    def possible(self, atom: str) -> bool:
        """Whether the grounder has this false atom, or a match of it. If that cannot be told, it is taken to."""
        pattern = pattern_of(atom)
        if self.predicates.settled(pattern.signature):
            return False
        variant = self._grounded()
        if variant is None:
            return True
        if ANONYMOUS not in subterms(pattern.arguments):
            symbol = parse(atom)
            return symbol is None or bool(variant.literal(symbol))
        terms = Terms({})
        return any(terms.match_all(pattern.arguments, row, {}, []) for row in self.rows(pattern))

    def certain(self, atom: str) -> bool:
        """Whether the grounder made this true atom a fact."""
        variant, symbol = self._grounded(), parse(atom)
        found = variant.control.symbolic_atoms[variant.inner(symbol)] if variant and symbol is not None else None
        return found is not None and found.is_fact

    def rows(self, pattern: Atom) -> Sequence[Sequence[str]]:
        """The arguments of those atoms that can be true and that have the pattern's ground arguments."""
        places = tuple([place for place, term in enumerate(pattern.arguments) if isinstance(term, str)])
        if (pattern.signature, places) not in self._indexes:
            index: dict[tuple[object, ...], list[list[str]]] = {}
            for _, arguments in self._domain(pattern.signature):
                index.setdefault(tuple([arguments[place] for place in places]), []).append(arguments)
            self._indexes[pattern.signature, places] = index
        return self._indexes[pattern.signature, places].get(tuple([pattern.arguments[place] for place in places]), ())

    def inhabited(self, predicate: Signature) -> bool:
        """Whether the program can ground some atom of the predicate."""
        return bool(self.answer.size(predicate) or self._domain(predicate))

    def nearest(self, atom: str) -> tuple[str, ...]:
        """The atoms that can be grounded and differ least from this one, each in other arguments."""
        wanted = split(atom)[1]
        best: dict[tuple[int, ...], tuple[tuple[int, int, int], str]] = {}
        gaps: list[dict[str, tuple[int, int]]] = [{} for _ in wanted]
        for text, arguments in self._domain(signature(atom)):
            row = [
                known.get(value) or known.setdefault(value, _gap(goal, value))
                for known, goal, value in zip(gaps, wanted, arguments)
            ]
            places = tuple([place for place, gap in enumerate(row) if any(gap)])
            distance = sum([gap[0] for gap in row]), len(places), sum([gap[1] for gap in row])
            if places not in best or distance < best[places][0]:
                best[places] = distance, text
        ranked = sorted(best.values(), key=lambda each: (each[0], natural(each[1])))
        return tuple([text for distance, text in ranked[:MOST_NEAREST] if distance[:2] == ranked[0][0][:2]])

    def _grounded(self) -> Variant | None:
        try:
            return None if self._opaque else self._variant()
        except Opaque:
            self._opaque = True
            return None

    def _domain(self, predicate: Signature) -> Sequence[tuple[str, list[str]]]:
        """The atoms of a predicate that can be true, each with its arguments."""
        if predicate not in self._domains:
            texts = self.answer.of(predicate)
            if variant := None if self.predicates.settled(predicate) else self._grounded():
                name = variant.rename(predicate[0])
                atoms = native.domain(variant.control.symbolic_atoms, name.lstrip("-"), predicate[1], name[0] != "-")
                texts = [predicate[0] + text[len(name) :] for text in variant.spell(list(atoms))]
            self._domains[predicate] = [(text, split(text)[1]) for text in texts]
        return self._domains[predicate]


def _gap(wanted: str, value: str) -> tuple[int, int]:
    """How many names differ, and the squared distance of the numbers. In `robot(1)` the number is part of a name."""
    left, right = _LEAF.findall(wanted), _LEAF.findall(value)
    if wanted in ("_", value):
        return 0, 0
    if len(left) != len(right):
        return 1, 0
    pairs = [pair for pair in zip(left, right) if pair[0] not in ("_", pair[1])]
    numbers = [] if wanted[0].isalpha() else [pair for pair in pairs if all(map(is_number, pair))]
    return len(pairs) - len(numbers), sum([(int(one) - int(other)) ** 2 for one, other in numbers])
