"""Takes snapshots of a Control's models, with the externals, assumptions and theory atoms that go with them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import Any

from clingo import Model, Observer, Symbol, SymbolicAtoms, TruthValue

from .._base import native, progress
from .._base.native import Handle
from .._base.solve_call import Assumptions
from .._errors import InputError
from .._read.rules import named_predicate
from .answer_set import AnswerSet, ProgramState, Scenario, Spelling
from .costs import ExactCosts
from .program import Parts, Program
from .rules import Rules

_VALUES = {TruthValue.True_: True, TruthValue.Free: None}


class Snapshotter(Observer):
    """Copies models as `AnswerSet`s. It observes only externals and assumptions, so grounding costs no more."""

    def __init__(self, program: Program, audits: bool = True) -> None:
        self.program = program
        self.spell = Spelling()
        self.audits = audits
        """Whether snapshots must be able to tell the grounder's facts from other hidden atoms."""
        self.solves = 0
        self._externals: dict[int, TruthValue] = {}
        self._assumed: Sequence[int] = ()
        self.asked: Sequence[tuple[Symbol, bool]] = ()
        """The atoms that our own latest solve call assumed, with their truth."""
        self._symbols: dict[int, Symbol | None] = {}
        self._scenario: Scenario | None = None
        self._is_fact: dict[Handle, bool] = {}
        self._first: AnswerSet | None = None
        self._rules: Rules | None = None
        self._sealed = 0
        self._costs = ExactCosts(program.control)
        self._unheard: dict[Symbol, TruthValue] = {}
        program.control.register_observer(self)
        self._overhear(program.control)

    def _overhear(self, control: Any) -> None:
        """A Control that can have no more answer sets tells its observers nothing, so note what it is told itself."""
        assign, release = control.assign_external, control.release_external

        def note(external: Symbol | int, value: TruthValue) -> None:
            if control.is_conflicting:
                if isinstance(external, int):
                    self._name(control.symbolic_atoms, [abs(external)])
                symbol = self._symbols[abs(external)] if isinstance(external, int) else external
                if symbol is not None and self._unheard.get(symbol) != TruthValue.Release:
                    self._unheard[symbol], self._scenario = value, None

        def assign_external(external: Symbol | int, truth: bool | None) -> None:
            assign(external, truth)
            true = bool(truth) != (isinstance(external, int) and external < 0)
            note(external, TruthValue.Free if truth is None else TruthValue.True_ if true else TruthValue.False_)

        def release_external(external: Symbol | int) -> None:
            release(external)
            note(external, TruthValue.Release)

        control.assign_external, control.release_external = assign_external, release_external

    def external(self, atom: int, value: TruthValue) -> None:
        if atom not in self.program.theory.switches:
            self._externals[atom] = value
            self._scenario = None

    def assume(self, literals: Sequence[int]) -> None:
        self._assumed = [*self._assumed, *literals]

    def begin_step(self) -> None:
        self._assumed = ()

    def end_step(self) -> None:
        self.solves += 1
        self._scenario = None

    def ground(self, parts: Parts = (("base", ()),), context: object = None) -> None:
        """Make the user's ground call."""
        if self.program.control.is_conflicting:
            self._assumed = ()  # it will not report the next step
        self.program.ground(parts, context)
        self._scenario = None

    def ground_once(self, purpose: str) -> None:
        """Ground `base`, unless the user has grounded. `purpose` names what needs it, for an error message."""
        if not self.program.calls:
            if self.program.incmode:
                raise InputError(f"{purpose} needs one ground program, which `#include <incmode>.` does not give")
            self.ground()

    def seal(self) -> None:
        """Before solving, keep a hidden atom whose rules never fire from seeming true. `Solver.backend` says why.

        To open a backend would change the user's answers. So the last hidden atom is released, as if it were an
        external: that makes it known to the solver, and means nothing for an atom that has a rule.
        """
        program, atoms = self.program, self.program.control.symbolic_atoms
        if self._sealed == len(program.calls) or program.control.is_conflicting:
            return
        self._sealed = len(program.calls)
        shows = [*program.messages.shows, *[s.code for b in program.blocks for s in b.statements if s.kind == "show"]]
        shown = set(map(named_predicate, shows))
        last = 0
        for name, arity, positive in atoms.signatures if shows else ():
            predicate = "-" * (not positive) + name, arity
            if predicate not in shown and not self.rules.has_only_facts(name):
                last = max([last, *native.domain(atoms, name, arity, positive).values()])
        if last and last not in self._externals:
            program.control.release_external(last)
            self._externals.pop(last, None)

    def state(self) -> ProgramState:
        """The program as it stands."""
        return ProgramState(self.rules, self.scenario(), self.spell)

    @property
    def rules(self) -> Rules:
        state = len(self.program.calls), self.program.shared
        if self._rules is None or (self._rules.calls, self._rules.shared) != state:
            with progress.stage("read"):
                self._rules = Rules(self.program, len(self.program.calls))
        return self._rules

    def snapshot(self, model: Model) -> AnswerSet:
        answer = AnswerSet(self.rules, self.spell, native.packed(model.symbols(atoms=True)))
        answer.shown_handles = native.packed(model.symbols(shown=True, theory=True))
        if self._first and self._first.rules is answer.rules:
            answer.earlier = self._first
        else:
            self._first = answer
        answer.theory_model = self.program.theory.snapshot(model)
        answer.cost = tuple(self._costs.of(model))
        answer.call = max(self.solves, 1)
        answer.scenario = self.scenario()
        if self.audits and len(self.program.calls) == 1 and answer.shown_handles != answer.handles:
            self._note_facts(answer)
            answer.is_fact = self._is_fact
        return answer

    def _note_facts(self, answer: AnswerSet) -> None:
        """Ask the grounder which atoms are facts, but for those that an earlier answer had, or that can be no other."""
        known = self._is_fact
        for predicate in () if known else answer.spans:
            if self.rules.has_only_facts(predicate[0]):
                known.update(dict.fromkeys(answer.handles_of(predicate), True))
        unseen = answer.own_handles if answer.earlier and answer.earlier.is_fact else answer.handles
        new = list(filterfalse(known.__contains__, unseen))
        known.update(zip(new, native.are_facts(self.program.control.symbolic_atoms, new)))

    def unsatisfiable(self) -> bool:
        """Whether the Control's latest solve call found nothing."""
        if self.program.control.is_conflicting:
            return True
        ours = self.program.theory.switches  # then that call may have been under a bound of ours
        try:
            summary = self.program.control.statistics["summary"] if self.solves and not ours else None
        except RuntimeError:  # it has been changed since
            return False
        return bool(summary and summary["exhausted"] and not summary["models"]["enumerated"])

    def scenario(self) -> Scenario:
        """The externals as they stand, and the assumptions of the last solve call."""
        if self._scenario is None:
            atoms = self.program.control.symbolic_atoms
            self._name(atoms, [*self._externals, *map(abs, self._assumed)])
            externals: dict[Symbol, bool | None] = {}
            for literal, value in self._externals.items():
                if (symbol := self._symbols[literal]) is not None:
                    externals[symbol] = _VALUES.get(value, False) if self.program.is_external(symbol) else False
            released = {self._symbols[each] for each, value in self._externals.items() if value == TruthValue.Release}
            externals |= {x: _VALUES.get(value, False) for x, value in self._unheard.items() if x not in released}
            assumed = [(self._symbols[abs(literal)], literal > 0) for literal in self._assumed]
            if list(self._assumed) == [1, -1] and any(true and atoms[each] is None for each, true in self.asked):
                assumed = [*self.asked]  # clingo puts that contradiction in their place if an atom was never grounded
            named = [(symbol, value) for symbol, value in assumed if symbol is not None]
            self._scenario = Scenario(externals, named, self._opaque(len(named) < len(assumed)))
        return self._scenario

    def named(self, assumptions: Assumptions) -> list[tuple[Symbol, bool]]:
        """The assumptions with an atom for each program literal, so that another Control can take them."""
        self._name(self.program.control.symbolic_atoms, [abs(each) for each in assumptions if isinstance(each, int)])
        pairs = [(self._symbols[abs(each)], each > 0) if isinstance(each, int) else each for each in assumptions]
        named = [(symbol, true) for symbol, true in pairs if symbol is not None]
        if len(named) < len(pairs):
            raise InputError("an assumed literal is no atom of the program")
        return named

    def _opaque(self, unnamed_assumption: bool) -> str | None:
        if unnamed_assumption:
            return "the solve call assumed a literal that is no atom of the program"
        if self.program.shared and self.program.theory.any and not self.program.theory.solver:
            return "its theory atoms are decided by a propagator, which only your own Control has (see `theory=`)"
        for symbol in (symbol for call in self.program.calls for symbol, kind in call.foreign if kind == "derived"):
            return f"the rules of {symbol} did not go through the explainer"
        return None

    def _name(self, atoms: SymbolicAtoms, literals: Iterable[int]) -> None:
        """Find the symbols of literals. Predicates that an `#external` names are searched first."""
        wanted = {literal for literal in literals if literal not in self._symbols}
        if not wanted:
            return
        likely = {s.subject for block in self.program.blocks for s in block.statements if s.kind == "external"}
        for predicate in sorted(atoms.signatures, key=lambda predicate: predicate[0] not in likely):
            for atom in atoms.by_signature(*predicate):
                if atom.literal in wanted:
                    wanted.remove(atom.literal)
                    self._symbols[atom.literal] = atom.symbol
            if not wanted:
                break
        self._symbols.update(dict.fromkeys(wanted))
