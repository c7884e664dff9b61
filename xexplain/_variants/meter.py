"""Grounds and solves the program once more, in a thread, and measures what each statement costs.

Nothing ends that thread. So a meter is for a forked copy of the process, or for a process that is about to end.
"""

from __future__ import annotations

import os
import re
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from tempfile import TemporaryFile
from typing import Any

from clingo import Control, Model, Number, Symbol, SymbolicAtoms
from clingo.application import Application, clingo_main

from .._base import native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.solve_call import STOPPING_SECONDS
from .._base.terms import Signature, quiet
from .._findings.profile import CostBounds
from .._program.answer_set import ProgramState, Spelling
from .._program.functions import GroundingContext
from .._program.messages import Messages
from .._program.program import Parts, Program
from .._program.replay import replay
from .._program.solving import Increments
from .._read.source import Block, Statement
from .domain import Domain
from .grounding import shallow_text
from .ledger import FACTS, LATE, Ledger
from .solver_options import tuning_of

MOST_LOGGED = 50_000
"""The solver writes out so many learnt nogoods, which slows it by half. Of those, `_MOST_READ` are read."""
_MOST_READ = 2000
_SOLVE_OPTIONS = "models", "opt_mode", "enum_mode", "project", "solve_limit"
_PROGRESSION = re.compile(rb"Progression *:([-\d ]*)\[ *(-?\d+);")
_TRUE = [Number(0)]


class Extent(NamedTuple):
    """How far a predicate has come."""

    atoms: int
    latest: str
    """Its latest atom, unless that is too deep to print."""


def extents(atoms: SymbolicAtoms, at_rest: bool = True) -> dict[Signature, Extent]:
    """Those of all predicates, in a time that does not depend on their size. Only `at_rest` can an atom be read."""
    found = {}
    for name, arity, positive in atoms.signatures:
        count, latest = native.extent(atoms, name, arity, positive, at_rest)
        found["-" * (not positive) + name, arity] = Extent(count, "" if latest is None else shallow_text(latest))
    return found


class Census(NamedTuple):
    """Counts the atoms of the user's own Control. In a forked copy, that may be in the middle of a ground call."""

    program: Program

    def take(self) -> dict[Signature, Extent]:
        return extents(self.program.control.symbolic_atoms)


class _DomainSoFar(Domain):
    """In the middle of a ground call, an atom has no number until a rule with it is written, but it is there."""

    finished = False

    def members(self, predicate: Signature) -> dict[Handle, int]:
        unnumbered = {} if self.finished else dict.fromkeys(self.declared(predicate), 2**31)
        return unnumbered | super().members(predicate)


class Meter(Application):
    """`run` does the work. Another thread may watch it, and after `halt` read all that was measured.

    It is an Application because only that can log what the solver learns. One that `solves` takes over standard output.
    """

    def __init__(
        self,
        state: ProgramState,
        marked: Callable[[Statement, str], str],
        functions: Callable[[int], Any],
        *,
        solves: bool,
        steps: bool = False,
        clock: Callable[[], float] = time.process_time,
    ) -> None:
        """`marked` gives a statement with a further literal in its body. With `steps` it follows `incmode`."""
        self.rules, self._scenario, self._marked, self._functions = state.rules, state.scenario, marked, functions
        self.solves, self._steps, self._clock = solves, steps, clock
        self.statements: list[Statement] = []
        """Those that have been added. The ledger knows them by their numbers here."""
        self.ledger = Ledger(clock)
        self.stage, self.result = "", "UNKNOWN"
        self.error: BaseException | None = None
        self.ended = threading.Event()
        self.seconds = {"grounding": 0.0, "solving": 0.0}
        self.conflicts = 0
        self.bounds: list[CostBounds] = []
        self._since, self._halted = clock(), False
        self._owners = {f"{self.rules.prefix}late": LATE}
        self._log, self._printed = TemporaryFile(), TemporaryFile()  # noqa: SIM115
        self._read = 0

    def run(self) -> None:
        program = self.rules.program
        words = ["--warn=none", *tuning_of(program).arguments]
        if not self.solves:
            return self.main(Control(words, quiet), ())
        words += ["--single-shot"] * (self.rules.calls == 1 and not (self._steps or program.theory.kind))
        words += [
            f"--lemma-out=/dev/fd/{self._log.fileno()}",
            "--lemma-out-dom=input",
            f"--lemma-out-max={MOST_LOGGED}",
        ]
        for stream in 1, 2:  # an application is not told of lower bounds, but prints them
            os.dup2(self._printed.fileno(), stream)
        clingo_main(self, [*words, "--quiet=2,0"])
        self.ended.set()

    def logger(self, code: object, message: str) -> None:
        """The user's own run gives the warnings."""

    def main(self, control: Control, files: Sequence[str]) -> None:
        """It never returns, so that the Control stays."""
        self._control, self.domain = control, _DomainSoFar(self.rules, control, Spelling())
        try:
            self._work(control)
        except BaseException as error:
            self.error = error
        self._switch("")
        self.ended.set()
        threading.Event().wait()

    def _work(self, control: Control) -> None:
        theirs = self.rules.program
        configuration: Any = tuning_of(theirs).apply(control).configuration
        for name in _SOLVE_OPTIONS:
            setattr(configuration.solve, name, theirs.solve_option(name))
        self._observing = native.observe_rules(control, self.ledger.note)
        control.register_observer(self.ledger)
        ours = Program(control, Messages(quiet), rewrite=theirs.theory.rewrite, theory=theirs.theory.kind)
        self._link = ours.theory
        if self._steps:
            control.add(theirs.definitions())
            for block in theirs.blocks:
                self._add(block)
            for _ in Increments(ours, self._ground).steps(lambda: self.result):
                self._solve()
        else:
            replay(self.rules, self._link, self._add, self._context)
            if self.solves:
                self._solve()

    def _add(self, block: Block) -> None:
        """The grounder comes to a block's first statement last, so that one tells where the late rules start."""
        prefix = self.rules.prefix
        pieces = [f":- @{prefix}late() = 1.", ".".join(block.facts) + "." * bool(block.facts)]
        for statement in block.statements:
            name = f"{prefix}enter{len(self.statements)}"
            self._owners[name] = len(self.statements)
            self.statements.append(statement)
            pieces.append(self._marked(statement, f"@{name}() = 0"))
        self._link.add_all(block.part, pieces)

    def _context(self, call: int) -> GroundingContext:
        """The functions for a ground call that is about to start."""
        owners, enter, theirs = self._owners, self.ledger.enter, self._functions(call)

        def result(name: str, *arguments: Symbol) -> Any:
            if name not in owners:
                return getattr(theirs, name)(*arguments)
            enter(owners[name])
            return _TRUE

        self._switch("grounding")
        return GroundingContext(result)

    def _ground(self, parts: Parts) -> None:
        self._control.ground(parts, self._context(0))
        self._link.grounded(self.rules.blocks)

    def _switch(self, stage: str) -> None:
        if not self._halted:
            self.ledger.enter(FACTS)
            self._account()
            self.stage, self.domain.finished = stage, stage != "grounding"

    def _account(self) -> None:
        now = self._clock()
        if self.stage:
            self.seconds[self.stage] += now - self._since
        self._since = now

    def _solve(self) -> None:
        control, start = self._control, self._clock()
        for symbol, value in (
            () if self._steps else (*self._scenario.externals.items(), *self.rules.program.assigned.items())
        ):
            control.assign_external(symbol, value)

        def moved(**bound: Any) -> None:
            before = self.bounds[-1] if self.bounds else CostBounds(0)
            if before._replace(**bound) != before:
                self.bounds.append(before._replace(seconds=round(self._clock() - start, 3), **bound))

        def read_lower_bound() -> None:
            text = os.pread(self._printed.fileno(), 1 << 24, self._read).rpartition(b"\n")[0]
            self._read += len(text)
            for above, lower in _PROGRESSION.findall(text)[-1:]:
                moved(lower=(*map(int, above.split()), int(lower)))

        def on_model(model: Model) -> None:
            self._link.snapshot(model)
            if model.cost:
                read_lower_bound()
                moved(cost=tuple(model.cost))

        self._switch("solving")
        self.bounds = []
        with control.solve(list(self._scenario.assumptions), on_model, async_=True) as handle:
            while not handle.wait(0.02):
                read_lower_bound()
                if self._halted:
                    handle.cancel()
            found = handle.get()
        optimal = found.satisfiable and found.exhausted and not found.interrupted and bool(self.bounds)
        if optimal:
            moved(lower=self.bounds[-1].cost)
        self.result = (
            "OPTIMUM FOUND"
            if optimal
            else {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}[found.satisfiable]
        )
        self.conflicts += int(control.statistics["solving"]["solvers"]["conflicts"])
        if self._halted:
            raise InterruptedError

    def halt(self) -> None:
        """Stop measuring. `stage` stays the one that had not ended, if any."""
        self._halted = True
        self._account()
        self.ledger.hold()
        if self.stage == "solving":
            self.ended.wait(STOPPING_SECONDS)

    @property
    def has_begun(self) -> bool:
        """Whether the grounder has come to a statement. Until then it is still setting up its predicates."""
        return self.ledger.current != FACTS or len(self.ledger.seconds) > 1

    def extents(self) -> dict[Signature, Extent]:
        return extents(self._control.symbolic_atoms, self._halted) if self.has_begun else {}

    @cached_property
    def named(self) -> dict[int, Signature]:
        """The predicate of each atom, by its number in the ledger."""
        found: dict[int, Signature] = {}
        for predicate in self.domain.predicates:
            found.update(dict.fromkeys(map(abs, self.domain.members(predicate).values()), predicate))
        return found

    def heat(self) -> dict[int, float]:
        """Each atom's part in the nogoods that the solver has learnt from its conflicts. The parts add up to 1."""
        import ctypes

        ctypes.CDLL(None).fflush(None)
        self._log.seek(0)
        lines = islice(self._log, 0, None, 1 + min(self.conflicts or MOST_LOGGED, MOST_LOGGED) // _MOST_READ)
        nogoods = [found for line in lines if line.endswith(b"\n") and (found := line.split()[5:])]
        parts: defaultdict[int, float] = defaultdict(float)
        for nogood in nogoods:
            for literal in nogood:
                parts[abs(int(literal))] += 1 / len(nogood) / len(nogoods)
        return parts
