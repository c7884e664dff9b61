"""A program in, the atoms that it can ground and the grounder's complaints out. No solver is involved."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain

from clingo import Control, MessageCode, Observer

from ..._base import deadline, native
from ..._base.native import Handle
from ..._base.terms import Signature, parse, split
from ..._program.program import Program
from ..._program.rules import Rules
from ..._read.source import Block, Statement

Row = tuple[str, Sequence[str]]
"""An atom and its arguments."""

_COMPLAINT = re.compile(r"<\w+>:(\d+):\S* info: (operation undefined|interval undefined|tuple ignored):\s*(.*)")
_ARITHMETIC = re.compile(r"[+*/\\&?^~|]|(?<!:)-|\.\.|#sum").search
_MOST_MESSAGES = 20_000


class Grounder:
    """Repeats the program's statements in a Control that keeps no rules, each on lines that tell which it is."""

    def __init__(self, program: Program, text: Callable[[Statement], str]) -> None:
        self.complaints: dict[Statement, dict[tuple[str, str], None]] = {}
        """For each statement, what the grounder found undefined, with the term."""
        lines: list[Statement | None] = [None]
        complaints = self.complaints

        def note(_code: MessageCode, message: str) -> None:
            if (match := _COMPLAINT.match(message)) and (statement := lines[int(match[1])]):
                complaints.setdefault(statement, {})[match[2], match[3]] = None

        self.control = Control(["--warn=no-atom-undefined"], note, _MOST_MESSAGES)
        self.control.register_observer(Observer(), replace=True)
        self.control.add(program.definitions() + "#show.")
        self._lines, self._text, self._theory = lines, text, program.theory.beside(self.control)

    def add(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            pieces = ["\n" * (len(self._lines) - 1), ".".join(block.facts), "." * bool(block.facts)]
            for statement in block.statements:
                pieces.append(self._text(statement).replace("\n", " ") + "\n")
                self._lines.append(statement)
            self._theory.add(block.part, "".join(pieces))


@lru_cache(maxsize=1024)
def splitter(predicate: Signature) -> Callable[[str], re.Match[str] | None]:
    """Matches the predicate's atoms, with a group for each argument. It beats `split`, but fails on deep terms."""
    inside = '[^()"]*'
    for _ in range(3):
        inside = rf'[^()"]*(?:(?:"[^"\\]*"|\({inside}\))[^()"]*)*'
    argument = rf'([^(),"]*(?:(?:"[^"\\]*"|\({inside}\))[^(),"]*)*)'
    name, arity = predicate
    return re.compile(
        re.escape(name) + (rf"\({','.join([argument] * arity)}\)" if 0 < arity <= 8 else "(?!)")
    ).fullmatch


class Possible:
    """The atoms that the grounder could not rule out: every answer set is among them. Raises `RuntimeError`.

    With `first`, the program has not been grounded before, so its @-functions are called and not replayed, and every
    statement is checked. Otherwise statements that derive nothing and compute nothing are left out.
    """

    def __init__(self, rules: Rules, first: bool) -> None:
        program, done = rules.program, 0
        grounder = Grounder(program, _whole if first else _needed)
        self.complaints, self._control = grounder.complaints, grounder.control
        for number, call in enumerate(program.calls[: rules.calls]):
            grounder.add(program.blocks[done : call.blocks])
            done = call.blocks
            with self._control.backend() as backend:
                for symbol, kind in call.foreign:
                    backend.add_rule([backend.add_atom(symbol)], choice=kind != "fact")
            deadline.check()
            functions = program.functions
            self._control.ground(call.parts, functions.recorder(None, number) if first else functions.replayer(number))
        self._rows: dict[Signature, list[Row]] = {}
        self._columns: dict[tuple[Signature, int, bool], dict[str, list[Row]]] = {}

    def handles(self, predicate: Signature) -> list[Handle]:
        name, arity = predicate
        return list(native.domain(self._control.symbolic_atoms, name.removeprefix("-"), arity, name[0] != "-"))

    def rows(self, predicate: Signature) -> Sequence[Row]:
        if predicate not in self._rows:
            match, atoms = splitter(predicate), chain.from_iterable(native.spell(self.handles(predicate)))
            self._rows[predicate] = [(atom, m.groups() if (m := match(atom)) else split(atom)[1]) for atom in atoms]
        return self._rows[predicate]

    @property
    def listed(self) -> int:
        """How many atoms have been read so far, which is most of what the checks cost."""
        return sum(map(len, list(self._rows.values())))

    def column(self, predicate: Signature, place: int, by_name: bool = False) -> Mapping[str, Sequence[Row]]:
        """The predicate's atoms under their argument in one place, or only under that argument's function name."""
        if (predicate, place, by_name) not in self._columns:
            index: dict[str, list[Row]] = {}
            for row in self.rows(predicate):
                index.setdefault(row[1][place].partition("(")[0] if by_name else row[1][place], []).append(row)
            self._columns[predicate, place, by_name] = index
        return self._columns[predicate, place, by_name]

    def is_fact(self, atom: str) -> bool:
        """Whether the grounder knows the atom to be true."""
        found = self._control.symbolic_atoms[symbol] if (symbol := parse(atom)) else None
        return found is not None and found.is_fact


def _whole(statement: Statement) -> str:
    return statement.ground_code


def _needed(statement: Statement) -> str:
    idle = statement.kind in ("constraint", "show") and not _ARITHMETIC(statement.code)
    return "" if idle or statement.kind in ("optimise", "heuristic", "project") else _whole(statement)
