"""An atom in; the minimal sets of inputs that keep it in every answer set, and the inputs in none, out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..._base import deadline
from ..._base.records import NamedTuple
from ..._errors import InputError
from ..._findings.edits import Reason, Reasons
from ..._graph import View
from ..._semantics.goals import GoalLiteral, goal_of
from ..context import Context
from .claims import Claims
from .gathered import Gathered
from .inputs import Inputs
from .search import Search


class EachReasonQuestion(NamedTuple):
    """The reasons one by one, for `Gathered`."""

    atom: str

    def ask(self, context: Context) -> Iterator[Reasons | Reason]:
        state = context.state
        literal, *others = goal_of(self.atom, state)
        if others or not literal.true:
            raise InputError(f"reasons are given for one atom, not for '{self.atom}'")
        search = Search(context, Inputs(state, context.options.inputs), (GoalLiteral(literal.atom, False),))
        subject = Claims(state, context.options.mute, search.inputs.facts, None).claim(literal.atom)
        whole = Reasons(subject, (), (), None, search.coverage._replace(gap="more"), View(full=context.options.full))
        yield whole
        for each in search.within_budget(_reasons(search, whole, context)):
            whole = each if isinstance(each, Reasons) else whole
            yield each
        yield replace(whole, coverage=search.coverage)


def _reasons(search: Search, whole: Reasons, context: Context) -> Iterator[Reasons | Reason]:
    literal, inputs = GoalLiteral(whole.subject.atom), search.inputs
    having = search.answer((literal,))
    if search.as_it_is is None:
        standing = "always" if having else "unsatisfiable"
    else:
        standing = "sometimes" if having else "never"
    claims = Claims(inputs.state, context.options.mute, inputs.facts, having or search.as_it_is)
    yield (whole := replace(whole, subject=claims.derived(*literal), standing=standing))
    used: set[str] = set()
    for reason in search.reasons():
        used.update(group[0].atom for group in reason)
        yield Reason(tuple(claims.claim(group[0].atom, group[0].true) for group in reason))
    if search.coverage.gap is None:
        unused = {each.atom: each.true for each in inputs.all if each.atom not in used}
        yield replace(whole, unused=tuple(claims.claim(*each) for each in unused.items()))


class ReasonsQuestion(NamedTuple):
    """All the reasons that are found within the budget."""

    atom: str

    def ask(self, context: Context) -> Iterator[Reasons]:
        yield Gathered[Reasons, Reason](EachReasonQuestion(self.atom).ask(context)).result()
        deadline.check()
