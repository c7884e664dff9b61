"""Finds the least value of a theory's variable, and bounds it in the user's Control for `--minimize-variable`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from clingo import TruthValue, parse_term

from .._base.solve_call import is_stuck
from .._base.terms import is_number, parse, split_list
from .._errors import InputError
from .theory import Minimized, TheoryLink

FAR = 10**9
"""A value that can lie further from 0 than this counts as unbounded. clingcon's own numbers end just beyond it."""


def least(start: int, reach: Callable[[int], int | None], far: int = FAR) -> int | None:
    """The least value that can be reached, from one that is. None if it is below `-far`.

    `reach` takes a bound, and gives a possible value that is no greater, or None if there is none.
    """
    best = reach(start - 1)
    if best is None:
        return start
    if best < -far or reach(-far - 1) is not None:
        return None
    failed, stride = -far - 1, 1
    while best - failed > 1:
        bound = max(best - stride, (best + failed) // 2)
        if (found := reach(bound)) is None:
            failed = bound
        else:
            best, stride = found, 4 * stride
    return best


def minimized(text: str, link: TheoryLink) -> Minimized:
    """Read `VARIABLE[,INITIAL]`. Raises `InputError` if that is malformed, or the solver is another."""
    if not link.solver or link.solver.name != "clingo-dl":
        raise InputError("--minimize-variable needs --theory=clingo-dl; under clingcon, write &minimize { x }.")
    variable, *rest = [str(symbol) if (symbol := parse(each)) is not None else "" for each in split_list(text)]
    if not variable or is_number(variable) or len(rest) > 1 or not all(map(is_number, rest)):
        raise InputError(f"--minimize-variable takes a variable, and after a comma its initial bound, not '{text}'")
    return Minimized(variable, *map(int, rest))


@contextmanager
def at_most(link: TheoryLink, variable: str, bound: int | None) -> Iterator[None]:
    """Bound a variable of clingo-dl for the solve calls inside. The switch has no name, so no answer shows it."""
    if bound is None:
        yield
        return
    with link.control.backend() as backend:
        switch, number = backend.add_atom(), backend.add_theory_term_number
        link.switches.add(switch)
        backend.add_external(switch, TruthValue.True_)
        difference = backend.add_theory_term_function(
            "-", [backend.add_theory_term_symbol(parse_term(variable)), number(0)]
        )
        name, element = backend.add_theory_term_string("__diff_h"), backend.add_theory_element([difference], [])
        backend.add_rule([backend.add_theory_atom_with_guard(name, [element], "<=", number(bound))], [switch])
    try:
        yield
    finally:
        if not is_stuck(link.control):
            link.control.release_external(switch)
