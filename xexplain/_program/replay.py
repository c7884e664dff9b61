"""Repeats the user's ground calls in another Control, on the statements as they are or as they are rewritten."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from clingo import Control, Symbol

from .._base import deadline
from .._read.source import Block
from .rules import Rules
from .theory import TheoryLink


def replay(
    rules: Rules,
    link: TheoryLink,
    add: Callable[[Block], None],
    context: Callable[[int], object],
    *,
    before: Callable[[], None] | None = None,
    rename: Callable[[Symbol], Symbol] | None = None,
) -> None:
    """Ground the link's Control as the user's was. Raises clingo's `RuntimeError`.

    `add` gives it a block, and `context` has the @-functions of a ground call. `before` runs ahead of the first call.
    Of the atoms that others gave to the user's Control, facts stay facts and the rest become externals.
    """
    program, control, done = rules.program, link.control, 0
    control.add(program.definitions())
    for number, call in enumerate(program.calls[: rules.calls]):
        for block in program.blocks[done : call.blocks]:
            add(block)
        done = call.blocks
        if call.foreign:
            _add_foreign(control, [(rename(atom) if rename else atom, kind) for atom, kind in call.foreign])
        if before and not number:
            before()
        deadline.check()
        control.ground(call.parts, context(number))
        link.grounded(program.blocks)


def _add_foreign(control: Control, atoms: Iterable[tuple[Symbol, str]]) -> None:
    with control.backend() as backend:
        for symbol, kind in atoms:
            if kind == "fact":
                backend.add_rule([backend.add_atom(symbol)])
            else:
                backend.add_external(backend.add_atom(symbol))
