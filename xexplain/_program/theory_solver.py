"""A theory solver such as clingo-dl or clingcon, run on a Control as its own command runs it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from clingo import Control, Model, Symbol, SymbolType

from .._base.records import NamedTuple
from .._errors import InputError

KNOWN = {"clingo-dl": ("clingodl", "ClingoDLTheory"), "clingcon": ("clingcon", "ClingconTheory")}
"""The module and the class of each solver that can be named. The name is also that of its package and its extra."""

Value = int | float | str


class Named(NamedTuple):
    """Makes a solver by its name, with the options of its own that the command was given."""

    name: str
    settings: tuple[tuple[str, str], ...] = ()

    def __call__(self) -> Any:
        if self.name not in KNOWN:
            raise InputError(f"theory must be one of {', '.join(KNOWN)}, not {self.name!r}")
        module, kind = KNOWN[self.name]
        try:
            theory = getattr(import_module(module), kind)()
        except ImportError as error:
            cause = "is not installed" if error.name == module else f"cannot be loaded ({error})"
            raise InputError(f"{self.name} {cause}. This installs it: pip install {self.name}") from None
        for key, value in self.settings:
            try:
                theory.configure(key, value)
            except RuntimeError:
                raise InputError(f"'{value}' is no value for {self.name}'s --{key}") from None
        return theory


class TheorySolver:
    """One instance of a `clingo.theory.Theory`, registered with one Control. `kind` is its name, or what makes it."""

    def __init__(self, kind: str | Callable[[], Any], control: Control) -> None:
        make = Named(kind) if isinstance(kind, str) else kind
        if not callable(make):
            raise InputError(f"theory takes a name or a class such as ClingoDLTheory, not {kind!r}")
        self._theory = make()
        try:
            self._theory.validate_options()
            self._theory.register(control)
        except RuntimeError as error:
            raise InputError(f"the theory cannot be set up: {error}") from None
        self.rewrite = self._theory.rewrite_ast
        self.prepare = self._theory.prepare

    def assignment(self, model: Model) -> tuple[dict[str, Value], list[Symbol]]:
        """The values that the solver's own command would print, in its order, and the symbols that it adds for them."""
        before = set(model.symbols(theory=True))
        self._theory.on_model(model)
        added = sorted(set(model.symbols(theory=True)) - before)
        pairs = [each.arguments for each in added if each.type == SymbolType.Function and len(each.arguments) == 2]
        if not pairs and type(self._theory).__name__ not in [kind for _, kind in KNOWN.values()]:
            pairs = sorted(self._theory.assignment(model.thread_id))
        return {str(name): _value(value) for name, value in pairs}, added


def _value(value: Symbol | int | float) -> Value:
    if not isinstance(value, Symbol):
        return value
    if value.type == SymbolType.String:  # a real number, which clingo has no symbol for
        with suppress(ValueError):
            return float(value.string)
    return value.number if value.type == SymbolType.Number else str(value)
