"""The rewrite that makes shown terms atoms, so that a goal can ask for them."""

from __future__ import annotations

from collections.abc import Iterable

from .._base.terms import Signature
from .._read.printer import Coder
from .._semantics.shown import showing
from .variant import Rewrite, Variant


class ShownAtoms(Rewrite):
    """The shown terms of these names and arities are atoms too. They come after the program, so no rule sees them."""

    def __init__(self, predicates: Iterable[Signature]) -> None:
        self.predicates = sorted(set(predicates))

    def after(self, variant: Variant) -> Iterable[str]:
        return [Coder().rule(each.rule) for predicate in self.predicates for each in showing(variant.rules, predicate)]
