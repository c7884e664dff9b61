"""The rewrites that give each ground requirement a switch: it can be broken, unless an assumption puts it in force."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .._base.terms import NAME, term_of
from .._read.plain import is_plain_constraint
from .._read.printer import Coder
from .._read.source import Block, Statement
from .._read.syntax import FALSE, Atom, Rule, choice
from .._semantics.requirements import breaking, guarded, remainder
from .variant import Rewrite, Site, Variant

_NO_PLAIN_HEAD = re.compile(r"[<>={#:]|\bnot\b|^\s*$")


class Breakable(Rewrite):
    """Constraints, the bounds of choices, and edges can be broken. Facts always hold: they are what those rest on.

    With `rules_too` so can rules: `H :- B` becomes `v :- B, not H.  H :- B, not v.`, as to delete them is not monotone.
    """

    def __init__(self, rules_too: bool = False) -> None:
        self.rules_too = rules_too

    def touches(self, statement: Statement) -> bool:
        code = statement.code
        return not is_plain_constraint(code) and (
            self.rules_too or bool(_NO_PLAIN_HEAD.search(code.partition(":-")[0]))
        )

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        if not is_plain_constraint(statement.code):
            return None
        return f"{Coder().atom(variant.add_switch(Site(statement, block, None), ()))} {statement.code}"

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        requirement = guarded(rule, self.rules_too and bool(rule.body or not isinstance(rule.head, Atom)))
        if requirement is None:
            return [rule]
        broken = variant.add_switch(Site(statement, block, requirement), requirement.variables)
        return [breaking(requirement, broken), *filter(None, [remainder(requirement, broken)])]


class BreakableAsAWhole(Breakable):
    """Each statement has one switch for all its instances, so the grounding is no larger than the user's."""

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        requirement = guarded(rule, False)
        if requirement is None:
            return [rule]
        broken = variant.add_switch(Site(statement, block, requirement), ())
        rules = [Rule("rule", choice(broken), ()), *filter(None, [remainder(requirement, broken)])]
        if not requirement.is_left_out:
            rules.append(Rule("rule", FALSE, (*breaking(requirement, broken).body, broken._replace(sign=1))))
        return rules


class OnlySuspects(Breakable):
    """The requirements of some statements can be broken. All others are left out, and are not even grounded."""

    def __init__(self, suspects: Iterable[Statement]) -> None:
        super().__init__()
        self.suspects = frozenset(suspects)

    def drops(self, statement: Statement) -> bool:
        return statement.kind in ("constraint", "edge") and statement not in self.suspects

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        requirement = None if statement in self.suspects else guarded(rule, False)
        if requirement is None:
            return super().rules(variant, rule, statement, block)
        return filter(None, [remainder(requirement, Atom(0, "", ()))] if requirement.kind == "bound" else [])


class Complements(Rewrite):
    """`p` and `-p` can hold together: `-p` becomes a predicate of its own, and each pair gets a switch."""

    def touches(self, statement: Statement) -> bool:
        return "-" in statement.code and bool(re.search(rf"(?<!:)-[\s(]*{NAME}", statement.code))

    def rename(self, prefix: str, name: str) -> str:
        return f"{prefix}neg_{name[1:]}" if name[:1] == "-" else name

    def original(self, prefix: str, name: str) -> str | None:
        return "-" + name.removeprefix(f"{prefix}neg_") if name.startswith(f"{prefix}neg_") else None

    def after(self, variant: Variant) -> Iterable[str]:
        for name, arity, _ in variant.control.symbolic_atoms.signatures:
            if negated := self.original(variant.prefix, name):
                arguments = [f"X{place}" for place in range(arity)]
                atom = term_of(negated[1:], arguments)
                yield f"{variant.prefix}broken(0,(),({atom},)) :- {atom}, {term_of(name, arguments)}."


REQUIREMENTS = Breakable(), Complements()
"""A switch for all that can rule an answer set out, but for the rules that derive atoms."""
STATEMENTS = BreakableAsAWhole(), Complements()
"""The same with one switch for each statement."""
RULES = Breakable(rules_too=True), Complements()
"""A switch for those rules too."""
