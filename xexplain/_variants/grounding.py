"""Grounds a program again without a solver, to learn which atoms it has and what the grounder complains of."""

from __future__ import annotations

import re
from collections.abc import Callable

from clingo import Control, MessageCode, Observer, Symbol, SymbolType

from .._program.answer_set import Spelling
from .._program.replay import replay
from .._program.rules import Rules
from .._read.source import Block, Statement
from .domain import Domain

_COMPLAINT = re.compile(r"<\w+>:(\d+):\S* info: (operation undefined|interval undefined|tuple ignored):\s*(.*)")
_MOST_MESSAGES = 20_000


class DryRun:
    """A Control that keeps no rules. Each statement has a line of its own there, so a complaint tells which it is."""

    def __init__(self, rules: Rules, text: Callable[[Statement], str]) -> None:
        """`text` gives what is grounded in a statement's place."""
        self.complaints: dict[Statement, dict[tuple[str, str], None]] = {}
        """For each statement, what the grounder found undefined, with the term."""
        lines: list[Statement | None] = [None]
        complaints = self.complaints

        def note(_code: MessageCode, message: str) -> None:
            if (match := _COMPLAINT.match(message)) and (statement := lines[int(match[1])]):
                complaints.setdefault(statement, {})[match[2], match[3]] = None

        control = Control(["--warn=no-atom-undefined"], note, _MOST_MESSAGES)
        control.register_observer(Observer(), replace=True)
        self._lines, self._text, self._link = lines, text, rules.program.theory.beside(control)
        self.domain = Domain(rules, control, Spelling())

    def ground(self, context: Callable[[int], object], further: str = "") -> None:
        """Repeat the ground calls, with some further rules in `base`. Raises `RuntimeError`."""
        self._link.control.add(f"#show. {further}")
        replay(self.domain.rules, self._link, self._add, context)

    def _add(self, block: Block) -> None:
        pieces = ["\n" * (len(self._lines) - 1), ".".join(block.facts), "." * bool(block.facts)]
        for statement in block.statements:
            pieces.append(self._text(statement).replace("\n", " ") + "\n")
            self._lines.append(statement)
        self._link.add(block.part, "".join(pieces))


def shallow_text(symbol: Symbol) -> str:
    """The symbol as text, or nothing if it is nested deeply. A growing one can be deep enough to crash the printer."""
    level = [symbol]
    for _ in range(4):
        level = [inner for each in level if each.type == SymbolType.Function for inner in each.arguments]
    return "" if level else str(symbol)
