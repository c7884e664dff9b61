"""Runs a theory solver such as clingo-dl or clingcon on one Control, and records its ground atoms."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from itertools import groupby
from typing import Any

from clingo import Control, Model, Symbol, SymbolType

from .._base import native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import NAME
from .._errors import InputError
from .._read.source import Block, Part, Statement
from .messages import Logger

_OBJECTIVES = ("minimize", "maximize")
KNOWN = {"clingo-dl": ("clingodl", "ClingoDLTheory"), "clingcon": ("clingcon", "ClingconTheory")}
"""The module and the class of each solver that can be named. The name is also that of its package and its extra."""

Value = int | float | str


Rewrite = Callable[[Any, Callable[[Any], None]], object]
"""Takes a statement of clingo's AST and a function that adds one, as a theory's `rewrite_ast` does."""
Kind = str | Callable[[], Any] | None
"""A theory solver's name, or what makes one."""


class Named(NamedTuple):
    """Makes a solver by its name, with the options of its own that the command was given."""

    name: str
    settings: tuple[tuple[str, str], ...] = ()

    def __call__(self) -> Any:
        if self.name not in KNOWN:
            raise InputError(f"theory must be one of {', '.join(KNOWN)}, not {self.name!r}")
        module, kind = KNOWN[self.name]
        try:
            theory = _made_safe(getattr(import_module(module), kind)())
        except ImportError as error:
            cause = "is not installed" if error.name == module else f"cannot be loaded ({error})"
            raise InputError(f"{self.name} {cause}. This installs it: pip install {self.name}") from None
        for key, value in self.settings:
            try:
                theory.configure(key, value)
            except RuntimeError:
                raise InputError(f"'{value}' is no value for {self.name}'s --{key}") from None
        return theory


def _known_name(theory: Any) -> str | None:
    """The name of the known solver that it is, or is derived from."""
    classes = [each.__name__ for each in type(theory).__mro__]
    return next((name for name, (_, cls) in KNOWN.items() if cls in classes), None)


def _made_safe(theory: Any) -> Any:
    """clingcon 5.2 can make a rule's body true when it translates a head that always holds into a weight constraint."""
    if _known_name(theory) == "clingcon":
        theory.configure("translate-pb", "0")
    return theory


class TheorySolver:
    """One instance of a `clingo.theory.Theory`, registered with one Control. `kind` is its name, or what makes it."""

    def __init__(self, kind: str | Callable[[], Any], control: Control) -> None:
        make = Named(kind) if isinstance(kind, str) else kind
        if not callable(make):
            raise InputError(f"theory takes a name or a class such as ClingoDLTheory, not {kind!r}")
        self._theory = make() if isinstance(make, Named) else _made_safe(make())
        try:
            self._theory.validate_options()
            self._theory.register(control)
        except RuntimeError as error:
            raise InputError(f"the theory cannot be set up: {error}") from None
        self.rewrite = self._theory.rewrite_ast
        self.prepare = self._theory.prepare
        self.name = _known_name(self._theory)
        """None for a solver whose language is not known."""
        self.walks = self.name == "clingcon"
        """Whether it refutes a cycle of constraints value by value."""

    def assignment(self, model: Model) -> tuple[dict[str, Value], list[Symbol]]:
        """The values that the solver's own command would print, in its order, and the symbols that it adds for them."""
        before = set(model.symbols(theory=True))
        self._theory.on_model(model)
        added = sorted(set(model.symbols(theory=True)) - before)
        pairs = [each.arguments for each in added if each.type == SymbolType.Function and len(each.arguments) == 2]
        if not pairs and type(self._theory).__name__ not in [kind for _, kind in KNOWN.values()]:
            return self.values(model), added
        return {str(name): _value(value) for name, value in pairs}, added

    def values(self, model: Model) -> dict[str, Value]:
        """The values of all variables, whatever `&show` says."""
        return {str(name): _value(value) for name, value in sorted(self._theory.assignment(model.thread_id))}


def _value(value: Symbol | int | float) -> Value:
    if not isinstance(value, Symbol):
        return value
    if value.type == SymbolType.String:  # a real number, which clingo has no symbol for
        with suppress(ValueError):
            return float(value.string)
    return value.number if value.type == SymbolType.Number else str(value)


class GroundAtom(NamedTuple):
    """A theory atom as the grounder gave it, with every bracket in place."""

    literal: int
    name: str
    elements: Sequence[tuple[str, Sequence[int]]]
    """The terms of each element, and the literals of its condition."""
    guard: str
    call: int
    """The ground call that has it. Calls with no solving between them share their atoms."""


class TheoryModel(NamedTuple):
    """What an answer set says of its theory."""

    atoms: Sequence[GroundAtom] = ()
    true: Container[int] = ()
    """The true ones among the literals of those atoms and of their conditions."""
    symbols: Mapping[int, Handle] = {}
    """The atoms that conditions test."""
    assignment: Mapping[str, Value] | None = None
    """The values of the solver's variables, if there is a solver."""
    added: Sequence[Symbol] = ()
    """The symbols by which the solver reports them."""
    kept: dict[object, Any] | None = None
    """Indexes, which the evaluator keeps here."""
    values: Mapping[str, Value] = {}
    """The assignment, with the variables that `&show` hides."""
    cost: int | None = None
    """What the solver reports for its own objective, which is no part of clingo's cost."""
    optimal: bool = False
    """Whether it is known that no answer set is better by that."""


class Minimized(NamedTuple):
    """The variable of clingo-dl's `--minimize-variable`, and the most that it may be."""

    variable: str
    initial: int | None = None


class TheoryLink:
    """Stands between one Control and the program. Without a solver or a `rewrite` it changes nothing."""

    def __init__(self, control: Control, logger: Logger, kind: Kind = None, rewrite: Rewrite | None = None) -> None:
        self.control, self.kind, self.rewrite, self._logger = control, kind, rewrite, logger
        self.solver: TheorySolver | None = None
        if kind is not None:
            self.solver = TheorySolver(kind, control)
        self.any = False
        """Whether a theory atom has been grounded."""
        self.minimized: Minimized | None = None
        self.objective: Sequence[str] = ()
        """The terms whose sum the solver minimises: those of `&minimize` and `&maximize`, or that one variable."""
        self._forgotten: Sequence[str] = ()
        """Those of the terms that the Control's theory atoms no longer have."""
        self.switches: set[int] = set()
        """The externals of the bounds that we have put on that variable."""
        self._directives: set[str] = set()
        self._atoms: list[GroundAtom] = []
        self._literals: set[int] = set()
        self._symbols: dict[int, Handle] = {}
        self._calls = 0

    def beside(self, control: Control) -> TheoryLink:
        """The same theory on another Control, with a solver of its own."""
        link = TheoryLink(control, self._logger, self.kind, self.rewrite if self.kind else None)
        link.minimized, link.objective, link._forgotten = self.minimized, self.objective, self.objective
        return link

    def minimize(self, minimized: Minimized) -> None:
        self.minimized = minimized
        self.objective = self._forgotten = [minimized.variable]

    @property
    def gives_values(self) -> bool:
        return bool(self.solver) and self.any

    @property
    def states_objective(self) -> bool:
        """Whether a `&minimize` or `&maximize` of clingcon has been grounded, even one without terms."""
        return bool(self.solver and self.solver.walks) and not self._directives.isdisjoint(_OBJECTIVES)

    @cached_property
    def has_reals(self) -> bool:
        """Whether it is clingo-dl with `--rdl`. Only a solution tells, since its settings cannot be read."""
        if not (self.solver and self.solver.name == "clingo-dl"):
            return False
        link = TheoryLink(Control(logger=self._logger), self._logger, self.kind)
        link.add(Part(), "&diff { x - 0 } = 1.")
        link.control.ground([("base", [])])
        with link.control.solve(yield_=True) as models:
            return any(link.solver and isinstance(link.solver.values(each)["x"], float) for each in models)

    def add(self, part: Part, text: str) -> None:
        """Add text to the Control, as `rewrite` and the solver would have it."""
        rewrites = [each for each in (self.rewrite, self.solver and self.solver.rewrite) if each]
        if not self.rewrite and not (rewrites and "&" in text):
            self.control.add(part.name, part.parameters, text)
            return
        from clingo import ast

        statements: list[ast.AST] = []
        ast.parse_string(f"#program {part.name}({','.join(part.parameters)}).", statements.append)
        opening = len(statements)
        ast.parse_string(text, statements.append, logger=self._logger)
        del statements[opening]  # the parser starts each text with `#program base.`
        for rewrite in rewrites:
            given, statements = statements, []
            for statement in given:
                try:
                    rewrite(statement, statements.append)
                except RuntimeError as error:
                    _, line, column = statement.location.begin
                    raise RuntimeError(f"<string>:{line}:{column}: error: the theory refuses this: {error}") from error
        with ast.ProgramBuilder(self.control) as builder:
            for statement in statements:
                builder.add(statement)

    def add_all(self, part: Part, statements: Iterable[str]) -> None:
        """Add statements. Only those with a theory atom take the slow way through the solver's rewriting."""
        for _, run in groupby(statements, lambda text: bool(self.solver) and "&" in text):
            self.add(part, "\n".join(run))

    def directive(self, statement: Statement) -> str | None:
        """For a statement such as `&show{x}.`, which can have no body: what a variant keeps of it.

        An objective goes, since the solver would keep its bound from one question to the next.
        """
        name = re.match(rf"&\s*({NAME})", statement.code) if self._directives else None
        if not (name and name[1] in self._directives):
            return None
        return "" if name[1] in _OBJECTIVES else statement.code

    def will_ground(self) -> None:
        """To be called before each ground call. The Control keeps its theory atoms only until it has solved."""
        if self.objective and next(self.control.theory_atoms, None) is None:
            self._forgotten = self.objective

    def grounded(self, blocks: Iterable[Block]) -> None:
        """To be called after each ground call."""
        self._calls += 1
        if self.solver:
            self.solver.prepare(self.control)
        if next(self.control.theory_atoms, None) is None:
            return
        self.any = True
        codes = [each.code for block in blocks for each in block.statements if each.is_traced and "&" in each.code]
        tested = [code for code in codes if "&" in code.partition(":-")[2]]
        new, paid = [], []
        for atom in self.control.theory_atoms:
            if not (literal := atom.literal):
                self._directives.add(name := str(atom.term).partition("(")[0])
                if name in _OBJECTIVES and self.solver and self.solver.walks:
                    paid += ["-" * (name == "maximize") + str(each.terms[0]) for each in atom.elements if each.terms]
            elif tested:
                elements = [(",".join(map(str, each.terms)), each.condition) for each in atom.elements]
                guard = " ".join(map(str, atom.guard or ()))
                new.append(GroundAtom(literal, str(atom.term), elements, guard, self._calls - 1))
        conditions = {each for atom in new for _, condition in atom.elements for each in condition}
        self._atoms, self.objective = [*self._atoms, *new], [*self._forgotten, *paid]
        self._literals.update(conditions, [atom.literal for atom in new])
        if conditions:
            self._name(set(map(abs, conditions)), set(re.findall(NAME, " ".join(tested))))

    def _name(self, literals: Container[int], names: Container[str]) -> None:
        atoms = self.control.symbolic_atoms
        for predicate in atoms.signatures:
            if predicate[0] in names:
                found = native.domain(atoms, *predicate).items()
                self._symbols.update({abs(literal): atom for atom, literal in found if abs(literal) in literals})

    def snapshot(self, model: Model) -> TheoryModel | None:
        """To be called once for each model, since a solver that optimises must be told of it."""
        if not (self.any or self.solver):
            return None
        assignment, added = self.solver.assignment(model) if self.solver else (None, [])
        true = set(native.true_among(model, self._literals))
        values = self.solver.values(model) if self.solver and "show" in self._directives else assignment or {}
        cost = next((int(each.arguments[0].string) for each in added if each.match("__csp_cost", 1)), None)
        if self.minimized and isinstance(value := values.get(self.minimized.variable), int):
            cost = value
        return TheoryModel(self._atoms, true, self._symbols, assignment, added, {}, values, cost)
