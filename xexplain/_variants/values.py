"""Bounds the variables of clingo-dl or clingcon in a variant, and searches for their least and greatest values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from clingo import Function, Number

from .._base.records import NamedTuple
from .._errors import Interrupted
from .._program.minimizing import FAR, least
from .._program.theory import Value
from .._semantics.variables import REAL, edited_objective, theory_atoms, total_of, values_of
from .variant import Opaque, Variant

_PARTS = 64
"""Under `--rdl`, every number must be a multiple of one part in so many. Those are added and printed exactly."""
_GAP = 1 / 1024
"""How far a real value stays from a strict bound."""
UNBOUNDED = "the theory solver's own objective has no least value"
_ROUNDS = "under --rdl, clingo-dl may fail on its own rounding, unless all relations are <= or >= and numbers like 0.25"


def constraint(variant: Variant, terms: Sequence[str], relation: str, number: float) -> str:
    """The theory atom that compares a sum with a number. Under clingo-dl the sum is one variable."""
    solver, bound = variant.theory.solver, str(number)
    if not (solver and solver.name):
        raise Opaque("only the variables of clingo-dl and clingcon can be given bounds")
    if variant.rules.program.theory.has_reals:
        if relation[0] not in "<>" or number * _PARTS % 1 or _is_rounded(variant):
            raise Opaque(_ROUNDS)
        relation, bound = relation[0] + "=", f'"{number + {"<": -_GAP, ">": _GAP}.get(relation, 0):.10f}"'
    if solver.name == "clingo-dl":
        return f"&diff {{ {terms[0]} - 0 }} {relation} {bound}"
    return f"&sum {{ {'; '.join(terms)} }} {relation} {bound}"


def _is_rounded(variant: Variant) -> bool:
    """Whether the program's own constraints are inexact. A solution that fails clingo-dl's check can abort it."""
    atoms = " ".join(theory_atoms(variant.rules))
    return bool(re.search(r"/|!=|[<>](?!=)", atoms)) or any(float(x[1:-1]) * _PARTS % 1 for x in REAL.findall(atoms))


def _own_literal(variant: Variant, *rules: tuple[str, str]) -> int:
    """The literal of a new atom of ours, which stands between the two pieces of each rule."""
    if rules not in variant.kept:
        atom = Function(f"{variant.prefix}value", [Number(len(variant.kept))])
        variant.ground_aside([f"{before}{atom}{after}." for before, after in rules], theory=True)
        variant.kept[rules] = variant.literal(atom)
    literal: int = variant.kept[rules]
    return literal


def enforcing(variant: Variant, atoms: Iterable[str], otherwise: Iterable[str] = ()) -> int:
    """A free literal that puts some theory atoms in force where it holds, and others where it does not."""
    rules = [*[(f"{each} :- ", "") for each in atoms], *[(f"{each} :- not ", "") for each in otherwise]]
    return _own_literal(variant, ("{", "}"), *rules)


def holding(variant: Variant, literal: str) -> int:
    """A literal that holds just where a ground theory literal of a body does."""
    return _own_literal(variant, ("", f" :- {literal} "))


def beyond(variant: Variant, terms: Sequence[str], value: float, sign: int) -> int:
    """A literal that takes a sum below a value or, if the sign is -1, above it."""
    step = 1 / _PARTS if isinstance(value, float) else 1
    return enforcing(variant, [constraint(variant, terms, "<=" if sign > 0 else ">=", value - sign * step)])


class Extreme(NamedTuple):
    """The least or the greatest value of a sum."""

    value: int | float | None
    """None if there is no such value."""
    values: Mapping[str, Value]
    """Those of all variables in an answer set that reaches it."""
    stopped: Interrupted | None = None
    """If the search was stopped, the value is the furthest so far."""


def extreme(
    variant: Variant, terms: Sequence[str], assume: Sequence[int], start: Mapping[str, Value], sign: int = 1
) -> Extreme:
    """The least value of a sum under some literals or, if the sign is -1, the greatest. `start` is a solution."""
    first = total_of(terms, start)
    assert first is not None
    best, parts = Extreme(first, start), _PARTS if isinstance(first, float) else 1

    def reach(bound: int) -> int | None:
        nonlocal best
        value = sign * (bound + 1)
        found = variant.some_answer([*assume, beyond(variant, terms, value / parts if parts > 1 else value, sign)])
        if found is None:
            return None
        best = Extreme(total_of(terms, values_of(found)), values_of(found))
        assert best.value is not None
        return min(round(sign * best.value * parts), bound)

    try:
        found = least(round(sign * first * parts), reach, FAR * parts)
    except Interrupted as error:
        return best._replace(stopped=error)
    if found is None and abs(first) > FAR / 2 and variant.theory.solver and not variant.theory.solver.walks:
        raise Opaque("its values are too near the end of the solver's numbers")
    return best._replace(value=None) if found is None else best


def own_objective(variant: Variant) -> Sequence[str]:
    """The terms whose sum the theory solver minimises. A variant has no `&minimize`, so it cannot tell them itself."""
    if not any(each.edits for each in variant.rewrites):
        return variant.theory.objective
    try:
        return edited_objective(variant.rules)
    except RuntimeError:
        raise Opaque("the theory solver's own objective cannot be grounded after the edit") from None


def least_cost(variant: Variant, assume: Sequence[int]) -> int | float | None:
    """The least value of the theory solver's own objective under some literals. None if there is nothing to value."""
    terms = own_objective(variant)
    start = variant.some_answer(assume) if terms else None
    if start is None or total_of(terms, values_of(start)) is None:
        return None
    found = extreme(variant, terms, assume, values_of(start))
    if found.stopped:
        raise found.stopped
    if found.value is None:
        raise Opaque(UNBOUNDED)
    return found.value


def at_most_cost(variant: Variant, cost: float | None) -> list[int]:
    """What to assume so that the theory solver's own objective is no more than that, if it is a number."""
    return [] if cost is None else [beyond(variant, own_objective(variant), cost + 1, 1)]
