"""A Control in, its models out, for as long as the deadline allows."""

from __future__ import annotations

from collections.abc import Generator, Sequence

from clingo import Control, Model, SolveResult, Symbol

from . import deadline

Assumptions = Sequence[int | tuple[Symbol, bool]]


class SolveCall:
    """One solve call. It runs beside the caller, so that Ctrl-C and the question's deadline can stop it.

    Iterating gives the models, and raises `Interrupted` if it is stopped. Then `result` and `core` are set.
    """

    def __init__(self, control: Control, assumptions: Assumptions = ()) -> None:
        self._control, self._assumptions = control, assumptions
        self.result: SolveResult | None = None
        self.core: Sequence[int] = ()

    def __iter__(self) -> Generator[Model, None, None]:
        with self._control.solve(assumptions=self._assumptions, yield_=True, async_=True) as handle:
            while True:
                deadline.check()
                handle.resume()
                while not handle.wait(0.05):
                    deadline.check()
                model = handle.model()
                if model is None:
                    break
                yield model
            self.result = handle.get()
            if self.result.unsatisfiable:
                self.core = handle.core()

    def satisfiable(self) -> bool:
        """Search for one model only."""
        return any(True for _ in self)
