"""Picks the models of a solve call that are to be explained, and takes the steps of an incremental program."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cached_property
from typing import Any

from clingo import Control, Function, Model, Number, SolveResult, SymbolType

from .._base import progress
from .._base.solve_call import Assumptions, SolveCall
from .._errors import InputError, Interrupted
from .._read.source import Part
from .answer_set import AnswerSet, ProgramState
from .program import Parts, Program
from .theory import TheoryLink

Snapshot = Callable[[Model], AnswerSet | None]


class _OutOfConflicts(Exception):
    """A solve call ended at the user's `--solve-limit`."""


class Selection:
    """Picks the models of a solve call that are to be explained: if it optimises, the last or proven optimal ones."""

    def __init__(
        self, control: Control, snapshot: Snapshot, last_only: bool = False, before: Selection | None = None
    ) -> None:
        solve: Any = control.configuration.solve
        if solve.enum_mode in ("brave", "cautious", "query"):
            raise InputError(f"{solve.enum_mode} consequences are no answer sets, so they have no explanation")
        self._optimises = solve.opt_mode.startswith("opt")
        # Under projection, which model clasp takes for the optimum depends on the order of the search.
        self._proves = self._optimises and solve.project == "no" and solve.enum_mode != "domRec"
        self._wanted = int(solve.models)
        self._snapshot, self._last_only = snapshot, last_only
        self.held: AnswerSet | None = None
        """The best model so far, which is an answer if no better one comes."""
        self.solved: ProgramState | None = None
        """The program as it stood for this call, once the call has found a model."""
        self.result = "UNKNOWN"
        self.exhausted = False
        self.cut_short = False
        """Whether it was stopped in the search for a first model, or for a better one."""
        self.models: int = before.models if before else 0
        self.calls: int = before.calls + 1 if before else 1
        """These two count on from the solve call `before`, as clingo's summary does."""
        self._costs = False
        self._control = control
        self._seen: set[int] = set()

    @cached_property
    def _may_repeat(self) -> bool:
        """Without its equivalence preprocessing, clingo 5.8 gives some answer sets several times."""
        configuration: Any = self._control.configuration
        return bool(configuration.asp.eq == "0")

    @cached_property
    def _open_literals(self) -> list[int]:
        return [atom.literal for atom in self._control.symbolic_atoms if atom.literal and not atom.is_fact]

    def _is_repeated(self, answer: AnswerSet, model: Model) -> bool:
        """If only some answers are wanted, the solver is also told to avoid this one, since it would count it again."""
        if not self._may_repeat or answer.theory_model:
            return False
        if self._wanted > 1 and (model.optimality_proven or not (answer.cost and self._optimises)):
            model.context.add_clause([-each if model.is_true(each) else each for each in self._open_literals])
        before = len(self._seen)
        self._seen.add(hash((model.optimality_proven, *answer.handles)))
        return len(self._seen) == before

    def offer(self, model: Model) -> AnswerSet | None:
        """The model's snapshot, if it is known to be an answer."""
        answer = self._snapshot(model)
        if answer is None or self._is_repeated(answer, model):
            return None
        self.models += 1
        self.solved = answer.state
        theory = answer.theory_model
        if theory and answer.cost and answer.rules.program.theory.objective and not answer.rules.has("optimise"):
            theory = answer.theory_model = theory._replace(cost=answer.cost[0])
            answer.cost = ()  # clingcon has translated its own objective, which is not to count twice
        self._costs = bool(answer.cost) or bool(theory and theory.cost is not None)
        self.result = "OPTIMUM FOUND" if self._costs and model.optimality_proven else "SATISFIABLE"
        answer.optimal = self._proves and model.optimality_proven and not (theory and theory.cost is not None)
        wait = self._last_only or (self._costs and self._optimises and not model.optimality_proven)
        self.held = answer if wait else None
        return None if wait else answer

    def finish(self, result: SolveResult | None) -> AnswerSet | None:
        """End the call, and give the answer that was held back."""
        self.exhausted = bool(result and result.exhausted and not result.interrupted)
        searching = self.result == "UNKNOWN" or (self.result == "SATISFIABLE" and self._costs)
        self.cut_short = searching and (result is None or result.interrupted)
        if self.exhausted and self.result == "UNKNOWN":
            self.result = "UNSATISFIABLE"
        elif self.exhausted and self._costs:
            self.result = "OPTIMUM FOUND"
        held, self.held = self.held, None
        if held:
            held.optimal = self._proves and self.exhausted and bool(held.cost)
            if (theory := held.theory_model) and theory.cost is not None:
                proven = self._proves and self.exhausted and not held.cost  # with both objectives, neither is
                held.optimal, held.theory_model = False, theory._replace(optimal=proven)
        return held

    def run(
        self, control: Control, assumptions: Assumptions, theory: TheoryLink | None = None
    ) -> Generator[AnswerSet, None, None]:
        """Solve lazily. If it is stopped, the best model so far comes before the exception."""
        if theory and theory.minimized:
            return self._minimizing(theory, assumptions)
        return self._run(control, assumptions)

    def _minimizing(self, theory: TheoryLink, assumptions: Assumptions) -> Generator[AnswerSet, None, None]:
        """Solve under ever tighter bounds on a variable. Under the last, `#minimize` has its say."""
        from .minimizing import at_most, least

        assert theory.minimized
        variable, initial = theory.minimized

        def reach(bound: int | None) -> int | None:
            with (
                at_most(theory, variable, bound),
                closing(iter(search := SolveCall(theory.control, assumptions))) as models,
            ):
                with progress.stage("solve"):
                    model = next(models, None)
                if model is None:
                    if not (search.result and search.result.unsatisfiable):
                        raise _OutOfConflicts
                    return None
                answer = self._snapshot(model)
            assert answer and answer.theory_model
            if answer.theory_model.cost is None:
                real = variable in answer.theory_model.values
                problem = "it must be an integer" if real else "no constraint on such a variable is in force"
                raise InputError(f"{variable} cannot be minimised: {problem}")
            answer.call = self.calls
            self.held, self.solved, self.models, self.result = answer, answer.state, self.models + 1, "SATISFIABLE"
            return answer.theory_model.cost

        try:
            start = reach(initial)
            best = None if start is None else least(start, reach)
        except (Interrupted, _OutOfConflicts) as error:
            yield from filter(None, [self.finish(None)])
            if isinstance(error, Interrupted):
                raise
            return
        if start is not None and best is None:
            raise InputError(f"{variable} cannot be minimised: no constraint limits it from below")
        found, self.held = self.held, None
        if found and found.cost and self._optimises:
            self.held = found
            with at_most(theory, variable, best):
                yield from self._run(theory.control, assumptions)
            return
        self.exhausted, self.result = True, "OPTIMUM FOUND" if found else "UNSATISFIABLE"
        if found and found.theory_model:
            found.theory_model = found.theory_model._replace(optimal=True)
            yield found

    def _run(self, control: Control, assumptions: Assumptions) -> Generator[AnswerSet, None, None]:
        search = SolveCall(control, assumptions)
        try:
            with closing(iter(search)) as models:
                while True:
                    with progress.stage("solve"):
                        model = next(models, None)
                        if model is None:
                            break
                        answer = self.offer(model)
                    if answer:
                        yield answer
        except Interrupted:
            yield from filter(None, [self.finish(None)])
            raise
        yield from filter(None, [self.finish(search.result)])


class Increments:
    """The steps of `#include <incmode>.`, as clingo takes them."""

    def __init__(self, program: Program, ground: Callable[[Parts], None]) -> None:
        self._control, self._ground = program.control, ground
        program.add("#external query(t).", Part("check", ("t",)), "<incmode>")
        limits = [self._control.get_const(name) for name in ("imin", "imax")]
        least, most = [x.number if x is not None and x.type == SymbolType.Number else None for x in limits]
        self._least, self._most = least or 0, most
        stop = self._control.get_const("istop")
        self._stop = "SAT"  # also for a value that is neither a string nor a name
        if stop is not None and stop.type == SymbolType.String:
            self._stop = stop.string
        elif stop is not None and stop.type == SymbolType.Function and stop.name and not stop.arguments:
            self._stop = stop.name
        self.step = 0

    def advance(self) -> None:
        """Ground the next step, and make its query true."""
        now = [Number(self.step)]
        if self.step:
            self._control.release_external(Function("query", [Number(self.step - 1)]))
        self._ground([("check", now), ("step", now) if self.step else ("base", [])])
        self._control.assign_external(Function("query", now), True)
        self.step += 1

    def steps(self, result: Callable[[], str]) -> Iterator[None]:
        """Ground step after step, yielding once for each solve call. `result` gives that call's verdict."""
        while self._most is None or self.step < self._most:
            verdict = {"UNSATISFIABLE": "UNSAT", "UNKNOWN": "UNKNOWN"}.get(result(), "SAT")
            if self.step and self.step >= self._least and verdict == self._stop:
                return
            self.advance()
            yield
