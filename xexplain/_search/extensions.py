"""Users' additions to the explaining program: read and checked once, added to each explaining Control."""

from __future__ import annotations

import re
from collections.abc import Sequence

from clingo import Control

from .._base.terms import NAME, STRING
from .._errors import InputError
from .._program.loader import Library
from .._program.messages import Logger, Messages
from .._program.program import Program
from .._read.text import line_of

_INTERFACE = "Extensions see as(A), sup(L), f(L,A), f(A), head(L,A), pos(L,A), query(A), kind, name and source"
_XCLINGO = {
    "_xclingo_model": "as(A)",
    "_xclingo_sup": "sup(L), with head(L,A)",
    "_xclingo_f": "f(L,A)",
    "_xclingo_f_atom": "f(A)",
    "_xclingo_node": "f(A)",
    "_xclingo_direct_cause": "f(L,Effect), with pos(L,Cause)",
    "_xclingo_show_trace": "--explain or %!show_trace, read as query(A)",
    "_xclingo_label": "%!trace",
    "_xclingo_muted": "--mute or %!mute",
}


class Extensions:
    """The files of extensions: rules that join x(P), to rule out explanations or to rank them."""

    def __init__(self, paths: Sequence[str], logger: Logger | None, scripts: bool, library: Library | None) -> None:
        self.messages = Messages(logger)
        self._program = program = Program(Control(logger=self.messages), self.messages, scripts, library=library)
        program.load(paths)
        self.names: set[str] = set()
        """The names that the files mention."""
        for source in program.sources:
            for match in re.finditer(rf"{STRING}|#project\b|{NAME}", source.code):
                self.names.add(word := match[0])
                if word == "#project":
                    problem = "an extension cannot use #project: explanations are projected on f/2"
                elif word.startswith("_xclingo_"):
                    problem = f"{word} is xclingo's; here it is {_XCLINGO.get(word, 'not there')}. {_INTERFACE}"
                else:
                    continue
                raise InputError(problem, source.name, line_of(source.code, match.start()))
        program.run(program.control, [], None)

    def constants(self, main: Program) -> str:
        """The program's constants hold in the extensions too, unless these define the same name."""
        names = [name for name in sorted(self.names) if self._program.constant(name) is None]
        values = {name: main.constant(name) for name in names if re.fullmatch(NAME, name)}
        return "".join(f"#const {name} = {value}.\n" for name, value in values.items() if value is not None)

    def ground(self, control: Control, constants: str) -> None:
        """Add the files, and ground `base`."""
        program = self._program
        control.add(constants)
        program.feed(control, program.blocks)
        program.run(control, [("base", [])], program.functions.recorder(None, 0))
