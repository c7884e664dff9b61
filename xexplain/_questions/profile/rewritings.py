"""Proposes forms of a rule that mean the same and may ground smaller. `advice.py` checks both claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations

from ..._base.records import NamedTuple
from ..._read.printer import Printer
from ..._read.safety import unsafe
from ..._read.syntax import (
    ANONYMOUS,
    FALSE,
    MIRRORED,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Comparison,
    Function,
    Literal,
    Operation,
    Rule,
    Simple,
    Term,
    Variable,
    global_variables,
    names,
    positive,
    replace,
    rewrite,
    substitute,
    subterms,
    terms_of,
    variables,
)
from .spread import assignments

Swap = Mapping[Term, Term]


class Rewriting(NamedTuple):
    """Some rules that are to take one rule's place."""

    kind: str
    subject: str
    rules: Sequence[Rule]
    retyped: Sequence[tuple[str, str]] = ()
    """The same change as pieces of text and their replacements, if it is small enough to leave the rest as written."""


def rewritings(rule: Rule, fresh: str, recursive: bool) -> Iterator[Rewriting]:
    """Those that usually save most come first. `fresh` is a name that no predicate has.

    In a `recursive` rule, to have some value above 9 is not the same as to be above 9.
    """
    if not recursive and (inlined := _with_guards(rule)):
        yield inlined
    yield from _symmetric(rule)
    yield from sorted(_projected(rule, fresh), key=lambda each: len(variables(*each.rules[-1].body)))[:2]


def _renamed(literal: Literal, leaves: Swap) -> Literal:
    return rewrite(literal, partial(replace, leaves=leaves))


def _with_guards(rule: Rule) -> Rewriting | None:
    """`S = #sum {...}, S > 9` becomes `#sum {...} > 9`, which needs no rule for each value of S."""
    for aggregate, name in assignments(rule):
        value, rest, guards = Variable(name), [], []
        for literal in [each for each in rule.body if each is not aggregate]:
            if (
                isinstance(literal, Comparison)
                and not literal.sign
                and len(literal.terms) == 2
                and value in literal.terms
            ):
                (left, right), (relation,) = literal.terms, literal.operators
                guards.append((relation, right) if left == value else (MIRRORED[relation], left))
            else:
                rest.append(literal)
        others = [*variables(rule.head, *rest, aggregate._replace(guards=tuple(guards))), *names(rule.extra)]
        if 0 < len(guards) <= 2 and name not in others:
            return Rewriting("aggregate", name, [rule._replace(body=(aggregate._replace(guards=tuple(guards)), *rest))])
    return None


def unfolded(user: Rule, definition: Rule) -> list[Rule]:
    """A rule that reads the value of `total(S) :- S = #sum {...}.`, without that atom. It is empty if that fails."""
    head = definition.head
    assert isinstance(head, Atom)
    uses = [each for each in positive(user.body) if each.signature == head.signature]
    if len(uses) != 1 or len(names(head.arguments)) != len(head.arguments) or ANONYMOUS in subterms(uses[0].arguments):
        return []
    taken = {*variables(user.head, *user.body), *names(user.extra)}
    leaves: dict[Term, Term] = {Variable(x): Variable(x + "'") for x in variables(*definition.body) if x in taken}
    inner = substitute(definition, leaves | dict(zip(head.arguments, uses[0].arguments)))
    whole = user._replace(body=(*inner.body, *[each for each in user.body if each is not uses[0]]))
    if user.kind == "optimise":
        return _as_costs(whole, head.name)
    found = _with_guards(whole)
    return list(found.rules) if found else []


def _as_costs(rule: Rule, tag: str) -> list[Rule]:
    """The cost S of `S = #sum { W,X : p(X,W) }` becomes a cost W for each p(X,W)."""
    weight, priority, *terms = rule.extra
    for aggregate, name in assignments(rule):
        rest = [each for each in rule.body if each is not aggregate]
        negative = weight == Operation("-", (Variable(name),))
        adds_up = aggregate.function in ("#sum", "#count") and (negative or weight == Variable(name))
        if adds_up and name not in names([priority, *terms]) and set(variables(*rest)) <= set(names(terms)):
            found = []
            for own, _, condition in aggregate.elements:
                amount = own[0] if aggregate.function == "#sum" else "1"
                extra = Operation("-", (amount,)) if negative else amount, priority, tag, *terms, *own
                found.append(Rule("optimise", FALSE, (*condition, *rest), extra))
            return found
    return []


def _symmetric(rule: Rule) -> Iterator[Rewriting]:
    """If two groups of variables can change places, each instance has a twin. A count or an order then does."""
    if not all(isinstance(each, Simple) for each in rule.body):
        return
    tests = [
        x for x in rule.body if isinstance(x, Comparison) and not x.sign and x.operators in (("!=",), ("<",), (">",))
    ]
    for test in tests:
        rest = [each for each in rule.body if each is not test]
        swap = _matched(test.terms[:1], test.terms[1:], {})
        if swap and (swap := _symmetry(rule._replace(body=tuple(rest)), swap)):
            subject = " and ".join(map(Printer().term, test.terms))
            if counting := _counting(rule, rest, test.terms[0], swap):
                yield Rewriting("count", subject, [counting])
            if test.operators == ("!=",):
                body = [test._replace(operators=("<",)) if each is test else each for each in rule.body]
                old = Printer().comparison(test)
                yield Rewriting("order", subject, [rule._replace(body=tuple(body))], [(old, old.replace("!=", "<"))])
            return
    for one, other in combinations(positive(rule.body), 2):
        swap = _matched(one.arguments, other.arguments, {}) if one.signature == other.signature else None
        if swap and (swap := _symmetry(rule, swap)):
            for pair in [pair for pair in swap.items() if pair[0] != pair[1]][:1]:
                body = [*rule.body, Comparison(0, pair, ("<=",))]
                yield Rewriting("order", " and ".join(names(pair)), [rule._replace(body=tuple(body))])
                return


def _matched(ours: Sequence[Term], theirs: Sequence[Term], swap: Swap) -> Swap | None:
    """The swap, extended so that it turns some terms into the others."""
    found, left, right = dict(swap), subterms(ours), subterms(theirs)
    for one, other in zip(left, right):
        named = isinstance(one, Variable) and isinstance(other, Variable) and ANONYMOUS not in (one, other)
        if named and (found.setdefault(one, other) != other or found.setdefault(other, one) != one):
            return None
    return found if [replace(each, found) for each in ours] == list(theirs) else None


def _symmetry(rule: Rule, swap: Swap) -> Swap | None:
    """An extension of the swap that leaves the rule as it is."""
    atoms = positive(rule.body)
    for atom in atoms:
        if not swap.keys() >= set(map(Variable, variables(atom))):
            twins = [each for each in atoms if each.signature == atom.signature]
            wider = filter(None, [_matched(atom.arguments, each.arguments, swap) for each in twins])
            return next(filter(None, (_symmetry(rule, each) for each in wider)), None)
    other = substitute(rule, swap)
    return swap if other.head == rule.head and set(map(_sorted, other.body)) == set(map(_sorted, rule.body)) else None


def _sorted(literal: Literal) -> str:
    """The literal as text, in which the two sides of `=`, `!=`, `+` and `|a-b|` have a fixed order."""

    def term(each: Term) -> Term:
        if not isinstance(each, Function | Operation):
            return each
        inner = tuple(map(term, each.arguments))
        if each[0] == "|" and isinstance(inner[0], Operation) and inner[0].operator == "-":
            return Function("distance", tuple(sorted(inner[0].arguments, key=repr)))
        return type(each)(each[0], tuple(sorted(inner, key=repr)) if each[0] in ("+", "*") else inner)

    literal = rewrite(literal, term)
    if isinstance(literal, Comparison):
        mirrored = Comparison(literal.sign, literal.terms[::-1], tuple([MIRRORED[x] for x in literal.operators[::-1]]))
        return min(repr(literal), repr(mirrored))
    return repr(literal)


def _counting(rule: Rule, rest: Sequence[Literal], counted: Term, swap: Swap) -> Rule | None:
    """`p(A,M), p(B,M), A < B` becomes `p(_,M), #count { A : p(A,M) } > 1`, if nothing else relates A and B."""
    moved = set(names([one for one, other in swap.items() if one != other]))
    side = moved.intersection(names([counted]))
    for _ in rest:
        side |= moved.intersection(variables(*[each for each in rest if side.intersection(variables(each))]))
    if side.intersection(names([swap[Variable(name)] for name in side])) or len(moved) != 2 * len(side):
        return None
    own = [each for each in rest if isinstance(each, Simple) and side.intersection(variables(each))]
    body = [each for each in rest if moved.isdisjoint(variables(each))]
    for atom in positive(own):
        if unsafe([Variable(name) for name in variables(atom) if name not in side], body, ()):
            body.append(_renamed(atom, {Variable(name): ANONYMOUS for name in side}))
    terms = counted.arguments if isinstance(counted, Function) and not counted.name else (counted,)
    count = AggregateLiteral(0, "#count", ((">", "1"),), (AggregateElement(terms, None, tuple(own)),))
    return rule._replace(body=(*body, count))


def _projected(rule: Rule, fresh: str) -> Iterator[Rewriting]:
    """A variable that only a part of the body has multiplies the rest for nothing. That part can be ground apart."""
    simple = [each for each in rule.body if isinstance(each, Simple)]
    needed = set(variables(rule.head, *[each for each in rule.body if each not in simple]))
    free = [name for name in global_variables(simple) if name not in needed]
    leaves = subterms([term for each in simple for term in terms_of(each)])
    whole = {term for atom in positive(simple) for term in atom.arguments}
    if single := [name for name in free if leaves.count(Variable(name)) == 1 and Variable(name) in whole]:
        yield Rewriting(
            "project", ", ".join(single), [substitute(rule, dict.fromkeys(map(Variable, single), ANONYMOUS))]
        )
    for group in dict.fromkeys(tuple([each for each in simple if name in variables(each)]) for name in free):
        rest = [each for each in rule.body if each not in group]
        kept = [name for name in variables(*group) if name in (*needed, *variables(*rest))]
        if len(group) > 1 and set(variables(rule.head, *rest)) - set(kept) and not unsafe([], group, ()):
            atom, gone = Atom(0, fresh, tuple(map(Variable, kept))), [x for x in variables(*group) if x not in kept]
            yield Rewriting("project", ", ".join(gone), [Rule("rule", atom, group), rule._replace(body=(atom, *rest))])
