"""Copies the options that tune the user's solver. A program is often solved in time only with them."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

from clingo import Control

from .._base.terms import quiet
from .._program.program import Program

_KNOWN: WeakKeyDictionary[Program, list[str]] = WeakKeyDictionary()


def solver_options(program: Program) -> list[str]:
    """Its preset and threads, and where its solver and preprocessing differ from that preset, as arguments.

    Options that change which answer sets there are, or how many are listed, are not among them.
    """
    if program not in _KNOWN:
        theirs: Any = program.control.configuration
        preset = [f"--configuration={theirs.configuration}"]
        control = Control(preset, logger=quiet)
        plain: Any = control.configuration
        changed = {key: getattr(theirs.solver, key) for key in theirs.solver.keys}
        options = [(key, value) for key, value in changed.items() if value != getattr(plain.solver, key)]
        preprocessing = {key: getattr(theirs.asp, key) for key in ("eq", "trans_ext")}
        options += [(key, value) for key, value in preprocessing.items() if value != getattr(plain.asp, key)]
        if theirs.solve.parallel_mode != plain.solve.parallel_mode:
            options.append(("parallel_mode", theirs.solve.parallel_mode))
        _KNOWN[program] = preset + [f"--{key.replace('_', '-')}={value}" for key, value in options]
    return _KNOWN[program]


def is_steered(program: Program) -> bool:
    """Whether its solver follows `#heuristic` statements."""
    return any(each.startswith("--heuristic=domain") for each in solver_options(program))
