"""Grounds the program with some edits made, and with others left to the solver."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

import clingo

from ..._base import deadline, native
from ..._base.terms import Signature, parse
from ..._program.answer_set import AnswerSet, ProgramState, Scenario
from ..._program.patching import patched_state
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Function, Rule, atoms_of
from ..._semantics.clauses import Hoister
from ..._semantics.goals import Goal
from ..._variants.goals import goal_literals
from ..._variants.horizons import Horizons
from ..._variants.rewrites import Bounded, Costs, TooLarge
from ..._variants.solver import Solution, Weights, last
from ..._variants.variant import Rewrite, Variant
from .facts import StatedFacts
from .inputs import Input, Inputs, Values, constants_after, facts_after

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
        if constants := constants_after(values):
            state = patched_state(state, (), constants)
            facts, horizons = facts.under(state.rules), horizons and Horizons(state, constants)
            most_rules *= max(1 + abs(values[x]) // max(abs(x.now), 1) for x in values if x.kind == "constant")
            values = {x: value for x, value in values.items() if x.applies(facts) and value != x.now}
            open_ = [each for each in open_ if each.applies(facts)]
        switched = [each.atom for each in open_ if each.kind == "fact"]
        after = facts_after(values) | dict.fromkeys(gone)
        rewrites = [_Restated(facts, after, switched, state.rules.prefix), *(self._conditioned if switched else ())]
        state, priced = state._replace(scenario=self._scenario(values, open_)), self.optimises and not more
        rewrites += [*more, *[Costs()] * priced, Bounded(most_rules)]

        def ground(state: ProgramState) -> Variant:
            return Variant(state, *rewrites)

        try:
            variant, ended = horizons.last(state, ground) if horizons and not open_ else (ground(state), True)
        except TooLarge:
            deadline.check()
            raise
        self.unfinished |= not ended
        levels = variant.levels.values() if priced else ()
        switches = dict(self._switches(variant, open_))
        return EditedProgram(variant, switches, goal_literals(variant, goal), list(filter(None, levels)))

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


class EditedProgram:
    """One edited program, grounded. With `levels`, the program's objective, only its optimal answer sets count.

    The solver cannot look for edits under which an answer set is optimal. So it proposes edits under which some answer
    set meets the goal, and those that fail the test are ruled out one by one.
    """

    def __init__(
        self, variant: Variant, switches: dict[Input, int], goal: Sequence[int], levels: Sequence[Weights] = ()
    ) -> None:
        self.variant, self.goal, self.levels = variant, goal, levels
        self._proposing: list[int] = []
        """What is ruled out for proposals is so only under this literal."""
        if levels:
            variant.ground_aside([f"{{ {variant.prefix}proposing }}."])
            self._proposing = [variant.literal(clingo.Function(f"{variant.prefix}proposing"))]
        self.switches = switches
        """For each open input, the literal that leaves it as it is."""

    def assuming(self, kept: Iterable[Input]) -> list[int]:
        return [*self.goal, *self._proposing, *[self.switches[each] for each in kept if each in self.switches]]

    def flipped(self, off: Iterable[int]) -> dict[Input, int]:
        """The open inputs whose switches these are, each with its other value."""
        switches = set(off)
        return {each: 1 - each.now for each, literal in self.switches.items() if literal in switches}

    def solve(self, kept: Sequence[Input], *also: int) -> dict[Input, int] | list[Input]:
        """Edits of the other open inputs that meet the goal, or else some of the `kept` that alone rule it out."""
        assumed, watched = [*also, *self.assuming(kept)], [-each for each in self.switches.values()]
        while isinstance(found := self.variant.solve(assumed, watched), Solution):
            if self.accepts(flips := self.flipped([-each for each in found.true])):
                return flips
        core = set(found.literals)
        return [each for each in kept if self.switches.get(each) in core]

    def accepts(self, flips: Collection[Input]) -> bool:
        """Whether a proposal stands. If not, it is never made again."""
        if not self.levels or self._optimum(self._fixed(flips)) is not None:
            return True
        self.rule_out([-literal if each in flips else literal for each, literal in self.switches.items()])
        return False

    def rule_out(self, literals: Sequence[int]) -> None:
        """No later proposal has all these literals."""
        self.variant.forbid([*self._proposing, *literals])

    def answer(self, flips: Collection[Input] = ()) -> AnswerSet | None:
        """An answer set that counts and meets the goal, with just these of the open inputs flipped."""
        fixed = self._fixed(flips)
        paid = self._optimum(fixed) if self.levels else []
        return None if paid is None else self.variant.some_answer([*fixed, *self.goal, *paid])

    def _fixed(self, flips: Collection[Input]) -> list[int]:
        """To give up an assumption is not to assume its opposite."""
        flipped = [-literal for each, literal in self.switches.items() if each in flips and each.kind != "assumption"]
        return [*flipped, *[literal for each, literal in self.switches.items() if each not in flips]]

    def _optimum(self, fixed: Sequence[int]) -> list[int] | None:
        """What an optimal answer set that meets the goal makes of the objective's literals, if there is one."""
        if 0 in self.goal:
            return None
        objective = [*self.levels, *filter(None, [[(-each, 1) for each in self.goal]])]
        watched = [sign * each for level in objective for each, _ in level for sign in (1, -1)]
        if any(sum(abs(weight) for _, weight in level) >= 2**31 for level in self.levels):
            found = last(self.variant.improving(objective, fixed, watched, strategy="bb"))  # it needs no cost
        else:
            found = self.variant.best(objective, fixed, watched)
        return list(found.true) if found and set(found.true).issuperset(self.goal) else None
