"""The checks of variables that are local where a global one was likely meant, and the reverse. They read only text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..._base.terms import is_number
from ..._findings.hints import Hint
from ..._read.printer import Printer
from ..._read.syntax import (
    ANONYMOUS,
    AggregateElement,
    AggregateLiteral,
    Conditional,
    Literal,
    Operation,
    Rule,
    Simple,
    Variable,
    global_variables,
    names,
    positive,
    subterms,
    terms_of,
    variables,
)
from .survey import ParsedStatement, Suspicion, groups

_PRINTER = Printer()


def scoping(written: ParsedStatement) -> Iterator[Suspicion]:
    for rule in written.rules[:1]:
        outer = set(global_variables(rule.body))
        for node, _ in groups(rule):
            if isinstance(node, AggregateLiteral) and node.guards and node.elements:
                yield from _local(written, rule, node, outer)
                yield from _global(written, rule, node, outer)
            elif isinstance(node, Conditional) and _repeats_body(node.condition, rule):
                hint = Hint("global", *written.place, "condition", ", ".join(variables(*node.condition)))
                yield Suspicion(hint._replace(other=_PRINTER.literal(node)))


def _alone(element: AggregateElement) -> AggregateLiteral:
    return AggregateLiteral(0, "", (), (element,))


def needs_several(aggregate: AggregateLiteral) -> bool:
    """Whether a bound tells one element from two, so that it matters how many there are."""
    least = {">=": 2, "<": 2, "=": 2, "!=": 2, ">": 1, "<=": 1}
    return any(
        not (isinstance(t, str) and is_number(t)) or int(t) >= least[relation] for relation, t in aggregate.guards
    )


def _local(written: ParsedStatement, rule: Rule, aggregate: AggregateLiteral, outer: set[str]) -> Iterator[Suspicion]:
    """Braces that count, and have no global variable, so that there is one count for the whole program."""
    exact = any(relation in ("=", "!=") and term == "1" for relation, term in aggregate.guards)
    counts = aggregate.function in ("", "#count", "#sum") and (needs_several(aggregate) or exact)
    if not counts or not outer.isdisjoint(variables(aggregate._replace(guards=()))):
        return
    if len(aggregate.elements) > 1:
        yield from _in_every_element(written, aggregate)
    elif aggregate is not rule.head:
        yield from _ungrouped(written, aggregate)
    elif not (outer or written.block.part.parameters):
        yield from _one_choice_for_all(written, aggregate)


def _in_every_element(written: ParsedStatement, aggregate: AggregateLiteral) -> Iterator[Suspicion]:
    """`2 { bird(A); fish(A) }`: the elements' common name does not make them speak of one A."""
    elements = aggregate.elements
    shared = [name for name in variables(_alone(elements[0])) if all(name in variables(_alone(e)) for e in elements)]
    subjects = {atom for each in elements for atom in positive([each.literal, *each.condition])[:1]}
    if shared and len(subjects) == len(elements):
        few = all(isinstance(t, str) and is_number(t) and int(t) <= len(elements) for _, t in aggregate.guards)
        yield Suspicion(Hint("local", *written.place, "elements", shared[0]), few)


def _ungrouped(written: ParsedStatement, aggregate: AggregateLiteral) -> Iterator[Suspicion]:
    """`#count { T : has(W,T) } > 2`: W has a name, and yet nothing is counted for each W."""
    occurrences = Counter(each.name for each in subterms(terms_of(aggregate)) if isinstance(each, Variable))
    counted = set(names(aggregate.elements[0].terms)) if aggregate.function == "#count" else set()
    for atom in positive(aggregate.elements[0].condition):
        others = [name for name in variables(atom) if name not in counted and name[0] != "_"]
        if others and counted.intersection(variables(atom)):
            sure = occurrences[others[0]] == 1 and not written.derives
            yield Suspicion(Hint("local", *written.place, "ungrouped", others[0], _PRINTER.atom(atom)), sure)
            return


def _one_choice_for_all(written: ParsedStatement, aggregate: AggregateLiteral) -> Iterator[Suspicion]:
    """`1 { on(N,C) : node(N), colour(C) } 1.` chooses one atom in all, and not one for each node."""
    ((_, literal, condition),) = aggregate.elements
    chosen = variables(*positive([literal]))
    first, *others = [set(variables(each)).intersection(chosen) for each in positive(condition)] or [set()]
    if first and others and all(each and first.isdisjoint(each) for each in others):
        yield Suspicion(Hint("local", *written.place, "choice", ", ".join(chosen)), False)


def _ranges(node: Literal) -> bool:
    """Whether it has an anonymous variable, an interval or a call, which give several values without a name."""
    terms = subterms(terms_of(node))
    return ANONYMOUS in terms or any(isinstance(t, Operation) and t.operator[0] in ".@" for t in terms)


def _repeats_body(condition: Sequence[Simple], rule: Rule) -> bool:
    """Whether a condition has variables, and the body already says all of it, so that they are global."""
    return bool(variables(*positive(condition))) and all(each in rule.body and not _ranges(each) for each in condition)


def _global(written: ParsedStatement, rule: Rule, aggregate: AggregateLiteral, outer: set[str]) -> Iterator[Suspicion]:
    """Braces whose one element has only global variables in what it counts, so that it is there at most once."""
    element, *more = aggregate.elements
    counted = names(element.terms) if aggregate.function else variables(*positive([element.literal]))
    if more or not counted or not outer.issuperset(counted) or _ranges(_alone(element._replace(condition=()))):
        return
    counts = aggregate.function in ("", "#count") and needs_several(aggregate)
    ranges = not outer.issuperset(variables(*element.condition)) or _ranges(_alone(element))
    extreme = aggregate.function in ("#min", "#max")
    if counts or extreme or _repeats_body(element.condition, rule) or (aggregate.function and ranges):
        tested = [name for name in counted if name in variables(*element.condition)]
        yield Suspicion(Hint("global", *written.place, "aggregate", ", ".join(tested or counted), aggregate.function))
