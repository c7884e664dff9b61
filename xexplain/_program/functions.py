"""`#script` blocks and @-functions. A function is called only for the user's grounding and for sentences."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import cycle
from types import ModuleType
from typing import Any

from clingo import Control, MessageCode, Symbol, parse_term

from .._base.language import ENGLISH
from .._base.terms import NAME, quiet
from .._errors import InputError, XexplainError
from .._read.source import Block, Script, Statement
from .._read.syntax import CALL_SITE
from .messages import Messages

Results = Mapping[tuple[str, tuple[str, ...]], Sequence[Symbol]]
"""What the functions returned, by recorded name and arguments."""


USES = 8
"""clingo calls the function for each use of the constant. So many of those results are compared."""


def recorded_name(name: str, statement: Statement, call: int) -> str:
    return _in_call(f"{name}{CALL_SITE}{statement.position}" if statement.marks_calls else name, call)


def _in_call(name: str, call: int) -> str:
    return f"{name}{CALL_SITE}call{call}"


class GroundingContext:
    """A grounding context with every attribute, so that no function's name can clash with a method's."""

    def __init__(self, call: Callable[..., Sequence[Symbol]]) -> None:
        self.call = call

    def __getattribute__(self, name: str) -> Any:
        return partial(object.__getattribute__(self, "call"), name)


class Functions:
    """The scripts' namespace, and every result that a function has given."""

    own_process = False
    """Set by a front that has the process to itself. Scripts then run in its `__main__`, and import from its folder."""

    def __init__(self, messages: Messages, allowed: bool) -> None:
        self.results: dict[tuple[str, tuple[str, ...]], list[Symbol]] = {}
        self._series: dict[tuple[str, tuple[str, ...]], list[list[Symbol]]] = {}
        """Each result in turn, where a function was called again with the same arguments."""
        self._module = ModuleType("__main__")
        self.namespace: dict[str, Any] = vars(self._module)
        self.failure: BaseException | None = None
        """The exception that a function raised. clingo would hand it on in a wrapper."""
        self.contexts: dict[int, object] = {}
        """The user's context of each ground call, for a program whose facts are edited."""
        self.language = ENGLISH
        """That of the program's sentences, and of the formatters in them."""
        self.in_sentences = _SentenceResults(self)
        self._messages = messages
        self._allowed = allowed
        self._files: set[str] = set()
        self._done: dict[int, Script] = {}

    def check(self, script: Script) -> None:
        if not self._allowed:
            raise InputError("#script runs code, and scripts are turned off", script.file, script.line)
        if script.language != "python":
            message = f"{script.language} scripts are not supported: only `#script (python)` is"
            raise InputError(message, script.file, script.line)

    def afresh(self) -> Functions:
        """The same scripts, with no results yet."""
        import copy

        fresh = copy.copy(self)
        fresh.results, fresh._series, fresh.contexts = {}, {}, {}
        fresh.in_sentences = _SentenceResults(fresh)
        return fresh

    def run(self, script: Script) -> None:
        """Run a script, unless it has been run."""
        if id(script) in self._done:
            return
        self._done[id(script)] = script
        self._files.add(script.file)
        if self.own_process:
            sys.modules["__main__"] = self._module
            if os.getcwd() not in sys.path:
                sys.path.append(os.getcwd())  # last, so that no file there stands in for a module of ours
        try:
            exec(compile("\n" * (script.line - 1) + script.code.lstrip(" \t"), script.file, "exec"), self.namespace)
        except SyntaxError as error:
            raise InputError(f"syntax error in the script: {error.msg}", script.file, error.lineno) from None
        except Exception as error:
            raise self.located(error) from error

    def located(self, error: Exception) -> XexplainError:
        """An exception from a script, as an error with the script's file and line."""
        if isinstance(error, XexplainError):
            return error
        file = line = None
        frame = error.__traceback__
        while frame:
            if frame.tb_frame.f_code.co_filename in self._files:
                file, line = frame.tb_frame.f_code.co_filename, frame.tb_lineno
            frame = frame.tb_next
        return InputError(f"the script raised {type(error).__name__}: {error}", file, line)

    def recorder(self, context: object, call: int) -> GroundingContext:
        """The context for the user's own ground call."""
        self.contexts[call] = context
        return GroundingContext(lambda name, *arguments: self.record(context, _in_call(name, call), arguments))

    def replayer(self, call: int | None = None) -> GroundingContext:
        """The context that repeats a ground call, or without one the context for rules with recorded names."""
        if call is None:
            return GroundingContext(lambda name, *arguments: self.results.get((name, tuple(map(str, arguments))), ()))
        return self._repeater(call, lambda _name, _arguments: ())

    def extender(self, call: int) -> GroundingContext:
        """As `replayer`, but a function is called for arguments that the user's grounding never gave it."""
        return self._repeater(call, partial(self._call, self.contexts.get(call)))

    def _repeater(self, call: int, otherwise: Callable[[str, Sequence[Symbol]], Sequence[Symbol]]) -> GroundingContext:
        """A function that gave different results for the same arguments gives them again in that order."""
        series = {key: cycle(each) for key, each in self._series.items()}

        def result(name: str, *arguments: Symbol) -> Sequence[Symbol]:
            key = _in_call(name, call), tuple(map(str, arguments))
            known = next(series[key]) if key in series else self.results.get(key)
            return otherwise(name.partition(CALL_SITE)[0], arguments) if known is None else known

        return GroundingContext(result)

    def record(self, context: object, name: str, arguments: Sequence[Symbol]) -> Sequence[Symbol]:
        try:
            symbols = self._call(context, name.partition(CALL_SITE)[0], arguments)
        except BaseException as error:
            self.failure = error
            raise RuntimeError("a function failed") from None
        key = name, tuple(map(str, arguments))
        if key in self.results:
            self._series.setdefault(key, [list(self.results[key])]).append(symbols)
        self.results.setdefault(key, []).extend(symbols)
        return symbols

    def defines(self, name: str) -> bool:
        """Whether the program has a function of this name, in a script or in the context of a ground call."""
        return self._context_of(name) is not None or callable(self.namespace.get(name))

    def _context_of(self, name: str) -> object:
        return next((each for each in reversed(self.contexts.values()) if callable(getattr(each, name, None))), None)

    def warn(self, message: str) -> None:
        self._messages.warn(message)

    def _call(self, context: object, name: str, arguments: Sequence[Symbol]) -> list[Symbol]:
        function = None if context is None else getattr(context, name, None)
        if function is not None:
            return _symbols(name, function(*arguments))
        function = self.namespace.get(name) or _from_main(name)
        if not callable(function):
            self._messages.warn(
                f"info: operation undefined:\n  function '{name}' not found", MessageCode.OperationUndefined
            )
            return []
        try:
            return _symbols(name, function(*arguments))
        except Exception as error:
            raise self.located(error) from error


class _SentenceResults(dict[tuple[str, tuple[str, ...]], Sequence[Symbol]]):
    """The results for the arguments of sentences, which no grounder evaluates. Each call is made once, when needed."""

    def __init__(self, functions: Functions) -> None:
        self._functions = functions

    def get(self, key: tuple[str, tuple[str, ...]], default: object = None) -> Sequence[Symbol]:
        functions, name = self._functions, key[0].partition(CALL_SITE)[0]
        if key in functions.results:
            return functions.results[key]
        if key not in self:
            self[key] = functions._call(functions._context_of(name), name, [parse_term(each) for each in key[1]])
        return self[key]


def _symbols(name: str, result: object) -> list[Symbol]:
    symbols: list[Any] = list(result) if isinstance(result, Iterable) else [result]
    if not all(isinstance(symbol, Symbol) for symbol in symbols):
        raise InputError(f"@{name} must return a clingo Symbol or several, but returned {result!r}")
    return symbols


def _from_main(name: str) -> object:
    """A function of `__main__`, where clingo looks once an application has called `enable_python`."""
    function = getattr(sys.modules.get("__main__"), name, None)
    if function is not None:
        try:
            Control(logger=quiet).add("#script (python)\n#end.")
        except RuntimeError:
            return None
    return function


def computed(names: Collection[str], blocks: Iterable[Block], theirs: Control, context: object) -> dict[str, str]:
    """The value of each constant, under a context that gives the functions' results."""
    statements = [each for block in blocks for each in block.statements if each.kind == "const"]
    statements.sort(key=lambda each: bool(re.search(r"\[\s*override\s*\]$", each.code)))
    defining = {each.subject: each for each in statements}
    control = Control(logger=quiet)
    for name in {name for each in statements for name in re.findall(NAME, each.code)}:
        code = defining[name].code if name in defining else ""
        with suppress(RuntimeError):
            if (value := theirs.get_const(name)) is not None:
                code = f"#const {name} = {value}."
        control.add(code)
    control.add("".join([f'value("{name}",{name}).' for name in names]) * USES)
    control.ground([("base", [])], context)
    found = [atom.symbol.arguments for atom in control.symbolic_atoms]
    values = {name: [str(value) for key, value in found if key.string == name] for name in names}
    for name in sorted(names):
        if len(values[name]) != 1:
            statement, has = defining.get(name), "several values" if values[name] else "no value"
            message = f"the constant {name} has {has}; to be explained it needs one, so call the function in a rule"
            raise InputError(message, statement.source.name, statement.line) if statement else InputError(message)
    return {name: each[0] for name, each in values.items()}
