"""The checks of variables that are local where a global one was likely meant, and the reverse. They read only text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from ..._base.terms import is_number
from ..._findings.hints import Hint
from ..._read.printer import Printer
from ..._read.syntax import (
    ANONYMOUS,
    AggregateElement,
    AggregateLiteral,
    Comparison,
    Conditional,
    Literal,
    Operation,
    Rule,
    Simple,
    Theory,
    Variable,
    global_variables,
    head_elements,
    names,
    positive,
    subterms,
    terms_of,
    variables,
)
from .passages import Passage, Remedy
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
                name, text = variables(*positive(node.condition))[-1], _PRINTER.literal(node)
                fixes = [_renamed(written, each, name) for each in written.passage.find(text)]
                yield Suspicion(Hint("global", *written.place, "condition", name, text), fixes=fixes)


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
        fixes = list(_moved_out(written)) if len(written.rules) == 1 and not written.rules[0].body else []
        yield Suspicion(Hint("local", *written.place, "choice", ", ".join(chosen)), False, fixes=fixes)


def _moved_out(written: ParsedStatement) -> Iterator[Remedy]:
    """The choice with the first literal of its condition as its body."""
    passage = written.passage
    first, second, *_ = next(passage.braces()).pieces(":")[-1].pieces(",")
    end = passage._replace(start=passage.end - 1)
    yield passage.fix([first._replace(end=second.start).becomes(""), end.becomes(f" :- {first.code}.")])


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
    free = aggregate is rule.head and set(aggregate.guards) <= {(">=", "0"), ("<=", "1")}  # `0 { in(X) } 1 :- node(X)`
    counts = aggregate.function in ("", "#count") and needs_several(aggregate) and not free
    ranges = not outer.issuperset(variables(*element.condition)) or _ranges(_alone(element))
    extreme = aggregate.function in ("#min", "#max")
    if counts or extreme or _repeats_body(element.condition, rule) or (aggregate.function and ranges):
        name = _meant_to_range(rule, counted, element)
        hint = Hint(
            "global", *written.place, "head" if aggregate is rule.head else "aggregate", name, aggregate.function
        )
        braces = _braces_of(written, rule, aggregate)
        fixes = [_renamed(written, each, name) for each in braces]
        if aggregate is rule.head and name not in variables(*element.condition):
            fixes = [fix for each in braces for fix in _moved_in(written, rule, each, name)]
        yield Suspicion(hint, fixes=fixes, at=next((at for each in braces for at in each.find(name)), None))


def _meant_to_range(rule: Rule, counted: Sequence[str], element: AggregateElement) -> str:
    """Of the variables in braces, one that their condition tests or an interval gives, and otherwise the last."""
    intervals = variables(*[each for each in rule.body if isinstance(each, Comparison) and _ranges(each)])
    return max(counted[::-1], key=lambda name: (name in variables(*element.condition), name in intervals))


def _braces_of(written: ParsedStatement, rule: Rule, aggregate: AggregateLiteral) -> list[Passage]:
    """What is written in the aggregate's braces, if it can be told from the rule's others."""
    nodes = [each for each in (rule.head, *rule.body) if isinstance(each, AggregateLiteral | Theory)]
    braces = list(written.passage.braces())
    return [own for node, own in zip(nodes, braces) if node is aggregate and len(nodes) == len(braces)]


def _renamed(written: ParsedStatement, inside: Passage, name: str) -> Remedy:
    fresh = next(new for number in count(2) if (new := f"{name}{number}") not in written.statement.code)
    return written.passage.fix(inside.replacing(name, fresh))


def _moved_in(written: ParsedStatement, rule: Rule, inside: Passage, name: str) -> Iterator[Remedy]:
    """The rule with the body literals that have the variable as the condition of its head's one element."""
    head, *body = written.passage._replace(end=written.passage.end - 1).pieces(":-")
    pieces = body[0].pieces(", ;") if body else []
    if len(pieces) == len(rule.body) and len(written.rules) == 1:
        moved = [piece for piece, literal in zip(pieces, rule.body) if name in variables(literal)]
        kept = ", ".join(piece.code for piece in pieces if piece not in moved)
        rest = Passage(head.source, head.end, body[0].end).becomes(f" :- {kept}" if kept else "")
        element = inside.pieces(";")[0]
        interval = re.fullmatch(rf"{name}\s*=\s*(.*\.\..*)", moved[0].code) if len(moved) == 1 else None
        if interval and len(places := element.replacing(name, interval[1])) == 1 and _is_argument(rule, name):
            yield written.passage.fix([*places, rest])
        sign = ", " if len(element.pieces(":")) > 1 else " : "
        yield written.passage.fix([element.followed_by(sign + ", ".join(piece.code for piece in moved)), rest])


def _is_argument(rule: Rule, name: str) -> bool:
    return any(Variable(name) in atom.arguments for atom, _ in head_elements(rule.head))
