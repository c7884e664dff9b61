"""Rules as small immutable records, without pools. A ground symbol is just its spelling."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeVar

from .._base.records import NamedTuple
from .._base.terms import Signature


class Variable(NamedTuple):
    name: str
    """`_` is anonymous. The names that we make contain `#`: `#1` is fresh, and `X#` is a head element's own X."""


class Function(NamedTuple):
    name: str
    """The name is empty for a tuple."""
    arguments: tuple[Term, ...]


class Operation(NamedTuple):
    operator: str
    """A unary or binary operator, `|` for the absolute value, `..`, `@name`, or `'` and a piece of a theory term."""
    arguments: tuple[Term, ...]


Term = str | Variable | Function | Operation
ANONYMOUS = Variable("_")


class Atom(NamedTuple):
    sign: int
    """The number of `not`s before the atom."""
    name: str
    arguments: tuple[Term, ...]

    @property
    def signature(self) -> Signature:
        return self.name, len(self.arguments)


class Comparison(NamedTuple):
    """A chain such as `1 < X < 4`. `#true` is the empty one."""

    sign: int
    terms: tuple[Term, ...]
    operators: tuple[str, ...]


Simple = Atom | Comparison


class Conditional(NamedTuple):
    """`literal : condition`. A pool gives several literals: a body needs one of them, a head all."""

    literals: tuple[Simple, ...]
    condition: tuple[Simple, ...]


class AggregateElement(NamedTuple):
    """`terms : literal : condition`. Body aggregates have no literal, and those in plain braces no terms."""

    terms: tuple[Term, ...]
    literal: Simple | None
    condition: tuple[Simple, ...]


class AggregateLiteral(NamedTuple):
    sign: int
    function: str
    """`#count`, `#sum` and so on, or empty for plain braces."""
    guards: tuple[tuple[str, Term], ...]
    """Each guard's relation and term, with the aggregate on the left."""
    elements: tuple[AggregateElement, ...]


class Theory(NamedTuple):
    """A theory atom. Its terms are lists of tokens: variables, constants, and the text between them."""

    sign: int
    name: Atom
    elements: tuple[AggregateElement, ...]
    guard: tuple[Term, ...]


class Disjunction(NamedTuple):
    elements: tuple[Conditional, ...]


Literal = Atom | Comparison | Conditional | AggregateLiteral | Theory
Head = Atom | Comparison | AggregateLiteral | Disjunction | Theory


class Rule(NamedTuple):
    kind: str
    """`rule`, or the directive. `extra` has an `external`'s value, an `edge`'s ends, a `show`'s term, or the weight,
    priority and terms of an `optimise`."""
    head: Head
    body: tuple[Literal, ...]
    extra: tuple[Term, ...] = ()


TRUE = Comparison(0, (), ())
FALSE = Comparison(1, (), ())
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
CALL_SITE = "'at'"
"""Joins an @-function's name to the place of the call, under which its results are recorded."""
NOTS = ("", "not ", "not not ")
T = TypeVar("T", bound=Literal | Disjunction)
Part = TypeVar("Part", bound=Literal)


def equation(left: Term, right: Term) -> Comparison:
    return Comparison(0, (left, right), ("=",))


def choice(*atoms: Atom) -> AggregateLiteral:
    """The head `{ a; b }`."""
    return AggregateLiteral(0, "", (), tuple([AggregateElement((), atom, ()) for atom in atoms]))


def negated(literal: Simple) -> Simple:
    return literal._replace(sign=(1, 2, 1)[literal.sign])


def rewrite(node: T, change: Callable[[Term], Term], atom: Callable[[Atom], Atom] | None = None) -> T:
    """A literal or head with each of its outermost terms changed, and then with `atom` each of its atoms."""

    def terms(old: Iterable[Term]) -> tuple[Term, ...]:
        return tuple([change(term) for term in old])

    def each(old: Iterable[Part]) -> tuple[Part, ...]:
        return tuple([rewrite(part, change, atom) for part in old])

    def elements(old: Iterable[AggregateElement]) -> tuple[AggregateElement, ...]:
        return tuple(
            [AggregateElement(terms(t), literal and rewrite(literal, change, atom), each(c)) for t, literal, c in old]
        )

    new: Literal | Disjunction
    if isinstance(node, Atom):
        new = Atom(node.sign, node.name, terms(node.arguments))
        new = atom(new) if atom else new
    elif isinstance(node, Comparison):
        new = Comparison(node.sign, terms(node.terms), node.operators)
    elif isinstance(node, Conditional):
        new = Conditional(each(node.literals), each(node.condition))
    elif isinstance(node, AggregateLiteral):
        guards = tuple([(operator, change(term)) for operator, term in node.guards])
        new = AggregateLiteral(node.sign, node.function, guards, elements(node.elements))
    elif isinstance(node, Theory):
        new = Theory(node.sign, rewrite(node.name, change), elements(node.elements), terms(node.guard))
    else:
        assert isinstance(node, Disjunction)
        new = Disjunction(each(node.elements))
    return new  # type: ignore[return-value]


def replace(term: Term, leaves: Mapping[Term, Term]) -> Term:
    """A term with some constants or variables replaced, and perhaps functions renamed: `{"@f": "@g"}`."""
    if isinstance(term, str | Variable):
        return leaves.get(term, term)
    name = str(leaves.get(term[0], term[0])) if term[0][:1] == "@" else term[0]
    return type(term)(name, tuple([replace(argument, leaves) for argument in term.arguments]))


def substitute(rule: Rule, leaves: Mapping[Term, Term]) -> Rule:
    """The rule with `replace` applied to all its terms."""
    if not leaves:
        return rule
    change = partial(replace, leaves=leaves)
    body = tuple([rewrite(literal, change) for literal in rule.body])
    return Rule(rule.kind, rewrite(rule.head, change), body, tuple([change(term) for term in rule.extra]))


def subterms(terms: Iterable[Term]) -> list[Term]:
    """The terms and everything in them, from left to right."""
    found, stack = [], list(terms)[::-1]
    while stack:
        term = stack.pop()
        found.append(term)
        if isinstance(term, Function | Operation):
            stack.extend(reversed(term.arguments))
    return found


def terms_of(node: Literal | Disjunction) -> list[Term]:
    if isinstance(node, Atom):
        return list(node.arguments)
    if isinstance(node, Comparison):
        return list(node.terms)
    found: list[Term] = []
    rewrite(node, lambda term: found.append(term) or term)  # type: ignore[func-returns-value]
    return found


def names(terms: Iterable[Term]) -> list[str]:
    """The named variables in some terms, in order."""
    return list(dict.fromkeys([t.name for t in subterms(terms) if isinstance(t, Variable) and t.name != "_"]))


def variables(*nodes: Literal | Disjunction) -> list[str]:
    return names([term for node in nodes for term in terms_of(node)])


def global_variables(body: Iterable[Literal]) -> list[str]:
    """The variables that occur outside elements and conditions."""
    terms: list[Term] = []
    for literal in body:
        if isinstance(literal, Atom | Comparison):
            terms += terms_of(literal)
        elif isinstance(literal, AggregateLiteral):
            terms += [term for _, term in literal.guards]
        elif isinstance(literal, Theory):
            terms += [*literal.name.arguments, *literal.guard]
    return names(terms)


def with_atoms(node: T, change: Callable[[Atom], Atom]) -> T:
    """A literal or head with each of its atoms changed."""
    return rewrite(node, lambda term: term, change)


def atoms_of(node: Literal | Disjunction) -> list[Atom]:
    """Every atom in a literal or head, whatever its sign."""
    if isinstance(node, Atom):
        return [node]
    found: list[Atom] = []
    with_atoms(node, lambda atom: found.append(atom) or atom)  # type: ignore[func-returns-value]
    return found


def positive(literals: Iterable[Literal | None]) -> list[Atom]:
    return [literal for literal in literals if isinstance(literal, Atom) and not literal.sign]


def head_elements(head: Head) -> list[tuple[Atom, tuple[Simple, ...]]]:
    """The atoms that a head can derive, each with its condition."""
    if isinstance(head, AggregateLiteral):
        return [(atom, element.condition) for element in head.elements for atom in positive([element.literal])]
    if isinstance(head, Disjunction):
        return [(atom, element.condition) for element in head.elements for atom in positive(element.literals)]
    return [(atom, ()) for atom in positive([head])]


def is_fact(rule: Rule) -> bool:
    """Whether the rule only states atoms, as `slot(1..4).` does."""
    return rule.kind == "rule" and isinstance(rule.head, Atom) and not rule.head.sign and not rule.body


def derived(rule: Rule) -> list[Signature]:
    """The predicates of the atoms that the rule can derive."""
    return [atom.signature for atom, _ in head_elements(rule.head)]


def mentioned(rule: Rule) -> list[Signature]:
    """The predicates of all the rule's atoms."""
    return [atom.signature for node in (rule.head, *rule.body) for atom in atoms_of(node)]
