"""A goal with terms that `#show` prints in; out, a goal and a context in which a solver can be asked for it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import Any, cast

from ..._base.terms import Signature, signature
from ..._read.printer import Coder
from ..._read.syntax import Atom, Rule, Variable, atoms_of
from ..._semantics.goals import Goal
from ..._semantics.shown import showing
from ..._variants.shown import ShownAtoms
from ..._variants.variant import Rewrite, Variant
from ..context import Context


def as_atoms(goal: Goal, context: Context) -> Context:
    """A context whose variants have the goal's terms as atoms."""
    predicates = _shown(goal, context)
    return cast(Context, _Rewritten(context, ShownAtoms(predicates))) if predicates else context


def as_own_atoms(goal: Goal, context: Context) -> tuple[Goal, Context]:
    """The same with atoms of our own, which stay out of answer sets and so out of their differences."""
    predicates, prefix = _shown(goal, context), context.state.rules.prefix
    own = [each._replace(atom=_own(prefix, each.atom)) if signature(each.atom) in predicates else each for each in goal]
    return tuple(own), cast(Context, _Rewritten(context, _OwnAtoms(predicates))) if predicates else context


def _shown(goal: Goal, context: Context) -> set[Signature]:
    return {signature(atom) for atom, _ in goal if showing(context.state.rules, signature(atom))}


def _own(prefix: str, name: str) -> str:
    return f"{prefix}shownneg_{name[1:]}" if name[0] == "-" else f"{prefix}shown_{name}"


class _OwnAtoms(ShownAtoms):
    def after(self, variant: Variant) -> Iterable[str]:
        for name, arity in self.predicates:
            atom = Atom(0, name, tuple([Variable(f"X{place}") for place in range(arity)]))
            for rule in (Rule("rule", atom, (atom,)), *[x.rule for x in showing(variant.rules, (name, arity))]):
                yield Coder().rule(rule._replace(head=atoms_of(rule.head)[0]._replace(name=_own(variant.prefix, name))))


class _Rewritten:
    """A context all of whose variants have one further rewrite."""

    def __init__(self, context: Context, rewrite: Rewrite) -> None:
        self._context, self._rewrite = context, rewrite

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def variant(self, *rewrites: Rewrite) -> AbstractContextManager[Variant]:
        return self._context.variant(*rewrites, self._rewrite)
