"""Grounds the program with some edits made, and with others left to the solver."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

import clingo

from ..._base import deadline, native
from ..._base.terms import NAME, Signature, parse, signature
from ..._program.answer_set import ProgramState, Scenario
from ..._program.patching import patched_state
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Function, Rule, atoms_of
from ..._semantics.clauses import Hoister
from ..._semantics.goals import Goal
from ..._semantics.predicates import Predicates
from ..._variants.goals import goal_literals
from ..._variants.horizons import Horizons
from ..._variants.rewrites import Bounded, Costs, TooLarge
from ..._variants.values import at_most_cost, own_objective
from ..._variants.variant import Opaque, Rewrite, Variant
from .dependence import seeks_optimum
from .facts import StatedFacts
from .inputs import Input, Inputs, Values, constants_after, facts_after
from .proposals import EditedProgram

MOST_RULES = 300_000
"""An edit can make a grounding endless. So it is stopped at this many rules, and `GROWTH` more for each atom."""
GROWTH = 30
LARGE = 50_000
"""A program with more atoms is not grounded more often than it must be."""


class _Restated(Rewrite):
    """Some facts are replaced or dropped, and others hold only while their switch is on."""

    edits = True

    def __init__(self, facts: StatedFacts, after: dict[str, str | None], switched: Sequence[str], prefix: str) -> None:
        new: dict[str, tuple[str | None, list[str]]] = {old: (atom, []) for old, atom in after.items()}
        new |= {atom: (atom, [f"{prefix}on({number})"]) for number, atom in enumerate(switched)}
        self._first = [f"{{ {prefix}on(0..{len(switched) - 1}) }}."]
        self._gone: dict[Block, set[str | Statement]] = {}
        self._rules: dict[Block, list[str]] = {}
        for old, (atom, body) in new.items():
            if old not in facts.places and atom:
                self._first.append(f"{_rule(atom, body)}.")
            for stated in facts.places.get(old, ()):
                self._gone.setdefault(stated.block, set()).add(stated.written)
                self._rules.setdefault(stated.block, []).extend([_rule(atom, body + stated.guards)] if atom else [])
        self._statements = {each for gone in self._gone.values() for each in gone if isinstance(each, Statement)}
        for statement in sorted(self._statements, key=lambda each: each.position):
            for atom, stated in facts.of_statement[statement]:
                if atom not in new:
                    self._rules[stated.block].append(_rule(atom, stated.guards))

    def before(self, variant: Variant) -> Iterable[str]:
        return self._first

    def facts(self, variant: Variant, atoms: Iterable[str], block: Block) -> Iterable[str]:
        gone = self._gone.get(block)
        return [*[each for each in atoms if each not in gone], *self._rules[block]] if gone else atoms

    def drops(self, statement: Statement) -> bool:
        return statement in self._statements


def switched_facts(inputs: Inputs, atoms: Sequence[str]) -> list[Rewrite]:
    """The rewrites after which the k-th of some input facts holds only while our atom `on(k)` does."""
    rules = inputs.state.rules
    bound = Bounded(MOST_RULES + GROWTH * rules.program.atom_count)
    return [_Restated(inputs.facts, {}, atoms, rules.prefix), bound] if atoms else []


def _rule(head: str, body: Sequence[str]) -> str:
    return f"{head} :- {', '.join(body)}" if body else head


class _Conditioned(Rewrite):
    """An external is false once the facts of its condition are switched off, as it would not have been declared."""

    def __init__(self, undecided: Collection[Signature]) -> None:
        self._undecided = undecided

    def touches(self, statement: Statement) -> bool:
        return statement.kind == "external"

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        needs = {atom.signature for each in rule.body for atom in atoms_of(each)}
        if rule.kind != "external" or not isinstance(rule.head, Atom) or not needs or needs & set(self._undecided):
            return [rule]
        hoister = Hoister()
        head = hoister.literal(rule.head)
        value, body = Atom(0, f"{variant.prefix}set", (Function(head.name, head.arguments),)), rule.body
        body += tuple(hoister.equations)
        return [rule._replace(head=value, body=body), Rule("rule", head, (value, *body))]


class Editor:
    """Grounds edited versions of one program."""

    def __init__(self, inputs: Inputs, optimises: bool = False) -> None:
        """If it `optimises`, a goal is met only by an optimal answer set."""
        self.inputs, self.state, self.optimises = inputs, inputs.state, optimises
        program = self.state.rules.program
        self._most_of_variable = program.theory.minimized and program.theory.minimized.initial
        self.bounded = bool(program.cost_bound) or self._most_of_variable is not None
        """Whether the user's options rule out the answer sets that cost too much."""
        self.minds_costs = optimises or self.bounded
        places = (stated for each in inputs.all for stated in inputs.facts.places.get(each.atom, ()))
        steps = Horizons.apply(self.state) and not any(each.parameters for each in places)
        self.horizons = Horizons(self.state) if steps else None
        """With these, a program without open inputs takes its steps again."""
        self.unfinished = False
        """Whether one of those was given up before it had an answer set."""
        atoms = self.state.rules.program.atom_count
        self._most_rules, self.is_large = MOST_RULES + GROWTH * atoms, atoms > LARGE

    def trial(self, values: Values, goal: Goal, open_: Sequence[Input] = (), *more: Rewrite) -> EditedProgram:
        """The program with these values, in which the solver may flip the `open_` inputs. Raises `TooLarge`."""
        return self.without((), values, goal, open_, *more)

    def without(
        self, gone: Iterable[str], values: Values, goal: Goal, open_: Sequence[Input], *more: Rewrite
    ) -> EditedProgram:
        """The same, less some facts. With `more` rewrites any answer set counts, whatever it costs."""
        state, facts, horizons, most_rules = self.state, self.inputs.facts, self.horizons, self._most_rules
        gone, asked = list(gone), values
        if constants := constants_after(values):
            state = patched_state(state, (), constants)
            facts, horizons = facts.under(state.rules), horizons and Horizons(state, constants)
            most_rules *= max(1 + abs(values[x]) // max(abs(x.now), 1) for x in values if x.kind == "constant")
            values = {x: value for x, value in values.items() if x.applies(facts) and value != x.now}
            open_ = [each for each in open_ if each.applies(facts)]
        switched = [each.atom for each in open_ if each.kind == "fact"]
        after = facts_after(values) | dict.fromkeys(gone)
        rewrites = [_Restated(facts, after, switched, state.rules.prefix), *(self._conditioned if switched else ())]
        state, priced = state._replace(scenario=self._scenario(values, open_)), self.minds_costs and not more
        rewrites += [*more, *[Costs()] * priced, Bounded(most_rules)]

        def ground(state: ProgramState) -> Variant:
            variant = Variant(state, *rewrites)
            if priced and self.bounded and not (open_ and _bound_may_shift(variant)):
                self._keep_to_bounds(variant)
            return variant

        try:
            variant, ended = horizons.last(state, ground) if horizons and not open_ else (ground(state), True)
        except TooLarge:
            deadline.check()
            raise
        self.unfinished |= not ended
        switches, literals = dict(self._switches(variant, open_)), goal_literals(variant, goal)
        if priced and open_ and _bound_may_shift(variant):

            def anew(flips: Collection[Input]) -> EditedProgram:
                return self.without(gone, {**asked, **{each: 1 - each.now for each in flips}}, goal, ())

            return EditedProgram(variant, switches, literals, anew=anew)
        if not (priced and self.optimises):
            return EditedProgram(variant, switches, literals)
        if self._changes_objective:
            raise Opaque("the inputs could change the terms of the theory solver's own objective")
        levels = filter(None, variant.levels.values() if seeks_optimum(state) else ())
        return EditedProgram(variant, switches, literals, list(levels), bool(own_objective(variant)))

    def _keep_to_bounds(self, variant: Variant) -> None:
        variant.require(variant.within_bound())
        variant.require(at_most_cost(variant, self._most_of_variable))

    @cached_property
    def _changes_objective(self) -> bool:
        """The terms of `&minimize` come from the sources, so no fact that a rewrite edits may bear on them."""
        rules = self.state.rules
        if not rules.program.theory.states_objective:
            return False
        edited = [signature(each.atom) for each in self.inputs.all if each.kind != "constant"]
        names = {name for name, _ in Predicates(rules).above(edited)}
        codes = [each.code for each, _ in rules.statements() if rules.program.theory.directive(each) == ""]
        return not names.isdisjoint(re.findall(NAME, " ".join(codes)))

    def _scenario(self, values: Values, open_: Sequence[Input]) -> Scenario:
        scenario, symbols = self.state.scenario, self.inputs.externals
        externals = dict(scenario.externals)
        externals |= {symbols[each.atom]: bool(value) for each, value in values.items() if each.kind == "external"}
        externals |= {symbols[each.atom]: None for each in open_ if each.kind == "external"}
        if self._conditioned:
            externals |= {self._value_of(symbol): value for symbol, value in externals.items()}
        given_up = {*open_, *[each for each, value in values.items() if value != each.now]}
        assumptions = [
            (a, true) for a, true in scenario.assumptions if Input(str(a), "assumption", true) not in given_up
        ]
        return scenario._replace(externals=externals, assumptions=assumptions)

    def _value_of(self, external: clingo.Symbol) -> clingo.Symbol:
        return clingo.Function(f"{self.state.rules.prefix}set", [external])

    def _switches(self, variant: Variant, open_: Sequence[Input]) -> Iterator[tuple[Input, int]]:
        """For each open input, the literal that says that it is left as it is. Some cannot matter, and have none."""
        name = f"{variant.prefix}on"
        facts = [each for each in open_ if each.kind == "fact"]
        switches = native.handles([clingo.Function(name, [clingo.Number(number)]) for number in range(len(facts))])
        literals = dict(zip(facts, variant.domain.literals_of(switches)))
        for each in open_:
            if each.kind == "external":
                symbol = self.inputs.externals[each.atom]
                literals[each] = variant.external(self._value_of(symbol)) or variant.external(symbol)
            elif each.kind == "assumption":
                assumed = parse(each.atom)
                literals[each] = (assumed is not None and variant.literal(assumed)) or variant.either([])
        return ((each, literals[each] if each.true else -literals[each]) for each in open_ if literals[each])

    @cached_property
    def _conditioned(self) -> list[Rewrite]:
        statements = [statement for statement, _ in self.state.rules.statements()]
        if not any(each.kind == "external" and ":" in each.code for each in statements):
            return []
        domain = self.inputs.unedited.domain
        undecided = {
            each for each in domain.predicates if any(literal > 0 for literal in domain.members(each).values())
        }
        return [_Conditioned(undecided)]


def _bound_may_shift(variant: Variant) -> bool:
    """A bound is for the levels that the grounder keeps, and without an input there may be fewer."""
    bound = variant.rules.program.cost_bound
    return bool(bound) and (len(variant.levels) > 1 or bound[0] < 0)
