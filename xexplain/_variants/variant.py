"""Grounds a rewritten copy of the user's program. Whatever a question asks of other answer sets, it asks here."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from clingo import Control, Function, Model, Number, Observer, Symbol

from .._base import deadline, native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import split
from .._errors import XexplainError
from .._program.answer_set import AnswerSet, ProgramState, Scenario
from .._program.replay import replay
from .._read.printer import Coder
from .._read.source import Block, Part, Statement
from .._read.syntax import CALL_SITE, Atom, Rule, Term, Variable
from .._read.syntax import Function as Tuple
from .._semantics.requirements import Guarded
from .cycles import CycleGuard
from .domain import Domain
from .solver import Solution, Solver, TooHeavy
from .solver_options import is_steered, tuning_of


class Opaque(XexplainError):
    """The program cannot be repeated in a second Control. The message says why."""


class Site(NamedTuple):
    """Where a requirement is written. `requirement` is None for a variable-free constraint, which is not parsed."""

    statement: Statement
    block: Block
    requirement: Guarded | None


class Switch(NamedTuple):
    """One ground requirement that can be turned off. `site` is None for an atom and its classical negation."""

    site: Site | None
    parameters: Sequence[str]
    """The values of the `#program` parameters."""
    values: Sequence[str]
    """The values of the requirement's variables, or without a site the atom."""


class Rewrite:
    """One change to the program. Rewrites are values: equal ones give the same variant, and they compose in order."""

    shows = False
    """Whether `#show` statements stay, so that the variant's answer sets know what clingo would print."""
    edits = False
    """Whether it changes facts, so that @-functions may get arguments for which no result is recorded."""
    steers = False
    """Whether the solver follows `#heuristic` statements, even if the user's does not."""

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(type(self))

    def keeps(self, statement: Statement) -> bool:
        """Whether a `#show`, `#minimize` or `#project` stays. Unless one rewrite says so, it goes."""
        return self.shows and statement.kind == "show"

    def drops(self, statement: Statement) -> bool:
        """Whether a rule, a constraint, an `#external` or an `#edge` is left out."""
        return False

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        """Those of a block's plain facts that stay. They are as written, with the names of constants in them."""
        return atoms

    def touches(self, statement: Statement) -> bool:
        """Whether a statement must be parsed for this rewrite. One that no rewrite touches is passed on as text."""
        return False

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        """The new text of a statement that no rewrite touches, if it changes."""
        return None

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        """What takes the place of one rule of a parsed statement."""
        return [rule]

    def rename(self, prefix: str, name: str) -> str:
        """The variant's name for one of the user's predicates, or for an atom's text."""
        return name

    def original(self, prefix: str, name: str) -> str | None:
        """The inverse of `rename`, for a name that it gives."""
        return None

    def before(self, variant: Variant) -> Iterable[str]:
        """Rules that are grounded before the program."""
        return ()

    def after(self, variant: Variant) -> Iterable[str]:
        """Rules that are grounded after the program."""
        return ()


class _StatementCoder(Coder):
    """Writes the rules of one statement so that their @-calls find the recorded results."""

    def __init__(self, statement: Statement, variant: Variant) -> None:
        self._suffix = f"{CALL_SITE}{statement.position}" if statement.marks_calls else ""
        self._variant = variant

    def function(self, name: str) -> str:
        return name + self._suffix

    def predicate(self, name: str) -> str:
        return self._variant.rename(name)


class Variant(Solver):
    """A Control that repeats the user's ground calls on rewritten statements.

    Without rewrites it has the program's answer sets, and neither optimises nor shows anything. It is grounded once:
    every call is under the externals and assumptions that it last adopted. One thread at a time may use it.
    """

    def __init__(self, state: ProgramState, *rewrites: Rewrite, observer: Observer | None = None) -> None:
        if state.scenario.opaque:
            raise Opaque(state.scenario.opaque)
        self.rules, self.spell, self.rewrites = state.rules, state.spell, rewrites
        self.prefix = state.rules.prefix
        """Every predicate of our own starts with this."""
        program = state.rules.program
        tuning = tuning_of(program)
        super().__init__(tuning.apply(Control(["--warn=none", *tuning.arguments], program.messages.errors_only)))
        self.control.enable_cleanup = False  # it would forget the atoms that one solve call proves false
        self.domain = Domain(self.rules, self.control, self.spell, self.rename)
        self.sites: list[Site] = []
        self._guard = CycleGuard()
        if program.theory.solver and program.theory.solver.walks:
            self.control.register_propagator(self._guard)
        self.theory = program.theory.beside(self.control)
        self.kept: dict[object, Any] = {}
        """What rewrites and questions have worked out about this grounding."""
        self.held: Sequence[int] = ()
        """Literals that every call assumes for now."""
        self._shows = any(each.shows for each in rewrites)
        self._steered = is_steered(program)
        if any(each.steers for each in rewrites):
            self._steered, self.configuration.solver.heuristic = True, "Domain"
        self._asides = 0
        if observer:
            self.observe(observer)
        self._ground()
        self.levels = self.costs.levels()
        """The program's objective by priority, the highest first, if a rewrite has kept it."""
        self._stand_ins = {} if any(each.edits for each in rewrites) else self._keep_externals(state.scenario)
        self.scenario = Scenario()
        self.adopt(state.scenario)

    def _ground(self) -> None:
        program = self.rules.program
        anew = any(each.edits for each in self.rewrites)
        try:
            self.control.add("".join(program.messages.shows) if self._shows else "#show.")
            replay(
                self.rules,
                self.theory,
                lambda block: self.theory.add_all(block.part, self._block(block)),
                program.functions.extender if anew else program.functions.replayer,
                before=lambda: self.ground_aside(rule for each in self.rewrites for rule in each.before(self)),
                rename=self.inner,
            )
            self.ground_aside(rule for each in self.rewrites for rule in each.after(self))
        except RuntimeError as error:
            cause = program.messages.error(error).message.partition("\n")[0]
            raise Opaque(f"the program cannot be grounded outside its own Control ({cause})") from None
        deadline.check()

    def _keep_externals(self, scenario: Scenario) -> dict[Symbol, Symbol]:
        """An external stays one if the solver has dropped all its rules, which it may not do once they are rewritten.

        Each such atom follows from an external of our own, which takes its values.
        """
        theirs, found = self.rules.program.control, dict[Symbol, Symbol]()
        for symbol, value in scenario.externals.items():
            ours = self.control.symbolic_atoms[self.inner(symbol)]
            if ours is not None and not (ours.is_external or ours.is_fact):
                atom = theirs.symbolic_atoms[symbol]
                if (atom is not None and atom.is_external) or (value is not False and not theirs.is_conflicting):
                    found[symbol] = Function(f"{self.prefix}external", [Number(len(found))])
        self.ground_aside(f"#external {own}. {self.inner(symbol)} :- {own}." for symbol, own in found.items())
        return found

    def _block(self, block: Block) -> Iterator[str]:
        facts: Iterable[str] = block.facts
        for each in self.rewrites:
            facts = each.facts(self, facts, block)
        yield from (f"{self.rename(atom)}." for atom in facts)
        for statement in block.statements:
            if (directive := self.rules.program.theory.directive(statement)) is not None:
                yield directive
            elif statement.is_traced:
                deadline.check()
                yield self._rewritten(statement, block)
            elif statement.kind == "heuristic":
                yield statement.code if self._steered else ""
            elif statement.kind not in ("optimise", "show", "project") or any(
                e.keeps(statement) for e in self.rewrites
            ):
                yield statement.code

    def _rewritten(self, statement: Statement, block: Block) -> str:
        if any(each.drops(statement) for each in self.rewrites):
            return ""
        if not any(each.touches(statement) for each in self.rewrites):
            text = next(filter(None, (each.text(self, statement, block) for each in self.rewrites)), None)
            return text or (statement.ground_code)
        rules = statement.rules
        for each in self.rewrites:
            rules = [new for rule in rules for new in each.rules(self, rule, statement, block)]
        return "\n".join(map(_StatementCoder(statement, self).rule, rules))

    def ground_aside(self, rules: Iterable[str], theory: bool = False) -> None:
        """Ground some rules of our own, which may have `theory` atoms. Their @-calls get the recorded results."""
        if text := "\n".join(rules):
            self._asides += 1
            part = f"{self.prefix}part{self._asides}"
            if theory:
                self.theory.add(Part(part), text)
            else:
                self.control.add(part, [], text)
            self.control.ground([(part, [])], self.rules.functions.replayer() if "@" in text else None)
            self._sealed = False

    def observe(self, observer: Observer) -> None:
        """For rewrites: have an observer see the ground program."""
        self.control.register_observer(observer)

    def add_switch(self, site: Site, variables: Iterable[str]) -> Atom:
        """For rewrites: the atom that says that an instance of a requirement is broken."""
        self.sites.append(site)
        values: tuple[Term, ...] = tuple(map(Variable, variables))
        arguments = str(len(self.sites)), Tuple("", site.block.part.parameters), Tuple("", values)
        return Atom(0, f"{self.prefix}broken", arguments)

    def rename(self, name: str) -> str:
        for each in self.rewrites:
            name = each.rename(self.prefix, name)
        return name

    def inner(self, atom: Symbol) -> Symbol:
        """The variant's name for one of the user's atoms."""
        return _named(self.rename("-" * atom.negative + atom.name), atom)

    @cached_property
    def switches(self) -> Mapping[int, Handle]:
        """In the order of grounding, the literals that put a ground requirement in force when they are assumed."""
        found: dict[int, Handle] = {}
        for handle, literal in self.domain.members((f"{self.prefix}broken", 3)).items():
            found.setdefault(-abs(literal), handle)
        return found

    def switch(self, literal: int) -> Switch:
        """The requirement behind one of the `switches`."""
        site, parameters, values = split(self.spell([self.switches[literal]])[0])[1]
        return Switch(self.sites[int(site) - 1] if int(site) else None, split(parameters)[1], split(values)[1])

    def sites_of(self, switches: Collection[int]) -> dict[int, Site | None]:
        """Where each of some `switches` is written. To read them in bulk is far quicker than `switch`."""
        texts = self.spell([self.switches[each] for each in switches])
        numbers = [int(text.partition("(")[2].partition(",")[0]) for text in texts]
        return {each: self.sites[number - 1] if number else None for each, number in zip(switches, numbers)}

    def statements_of(self, switches: Collection[int]) -> dict[int, Statement | None]:
        """The statement of each."""
        return {each: site.statement if site else None for each, site in self.sites_of(switches).items()}

    def literal(self, atom: Symbol) -> int:
        """An atom's program literal, or 0 if it cannot be true."""
        found = self.control.symbolic_atoms[self.inner(atom)]
        return found.literal if found is not None else 0

    def external(self, atom: Symbol) -> int:
        """The program literal that sets an atom if it is an external, and else 0."""
        found = self.control.symbolic_atoms[self._stand_ins[atom] if atom in self._stand_ins else self.inner(atom)]
        return found.literal if found is not None and found.is_external else 0

    def adopt(self, scenario: Scenario) -> None:
        """Take the externals and assumptions of another solve call, for all later ones of this variant."""
        if scenario.opaque:
            raise Opaque(scenario.opaque)
        old, self.scenario = self.scenario.externals, scenario
        for symbol, value in () if old is scenario.externals else scenario.externals.items():
            if old.get(symbol, "unset") is not value and (literal := self.external(symbol)):
                self.control.assign_external(literal, value)

    def drop_assumptions(self) -> None:
        """Go on without the scenario's assumptions, for a question that passes them or leaves them out itself."""
        self.adopt(self.scenario._replace(assumptions=()))

    def within_bound(self) -> list[int]:
        """What to assume so that the cost is within the user's bound, which is compared level by level."""
        bound = self.rules.program.cost_bound
        levels = list(self.levels.values())[: len(bound)]
        if not levels:
            return []
        try:
            within, below = self.at_most(levels, bound), self.at_most(levels, [each - 1 for each in bound])
        except TooHeavy:
            raise Opaque("its costs are too large to be held to the bound of --opt-mode") from None
        return [self.either([within, *[[*within[:index], each] for index, each in enumerate(below)]])]

    def some_answer(self, assume: Iterable[int] = ()) -> AnswerSet | None:
        """Some answer set in which the literals hold, if there is one. It has its cost, but is not optimised."""
        found = self.solve(assume, snapshot=True)
        return found.snapshot if isinstance(found, Solution) else None

    def check(self, handles: Iterable[Handle]) -> AnswerSet | None:
        """The answer set with just these atoms, if there is one."""
        true, domain = set(handles), self.domain.literals
        if not true <= domain.keys() or any(literal < 0 and atom not in true for atom, literal in domain.items()):
            return None
        return self.some_answer(
            [literal if atom in true else -literal for atom, literal in domain.items() if literal > 0]
        )

    def _assuming(self, assume: Iterable[int]) -> list[int]:
        pairs = [(self.literal(symbol), value) for symbol, value in self.scenario.assumptions]
        return [*[literal if value else -literal for literal, value in pairs if literal or value], *self.held, *assume]

    def _trust_failure(self) -> None:
        if self._guard.gave_up:
            raise Opaque("clingcon tries the values of some variables one by one; give them a narrow `&dom`")

    def _snapshot(self, model: Model) -> AnswerSet:
        return self.answer_set(model)

    def answer_set(self, model: Model) -> AnswerSet:
        """A snapshot of a model, in the user's atoms."""
        whole = AnswerSet(self.rules, self.spell, native.handles(model.symbols(atoms=True)))
        handles: list[Handle] = []
        for predicate in whole.spans:
            found = whole.handles_of(predicate)
            handles += self._outer(predicate[0], found) if predicate[0].startswith(self.prefix) else found
        answer = AnswerSet(self.rules, self.spell, handles)
        answer.cost, answer.scenario = tuple(self.costs.of(model)), self.scenario
        if self._shows:
            shown = native.handles(model.symbols(shown=True))
            answer.shown_handles = [h for h, text in zip(shown, self.spell(shown)) if not text.startswith(self.prefix)]
        answer.theory_model = self.theory.snapshot(model)
        return answer

    def _outer(self, name: str, handles: Sequence[Handle]) -> Sequence[Handle]:
        """The user's atoms that those of one of our predicates stand for, if any."""
        original = next(filter(None, [each.original(self.prefix, name) for each in self.rewrites]), None)
        return native.handles([_named(original, native.symbol(each)) for each in handles]) if original else ()


def _named(name: str, atom: Symbol) -> Symbol:
    return Function(name.removeprefix("-"), atom.arguments, not name.startswith("-"))
