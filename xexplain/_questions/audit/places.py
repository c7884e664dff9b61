"""Finds the statement that starts at the file, line and column which a document cites."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from math import inf

from ..._base.records import NamedTuple
from ..._base.terms import NAME, STRING
from ..._program.program import Grounding
from ..._program.rules import Rules
from ..._read import lexer
from ..._read.source import Block, Source, Statement
from .fed import value_of


class StatementStart(NamedTuple):
    """The start of a statement that was grounded."""

    block: Block
    start: int
    statement: Statement | None
    """None for a plain fact, of which the reader keeps only the position."""

    def as_statement(self) -> Statement:
        source = self.block.source
        return self.statement or Statement(source, self.start, next(lexer.statements(source.code, self.start))[1])


class Places:
    """Finds the statements of a program by where they are, and tells which predicates they connect."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.groundings: dict[Block, list[Grounding]] = {}
        for grounding in rules.groundings:
            self.groundings.setdefault(grounding.block, []).append(grounding)
        self._files: dict[str, list[Block]] = {name: [] for name in rules.program.texts}
        for block in self.groundings:
            self._files[block.source.name].append(block)
        self._starts: dict[Block, tuple[list[int], dict[int, Statement]]] = {}
        self._names: dict[str, str] = {}
        """The one name that the document has for each file."""
        self.file = cache(self._file)
        self._below: dict[str, set[str]] = {}

    def _file(self, name: str | None) -> str | None:
        """The program's file that a document's file name stands for. The document may come from another folder."""
        if name is None:
            return None
        alike = [other for other in self._files if os.path.basename(other) == os.path.basename(name)]
        alike.sort(key=lambda other: (name == other, name.endswith(other) or other.endswith(name)))
        found = alike[-1] if alike else next(iter(self._files)) if len(self._files) == 1 else None
        return found if found and self._names.setdefault(found, name) == name else None

    def on(self, file: str | None, line: int | None, column: int | None = None) -> list[StatementStart]:
        """The statements that start on a line, or with a column just there."""
        found = []
        for block in self._files.get(self.file(file) or "", ()) if line else ():
            assert line
            source, (starts, statements) = block.source, self._of(block)
            at = bisect_right(starts, (line, column or inf), key=partial(_line_and_column, source)) - 1
            while at >= 0 and (place := _line_and_column(source, starts[at])) == (line, column or place[1]):
                found.append(StatementStart(block, starts[at], statements.get(starts[at])))
                at -= 1
        return found

    def states(self, place: StatementStart, atom: str) -> bool:
        """Whether a plain fact is just this atom, with no constant in it. If not, the grounder is asked."""
        code, constants = place.block.source.code, self.groundings[place.block][0].constants
        if code.startswith(f"{atom}.", place.start):
            written = atom
        else:
            line = code[place.start : place.start + 2 * len(atom) + 2]
            written = line[: line.find(").") + 1]
            if ";" in written or str(value_of(written)) != atom:
                return False
        return not constants or constants.keys().isdisjoint(re.findall(NAME, written))

    def _of(self, block: Block) -> tuple[list[int], dict[int, Statement]]:
        if block not in self._starts:
            statements = {each.start: each for each in block.statements}
            positions = {*block.facts.values(), *[position for _, position in block.repeats]}
            self._starts[block] = sorted([*statements, *[each - block.source.base for each in positions]]), statements
        return self._starts[block]

    @cached_property
    def _uses(self) -> dict[str, set[str]]:
        uses: dict[str, set[str]] = {}
        for statement in (each for block in self.groundings for each in block.statements if each.is_traced):
            code = re.sub(STRING, "", statement.code)
            names = re.findall(NAME, code)
            for name in set(re.findall(NAME, code.partition(":-")[0])) - {"not"}:
                uses.setdefault(name, set()).update(names)
        return uses

    @cached_property
    def below_prohibitions(self) -> set[str]:
        """The names below the rules that may rule out an answer, as an odd loop or a disjunction of conditions does."""
        names: list[str] = []
        for statement in (each for block in self.groundings for each in block.statements if each.kind == "rule"):
            head, _, body = re.sub(STRING, "", statement.code).partition(":-")
            derived, used = re.findall(NAME, head), re.findall(NAME, body)
            loops = re.search(r"\bnot\b|[{:]", body) and not self.below(used).isdisjoint(derived)
            if loops or (":" in head and "{" not in head):
                names += (*derived, *used)
        return self.below(names)

    def below(self, names: Iterable[str]) -> set[str]:
        """The names that atoms with these names may depend on. It goes by the text, so it can hold too many."""
        found: set[str] = set()
        for start in names:
            if start not in self._below:
                self._below[start], stack = {start}, [start]
                while stack:
                    new = self._uses.get(stack.pop(), set()) - self._below[start]
                    self._below[start] |= new
                    stack += new
            found |= self._below[start]
        return found


def _line_and_column(source: Source, start: int) -> tuple[int, float]:
    line = source.line(start)
    return line, source.column(start, line)


def name_of(atom: str) -> str:
    """An atom's predicate name, without a minus."""
    return atom.partition("(")[0].lstrip("-")


def groundings_with(groundings: Sequence[Grounding], parameters: dict[str, str]) -> list[Grounding]:
    """Those of a block's groundings in which its `#program` parameters have these values."""
    return [each for each in groundings if all(each.parameters.get(name) == v for name, v in parameters.items())]
