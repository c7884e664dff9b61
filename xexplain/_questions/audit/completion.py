"""Variants of the program that fill in the atoms which `#show` hid from a fed model."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from clingo import Symbol

from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import NAME, Signature, signature
from ..._program.answer_set import AnswerSet, ProgramState
from ..._program.rules import Rules
from ..._read.source import Block, Part, Statement
from ..._read.syntax import Atom, Function, Rule, Theory, choice
from ..._semantics.clauses import clauses
from ..._semantics.requirements import breaking, guarded, remainder
from ..._variants.rewrites import AddedFacts, Costs, Shown, ShownConditions
from ..._variants.solver import last
from ..._variants.switches import Complements
from ..._variants.variant import Rewrite, Site, Variant
from .truth import fits


class Showing:
    """Finds an answer set that shows what was fed and nothing else, and has the hidden atoms that were fed."""

    def __init__(self, state: ProgramState, *rewrites: Rewrite) -> None:
        output = ShownConditions()
        self.variant = Variant(state, Costs(), Shown(), *rewrites, observer=output)
        self.always = {symbol for symbol, each in output.conditions.items() if not all(each)}
        """The symbols that every answer set shows."""
        self.conditions = {s: self._either(each) for s, each in output.conditions.items() if s not in self.always}
        """For each of the others, the literal under which it is shown."""

    def _either(self, conditions: Sequence[Sequence[int]]) -> int:
        return conditions[0][0] if len(conditions) == len(conditions[0]) == 1 else self.variant.either(conditions)

    def printing(self, pattern: str) -> list[Sequence[int]]:
        """The conditions under which a term that fits the pattern is shown."""
        return [each for text, each in self._printed.get(signature(pattern), ()) if fits(pattern, text)]

    @cached_property
    def _printed(self) -> dict[Signature, list[tuple[str, Sequence[int]]]]:
        symbols, found = [*self.always, *self.conditions], dict[Signature, list[tuple[str, Sequence[int]]]]()
        for symbol, text in zip(symbols, self.variant.spell(symbols)):
            condition = [] if symbol in self.always else [self.conditions[symbol]]
            found.setdefault(signature(text), []).append((text, condition))
        return found

    def matching(self, fed: Collection[Handle], whole: bool) -> AnswerSet | None:
        """The fed atoms alone if they are an answer set. Else, unless they are `whole`, the cheapest with more."""
        variant, domain = self.variant, self.variant.domain.literals
        if not self.always.issubset(fed):
            return None
        assumptions = [-literal for symbol, literal in self.conditions.items() if symbol not in fed]
        for symbol in set(fed) - self.always:
            ways = {self.conditions.get(symbol, 0), abs(domain.get(symbol, 0))} - {0}
            if not ways:
                return None
            assumptions.append(self._either([[way] for way in ways]))
        alone = variant.some_answer([*assumptions, *[-x for atom, x in domain.items() if x > 0 and atom not in fed]])
        if alone or whole:
            return alone
        best = last(variant.improving(None, assumptions, snapshot=True))
        return best.snapshot if best else None


class Assigned(Rewrite):
    """The variables of clingo-dl or clingcon have some values. Each symbol pairs a variable with its value."""

    def __init__(self, values: Sequence[Symbol], solver: str) -> None:
        self.values, self.solver = values, solver

    def before(self, variant: Variant) -> Iterable[str]:
        pins = []
        for variable, value in (each.arguments for each in self.values):
            if self.solver == "clingcon":
                pins.append(f"&sum {{ {variable} }} = {value}.")
            else:
                pins.append(f"&diff {{ {variable} - 0 }} <= {value}. &diff {{ 0 - {variable} }} <= -({value}).")
        variant.theory.add(Part(), "\n".join(pins))
        return ()


def known_solver(state: ProgramState) -> str | None:
    """The name of the program's theory solver, if it is one whose variables `Assigned` can set."""
    solver = state.rules.program.theory.solver
    return solver.name if solver else None


class Shows:
    """Which predicates `#show` lets through."""

    def __init__(self, rules: Rules) -> None:
        codes = [s.code for block in rules.program.blocks for s in block.statements if s.kind == "show"]
        codes += rules.program.messages.shows
        matches = [re.fullmatch(rf"#show\s*(?:(-?)\s*({NAME})\s*/\s*(\d+)\s*)?\.", code) for code in codes]
        self.everything = not any(matches)
        self.terms = not all(matches)
        self._predicates = {(match[1] + match[2], int(match[3])) for match in matches if match and match[2]}

    def __contains__(self, predicate: Signature) -> bool:
        return self.everything or predicate in self._predicates


class _Completing(Rewrite):
    """Every rule can be broken, derives only hidden atoms, and notes which atoms it supports."""

    def __init__(self, shows: Shows) -> None:
        self.shown = shows

    def touches(self, statement: Statement) -> bool:
        return True

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        requirement, rules = guarded(rule, True), []
        if rule.kind == "external" or (isinstance(rule.head, Theory) and not requirement):
            return [rule]
        if requirement:
            broken = variant.add_switch(Site(statement, block, requirement), requirement.variables)
            rules.append(breaking(requirement, broken))
            rules += filter(None, [remainder(requirement, broken)] if requirement.kind in ("edge", "theory") else ())
        for clause in clauses(rule):
            head, body = clause.head, clause.deriving_body
            rules.append(
                Rule("rule", Atom(0, f"{variant.prefix}supported", (Function(head.name, head.arguments),)), body)
            )
            if head.signature not in self.shown:
                rules.append(Rule("rule", head if clause.kind in ("fact", "rule") else choice(head), body))
        return rules


class Completion(NamedTuple):
    """Fed atoms with the hidden ones filled in, and the switches of the requirements that they break."""

    model: AnswerSet
    variant: Variant
    broken: Sequence[int]
    unsupported: Sequence[Handle]
    """The fed atoms that no rule with a true body has in its head."""


_WEIGHTY = {"rule": 4, "bound": 3}
"""The priorities of what a completion keeps to. So it is a candidate that the constraints reject, if it can be."""


def complete(state: ProgramState, fed: Sequence[Handle], shows: Shows, *rewrites: Rewrite) -> Completion | None:
    """For fed atoms that no answer set has: derive the hidden ones, so as to support most and then break least.

    Here the fed atoms are facts, but only to find the others. None if the hidden atoms' own rules have no answer set.
    """
    variant = Variant(state, AddedFacts(fed), _Completing(shows), Complements(), *rewrites)
    supported = variant.domain.members((f"{variant.prefix}supported", 1))
    support = dict(
        zip((text[len(variant.prefix) + 10 : -1] for text in state.spell(list(supported))), supported.values())
    )
    wished = {atom: support.get(text, 0) for atom, text in zip(fed, state.spell(fed))}
    open_ = {atom: literal for atom, literal in variant.domain.literals.items() if literal > 0}
    with variant.backend() as backend:
        backend.add_minimize(5, [(-literal, 1) for literal in wished.values() if literal > 0])
        for switch in variant.switches:
            site = variant.switch(switch).site
            kind = site.requirement.kind if site and site.requirement else ""
            backend.add_minimize(_WEIGHTY.get(kind, 2), [(-switch, 1)])
        backend.add_minimize(0, [(literal, 1) for literal in open_.values()])
        for text, literal in zip(state.spell(list(open_)), open_.values()):
            if signature(text) in shows:  # as assumptions these can hang clasp's `usc` on several levels
                backend.add_rule([], [literal])
    watched = [*variant.switches, *[each for each in wished.values() if each > 0]]
    best = last(variant.improving(None, (), watched, snapshot=True, strategy="usc"))
    if not (best and best.snapshot):
        return None
    true = set(best.true)
    bare = [atom for atom, x in wished.items() if not x or (x > 0 and x not in true)]
    return Completion(best.snapshot, variant, [switch for switch in variant.switches if switch not in true], bare)
