"""Compiles the join plans for the elements of an aggregate or a conditional literal."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from .._base.records import NamedTuple
from .._base.terms import Signature, is_number
from .._read.syntax import AggregateLiteral, Atom, positive
from .._semantics.aggregates import gives_premises, value_of
from .._semantics.body import Evaluator
from .._semantics.terms import word
from .code import NEVER, Declined, listed
from .plans import JoinPlan
from .rows import in_order, member
from .support import TrueElement
from .tables import Tables
from .template import Template


class GroupPlans(NamedTuple):
    """An aggregate or conditional literal, for some values of its global variables."""

    value: str
    depth: int
    """That of its deepest premise."""
    members: Sequence[TrueElement]


def gatherer(
    tables: Tables,
    template: Template,
    number: int,
    outer: Sequence[str],
    depths_of: Callable[[Signature], Mapping[str, int] | None],
) -> Callable[[tuple[str, ...]], GroupPlans]:
    """A function that finds the true elements of a group, from the values of the `outer` variables."""
    group, plans = template.groups[number], []
    for index, form in enumerate(template.forms[number]):
        join = JoinPlan(tables, template)
        code, atoms = join.code, positive(form.literals)
        code.bound = {name: code.fresh() for name in outer}
        code.loop(listed(code.bound.values()), "(values,)")
        for place, atom in enumerate(atoms):
            join.add_atom(atom, place)
        for literal in (*form.literals, *form.equations):
            if not isinstance(literal, Atom) or literal.sign:
                join.add(literal)
        join.write()
        terms = 'f"' + ",".join([f"{{{code.value(term)}}}" for term in form.terms]) + '"'
        code.line(f"texts = {listed([join.atoms[place] for place in range(len(atoms))])}")
        fields = f"({terms}, texts, texts, {index}, {join.detail(form.variables)})"
        code.line(f"add(new({code.constant(TrueElement)}, {fields}))")
        known = [(place, depths_of(atom.signature)) for place, atom in enumerate(atoms) if gives_premises(group)]
        plans.append((form, code.function("values, add"), known))
    evaluator = Evaluator(tables.answer)

    def gather(values: tuple[str, ...]) -> GroupPlans:
        members: list[TrueElement] = []
        depth = 0
        for form, plan, known in plans:
            found: list[TrueElement] = []
            plan(values, found.append)
            for place, depths in known if found else ():
                depth = max(depth, 1 if depths is None else max([depths.get(each[1][place], NEVER) for each in found]))
            if form.literal is not None:
                found = [member(group, form, each, evaluator, dict(zip(outer, values))) for each in found]
            members += found
        value = (
            value_of(group.function, [each.terms for each in members]) if isinstance(group, AggregateLiteral) else ""
        )
        if is_number(value) and word(int(value)) != value:
            raise Declined  # the grounder compares a sum exactly, but cuts it to 32 bits when it assigns it
        return GroupPlans(value, depth, in_order(members))

    return gather
