"""Bulk operations on symbols: the only module that uses clingo's private C bindings.

Through the public API every symbol costs a Python object and several C calls; here it is an integer, and a
whole list is printed by one call. Each function has a public fallback, used when the bindings are not as
expected or XEXPLAIN_PUBLIC_API is set. A *handle* is that integer, or in the fallback the Symbol itself.
"""

from __future__ import annotations

import os
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import accumulate
from typing import Any

from clingo import Control, Function, Model, Observer, Symbol, SymbolicAtoms

from .._errors import InputError
from .terms import STRING

Handle = Any

MAX_DEPTH = 10_000

_CHUNK = 2000
_BREAK = Function("\n\n\n")  # no other symbol prints a line break: strings escape theirs


def _bindings() -> Any:
    if os.environ.get("XEXPLAIN_PUBLIC_API"):
        return None
    try:
        _internal: Any = import_module("clingo._internal")

        usable = isinstance(_BREAK._rep, int) and _internal._lib.clingo_symbol_to_string and _internal._ffi.unpack
    except (ImportError, AttributeError):
        return None
    return _internal if usable else None


_C = _bindings()


def handle(symbol: Symbol) -> Handle:
    return symbol._rep if _C else symbol


def symbol(handle: Handle) -> Symbol:
    return Symbol(handle) if _C else handle


def handles(symbols: Iterable[Symbol]) -> list[Handle]:
    """The handles of symbols, such as those of a model."""
    array = getattr(symbols, "_p_symbols", None)
    if _C and array is not None:
        return list(_C._ffi.unpack(array, len(array)))
    return [handle(each) for each in symbols]


def packed(symbols: Iterable[Symbol]) -> Sequence[Handle]:
    """The handles of a model's symbols. Many are copied as one block, without an object for each."""
    block = getattr(symbols, "_p_symbols", None)
    if not _C or block is None or len(block) < _CHUNK:
        return handles(symbols)
    from array import array

    return array("Q", _C._ffi.buffer(block)[:])


def spell(handles: Sequence[Handle]) -> Iterator[list[str]]:
    """The symbols as clingo prints them, a chunk at a time."""
    for start in range(0, len(handles), _CHUNK):
        chunk = handles[start : start + _CHUNK]
        texts = _spell_at_once(chunk) if _C and len(chunk) > 8 else []
        if len(texts) != len(chunk):
            texts = [str(symbol(each)) for each in chunk]
        _check_depth(max(texts, key=len))
        yield texts


def _check_depth(text: str) -> None:
    """Terms that grow from atom to atom are stopped here, before one is deep enough to crash clingo's printer."""
    if len(text) > 2 * MAX_DEPTH:
        steps = [{"(": 1, ")": -1}.get(token, 0) for token in re.findall(STRING + "|[()]", text)]
        if max(accumulate(steps), default=0) > MAX_DEPTH:
            raise InputError(f"a ground term is nested deeper than the limit of {MAX_DEPTH} levels: {text[:40]}...")


def _spell_at_once(chunk: Sequence[Handle]) -> list[str]:
    ffi, lib = _C._ffi, _C._lib
    spaced = [_BREAK._rep] * (2 * len(chunk) - 1)
    spaced[::2] = chunk
    whole = _C._c_call("clingo_symbol_t", lib.clingo_symbol_create_function, b"", spaced, len(spaced), True)
    size = 160 * len(chunk)  # a guess saves printing everything twice
    buffer = ffi.new("char[]", size)
    if lib.clingo_symbol_to_string(whole, buffer, size):
        text: str = ffi.string(buffer).decode()
    else:
        text = str(Symbol(whole))
    return text[1:-1].split(",\n\n\n,")


def add_facts(control: Control, handles: Iterable[Handle]) -> None:
    """Make each symbol a fact of the Control."""
    with control.backend() as backend:
        if not _C:
            for each in handles:
                backend.add_rule([backend.add_atom(each)])
            return
        ffi, lib, rep = _C._ffi, _C._lib, backend._rep
        source, atom, null = ffi.new("clingo_symbol_t*"), ffi.new("clingo_atom_t*"), ffi.NULL
        add_atom, add_rule = lib.clingo_backend_add_atom, lib.clingo_backend_rule
        for source[0] in handles:
            if not (add_atom(rep, source, atom) and add_rule(rep, False, atom, 1, null, 0)):
                _C._handle_error(False)


def applied(name: str, arguments: Iterable[Handle]) -> list[Handle]:
    """The atom `name(A)` for each argument A."""
    if not _C:
        return [Function(name, [each]) for each in arguments]
    create, text = _C._lib.clingo_symbol_create_function, name.encode()
    argument, atom, result = _C._ffi.new("clingo_symbol_t*"), _C._ffi.new("clingo_symbol_t*"), []
    for argument[0] in arguments:
        _C._handle_error(create(text, argument, 1, True, atom))
        result.append(atom[0])
    return result


def literals(atoms: SymbolicAtoms, handles: Iterable[Handle]) -> list[int]:
    """The program literal of each atom: negated if the grounder knows it to be a fact, and 0 if it is unknown."""
    if not _C:
        found = [atoms[each] for each in handles]
        return [0 if atom is None else -atom.literal if atom.is_fact else atom.literal for atom in found]
    ffi, lib, rep = _C._ffi, _C._lib, atoms._rep
    place, literal, flag = ffi.new("clingo_symbolic_atom_iterator_t*"), ffi.new("clingo_literal_t*"), ffi.new("bool*")
    result = []
    for each in handles:
        lib.clingo_symbolic_atoms_find(rep, each, place)
        at = place[0]
        if lib.clingo_symbolic_atoms_is_valid(rep, at, flag) and flag[0]:
            lib.clingo_symbolic_atoms_literal(rep, at, literal)
            lib.clingo_symbolic_atoms_is_fact(rep, at, flag)
            result.append(-literal[0] if flag[0] else literal[0])
        else:
            result.append(0)
    return result


def are_facts(atoms: SymbolicAtoms, handles: Iterable[Handle]) -> list[bool]:
    """Whether the grounder knows each atom to be a fact."""
    if not _C:
        return [literal < 0 for literal in literals(atoms, handles)]
    lib, rep = _C._lib, atoms._rep
    find, valid, fact = (getattr(lib, f"clingo_symbolic_atoms_{name}") for name in ("find", "is_valid", "is_fact"))
    place, flag = _C._ffi.new("clingo_symbolic_atom_iterator_t*"), _C._ffi.new("bool*")
    return [
        find(rep, each, place) and valid(rep, at := place[0], flag) and flag[0] and fact(rep, at, flag) and flag[0]
        for each in handles
    ]


def members(atoms: SymbolicAtoms, name: str, arity: int, positive: bool) -> list[Handle]:
    """The atoms of a predicate that the grounder knows."""
    if not _C:
        return [atom.symbol for atom in atoms.by_signature(name, arity, positive)]
    ffi, lib, rep = _C._ffi, _C._lib, atoms._rep
    place, flag = ffi.new("clingo_symbolic_atom_iterator_t*"), ffi.new("bool*")
    predicate, atom = ffi.new("clingo_signature_t*"), ffi.new("clingo_symbol_t*")
    _C._handle_error(lib.clingo_signature_create(name.encode(), arity, positive, predicate))
    _C._handle_error(lib.clingo_symbolic_atoms_begin(rep, predicate, place))
    valid, read, step = (
        lib.clingo_symbolic_atoms_is_valid,
        lib.clingo_symbolic_atoms_symbol,
        lib.clingo_symbolic_atoms_next,
    )
    result = []
    while valid(rep, at := place[0], flag) and flag[0]:
        read(rep, at, atom)
        result.append(atom[0])
        step(rep, at, place)
    return result


def extent(atoms: SymbolicAtoms, name: str, arity: int, positive: bool, latest: bool) -> tuple[int, Symbol | None]:
    """How many `members` a predicate has, and perhaps the `latest`. Their places are numbers, so bisection finds it."""
    if not _C:
        found = members(atoms, name, arity, positive)
        return len(found), found[-1] if found and latest else None
    lib, rep, call, predicate = _C._lib, atoms._rep, _C._c_call, _C._ffi.new("clingo_signature_t*")
    _C._handle_error(lib.clingo_signature_create(name.encode(), arity, positive, predicate))
    first = call("clingo_symbolic_atom_iterator_t", lib.clingo_symbolic_atoms_begin, rep, predicate)
    places = range(first, first + (1 << 62), 1 << 32)
    count = bisect_left(places, True, key=lambda at: not call("bool", lib.clingo_symbolic_atoms_is_valid, rep, at))
    if not (count and latest):
        return count, None
    return count, Symbol(call("clingo_symbol_t", lib.clingo_symbolic_atoms_symbol, rep, places[count - 1]))


def domain(atoms: SymbolicAtoms, name: str, arity: int, positive: bool) -> dict[Handle, int]:
    """Those of them that can be true, with their `literals`."""
    found = members(atoms, name, arity, positive)
    return {atom: literal for atom, literal in zip(found, literals(atoms, found)) if literal}


def true_among(model: Model, literals: Iterable[int]) -> list[int]:
    """Those of some program literals that hold in the model."""
    if not _C:
        return list(filter(model.is_true, literals))
    is_true, rep, flag = _C._lib.clingo_model_is_true, model._rep, _C._ffi.new("bool*")
    return [each for each in literals if (is_true(rep, each, flag) or _C._handle_error(False)) and flag[0]]


def observe_rules(control: Control, note: Callable[[bool, Sequence[int], Sequence[int]], bool]) -> object:
    """Pass each rule to `note`, as to an observer's `rule` but in half the time. Keep what this returns alive."""
    if _C:
        with suppress(MemoryError):  # as in `ShownAtoms`
            observer, unpack = _C._ffi.new("clingo_ground_program_observer_t*"), _C._ffi.unpack

            def rule(choice: bool, head: object, heads: int, body: object, size: int, _data: object) -> bool:
                return note(choice, unpack(head, heads) if heads else (), unpack(body, size) if size else ())

            observer.rule = callback = _C._ffi.callback(_C._ffi.typeof(observer.rule), rule)
            _C._handle_error(_C._lib.clingo_control_register_observer(control._rep, observer, False, _C._ffi.NULL))
            return observer, callback
    control.register_observer(type("RuleObserver", (Observer,), {"rule": staticmethod(note)})())
    return None


class _Collector(Observer):
    def __init__(self, atoms: list[Handle]) -> None:
        self._atoms = atoms

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        self._atoms.append(handle(symbol))


class ShownAtoms:
    """An observer that takes the solver's place, and appends each shown atom. Keep it alive, and ground inside it."""

    def __init__(self, control: Control, atoms: list[Handle]) -> None:
        raised: list[BaseException] = []
        self._raised = raised

        def output_atom(atom: int, _literal: int, _data: object) -> bool:
            atoms.append(atom)
            return True

        def keep(_kind: object, error: BaseException, _traceback: object) -> None:
            raised.append(error)

        if _C:
            with suppress(MemoryError):  # the system may forbid the executable memory that a callback needs
                observer = _C._ffi.new("clingo_ground_program_observer_t*")
                callback = _C._ffi.callback(_C._ffi.typeof(observer.output_atom), output_atom, onerror=keep)
                observer.output_atom, self._alive = callback, (observer, callback)
                _C._handle_error(_C._lib.clingo_control_register_observer(control._rep, observer, True, _C._ffi.NULL))
                return
        control.register_observer(_Collector(atoms), replace=True)

    def __enter__(self) -> None:
        self._raised.clear()

    def __exit__(self, *_: object) -> None:
        """Ctrl-C strikes inside the callback, and clingo only says that it failed."""
        if self._raised:
            raise self._raised.pop() from None
