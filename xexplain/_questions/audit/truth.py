"""Says whether a literal, as a document spells it, holds in a model or can hold in some answer set."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from ..._base.terms import NAME, STRING, signature, split, split_list
from ..._program.answer_set import AnswerSet
from ..._semantics.shown import shows_terms
from ..._variants.goals import wanted
from ..._variants.solver import Solution
from ..._variants.variant import Variant
from .fed import value_of
from .premises import related

EFFORT = 2000
"""The solver's conflicts that one call may take to confirm that nothing is cheaper, or that nothing is needless."""

_LITERAL = re.compile(rf"((?:not )*)(-?{NAME}(?:\(.*\))?)").fullmatch
_RELATION = re.compile(rf"{STRING}|(<=|>=|!=|<|>|=)")
_UNEVALUATED = re.compile(r"[^\w'(),#-]|[\w')]-|(?<![\w'])[_']*[A-Z]").search


def literals_of(goal: str) -> list[str]:
    return [each.strip() for each in split_list(goal)]


def opposite(literal: str) -> str:
    return literal[4:] if literal.startswith("not ") else f"not {literal}"


def as_atom(literal: str) -> tuple[str, bool] | None:
    """The atom of a literal that has only values and `_`, and whether it is to be true. None for any other."""
    match = _LITERAL(literal)
    return (match[2], match[1] != "not ") if match and not _UNEVALUATED(re.sub(STRING, "0", match[2])) else None


def fits(pattern: str, term: str) -> bool:
    """Whether a ground term is the pattern, in which `_` is any value."""
    if pattern in ("_", term) or "_" not in pattern:
        return pattern in ("_", term)
    (name, wanted), (other, arguments) = split(pattern), split(term)
    return name == other and len(wanted) == len(arguments) and all(map(fits, wanted, arguments))


def matching(pattern: str, answer: AnswerSet) -> bool:
    """Whether some true atom fits."""
    if pattern in answer.atoms or "_" not in pattern:
        return pattern in answer.atoms
    known = [None if "_" in each else each for each in split(pattern)[1]]
    return any(fits(pattern, atom) for atom, _ in answer.lookup(signature(pattern), known))


def meets(literal: str, answer: AnswerSet) -> bool | None:
    """The truth of a literal of a goal, which a shown term meets as well as an atom."""
    atom = as_atom(literal)
    if atom and shows_terms(answer.rules) and any(fits(atom[0], each) for each in answer.shown):
        return atom[1]
    return holds(literal, answer)


def holds(literal: str, answer: AnswerSet) -> bool | None:
    """The truth of an atom or a comparison of values, under any `not`s. None for what takes more, such as a sum."""
    if atom := as_atom(literal):
        return matching(atom[0], answer) == atom[1]
    bare = re.sub("^(not )*", "", literal)
    signs = [each for each in _RELATION.finditer(bare) if each[1]]
    edges = [0, *[edge for each in signs for edge in each.span()], len(bare)]
    values = [value_of(bare[start:end]) for start, end in zip(edges[::2], edges[1::2])]
    if not signs or any(value is None for value in values):
        return None
    true = all(map(related, values, [each[1] for each in signs], values[1:]))  # type: ignore[arg-type]
    return true != (len(literal) - len(bare) == 4)


class LiteralSolver:
    """Says, by one solve call each, whether a variant has an answer set that meets some literals."""

    def __init__(self, variant: Variant, printing: Callable[[str], list[Sequence[int]]] | None = None) -> None:
        """With `printing`, which gives the conditions under which a term is shown, a shown term counts as true."""
        self.variant, self._printing = variant, printing
        self._literals: dict[str, int] = {}

    def assumed(self, literals: Iterable[str]) -> list[int]:
        """The solver's literals for those of a document. 0 is one that cannot hold."""
        found = []
        for literal in literals:
            atom, true = as_atom(literal) or (literal, True)
            if atom not in self._literals:
                self._literals[atom] = own = wanted(self.variant, atom)
                if self._printing and (conditions := self._printing(atom)):
                    self._literals[atom] = self.variant.either([*conditions, *[[own]] * bool(own)])
            if true or self._literals[atom]:
                found.append(self._literals[atom] * (1 if true else -1))
        return found

    def possible(
        self, literals: Iterable[str] = (), also: Iterable[int] = (), at_most: Sequence[int] = (), effort: int = 0
    ) -> bool:
        """`at_most` bounds the cost. With an `effort`, so many conflicts of the solver raise `Undecided`."""
        return self.values((), [*self.assumed(literals), *also], at_most, effort) is not None

    def values(
        self, asked: Iterable[int], also: Iterable[int] = (), at_most: Sequence[int] = (), effort: int = 0
    ) -> set[int] | None:
        """Those of the solver's literals that some answer set has, or None if there is no such answer set."""
        found = self.variant.solve(also, list(asked), effort, at_most=at_most)
        return set(found.true) if isinstance(found, Solution) else None

    def cheaper(self, cost: Sequence[int], literals: Iterable[str] = ()) -> bool:
        """Whether an answer set that meets the literals costs less. Raises `Undecided` if that is hard to tell."""
        return bool(cost) and self.possible(literals, at_most=[*cost[:-1], cost[-1] - 1], effort=EFFORT)
