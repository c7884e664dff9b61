"""Hands the user's program to a Control unchanged in meaning, and remembers what was loaded and grounded when."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from clingo import Control, MessageCode, Symbol

from .._base import native, progress
from .._base.options import Options
from .._base.records import NamedTuple
from .._base.solve_call import check_usable
from .._base.terms import NAME, parse
from .._errors import InputError
from .._read.source import Block, Part, Source
from .._read.syntax import CALL_SITE, Operation, Term
from .functions import Functions
from .loader import INCLUDED, Library, Loader
from .messages import Messages
from .origins import AtomOrigins
from .theory import Kind, TheoryLink
from .theory import Rewrite as Rewrite

Parts = Sequence[tuple[str, Sequence[Symbol]]]

REWRITES_MINIMIZE = "--rewrite-minimize adds atoms that no rule derives; --cost says what a cost is made of"


class Grounding(NamedTuple):
    """A block, as one ground call instantiated it."""

    block: Block
    call: int
    constants: Mapping[str, str]
    parameters: Mapping[str, Term]

    def values(self) -> dict[Term, Term]:
        """What each constant and parameter stands for."""
        return dict([*self.constants.items(), *self.parameters.items()])


class Call(NamedTuple):
    """One call of `Control.ground`, with what is needed to repeat it."""

    parts: Parts
    blocks: int
    """The number of blocks that had been added before the call."""
    groundings: Sequence[Grounding]
    foreign: Sequence[tuple[Symbol, str]] = ()
    """The atoms that others made since the call before, each a `fact`, an `external` or `derived`."""


class Program:
    """The sources of one Control, and its ground calls.

    `shared` says that the Control is the user's own: others may add to it, and `messages` is not its logger. With
    `recover` the Control must survive bad input, which it does only if it never sees it. `rewrite` sees each statement
    on its way to the Control, `theory` is a solver to run on it, and `library` holds
    files that have been read before.
    """

    arguments: Sequence[str] = ()
    """The words that the Control was made with. Whoever made it sets them."""
    pending: Parts = ()
    """The parts of the latest ground call to have begun."""

    def __init__(
        self,
        control: Control,
        messages: Messages,
        scripts: bool = True,
        *,
        shared: bool = False,
        recover: bool = False,
        rewrite: Rewrite | None = None,
        theory: Kind = None,
        library: Library | None = None,
    ) -> None:
        self.control = control
        self.messages = messages
        self.functions = Functions(messages, scripts)
        self.own_logger, self.shared = not shared, shared
        self.recover, self.library = recover, library
        self.theory = TheoryLink(control, messages.errors_only, theory, rewrite)
        self.origins = AtomOrigins(control)
        self.sources: list[Source] = []
        self.texts: dict[str, str] = {}
        self.blocks: list[Block] = []
        self.calls: list[Call] = []
        self.constants: list[Mapping[str, str]] = []
        """For each block, the values of the constants in it, as of its first ground call."""
        self.assigned: dict[Symbol, bool | None] = {}
        """Externals that take these values as soon as they are grounded."""
        self._lines: dict[Source, int] = {}
        self._seen: set[str] = set()
        self._base = 0
        self._computed: list[tuple[dict[str, str], str]] = []
        """Each constant that an @-function defines, with the values of a block that still lack it."""

    @property
    def incmode(self) -> bool:
        return any(source.incmode for source in self.sources)

    @property
    def grounded(self) -> bool:
        """Whether a ground call has come since the last addition."""
        return bool(self.calls) and self.calls[-1].blocks == len(self.blocks)

    @property
    def atom_count(self) -> int:
        """How many atoms the ground calls have made."""
        return len(self.control.symbolic_atoms)

    @property
    def cost_bound(self) -> list[int]:
        """The most that `--opt-mode` lets an answer set cost, the highest priority first."""
        mode, *bound = self.solve_option("opt_mode").split(",")
        return [] if mode == "ignore" else list(map(int, bound))

    def solve_option(self, name: str) -> str:
        """One of the user's settings of solving, such as `models` or `opt_mode`."""
        return str(getattr(self.control.configuration.solve, name))

    def is_external(self, atom: Symbol) -> bool:
        """Whether an atom that was an external can still be assigned. A Control without answer sets cannot tell."""
        found = self.control.symbolic_atoms[atom]
        return self.control.is_conflicting or (found is not None and found.is_external)

    def load(self, paths: Sequence[str]) -> None:
        with progress.stage("read"):
            loader = Loader(self._seen, self._base, self.library)
            loader.load(paths)
            self.accept(loader, paths[0] if len(paths) == len(loader.sources) == 1 and loader.pristine else None)

    def add(self, text: str, part: Part, name: str | None = None) -> None:
        with progress.stage("read"):
            loader = Loader(self._seen, self._base, self.library)
            number = 1 + sum(source.name.startswith("<string-") for source in self.sources)
            loader.add(name or f"<string-{number}>", text, part)
            self.accept(loader)

    def accept(self, loader: Loader, path: str | None = None) -> None:
        """Take what a loader has read. `path` is its one file, if clingo could read that by itself."""
        scripts = [script for source in loader.sources for script in source.scripts]
        for script in scripts:
            self.functions.check(script)
        self._lines.update({source: self.messages.register(source) for source in loader.sources})
        for stray in filter(None, [source.stray for source in loader.sources]):
            raise self._refusal(stray, loader.blocks)
        if self.recover:
            self.feed(self._checker(), loader.blocks)
        for script in scripts:
            self.functions.run(script)
        plain = (
            not (scripts or self.theory.rewrite or self.theory.solver or "@" in loader.sources[0].code)
            if path
            else False
        )
        if path and plain and not self.own_logger:
            self.control.load(path)  # so that the messages to the owner's logger name the file
        else:
            self.feed(self.theory, loader.blocks)
        for warning in loader.warnings:
            self.messages.warn(warning, MessageCode.FileIncluded if INCLUDED in warning else MessageCode.Other)
        self._seen, self._base = loader.seen, loader.base
        self.sources += loader.sources
        self.blocks += loader.blocks
        self.texts.update({source.name: source.text for source in loader.sources})
        progress.tally("read", "facts", sum(len(block.facts) for block in loader.blocks))
        progress.tally("read", "other statements", sum(len(block.statements) for block in loader.blocks))

    def check(self) -> None:
        """Raise `InputError` for a statement that clingo refuses, such as an unsafe one. Nothing is grounded."""
        checker = self._checker()
        self.feed(checker, self.blocks)
        self.run(checker.control, [], None)

    def _checker(self) -> TheoryLink:
        """A Control that is only there to meet errors."""
        return TheoryLink(Control(logger=self.messages.errors_only), self.messages.errors_only, self.theory.kind)

    def feed(self, control: Control | TheoryLink, blocks: Sequence[Block]) -> None:
        """Add blocks to a Control, each on its own lines and columns."""
        target = control if isinstance(control, TheoryLink) else TheoryLink(control, self.messages.errors_only)
        for block in blocks:
            source = block.source
            line = source.line(block.start)
            before = self._lines[source] if self.own_logger or target is not self.theory else 0
            text = "\n" * (before + line - 1) + " " * (source.column(block.start, line) - 1) + _text(block)
            try:
                target.add(block.part, text)
            except RuntimeError as error:
                raise self._refusal(self.messages.error(error), blocks) from None

    def _refusal(self, first: InputError, blocks: Sequence[Block], parts: Parts = ()) -> InputError:
        """All the errors of some blocks, with their causes and patches, once clingo has met the first."""
        from .redefinition import redefinition
        from .refusal import Referee, refusal

        known = list(dict.fromkeys([*self.blocks, *blocks]))
        referee = Referee([each for block in known for each in block.statements], self.theory.kind, self.constant)
        if parts and (again := re.fullmatch(r"redefinition of atom <'.*',(\d+)>", first.message)):
            for atom in [each.symbol for each in self.control.symbolic_atoms if each.literal == int(again[1])]:
                call = self.origins.calls.get(native.handle(atom))
                before = self.calls[call].parts if call is not None and call < len(self.calls) else ()
                return redefinition(str(atom), parts, before, blocks, referee) or first
        return first if first.line is None else refusal(first, blocks, known, referee)

    def ground(self, parts: Parts, context: object = None) -> None:
        """Make the user's ground call, and record it."""
        check_usable(self.control)
        parts = self.pending = [(name, tuple(arguments)) for name, arguments in parts]
        with progress.stage("ground"):
            groundings = self.groundings(parts)
            calling = context is not None or any("@" in source.code for source in self.sources)
            self._note_origins()
            foreign = self.origins.before(len(self.calls)) if self.shared else ()
            self.theory.will_ground()
            self.run(self.control, parts, self.functions.recorder(context, len(self.calls)) if calling else None)
            self._compute_constants()
            self.theory.grounded(self.blocks)
            self.calls.append(Call(parts, len(self.blocks), groundings, foreign))
            if self.shared:
                self._note_origins()
            for symbol, value in self.assigned.items():
                if (atom := self.control.symbolic_atoms[symbol]) is not None and atom.is_external:
                    self.control.assign_external(symbol, value)

    def share(self) -> None:
        """Note that from now on others may add to the Control too."""
        self._note_origins()
        self.shared = True

    def _note_origins(self) -> None:
        """Note which atoms the last ground call made. While nobody else adds any, this can wait for the next call."""
        if self.calls:
            names = [grounding.block.kept["names"] for grounding in self.calls[-1].groundings]
            self.origins.after(len(self.calls), set().union(*names))

    def run(self, control: Control, parts: Parts, context: object) -> None:
        """Ground, with failures as errors that name their place."""
        try:
            control.ground(parts, context)
        except RuntimeError as error:
            failure, self.functions.failure = self.functions.failure, None
            if failure is not None:
                raise failure from failure.__cause__
            if control is self.control and not self.own_logger:
                self.check()
            own = parts if control is self.control else ()
            raise self._refusal(self.messages.error(error), self.blocks, own) from None

    def groundings(self, parts: Parts) -> list[Grounding]:
        """What the next ground call would instantiate."""
        self.constants += [self._constants_in(block) for block in self.blocks[len(self.constants) :]]
        return [
            Grounding(block, len(self.calls), constants, dict(zip(block.part.parameters, map(self._term, arguments))))
            for name, arguments in parts
            for block, constants in zip(self.blocks, self.constants)
            if block.part.name == name and len(block.part.parameters) == len(arguments)
        ]

    def _constants_in(self, block: Block) -> dict[str, str]:
        """The constants that a block uses. Only the Control knows every `-c`, and it can only be asked by name."""
        if "names" not in block.kept:
            terms = [block.source.code[block.start : block.end]]
            terms += [block.source.excerpt(each.line) for each in block.annotations]
            terms += [block.source.excerpt(s.sentence.line) for s in block.statements if s.sentence]
            terms += [block.source.excerpt(each.line) for s in block.statements for _, each in s.remarks]
            block.kept["names"] = set(re.findall(NAME, "\n".join(terms)))
        values: dict[str, str] = {}
        for name in block.kept["names"]:
            try:
                if (value := self.control.get_const(name)) is not None:
                    values[name] = str(value)
            except RuntimeError as error:
                if "Term::simplify" not in str(error):
                    raise self.messages.error(error) from None
                self._computed.append((values, name))
        return values

    def constant(self, name: str) -> str | None:
        """The value of a constant, also of one that an @-function has defined."""
        try:
            value = self.control.get_const(name)
        except RuntimeError:
            return next((each[name] for each in self.constants if name in each), None)
        return None if value is None else str(value)

    def _compute_constants(self) -> None:
        """Give each constant that an @-function defines the value that the ground call has just used."""
        if self._computed:
            from .functions import computed

            waiting, self._computed = self._computed, []
            context = self.functions.extender(len(self.calls))
            found = computed({name for _, name in waiting}, self.blocks, self.control, context)
            for values, name in waiting:
                values[name] = found[name]

    def _term(self, symbol: Symbol) -> Term:
        """A parameter's value. One that the language cannot spell, such as `Function("Bo")`, comes by a function."""
        text = str(symbol)
        if parse(text) == symbol:
            return text
        name = f"value{CALL_SITE}{len(self.functions.results)}"
        self.functions.results[name, ()] = [symbol]
        return Operation("@" + name, ())

    def afresh(self, control: Control) -> Program:
        """The same sources in a new Control, not yet grounded."""
        import copy

        fresh = copy.copy(self)
        fresh.control, fresh.calls, fresh.constants, fresh.functions = control, [], [], self.functions.afresh()
        fresh.sources, fresh.blocks, fresh._computed = list(self.sources), list(self.blocks), []
        fresh.origins = AtomOrigins(control)
        fresh.theory = TheoryLink(control, self.messages.errors_only, self.theory.kind, self.theory.rewrite)
        fresh.feed(fresh.theory, fresh.blocks)
        return fresh

    def definitions(self) -> str:
        """The constants that were set from outside the sources, as `#const` statements."""
        values = {name: value for constants in self.constants for name, value in constants.items()}
        for block in self.blocks:
            for statement in block.statements:
                if statement.kind == "const" and re.search(r"\[\s*override\s*\]$", statement.code):
                    values.pop(statement.subject, None)
        return "".join(f"#const {name} = {value}. [override]\n" for name, value in values.items())


def _text(block: Block) -> str:
    code, at = block.source.code, block.start
    pieces: list[str] = []
    for statement in block.statements:
        if statement.marks_calls:
            pieces += code[at : statement.start], statement.ground_code
            at = statement.start + len(statement.code)
    return "".join([*pieces, code[at : block.end]])


def with_semantics_of(control: Control, options: Options) -> Options:
    """The options, with supported semantics if the Control was given `--supp-models`."""
    asp: Any = control.configuration.asp
    if asp.supp_models != "1":
        return options
    if options.semantics == "justified":
        raise InputError("--supp-models means supported semantics, not justified")
    return options.updated({"semantics": "supported"})


def new_control(arguments: Sequence[str], messages: Messages) -> Control:
    for word in arguments:
        if len(word) > 4 and "--rewrite-minimize".startswith(word):
            raise InputError(REWRITES_MINIMIZE)
    messages.follow(arguments)
    try:
        return Control(list(arguments), logger=messages)
    except RuntimeError as error:
        raise InputError(f"bad clingo option: {messages.error(error).message}") from None
