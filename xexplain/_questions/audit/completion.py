"""Copies of the program that fill in the atoms which `#show` hid from a fed model."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from clingo import Observer, Symbol

from ..._base import native
from ..._base.native import Handle
from ..._base.terms import NAME, Signature, signature
from ..._program.answer_set import AnswerSet, Scenario
from ..._program.rule_index import RuleIndex
from ..._read.source import Block, Statement
from ..._read.syntax import Atom, Function, Rule, Theory, choice
from ..._semantics.clauses import clauses
from ..._semantics.requirements import breaking, guarded, remainder
from ..._variants.switches import Relaxed, Site
from ..._variants.variant import Priced, Spell


class _Output(Observer):
    """The conditions under which each symbol is shown."""

    def __init__(self) -> None:
        self.conditions: dict[Handle, list[Sequence[int]]] = {}

    def output_atom(self, symbol: Symbol, atom: int) -> None:
        self.output_term(symbol, [atom] if atom else [])

    def output_term(self, symbol: Symbol, condition: Sequence[int]) -> None:
        self.conditions.setdefault(native.handle(symbol), []).append(condition)


class Showing(Priced):
    """Finds an answer set that shows what was fed and nothing else, and has the hidden atoms that were fed."""

    def __init__(self, rule_index: RuleIndex, scenario: Scenario, spell: Spell) -> None:
        output = _Output()
        super().__init__(rule_index, scenario, spell, output)
        self.always = {symbol for symbol, each in output.conditions.items() if not all(each)}
        self._shown = {s: self._either(each) for s, each in output.conditions.items() if s not in self.always}

    def _either(self, conditions: Sequence[Sequence[int]]) -> int:
        if len(conditions) == 1 and len(conditions[0]) == 1:
            return conditions[0][0]
        with self.control.backend() as backend:
            atom: int = backend.add_atom()
            for condition in conditions:
                backend.add_rule([atom], condition)
        return atom

    def matching(self, fed: Collection[Handle], whole: bool) -> AnswerSet | None:
        """The fed atoms alone if they are an answer set. Else, unless they are `whole`, the cheapest with more."""
        if not self.always.issubset(fed):
            return None
        assumptions = [-literal for symbol, literal in self._shown.items() if symbol not in fed]
        for symbol in set(fed) - self.always:
            ways = {self._shown.get(symbol, 0), abs(self.domain.get(symbol, 0))} - {0}
            if not ways:
                return None
            assumptions.append(self._either([[way] for way in ways]))
        best = self.first([*assumptions, *[-x for atom, x in self.domain.items() if x > 0 and atom not in fed]])
        if best is None and not whole:
            for model in self.search(assumptions):
                best = self.answer_set(model)
        return best


class Shows:
    """Which predicates `#show` lets through."""

    def __init__(self, rule_index: RuleIndex) -> None:
        codes = [s.code for block in rule_index.program.blocks for s in block.statements if s.code.startswith("#show")]
        matches = [re.fullmatch(rf"#show\s*(?:(-?)\s*({NAME})\s*/\s*(\d+)\s*)?\.", code) for code in codes]
        self.everything = not any(matches)
        self.terms = not all(matches)
        self._predicates = {(match[1] + match[2], int(match[3])) for match in matches if match and match[2]}

    def __contains__(self, predicate: Signature) -> bool:
        return self.everything or predicate in self._predicates


class Completion(Relaxed):
    """For fed atoms that no answer set has: derives the hidden ones, so as to break least and support most.

    Here the fed atoms are facts, but only to find the others. The model is then judged against the user's rules.
    """

    rules_too = True

    def __init__(
        self, rule_index: RuleIndex, scenario: Scenario, spell: Spell, fed: Sequence[Handle], shows: Shows
    ) -> None:
        self._fed, self._shows = fed, shows
        self._supported = f"{rule_index.prefix}supported"
        super().__init__(rule_index, scenario, spell)

    def given(self) -> Iterable[str]:
        native.add_facts(self.control, native.handles([self.inner(native.symbol(atom)) for atom in self._fed]))
        return ()

    def relax(self, rule: Rule, statement: Statement, block: Block) -> list[Rule]:
        if rule.kind == "external" or isinstance(rule.head, Theory):
            return [rule]
        rules = []
        if requirement := guarded(rule, True):
            broken = self.mark(Site(statement, block, requirement), requirement.variables)
            rules.append(breaking(requirement, broken))
            rules += filter(None, [remainder(requirement, broken)] if requirement.kind == "edge" else ())
        for clause in clauses(rule):
            head, body = clause.head, clause.deriving_body
            rules.append(Rule("rule", Atom(0, self._supported, (Function(head.name, head.arguments),)), body))
            if head.signature not in self._shows:
                rules.append(Rule("rule", head if clause.kind in ("fact", "rule") else choice(head), body))
        return rules

    @cached_property
    def best(self) -> tuple[AnswerSet, list[int]] | None:
        """The model, and the requirements that it breaks. None if the hidden atoms' own rules have no answer set."""
        supported = native.domain(self.control.symbolic_atoms, self._supported, 1, True)
        fed = set(self._fed)
        wished = [
            x for atom, x in supported.items() if x > 0 and native.handle(native.symbol(atom).arguments[0]) in fed
        ]
        open_ = {atom: literal for atom, literal in self.domain.items() if literal > 0}
        with self.control.backend() as backend:
            backend.add_minimize(2, [(literal, 1) for literal in self.breaches])
            backend.add_minimize(1, [(-literal, 1) for literal in wished])
            backend.add_minimize(0, [(literal, 1) for literal in open_.values()])
            for text, literal in zip(self.spell(list(open_)), open_.values()):
                if signature(text) in self._shows:  # as assumptions these can hang clasp's `usc` on several levels
                    backend.add_rule([], [literal])
        self.settings.solver.opt_strategy = "usc"
        best = None
        for model in self.search():
            best = self.answer_set(model), list(filter(model.is_true, self.breaches))
        return best
