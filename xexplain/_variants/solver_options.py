"""Copies the options that tune the user's solver. A program is often solved in time only with them."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

from clingo import Control

from .._base.records import NamedTuple
from .._base.terms import quiet
from .._program.program import Program


class Tuning(NamedTuple):
    """How a Control searches. Options that change which answer sets there are, or how many are listed, are not here."""

    arguments: tuple[str, ...] = ()
    """Its preset and its threads."""
    solver: tuple[tuple[str, str], ...] = ()
    asp: tuple[tuple[str, str], ...] = ()
    """Where its solver and its preprocessing differ from that preset. The command line refuses many of these values."""

    def apply(self, control: Control) -> Control:
        """Finish the settings of a Control that was made with the `arguments`."""
        configuration: Any = control.configuration
        for thread in range(len(configuration.solver)):
            for key, value in self.solver:
                setattr(configuration.solver[thread], key, value)
        for key, value in self.asp:
            setattr(configuration.asp, key, value)
        return control


_KNOWN: WeakKeyDictionary[Control, dict[str, Tuning]] = WeakKeyDictionary()
"""By the value of `--eq`, which a later ground call can turn off."""


def tuning_of(program: Program) -> Tuning:
    """That of the user's Control. A solver that does not learn gives no cores, so its settings are not taken."""
    theirs: Any = program.control.configuration
    known, eq = _KNOWN.setdefault(program.control, {}), theirs.asp.eq
    if eq not in known:
        arguments = f"--configuration={theirs.configuration}", f"--parallel-mode={theirs.solve.parallel_mode}"
        control = Control(arguments, logger=quiet)
        plain: Any = control.configuration
        keys = () if theirs.solver.no_lookback == "true" else theirs.solver.keys
        solver, asp = _changed(theirs.solver, plain.solver, keys), _changed(theirs.asp, plain.asp, ("eq", "trans_ext"))
        known[eq] = Tuning(arguments, solver, asp)
    return known[eq]


def _changed(theirs: object, plain: object, keys: Iterable[str]) -> tuple[tuple[str, str], ...]:
    """The settings that make the plain one like theirs. Some follow from an earlier one, and cannot be made."""
    found = []
    for key in keys:
        if (value := getattr(theirs, key)) != getattr(plain, key):
            with suppress(RuntimeError):
                setattr(plain, key, value)
                found.append((key, value))
    return tuple(found)


def is_steered(program: Program) -> bool:
    """Whether its solver follows `#heuristic` statements."""
    return dict(tuning_of(program).solver).get("heuristic", "").startswith("domain")
