"""Solves a Control beside the caller, so that Ctrl-C and the deadline can stop it."""

from __future__ import annotations

import os
from collections.abc import Generator, Sequence

from clingo import Control, Model, SolveResult, Symbol

from .._errors import InputError, XexplainError
from . import deadline

Assumptions = Sequence[int | tuple[Symbol, bool]]

_FORKED = "this process was forked inside a solve loop, whose solver stayed in the parent; make a new explainer here"
_TOO_HEAVY = (
    "the weights that #minimize, #maximize or weak constraints give one literal on one level "
    "add up to more than clingo's 32 bits hold; use smaller weights"
)
_ABANDONED: list[Control] = []


def _abandon(control: Control) -> None:
    """A fork has no solver thread, so to close the call or free its Control would wait for ever."""
    import ctypes

    ctypes.pythonapi.Py_IncRef(ctypes.py_object(control))
    _ABANDONED.append(control)


def check_usable(control: Control) -> None:
    """Raise an error for a Control that was solving when this process was forked."""
    if control in _ABANDONED:
        raise XexplainError(_FORKED)


class SolveCall:
    """One solve call. It runs beside the caller, so that Ctrl-C and the question's deadline can stop it.

    Iterating gives the models, and raises `Interrupted` if it is stopped. Then `result` and `core` are set.
    """

    def __init__(self, control: Control, assumptions: Assumptions = ()) -> None:
        self._control, self._assumptions = control, assumptions
        self.result: SolveResult | None = None
        self.core: Sequence[int] = ()

    def __iter__(self) -> Generator[Model, None, None]:
        check_usable(self._control)
        process = os.getpid()
        try:
            handle = self._control.solve(assumptions=self._assumptions, yield_=True, async_=True)
        except RuntimeError as error:
            if "MinimizeBuilder: weight too large" in str(error):
                raise InputError(_TOO_HEAVY) from error
            raise
        try:
            while os.getpid() == process:
                deadline.check()
                handle.resume()
                while not handle.wait(0.05):
                    deadline.check()
                model = handle.model()
                if model is None:
                    self.result = handle.get()
                    self.core = handle.core() if self.result.unsatisfiable else ()
                    return
                yield model
            raise XexplainError(_FORKED)
        finally:
            if os.getpid() == process:
                handle.__exit__(None, None, None)
            else:
                _abandon(self._control)
