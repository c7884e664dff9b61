"""Reads and checks the users' extensions of the encodings, and adds them to each Control that solves one."""

from __future__ import annotations

import re
from collections.abc import Sequence

from clingo import Control

from .._base.terms import NAME, STRING
from .._errors import InputError
from .._program.loader import Library
from .._program.messages import Logger, Messages
from .._program.program import Program
from .._program.rules import Rules, preview
from .._read.source import Part
from .._read.syntax import derived
from .._read.text import line_of
from .._semantics.predicates import Predicates

_INTERFACE = "Extensions see as(A), sup(L), f(L,A), f(A), head(L,A), pos(L,A), query(A), kind, name and source"
OBJECTIVES = "repairs", "edits", "nearest"
"""The parts that extend the encodings of the same names. `base` extends x(P)."""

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
        self.objectives = [name for name in OBJECTIVES if any(each.part == Part(name) for each in program.blocks)]
        for name in self.objectives:
            _check_only_ranks(preview(program, [[(name, ())]]), name)

    def constants(self, main: Program) -> str:
        """The program's constants hold in the extensions too, unless these define the same name."""
        names = [name for name in sorted(self.names) if self._program.constant(name) is None]
        values = {name: main.constant(name) for name in names if re.fullmatch(NAME, name)}
        return "".join(f"#const {name} = {value}.\n" for name, value in values.items() if value is not None)

    def ground(self, control: Control, constants: str, part: str = "base") -> None:
        """Add the files, and ground one part."""
        program = self._program
        control.add(constants)
        program.feed(control, program.blocks)
        program.run(control, [(part, [])], program.functions.recorder(None, 0))


def _check_only_ranks(rules: Rules, part: str) -> None:
    """To rule a result out would make "the only way" or "no repair" untrue, so an objective may only order them."""
    predicates, places = Predicates(rules), [at for atom, at in rules.facts.items() if atom[0] == "-"]
    for statement, _ in rules.statements():
        for heads in map(derived, statement.rules if statement.is_traced else ()):
            if not heads or not all(predicates.settled(each) and each[0][0] != "-" for each in heads):
                places.append(statement.position)
    if places:
        source = rules.source_at(min(places))
        raise InputError(
            f"the part {part} can only rank results: use #minimize and plain rules, "
            "without constraints, choices, classical negation or recursion through `not`",
            source.name,
            source.line(min(places) - source.base),
        )
