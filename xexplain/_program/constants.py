"""Constants that an @-function defines, as in `#const n = @f().` The Control cannot be asked for those."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from contextlib import suppress

from clingo import Control

from .._base.terms import NAME, quiet
from .._errors import InputError
from .._read.source import Block

USES = 8
"""clingo calls the function for each use of the constant. So many of those results are compared."""


def computed(names: Collection[str], blocks: Iterable[Block], theirs: Control, context: object) -> dict[str, str]:
    """The value of each constant, under a context that gives the functions' results."""
    statements = [each for block in blocks for each in block.statements if each.kind == "const"]
    statements.sort(key=lambda each: bool(re.search(r"\[\s*override\s*\]$", each.code)))
    defining = {re.findall(NAME, each.code)[1]: each for each in statements}
    control = Control(logger=quiet)
    for name in {name for each in statements for name in re.findall(NAME, each.code)}:
        code = defining[name].code if name in defining else ""
        with suppress(RuntimeError):
            if (value := theirs.get_const(name)) is not None:
                code = f"#const {name} = {value}."
        control.add(code)
    control.add("".join([f'value("{name}",{name}).' for name in names]) * USES)
    control.ground([("base", [])], context)
    found = [atom.symbol.arguments for atom in control.symbolic_atoms]
    values = {name: [str(value) for key, value in found if key.string == name] for name in names}
    for name in sorted(names):
        if len(values[name]) != 1:
            statement, has = defining.get(name), "several values" if values[name] else "no value"
            message = f"the constant {name} has {has}; to be explained it needs one, so call the function in a rule"
            raise InputError(message, statement.source.name, statement.line) if statement else InputError(message)
    return {name: each[0] for name, each in values.items()}
