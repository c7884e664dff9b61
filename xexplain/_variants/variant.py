"""A Control of its own that repeats the user's ground calls, on statements that a subclass may rewrite."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cached_property
from typing import Any

from clingo import Control, Model, Symbol

from .._base import native
from .._base.deadline import Search
from .._base.native import Handle
from .._base.terms import NAME
from .._errors import XexplainError
from .._program.answer_set import AnswerSet, Scenario
from .._program.functions import marked, marks_calls
from .._program.rule_index import RuleIndex
from .._program.snapshotter import TheoryLog
from .._read.printer import Coder
from .._read.source import Block, Statement
from .._read.syntax import CALL_SITE

Spell = Callable[[Sequence[Handle]], list[str]]

_OPTIMISATION = re.compile(r":~|#m(?:in|ax)imi[sz]e\b")
_OUTPUT = re.compile(r"#(?:show|project|heuristic)\b")


class Opaque(XexplainError):
    """The program cannot be repeated in a second Control. The message says why."""


class StatementCoder(Coder):
    """Writes the rules of one statement so that their @-calls find the recorded results."""

    def __init__(self, statement: Statement, rename: Callable[[str], str] = str) -> None:
        self._suffix = f"{CALL_SITE}{statement.position}" if marks_calls(statement) else ""
        self._rename = rename

    def function(self, name: str) -> str:
        return name + self._suffix

    def predicate(self, name: str) -> str:
        return self._rename(name)


class Copy:
    """As it is, the copy has the program's answer sets, and neither optimises nor shows anything."""

    optimises = False
    shows = False

    def __init__(self, rule_index: RuleIndex, scenario: Scenario, spell: Spell, observer: Any = None) -> None:
        if scenario.opaque:
            raise Opaque(scenario.opaque)
        self.rule_index, self.scenario, self.spell = rule_index, scenario, spell
        self.prefix = rule_index.prefix
        self.monitor = rule_index.program.monitor
        self.control = Control(["--warn=none"], logger=rule_index.program.messages.errors_only)
        self.control.enable_cleanup = False  # it would forget the atoms that one solve call proves false
        self.settings: Any = self.control.configuration
        self.theory = TheoryLog()
        self._asides = 0
        if observer:
            self.control.register_observer(observer)
        self._ground()
        for symbol, value in scenario.externals.items():
            atom = self.control.symbolic_atoms[self.inner(symbol)]
            if atom is not None and atom.is_external:
                self.control.assign_external(atom.literal, value)

    def _ground(self) -> None:
        program, control, done = self.rule_index.program, self.control, 0
        try:
            control.add("\n".join([program.definitions(), "" if self.shows else "#show."]))
            for number, call in enumerate(program.calls[: self.rule_index.calls]):
                for block in program.blocks[done : call.blocks]:
                    control.add(block.part.name, block.part.parameters, "\n".join(self._block(block)))
                done = call.blocks
                self._adopt(call.foreign)
                if not number:
                    self.ground_aside(self.given())
                self.monitor.check()
                control.ground(call.parts, program.functions.replayer(number))
                self.theory.grounded(control)
            self.ground_aside(self.closing())
        except RuntimeError as error:
            cause = program.messages.error(error).message.partition("\n")[0]
            raise Opaque(f"the program cannot be grounded outside its own Control ({cause})") from None
        self.monitor.check()

    def _block(self, block: Block) -> Iterator[str]:
        yield from self.facts(block)
        for statement in block.statements:
            if statement.is_traced:
                self.monitor.check()
                yield self.rule(statement, block)
            elif _OPTIMISATION.match(statement.code):
                yield statement.code * self.optimises
            elif _OUTPUT.match(statement.code):
                yield statement.code * (self.shows and statement.code.startswith("#show"))
            else:
                yield statement.code

    def _adopt(self, foreign: Sequence[tuple[Symbol, str]]) -> None:
        if foreign:
            with self.control.backend() as backend:
                for symbol, kind in foreign:
                    atom = backend.add_atom(self.inner(symbol))
                    backend.add_rule([atom]) if kind == "fact" else backend.add_external(atom)

    def ground_aside(self, rules: Iterable[str]) -> None:
        """Ground some rules of our own, in a part of their own."""
        text = "\n".join(rules)
        if text:
            self._asides += 1
            part = f"{self.prefix}part{self._asides}"
            self.control.add(part, [], text)
            self.control.ground([(part, [])])

    def given(self) -> Iterable[str]:
        """Rules that are grounded before the program."""
        return ()

    def facts(self, block: Block) -> Iterable[str]:
        return [f"{atom}." for atom in block.facts]

    def rule(self, statement: Statement, block: Block) -> str:
        """The text for a rule, an `#external` or an `#edge`."""
        return marked(statement) if marks_calls(statement) else statement.code

    def closing(self) -> Iterable[str]:
        """Rules that are grounded after the program."""
        return ()

    def rename(self, name: str) -> str:
        """The copy's name for one of the user's predicates."""
        return name

    def inner(self, atom: Symbol) -> Symbol:
        """The copy's name for one of the user's atoms."""
        return atom

    def outer(self, name: str, handles: Sequence[Handle]) -> Sequence[Handle]:
        """The user's atoms that those of one of our predicates stand for."""
        return ()

    @cached_property
    def domain(self) -> dict[Handle, int]:
        """The program literal of each atom that can be true, negated for a fact. Our own atoms are left out."""
        found, atoms = {}, self.control.symbolic_atoms
        for name, arity, positive in atoms.signatures:
            if not name.startswith(self.prefix):
                found.update(native.domain(atoms, name, arity, positive))
        return found

    def literal(self, atom: Symbol) -> int:
        """An atom's program literal, or 0 if it cannot be true."""
        found = self.control.symbolic_atoms[self.inner(atom)]
        return found.literal if found is not None else 0

    def assumed(self) -> list[int] | None:
        """The solve call's assumptions, or None if they ask for an atom that cannot be true."""
        pairs = [(self.literal(symbol), value) for symbol, value in self.scenario.assumptions]
        if any(value and not literal for literal, value in pairs):
            return None
        return [literal if value else -literal for literal, value in pairs if literal]

    def _exactly(self, handles: Iterable[Handle]) -> list[int] | None:
        """Assumptions that only this set of atoms meets, or None if no answer set can be it."""
        true, domain = set(handles), self.domain
        if not true <= domain.keys() or any(literal < 0 and atom not in true for atom, literal in domain.items()):
            return None
        return [literal if atom in true else -literal for atom, literal in domain.items() if literal > 0]

    def search(self, assumptions: Sequence[int] = ()) -> Search:
        return Search(self.control, self.monitor, assumptions)

    def first(self, assumptions: Sequence[int] | None) -> AnswerSet | None:
        """The first model under the assumptions."""
        if assumptions is None:
            return None
        with closing(iter(self.search(assumptions))) as models:
            return next(map(self.snapshot, models), None)

    def check(self, handles: Iterable[Handle]) -> AnswerSet | None:
        """The answer set with just these atoms, if there is one."""
        return self.first(self._exactly(handles))

    def snapshot(self, model: Model) -> AnswerSet | None:
        """A model, in the user's atoms."""
        return self.answer_set(model)

    def answer_set(self, model: Model) -> AnswerSet:
        whole = AnswerSet(self.rule_index, self.spell, native.handles(model.symbols(atoms=True)))
        handles: list[Handle] = []
        for predicate in whole.spans:
            ours = predicate[0].startswith(self.prefix)
            handles += self.outer(predicate[0], whole.handles_of(predicate)) if ours else whole.handles_of(predicate)
        answer = AnswerSet(self.rule_index, self.spell, handles)
        answer.cost, answer.scenario, answer.theory = tuple(model.cost), self.scenario, self.theory.truth(model)
        if self.shows:
            shown = native.handles(model.symbols(shown=True))
            answer.shown_handles = [h for h, text in zip(shown, self.spell(shown)) if not text.startswith(self.prefix)]
        return answer


class Priced(Copy):
    """Its answer sets have their cost, and what clingo shows of them."""

    optimises = shows = True


def may_negate(code: str) -> bool:
    """Whether a statement may have a classically negated atom."""
    return "-" in code and bool(re.search(rf"(?<!:)-[\s(]*{NAME}", code))
