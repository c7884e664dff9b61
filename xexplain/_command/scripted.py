"""The Control that a script's `main` is given: clingo's own, but with its programs and models passing through us."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from clingo import Model, SolveResult

from .._program.answer_set import AnswerSet
from .._program.program import Parts
from .._read.source import Part
from .._report import Report
from .._session import Session


def run_main(main: Callable[[Any], object], session: Session, report: Report) -> None:
    session.program.share()
    relay = _Relay(session, report)
    try:
        main(_Scripted(relay))
    except Exception as error:
        relay.check()
        raise session.program.functions.located(error) from error
    except SystemExit:
        pass
    relay.check()


class _Scripted:
    def __init__(self, relay: _Relay) -> None:
        object.__setattr__(self, "relay", relay)

    def __getattribute__(self, name: str) -> Any:
        relay = object.__getattribute__(self, "relay")
        return getattr(relay if name in ("add", "load", "ground", "solve") else relay.control, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(object.__getattribute__(self, "relay").control, name, value)


class _Relay:
    def __init__(self, session: Session, report: Report) -> None:
        self.control = session.program.control
        self._session, self._report = session, report
        self._run = session.deadline()
        self._failure: Exception | None = None
        """Raised while clingo was calling back, and kept until it has returned."""

    def check(self) -> None:
        if self._failure:
            raise self._failure
        self._run.check()

    def add(self, name: str = "base", parameters: Sequence[str] = (), program: str | None = None) -> None:
        part = Part() if program is None else Part(name, tuple(parameters))
        self._session.program.add(name if program is None else program, part)

    def load(self, path: str) -> None:
        self._session.program.load([path])

    def ground(self, parts: Parts = (("base", ()),), context: object = None) -> None:
        self.check()
        self._session.snapshotter.ground(parts, context)

    def solve(
        self,
        assumptions: Any = (),
        on_model: Callable[[Model], bool | None] | None = None,
        on_unsat: Any = None,
        on_statistics: Any = None,
        on_finish: Callable[[SolveResult], None] | None = None,
        *others: Any,
        **options: Any,
    ) -> Any:
        self.check()
        session = self._session
        selection = session.select(self.control, session.snapshotter.snapshot)

        def found(model: Model) -> bool | None:
            more = on_model(model) if on_model else True  # first, since it may extend the model
            return self._tell(selection.offer(model)) and more

        def finished(result: SolveResult) -> None:
            self._tell(selection.finish(result))
            session.unsolved = session.snapshotter.state() if result.unsatisfiable else None
            if on_finish:
                on_finish(result)

        outcome = self.control.solve(assumptions, found, on_unsat, on_statistics, finished, *others, **options)
        if isinstance(outcome, SolveResult):
            self.check()
        return outcome

    def _tell(self, answer: AnswerSet | None) -> bool:
        if answer and not self._failure:
            try:
                with self._run.active():  # an asynchronous solve call comes from another thread
                    self._report.answer(self._report.keep(answer))
            except Exception as error:
                self._failure = error
        return not self._failure
