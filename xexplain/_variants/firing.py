"""Finds the statements that do something: the rules that fire in some answer set, and the constraints that reject."""

from __future__ import annotations

from contextlib import suppress

from .._errors import Interrupted
from .._read.source import Block, Statement
from .solver import Undecided
from .variant import Rewrite, Site, Variant

REDUNDANT = 0.3


class Firing(Rewrite):
    """Each rule and constraint gets a switch that is off where its body holds. That is all that a constraint does."""

    def text(self, variant: Variant, statement: Statement, block: Block) -> str | None:
        head, neck, body = statement.ground_code.partition(":-")
        if not (statement.is_rule and neck) or head.count('"') % 2 or "&" in body:
            return None
        variant.sites.append(Site(statement, block, None))
        fires = f"{variant.prefix}broken({len(variant.sites)},(),()) :- {body}"
        return f"{statement.ground_code} {fires}" if head.strip() else fires


def idleness(variant: Variant, effort: int) -> dict[Statement, float]:
    """1 for a rule that fires in no answer set and for a constraint without an instance, and 0 for one that works.

    A constraint that rejects nothing only since the bounds already do is `REDUNDANT`. Past the effort or
    the deadline the rest work.
    """
    statements = {each: statement for each, statement in variant.statements_of(variant.switches).items() if statement}
    enforced = [each for each, statement in statements.items() if statement.kind == "constraint"]
    found: dict[Statement, float] = dict.fromkeys([site.statement for site in variant.sites], 1)
    found |= {statements[each]: REDUNDANT for each in enforced}
    for left, given in ({-each for each in statements.keys() - enforced}, enforced), ({-each for each in enforced}, []):
        working = left
        with suppress(Undecided, Interrupted):
            working = set(variant.possible(left, given, effort))
        found |= {statements[-each]: 0 for each in working}
    return found
