"""The supports of a few atoms, found by join plans that start from the head. Nothing below them is traced."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from .._base import deadline
from .._base.terms import Signature, split
from .._read.syntax import AggregateLiteral, Atom, Conditional
from .._semantics.body import Evaluator
from .code import Declined, listed
from .groups import gatherer
from .plans import JoinPlan, Reading
from .rows import with_elements
from .simple import FactOrigin, external_support, ground_support
from .support import Support, SupportMap, Supports
from .tables import Tables
from .template import Template, templates_of

MOST_SCANNED = 2_000_000
"""A head that cannot be matched back, as `p(X*X)`, costs a scan for each atom. Past this, the grounder is quicker."""


def add_body(
    join: JoinPlan, template: Template, reading: Callable[[int, Signature], Reading], idle: Sequence[str] = ()
) -> None:
    """Add what an instance of the template needs, but for the premises that the join has been given."""
    if template.theories:
        raise Declined
    for number, atom in enumerate(template.premises):
        if number not in join.atoms:
            join.add_atom(atom, number, reading(number, atom.signature), idle)
    for number in range(len(template.groups)):
        join.add_group(
            number, partial(gatherer, join.tables, template, number, depths_of=lambda p: reading(-1, p).depths)
        )
    for literal in template.clause.body:
        if not (
            isinstance(literal, AggregateLiteral | Conditional) or (isinstance(literal, Atom) and not literal.sign)
        ):
            join.add(literal)
    for literal in template.clause.checks:
        join.add(literal)


def support_of(join: JoinPlan, template: Template, detail: str) -> str:
    """An expression for the instance as a support of `head`. With groups, it still needs `completed`."""
    code, premises = join.code, listed([join.atoms[number] for number in range(len(template.premises))])
    if len({atom.signature for atom in template.premises}) < len(template.premises):
        premises = f"tuple(dict.fromkeys({premises}))"
    groups = listed([join.groups[number] + "[::2]" for number in range(len(template.groups))])
    code.line(f"premises = {premises}")
    fields = f"{code.constant(template.order)}, {detail}, head, premises, premises, {code.constant(template)}, {groups}"
    return f"new({code.constant(Support)}, ({fields}, 0, False, None))"


def completed(support: Support, evaluator: Evaluator) -> Support:
    """A plan's support, whose `bags` hold only values and elements so far, as the tracer would give it."""
    assert isinstance(support.origin, Template)
    return with_elements(support, support.origin, support.bags, evaluator)  # type: ignore[arg-type]


class Planned:
    """Implements `Supports`. Whole cones, and the rules that no plan covers, are left to the `tracer`."""

    def __init__(self, tables: Tables, tracer: Supports) -> None:
        self._tables, self._answer, self._tracer = tables, tables.answer, tracer
        self._facts, self._evaluator = FactOrigin(tables.answer.rules), Evaluator(tables.answer)
        self._plans: dict[Signature, list[tuple[Callable[..., None], int]]] = {}
        self._scanned = 0

    def cone(self, roots: Iterable[str]) -> SupportMap:
        return self._tracer.cone(roots)

    def of(self, atoms: Sequence[str]) -> SupportMap:
        try:
            return {atom: self._of(atom) for atom in atoms}
        except (Declined, RecursionError):
            return self._tracer.of(atoms)

    def _of(self, atom: str) -> list[Support]:
        answer, index, found = self._answer, self._answer.rules, list[Support]()
        if atom in index.facts and index.is_data(atom.partition("(")[0]):
            return self._facts.supports(atom)
        deadline.check()
        name, arguments = split(atom)
        if (predicate := (name, len(arguments))) not in self._plans:
            self._plans[predicate] = [self._plan(each) for each in templates_of(index, predicate)]
        for plan, scans in self._plans[predicate]:
            self._scanned += scans + 10 * (len(self._plans[predicate]) > 10)
            if self._scanned > MOST_SCANNED:
                raise Declined
            plan(atom, arguments, found.append)
        found = [completed(each, self._evaluator) if each.bags else each for each in found]
        found += self._facts.supports(atom) if atom in index.facts else ()
        found += filter(None, [ground_support(atom, *rule, answer) for rule in index.plain.get(atom, ())])
        return [*found, external_support(atom, answer)] if atom in answer.externals else found

    def _plan(self, template: Template) -> tuple[Callable[..., None], int]:
        join = JoinPlan(self._tables, template)
        arguments = [join.code.fresh() for _ in template.clause.head.arguments]
        join.code.loop(listed(arguments), "(arguments,)")
        join.take(template.clause.head.arguments, arguments)
        add_body(join, template, lambda *_: Reading())
        join.write()
        join.code.line(f"add({support_of(join, template, join.detail(template.variables))})")
        return join.code.function("head, arguments, add"), join.scans
