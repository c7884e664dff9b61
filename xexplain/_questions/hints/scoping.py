"""The checks of variables that are local where a global one was likely meant, and the reverse. They read only text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..._base.terms import is_number
from ..._findings.hints import Hint
from ..._read.printer import Printer
from ..._read.syntax import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Conditional,
    Element,
    Operation,
    Rule,
    Variable,
    global_variables,
    names,
    positive,
    subterms,
    terms_of,
    variables,
)
from .survey import Suspicion, Written, groups

_PRINTER = Printer()


def scoping(written: Written) -> Iterator[Suspicion]:
    for rule in written.rules[:1]:
        outer = set(global_variables(rule.body))
        for node, _ in groups(rule):
            if isinstance(node, Aggregate) and node.guards and node.elements:
                yield from _local(written, rule, node, outer)
                yield from _global(written, rule, node, outer)
            elif isinstance(node, Conditional) and _repeats_body(node.condition, rule, outer):
                hint = Hint("global", *written.place, "condition", ", ".join(variables(*node.condition)))
                yield Suspicion(hint._replace(other=_PRINTER.literal(node)))


def _alone(element: Element) -> Aggregate:
    return Aggregate(0, "", (), (element,))


def needs_several(aggregate: Aggregate) -> bool:
    """Whether a bound tells one element from two, so that it matters how many there are."""
    least = {">=": 2, "<": 2, "=": 2, "!=": 2, ">": 1, "<=": 1}
    return any(
        not (isinstance(t, str) and is_number(t)) or int(t) >= least[relation] for relation, t in aggregate.guards
    )


def _local(written: Written, rule: Rule, aggregate: Aggregate, outer: set[str]) -> Iterator[Suspicion]:
    if aggregate.function not in ("", "#count", "#sum"):
        return
    elements, in_head = aggregate.elements, aggregate is rule.head
    exact = any(relation in ("=", "!=") and term == "1" for relation, term in aggregate.guards)
    if not (needs_several(aggregate) or exact) or not outer.isdisjoint(variables(aggregate._replace(guards=()))):
        return
    shared = [name for name in variables(_alone(elements[0])) if all(name in variables(_alone(e)) for e in elements)]
    subjects = [positive([each.literal, *each.condition])[:1] for each in elements]
    if len(elements) > 1 and shared and len({atom for each in subjects for atom in each}) == len(elements):
        few = all(isinstance(t, str) and is_number(t) and int(t) <= len(elements) for _, t in aggregate.guards)
        yield Suspicion(Hint("local", *written.place, "elements", shared[0]), few)
    elif len(elements) == 1 and aggregate.function and not in_head:
        counts = Counter(each.name for each in subterms(terms_of(aggregate)) if isinstance(each, Variable))
        condition, used = elements[0].condition, set(names(elements[0].terms))
        for name in variables(*condition):
            beside = [atom for atom in positive(condition) if name in variables(atom) and used & {*variables(atom)}]
            if name not in used and name[0] != "_" and beside and aggregate.function == "#count":
                sure = counts[name] == 1 and not written.derives
                yield Suspicion(Hint("local", *written.place, "ungrouped", name, _PRINTER.atom(beside[0])), sure)
                return
    elif len(elements) == 1 and in_head and elements[0].literal and any(t == "1" for _, t in aggregate.guards):
        if outer or written.block.part.parameters:
            return
        conditions = positive(elements[0].condition)
        apart = [set(variables(each)) & set(variables(elements[0].literal)) for each in conditions]
        if len(apart) > 1 and all(apart) and apart[0].isdisjoint(set().union(*apart[1:])):
            subject = ", ".join(variables(elements[0].literal))
            yield Suspicion(Hint("local", *written.place, "choice", subject), False)


def _ranges(node: Aggregate | Atom) -> bool:
    """Whether it has an anonymous variable, an interval or a call, which give several values without a name."""
    terms = subterms(terms_of(node))
    return ANONYMOUS in terms or any(isinstance(t, Operation) and t.operator[0] in ".@" for t in terms)


def _repeats_body(condition: Sequence[object], rule: Rule, outer: set[str]) -> bool:
    """Whether a condition has only global variables, and the body already says it."""
    atoms = [each for each in condition if isinstance(each, Atom)]
    named = variables(*atoms)
    return (
        bool(named) and outer.issuperset(named) and all(each in rule.body and not _ranges(each) for each in condition)
    )  # type: ignore[arg-type]


def _global(written: Written, rule: Rule, aggregate: Aggregate, outer: set[str]) -> Iterator[Suspicion]:
    if len(aggregate.elements) > 1:
        return
    element = aggregate.elements[0]
    counted = names(element.terms) if aggregate.function else variables(*positive([element.literal]))
    counting = Aggregate(0, "", (), (element._replace(condition=()),))
    if not counted or not outer.issuperset(counted) or _ranges(counting):
        return
    repeated = bool(element.condition) and _repeats_body(element.condition, rule, outer)
    if aggregate.function or needs_several(aggregate) or repeated:
        bound = variables(*element.condition) if element.condition and not aggregate.function else counted
        subject = ", ".join([name for name in counted if name in bound] or counted)
        sure = repeated or (aggregate.function != "#sum" and needs_several(aggregate))
        sure = sure or not outer.issuperset(variables(*element.condition)) or _ranges(_alone(element))
        if sure:
            yield Suspicion(Hint("global", *written.place, "aggregate", subject, aggregate.function))
