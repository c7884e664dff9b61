"""A copy of the program in which every ground requirement can be broken, and enforced by an assumption."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from clingo import Function, Symbol

from .._base import native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import join
from .._program.answer_set import Scenario
from .._program.rule_index import RuleIndex
from .._read.plain import is_plain_constraint
from .._read.source import Block, Statement
from .._read.syntax import Atom, Rule, Term, Variable
from .._read.syntax import Function as Tuple
from .._semantics.requirements import Guarded, breaking, guarded, remainder
from .variant import Copy, Spell, StatementCoder, may_negate

_NO_PLAIN_HEAD = re.compile(r"[<>={#:]|\bnot\b|^\s*$")


class Site(NamedTuple):
    """Where a requirement is written. A plain constraint is not parsed unless it is reported."""

    statement: Statement
    block: Block
    requirement: Guarded | None


class Breach(NamedTuple):
    """One ground requirement. `site` is None for an atom and its negation, whose one value is the atom."""

    site: Site | None
    parameters: Sequence[str]
    values: Sequence[str]


class Relaxed(Copy):
    """Constraints, bounds, edges and complementary pairs can be broken."""

    rules_too = False

    def __init__(self, rule_index: RuleIndex, scenario: Scenario, spell: Spell, observer: Any = None) -> None:
        self._sites: list[Site] = []
        self._broken, self._negated = f"{rule_index.prefix}broken", f"{rule_index.prefix}neg_"
        super().__init__(rule_index, scenario, spell, observer)

    def rename(self, name: str) -> str:
        """`-p` becomes a predicate of its own, which the grounder does not set against `p`."""
        return self._negated + name[1:] if name[:1] == "-" else name

    def inner(self, atom: Symbol) -> Symbol:
        return atom if atom.positive else Function(self._negated + atom.name, atom.arguments)

    def outer(self, name: str, handles: Sequence[Handle]) -> Sequence[Handle]:
        if not name.startswith(self._negated):
            return ()
        name = name.removeprefix(self._negated)
        return native.handles([Function(name, native.symbol(each).arguments, False) for each in handles])

    def facts(self, block: Block) -> Iterable[str]:
        return [f"{self.rename(atom)}." for atom in block.facts]

    def rule(self, statement: Statement, block: Block) -> str:
        code = statement.code
        if not may_negate(code) and not self.parses(statement):
            if is_plain_constraint(code):
                return f"{StatementCoder(statement).atom(self.mark(Site(statement, block, None), ()))} {code}"
            if not _NO_PLAIN_HEAD.search(code.partition(":-")[0]):
                return super().rule(statement, block)
        coder = StatementCoder(statement, self.rename)
        return "\n".join([coder.rule(new) for rule in statement.rules for new in self.relax(rule, statement, block)])

    def parses(self, statement: Statement) -> bool:
        """Whether a statement must be rewritten though it is no constraint, choice or edge."""
        return self.rules_too and not is_plain_constraint(statement.code)

    def relax(self, rule: Rule, statement: Statement, block: Block) -> list[Rule]:
        """Facts always hold: they are what the requirements rest on."""
        requirement = guarded(rule, self.rules_too and bool(rule.body or not isinstance(rule.head, Atom)))
        if requirement is None:
            return [rule]
        broken = self.mark(Site(statement, block, requirement), requirement.variables)
        return [breaking(requirement, broken), *filter(None, [remainder(requirement, broken)])]

    def mark(self, site: Site, variables: Iterable[str]) -> Atom:
        """The atom that says that an instance of the requirement is broken."""
        self._sites.append(site)
        values: tuple[Term, ...] = tuple(map(Variable, variables))
        return Atom(0, self._broken, (str(len(self._sites)), Tuple("", site.block.part.parameters), Tuple("", values)))

    def closing(self) -> Iterable[str]:
        for name, arity, _ in self.control.symbolic_atoms.signatures:
            if name.startswith(self._negated):
                arguments = [f"X{place}" for place in range(arity)]
                atom = join(name.removeprefix(self._negated), arguments)
                yield f"{self._broken}(0,(),({atom},)) :- {atom}, {join(name, arguments)}."

    @cached_property
    def breaches(self) -> dict[int, list[Handle]]:
        """The ground requirements by the literal that says that they are broken, in the order of grounding."""
        found: dict[int, list[Handle]] = {}
        for handle, literal in native.domain(self.control.symbolic_atoms, self._broken, 3, True).items():
            found.setdefault(abs(literal), []).append(handle)
        return found

    def breach(self, literal: int) -> Breach:
        site, parameters, values = native.symbol(self.breaches[literal][0]).arguments
        where = self._sites[site.number - 1] if site.number else None
        return Breach(where, [str(each) for each in parameters.arguments], [str(each) for each in values.arguments])

    def suspects(self) -> list[int]:
        """The literals among which a conflict is sought."""
        return list(self.breaches)


class RelaxedRules(Relaxed):
    """Rules can be broken too: `H :- B` becomes `v :- B, not H.  H :- B, not v.`, since to delete them is not monotone.

    `settled` atoms are stated as facts, which keeps the grounding as small as the user's own.
    """

    rules_too = True

    def __init__(
        self, rule_index: RuleIndex, scenario: Scenario, spell: Spell, observer: Any, settled: Sequence[Handle] = ()
    ) -> None:
        self._settled = settled
        super().__init__(rule_index, scenario, spell, observer)

    def given(self) -> Iterable[str]:
        native.add_facts(self.control, self._settled)
        return ()

    def suspects(self) -> list[int]:
        """Only the rules that derive atoms."""
        sites = {literal: self.breach(literal).site for literal in self.breaches}
        return [x for x, site in sites.items() if site and site.requirement and site.requirement.kind == "rule"]
