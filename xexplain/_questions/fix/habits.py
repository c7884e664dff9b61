"""Learns how a program is written, to say how odd a statement looks in it.

A slip leaves a trace: a predicate that nothing derives, a variable that is alone or in a place where it never stands,
bounds that cannot be met. So an edit is the likelier the more oddness it takes away. Oddness, like every cost in this
folder, is a negative natural logarithm of a rough probability: one more unit makes a thing about three times rarer.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice

from ..._base.terms import NAME, Signature, is_number, signature, split
from ..._program.atoms import Atoms
from ..._read.rough import is_variable
from ..._read.source import Statement
from ..._semantics.predicates import Predicates
from .pieces import VARIABLE, Piece, pieces_of

Place = tuple[object, ...]
_SAMPLE = 3000
_TEXT = 200_000
_STEP = re.compile(rf"({VARIABLE})\s*[-+]\s*1")


def stem(variable: str) -> str:
    """A variable's name without what tells `X1`, `X'` and `XX` apart."""
    name = variable.rstrip("'0123456789_")
    return name[0] if len(set(name)) == 1 else name


class Habits:
    """What the statements of a program have in common. `domains` has the atoms that can be true, for each instance."""

    def __init__(
        self, statements: Sequence[Statement], domains: Sequence[Atoms], observed: Iterable[Signature]
    ) -> None:
        self._domains = domains
        self.settled = Predicates(domains[0].rules).settled
        texts = dict.fromkeys(each.source.text for each in statements)
        self.words = Counter(word for text in texts for word in re.findall(r"[\w']+", text[:_TEXT]))
        """How often each name is written, in comments too."""
        self.stated = {signature(atom) for each in domains for atom in each.rules.facts}
        self.deriving: dict[Signature, set[Statement]] = defaultdict(set)
        self.using: dict[Signature, set[Statement]] = defaultdict(set)
        self.observed = set(observed)
        """The predicates that are wanted although no rule uses them."""
        self.negated: set[Signature] = set()
        self.optional: set[Signature] = set()
        self.atoms: dict[str, dict[Statement, Piece]] = defaultdict(dict)
        """Each atom as it is written, with the statements that have it."""
        self.stepped: dict[Place, set[Statement]] = defaultdict(set)
        """The places where a variable stands with `+1` or `-1`, with the statements in which it does."""
        self.constants = {name for each in domains for name in each.rules.constants}
        self._names: dict[tuple[Place, str], set[Statement]] = defaultdict(set)
        self._values: dict[Signature, list[frozenset[str]]] = {}
        for statement in statements:
            self._learn(statement)

    def _learn(self, statement: Statement) -> None:
        if named := re.fullmatch(rf"#(show|defined|project)\s+(-?{NAME})\s*/\s*(\d+)\s*\.", statement.code):
            (self.optional if named[1] == "defined" else self.observed).add((named[2], int(named[3])))
            return
        for piece in pieces_of(statement.code):
            if piece.name.text:
                (self.using if piece.role == "used" else self.deriving)[piece.predicate].add(statement)
                self.negated.update([piece.predicate] * piece.negated)
                self.atoms[piece.atom].setdefault(statement, piece)
            for place, term in piece.places():
                if step := _STEP.fullmatch(term.text):
                    self.stepped[place].add(statement)
                if step or is_variable(term.text):
                    self._names[place, stem(step[1] if step else term.text)].add(statement)
        if statement.kind == "rule" and ";" in statement.code and statement.states_facts:
            self.stated.update(rule.head.signature for rule in statement.rules)  # type: ignore[union-attr]

    def is_derived(self, predicate: Signature) -> bool:
        return predicate in self.stated or bool(self.deriving.get(predicate))

    def is_used(self, predicate: Signature) -> bool:
        return predicate in self.observed or bool(self.using.get(predicate))

    def values(self, place: Place) -> frozenset[str]:
        """Some of the values that an argument of an atom takes. Of any other place none are known."""
        name, arity, index = place[-3:]
        assert isinstance(name, str) and isinstance(arity, int) and isinstance(index, int)
        if not self.is_derived((name, arity)):
            return frozenset()
        if (name, arity) not in self._values:
            atoms = [atom for each in self._domains for atom in each.of((name, arity))]
            rows = [split(atom)[1] for atom in islice(atoms, 0, None, len(atoms) // _SAMPLE + 1)]
            self._values[name, arity] = list(map(frozenset, zip(*rows))) or [frozenset()] * arity
        return self._values[name, arity][index]

    def counts(self, place: Place) -> bool:
        """Whether the values at a place may all be numbers."""
        return all(map(is_number, islice(self.values(place), 20)))

    def oddities(self, statement: Statement, code: str) -> Iterator[float]:
        """How odd each thing is that would be odd about the code in the statement's place."""
        pieces = pieces_of(code)
        atoms = [each for each in pieces if each.name.text]
        yield from (sum(self._of_atom(atom, statement)) for atom in atoms)
        yield from (*self._of_variables(pieces), *_of_repeats(atoms), *_of_comparisons(pieces), *_of_bounds(pieces))

    def _of_atom(self, atom: Piece, statement: Statement) -> Iterator[float]:
        predicate = atom.predicate
        if atom.role == "used" and not (self.is_derived(predicate) or predicate in self.optional):
            yield 3
        if atom.role == "derived" and not self.is_used(predicate):
            yield 2
        if self.atoms.get(atom.atom, {}).keys() - {statement} or not atom.arguments:
            return
        yield 0.5
        for place, term in atom.places():
            step = _STEP.fullmatch(term.text)
            yield 1.2 * bool(
                step and self.stepped.get(place, set()) <= {statement} and self._stands(place, step[1], statement)
            )
        for group in atom.groups:
            for index, term in enumerate(group.terms):
                if is_variable(term.text) and not self._stands((*group.owner, index), term.text, statement):
                    others = [(*group.owner, each) for each in range(len(group.terms))]
                    yield 0.9 if any(self._stands(each, term.text, statement) for each in others) else 0.1

    def _stands(self, place: Place, variable: str, beside: Statement) -> bool:
        """Whether another statement has a variable of that name there."""
        return any(each is not beside for each in self._names.get((place, stem(variable)), ()))

    def _of_variables(self, pieces: Sequence[Piece]) -> Iterator[float]:
        counted = Counter(each.text for piece in pieces for each in piece.variables)
        yield 0.8 * min(2, sum(count == 1 and name[0] != "_" for name, count in counted.items()))
        ranges: dict[str, list[frozenset[str]]] = defaultdict(list)
        for piece in pieces:
            if piece.role == "used":
                for index, term in enumerate(piece.arguments):
                    values = self.values((*piece.predicate, index))
                    if values and is_variable(term.text):
                        ranges[term.text].append(values)
                    elif values and self._is_stray(term.text, values):
                        yield 1.5
        yield 1.5 * sum(any(a.isdisjoint(b) for a, b in combinations(each, 2)) for each in ranges.values())

    def _is_stray(self, term: str, values: frozenset[str]) -> bool:
        return bool(re.fullmatch(NAME, term)) and term not in values and term not in self.constants


def _of_repeats(atoms: Sequence[Piece]) -> Iterator[float]:
    """The same atom twice is idle or absurd, but in braces, and in a constraint that is spelt `p :- ..., not p.`"""
    for one, other in combinations([each for each in atoms if not each.nested], 2):
        yield 4 * (
            one.predicate == other.predicate
            and one.atom == other.atom
            and not (one.role == "derived" and other.negated)
        )
    for atom in atoms:
        names = [each.text for each in atom.arguments if is_variable(each.text)]
        yield 1.0 * (len(set(names)) < len(names))


def _of_comparisons(pieces: Sequence[Piece]) -> Iterator[float]:
    """People write one variable twice, and do not equate two."""
    for piece in pieces:
        if piece.role == "comparison" and (
            both := re.fullmatch(rf"({VARIABLE})\s*(\S+?)\s*({VARIABLE})", piece.span.text)
        ):
            yield 4 if both[1] == both[3] else 3 * (both[2] in ("=", "=="))


def _of_bounds(pieces: Sequence[Piece]) -> Iterator[float]:
    """Most bounds say "exactly one", "at least one" or "at most one", and none is meant to be impossible."""
    lower = None
    for piece in pieces:
        number = (
            re.fullmatch(r"(?:[<!]?=)?\s*(\d+)\s*(?:<=)?\s*(?:#\w+)?", piece.span.text)
            if piece.role == "bound"
            else None
        )
        if piece.after.text == "{":
            lower = int(number[1]) if number else None
            yield 1.0 * (lower is not None and lower > 1 and piece.before.text == "")
        elif number and piece.before.text == "}":
            upper = int(number[1])
            yield 5 if lower is not None and lower > upper else 2.5 if not upper else 0.5 * (upper > 1)
