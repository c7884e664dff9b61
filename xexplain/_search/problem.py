"""One query's part of the support graph: the atoms that it reaches, and the ways to prove each."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from .._base import deadline
from .._errors import XexplainError
from .._program.answer_set import AnswerSet
from .._trace.support import Key, Support, SupportMap
from .construct import RANK, Construction

if TYPE_CHECKING:
    from .recursion import Recursive

Labelling = Mapping[str, Support]
"""The λ of Definition 1. A support stands for its label."""
Contest = list[tuple[frozenset[str], Support]]
"""The ways that use one ground disjunction, each after the disjuncts that can give it. Those in use must share one."""


class Unfounded(XexplainError):
    """Some true atoms have no proof, so the model is not one of the kind that it was taken for."""

    atoms: Sequence[str] = ()


def cone(
    roots: Iterable[str], supports: SupportMap, known: Mapping[str, int], facts: bool = True
) -> tuple[list[str], dict[str, int]]:
    """The atoms that some proof of the roots might use, down to the known ones, and those known ones."""
    seen = dict.fromkeys(roots)
    queue = list(seen)
    for atom in queue:
        for support in () if atom in known else supports[atom]:
            for premise in support.premises if facts else support.waits:
                if premise not in seen:
                    seen[premise] = None
                    queue.append(premise)
    return [atom for atom in queue if atom not in known], {atom: known[atom] for atom in queue if atom in known}


class Problem:
    """What the search must choose from, for some roots: the supports of every atom that a proof of them might use.

    `cyclic` asks for support graphs that need not be acyclic. The module `first` makes problems, and sets `first`.
    """

    def __init__(
        self, answer: AnswerSet, roots: Sequence[str], supports: SupportMap, cyclic: bool, local: bool
    ) -> None:
        self.answer, self.roots, self.supports, self.cyclic = answer, roots, supports, cyclic
        self.local = local
        """Whether any proof of the roots extends to the whole model, as it nearly always does for a stable one."""
        self.scope = roots if self.local else answer.texts
        self.first: Labelling = {}
        self.constructed = self.disjunctive = self.repaired = False
        """Whether the construction found `first`, whether it met a disjunction, and whether supports were replaced."""
        self.circular: dict[Key, Recursive] = {}
        self._disjuncts: dict[tuple[str, object], set[str]] = {}
        """The disjuncts that give a way. There can be several, as for `p(2)` in `p(1..2):t ; p(2..3):t.`"""

    def repair(self, atom: str, supports: Sequence[Support]) -> None:
        """Give an atom other supports, for this problem only."""
        if not self.repaired:
            self.supports = ChainMap({}, self.supports)  # type: ignore[arg-type]
        self.supports[atom] = supports  # type: ignore[index]
        self.repaired = True
        self.__dict__.pop("atoms", None)
        self.__dict__.pop("recursive", None)

    @cached_property
    def atoms(self) -> list[str]:
        return cone(self.scope, self.supports, {})[0]

    @cached_property
    def recursive(self) -> dict[Key, Recursive]:
        return {**recursive_supports(self.atoms, self.supports), **self.circular}

    def least_depths(self) -> Mapping[str, int]:
        """A lower bound on the depth of each atom's proof: its depth if a disjunction could fire twice."""
        return Construction(self.atoms, self.supports, self.recursive, {}, exclusive=False).run().depths

    def ways(self, most: int | None = None) -> tuple[dict[str, list[Support]], bool]:
        """The distinct ways to prove each atom, and whether that is all of them.

        A recursive aggregate can have astronomically many, so `most` takes only that many of each, beside the first.
        """
        ways, whole, recursive, first = {}, True, self.recursive, self.first
        for count, atom in enumerate(self.atoms):
            if not count % 1024:
                deadline.check()
            supports = self.supports[atom]
            if len(supports) == 1 and supports[0].key not in recursive:
                ways[atom] = [supports[0]]
                continue
            distinct = {identity(first[atom]): first[atom]} if atom in first else {}
            for support in sorted(supports, key=RANK):
                alternatives = recursive[support.key].alternatives() if support.key in recursive else iter([support])
                for alternative in islice(alternatives, most):
                    deadline.check()
                    distinct.setdefault(same := identity(alternative), alternative)
                    if support.origin.kind == "disjunction":
                        self._disjuncts.setdefault((atom, same), set()).add(support.origin.branch(support))
                whole &= next(alternatives, None) is None
            ways[atom] = list(distinct.values())
        return ways, whole

    def contests(self, ways: SupportMap) -> list[Contest]:
        """The ground disjunctions among these ways of which no one disjunct gives them all."""
        found: dict[str, Contest] = {}
        for way in [each for own in ways.values() for each in own if each.origin.kind == "disjunction"]:
            disjuncts = frozenset([way.origin.branch(way), *self._disjuncts.get((way.head, identity(way)), ())])
            found.setdefault(way.origin.label(way), []).append((disjuncts, way))
        return [each for each in found.values() if not frozenset.intersection(*[disjuncts for disjuncts, _ in each])]


def identity(support: Support) -> tuple[str, frozenset[str]]:
    """The label and edges that a support puts in a graph. Supports that are equal in these count once."""
    return support.origin.label(support), frozenset(support.premises)


def always_used(roots: Sequence[str], ways: SupportMap) -> set[str]:
    """The roots, and the premises that all the ways of such an atom share. Every explanation has them."""
    certain, stack = set(roots), list(roots)
    while stack:
        premises = [set(support.premises) for support in ways[stack.pop()]]
        new = set.intersection(*premises) - certain if premises else set()
        certain |= new
        stack += new
    return certain


def recursive_supports(atoms: Sequence[str], supports: SupportMap) -> dict[Key, Recursive]:
    """Those supports of the atoms that have a recursive element, by their keys."""
    candidates = [support for atom in atoms for support in supports[atom] if support.may_recurse]
    if not candidates:
        return {}
    from .recursion import divided

    return divided(candidates, atoms, supports)
