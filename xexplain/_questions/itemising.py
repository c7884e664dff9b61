"""Says what an answer set's cost is made of, by the program's objective and by that of its theory solver."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .._base import progress
from .._base.records import NamedTuple
from .._base.terms import natural
from .._findings.cost import CostItems, TheoryCostItem, totals
from .._semantics.variables import theory_cost, value_of, values_of, variables_in
from .context import Context
from .cost import cost_items


class CostQuestion(NamedTuple):
    """What the cost of an answer set is made of."""

    def ask(self, context: Context) -> Iterator[CostItems]:
        answer = context.answer
        with progress.stage("cost"):
            items = CostItems(cost_items(answer, context.options))
        items.cost, items.full = tuple(answer.cost), context.options.full
        items.complete = list(totals(items).values()) == [level for level in items.cost if level]
        if answer.rules.program.theory.objective:
            _add_theory_cost(items, context)
        yield items


def _add_theory_cost(items: CostItems, context: Context) -> None:
    """Add the theory solver's own objective, term by term."""
    answer, values = context.answer, values_of(context.answer)
    terms, items.theory_cost = answer.rules.program.theory.objective, theory_cost(answer)
    statements = [each for each, _ in answer.rules.statements() if re.match(r"&\s*(min|max)imize\b", each.code)]
    items.theory_places = tuple(dict.fromkeys([each.place[:2] for each in statements]))
    if items.theory_cost is not None and not any(map(context.voice.may_mute, statements)):
        found = [
            TheoryCostItem(term, int(value_of(term, values) or 0), {name: values[name] for name in variables_in(term)})
            for term in terms
        ]
        items.theory_items = tuple(sorted(found, key=lambda item: (-abs(item.weight), natural(item.term))))
        if len(terms) == 1 and (name := items.theory_items[0].term) in values:
            from .values import range_of

            items.variable = range_of(name, context)
