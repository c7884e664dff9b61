"""Says whether a proof of some atoms can fail to extend to the whole model.

In a stable model, the atoms proved so far always leave a rule that can be fired next. The argument needs convex
recursion: an aggregate that holds for those atoms, and for the model, holds for all sets between them. Without that,
to spend a disjunction's label on one atom can leave another without a proof.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from .._base.terms import Signature, signature
from .._program.rules import Rules, place
from .._read.syntax import Conditional, positive
from .._trace.template import Template, templates, templates_of

_SUSPECT = re.compile(r":-.*[:{]", re.DOTALL).search


def recursion_is_convex(rules: Rules) -> bool:
    """Whether no `#sum`, aggregate with `!=` or condition of a conditional literal depends on its own rule's head."""
    if "convex" not in rules.kept:
        rules.kept["convex"] = not any(
            _depends(rules, set(_unsteady(template)), template.clause.head.signature)
            for statements in rules.general.values()
            for statement, grounding in statements
            if _SUSPECT(statement.code)
            for placed in place(statement, grounding)
            for template in templates(placed)
        )
    return bool(rules.kept["convex"])


def _unsteady(template: Template) -> Iterator[Signature]:
    """The predicates whose further atoms could make the body false, and then true again."""
    for group, forms in zip(template.groups, template.forms):
        if isinstance(group, Conditional):
            yield from (atom.signature for atom in positive(group.condition))
        elif not group.sign and (group.function == "#sum" or any(relation == "!=" for relation, _ in group.guards)):
            yield from (atom.signature for form in forms for atom in positive(form.literals))


def _depends(rules: Rules, predicates: set[Signature], head: Signature) -> bool:
    """Whether one of the predicates is the head, or has it somewhere below its premises."""
    stack = list(predicates)
    while stack and head not in predicates:
        predicate = stack.pop()
        below = {other for each in templates_of(rules, predicate) for other in each.needed}
        for atom in rules.plain_heads.get(predicate, ()):
            below.update([signature(premise) for _, _, rule in rules.plain[atom] for premise in rule.positive])
        stack += below - predicates
        predicates |= below
    return head in predicates
