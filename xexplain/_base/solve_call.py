"""Solves a Control beside the caller, so that Ctrl-C and the deadline can stop it."""

from __future__ import annotations

import atexit
import os
import threading
from _weakrefset import WeakSet  # `threading` has loaded this, and `weakref` would add a hundredth to a small run
from collections.abc import Generator, Sequence

from clingo import Control, Model, SolveHandle, SolveResult, Symbol

from .._errors import InputError, XexplainError
from . import deadline

Assumptions = Sequence[int | tuple[Symbol, bool]]

_FORKED = "this process was forked inside a solve loop, whose solver stayed in the parent; make a new explainer here"
_TOO_HEAVY = (
    "the weights that #minimize, #maximize or weak constraints give one literal on one level "
    "add up to more than clingo's 32 bits hold; use smaller weights"
)
_STUCK = "clingo's solver has not heeded the request to stop, so this Control cannot be used; make a new explainer"
_ABANDONED: list[Control] = []
_OPEN: WeakSet[Generator[Model, None, None]] = WeakSet()
_STOPPING: dict[Control, threading.Thread] = {}
"""The Controls whose search went on when it was stopped, each with the thread that waits for its end."""

STOPPING_SECONDS = 0.5
"""The seconds that a search gets to stop. With `--opt-strategy=usc` clingo 5.8 can loop without ever looking."""


@atexit.register
def _close_all() -> None:
    """A solve call that is still open would call back into an interpreter that has gone, and abort it."""
    for models in list(_OPEN):
        if not models.gi_running:  # type: ignore[attr-defined]
            models.close()


def _abandon(control: Control) -> None:
    """A fork has no solver thread, so to close the call or free its Control would wait for ever."""
    _never_free(control)
    _ABANDONED.append(control)


def _never_free(control: Control) -> None:
    import ctypes

    ctypes.pythonapi.Py_IncRef(ctypes.py_object(control))


def _stop(control: Control, handle: SolveHandle) -> None:
    """End a search that is running, or if it does not heed that, leave it behind."""
    closer = threading.Thread(target=handle.__exit__, args=[None, None, None], daemon=True)
    closer.start()
    try:
        closer.join(STOPPING_SECONDS)
    finally:
        if closer.is_alive():
            _never_free(control)
            _STOPPING[control] = closer


def is_stuck(control: Control) -> bool:
    """Whether the Control is still in a search that was stopped."""
    return control in _STOPPING and _STOPPING[control].is_alive()


def check_usable(control: Control) -> None:
    """Raise an error for a Control that was solving when this process was forked, or that cannot stop."""
    if control in _ABANDONED:
        raise XexplainError(_FORKED)
    if is_stuck(control):
        _STOPPING[control].join(10 * STOPPING_SECONDS)  # it may only be slow
    if is_stuck(control):
        raise XexplainError(_STUCK)


class SolveCall:
    """One solve call. It runs beside the caller, so that Ctrl-C and the question's deadline can stop it.

    Iterating gives the models, and raises `Interrupted` if it is stopped. Then `result` and `core` are set.
    """

    def __init__(self, control: Control, assumptions: Assumptions = ()) -> None:
        self._control, self._assumptions = control, assumptions
        self.result: SolveResult | None = None
        self.core: Sequence[int] = ()

    def __iter__(self) -> Generator[Model, None, None]:
        models = self._models()
        _OPEN.add(models)
        return models

    def _models(self) -> Generator[Model, None, None]:
        check_usable(self._control)
        process, searching = os.getpid(), True
        try:
            handle = self._control.solve(assumptions=self._assumptions, yield_=True, async_=True)
        except RuntimeError as error:
            if "MinimizeBuilder: weight too large" in str(error):
                raise InputError(_TOO_HEAVY) from error
            raise
        try:
            while os.getpid() == process:
                deadline.check()
                searching = True
                handle.resume()
                while not handle.wait(0.05):
                    deadline.check()
                model, searching = handle.model(), False
                if model is None:
                    self.result = handle.get()
                    self.core = handle.core() if self.result.unsatisfiable else ()
                    return
                yield model
            raise XexplainError(_FORKED)
        finally:
            if os.getpid() != process:
                _abandon(self._control)
            elif searching:
                _stop(self._control, handle)
            else:
                handle.__exit__(None, None, None)
