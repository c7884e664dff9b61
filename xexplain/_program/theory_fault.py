"""Finds the statement that a theory solver complains of, since the solvers name no place."""

from __future__ import annotations

from collections.abc import Container

from clingo import Control

from .._base import deadline
from .._base.terms import quiet
from .._errors import InputError
from .._read.source import Block, Statement
from .program import Program
from .replay import replay
from .rules import Rules
from .theory import TheoryLink


def located(program: Program, error: RuntimeError) -> InputError:
    """Bisect the statements with theory atoms, for the first with which the solver makes the same complaint."""
    suspects = [each for block in program.blocks for each in block.statements if each.is_traced and "&" in each.code]
    low, high, message = 0, len(suspects), f"the theory solver failed: {error}"
    while low < high:
        deadline.check()
        middle = (low + high) // 2
        same = _complaint(program, set(suspects[middle + 1 :])) == str(error)
        low, high = (low, middle) if same else (middle + 1, high)
    if low == len(suspects):
        return InputError(message)
    source, line = suspects[low].source, suspects[low].line
    return InputError(f"{message}\n  {source.excerpt(line).strip()[:160]}", source.name, line)


def regrounded(rules: Rules, left_out: Container[Statement] = (), edited: bool = False) -> TheoryLink:
    """The program in a new Control, which still has its theory atoms and does not search. Raises `RuntimeError`."""
    program = rules.program
    link = program.theory.beside(Control(["--solve-limit=0"], logger=quiet))

    def add(block: Block) -> None:
        codes = [each.ground_code for each in block.statements if each not in left_out]
        link.add_all(block.part, [*[f"{atom}." for atom in block.facts], *codes])

    replay(rules, link, add, program.functions.extender if edited else program.functions.replayer)
    return link


def _complaint(program: Program, left_out: set[Statement]) -> str | None:
    try:
        link = regrounded(Rules(program, len(program.calls)), left_out)
        link.control.solve()
    except RuntimeError as error:
        return str(error)
    return None
