"""Splits a rule into one clause for each way that it derives an atom. This is the table of docs/semantics.md.

In a clause every choice that makes an instance is a variable: `_`, intervals and @-calls get fresh ones.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from .._base.records import NamedTuple
from .._program.rules import Placed, Rules
from .._read.plain import as_atom, pattern_of
from .._read.syntax import (
    ANONYMOUS,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Comparison,
    Conditional,
    Disjunction,
    Function,
    Literal,
    Operation,
    Rule,
    Simple,
    Term,
    Theory,
    Variable,
    equation,
    global_variables,
    negated,
    positive,
    replace,
    rewrite,
    subterms,
    terms_of,
    variables,
)
from .terms import Bindings, Terms, unify

S = TypeVar("S", bound=Atom | Comparison)
T = TypeVar("T", bound=Literal | Disjunction)


class Clause(NamedTuple):
    """One way in which a rule derives an atom: the paper's rule (1) for one head atom, before grounding."""

    kind: str
    head: Atom
    body: tuple[Literal, ...]
    """The literals that a node shows: the body, then the head element's condition."""
    checks: tuple[Literal, ...]
    """What else an instance needs, such as the equations of fresh variables."""
    shared: tuple[Simple, ...] = ()
    """For a disjunction, the literals that all its disjuncts share: they tell its instances apart."""
    branch: int = 0
    """The number of the disjunct that the head belongs to."""
    joint: tuple[str, ...] | None = None
    """If the disjunct has several atoms, which hold together, the variables of its condition."""

    @property
    def deriving_body(self) -> tuple[Literal, ...]:
        """The body of a rule that derives the head. Atoms of one disjunct come together, so none waits for another."""
        if self.joint is None:
            return self.body + self.checks
        return self.body + tuple([x for x in self.checks if not (isinstance(x, Conditional) and positive(x.literals))])


class Hoister:
    """Replaces the parts of terms that have several values by fresh variables, and collects their equations."""

    def __init__(self, start: int = 0) -> None:
        self.count = start
        self.equations: list[Comparison] = []

    def fresh(self) -> Variable:
        self.count += 1
        return Variable(f"#{self.count}")

    def term(self, term: Term, anonymous: bool = True) -> Term:
        if isinstance(term, str | Variable):
            return self.fresh() if anonymous and term == ANONYMOUS else term
        whole = type(term)(term[0], tuple([self.term(argument, anonymous) for argument in term.arguments]))
        if isinstance(term, Function) or not _many(term):
            return whole
        variable = self.fresh()
        self.equations.append(equation(variable, whole))
        return variable

    def literal(self, literal: S) -> S:
        """The literal, hoisted. Under `not`, `_` stays: there it means "for no value"."""
        anonymous = not (isinstance(literal, Atom) and literal.sign)
        return rewrite(literal, lambda term: self.term(term, anonymous))

    def each(self, literals: Iterable[Simple]) -> tuple[Simple, ...]:
        return tuple([self.literal(literal) for literal in literals])

    def body(self, body: Iterable[Literal]) -> tuple[Literal, ...]:
        return tuple([self.outside(literal) for literal in body])

    def outside(self, node: T) -> T:
        """A literal or head, hoisted only outside elements and conditions, whose variables are their own."""
        new: Literal | Disjunction = node
        if isinstance(node, AggregateLiteral):
            new = node._replace(guards=tuple([(operator, self.term(term)) for operator, term in node.guards]))
        elif isinstance(node, Theory):
            new = node._replace(name=self.literal(node.name))
        elif isinstance(node, Disjunction):
            new = Disjunction(tuple([e if e.condition else Conditional(self.each(e[0]), ()) for e in node.elements]))
        elif isinstance(node, Atom | Comparison):
            new = self.literal(node)
        return new  # type: ignore[return-value]

    def defined(self, terms: Iterable[Term]) -> list[Comparison]:
        """Equations that hold if the terms have values: the grounder drops what has undefined arithmetic."""
        risky = [term for term in terms if any(isinstance(each, Operation) for each in subterms([term]))]
        return [equation(self.fresh(), term) for term in risky]


def intervals(equations: Iterable[Literal]) -> dict[Term, Term]:
    """The interval that each fresh variable stands for, of those that stand for one."""
    pairs = [each.terms for each in equations if isinstance(each, Comparison)]
    return {left: right for left, right in pairs if right[0] == ".."}


def _many(term: Term) -> bool:
    return isinstance(term, Operation) and (term.operator == ".." or term.operator[0] == "@")


def clauses(rule: Rule) -> Iterator[Clause]:
    hoister = Hoister()
    head, body = rule.head, hoister.body(rule.body)
    if isinstance(head, Atom) and not head.sign:
        yield Clause("rule" if body else "fact", hoister.literal(head), body, tuple(hoister.equations))
    elif isinstance(head, AggregateLiteral):
        yield from _choice(head, body, hoister)
    elif isinstance(head, Disjunction):
        yield from _disjunction(head, body, hoister)


def clauses_deriving(atom: str, rules: Rules) -> list[tuple[Placed, Clause]]:
    """The clauses whose head might be the atom, which can have `_`. Those of an `#external` are of that kind."""
    goal = pattern_of(atom)
    key = "clauses", goal.signature
    if key not in rules.kept:
        rules.kept[key] = [
            (placed, clause._replace(kind="external") if placed.rule.kind == "external" else clause)
            for placed in rules.general_deriving(goal.signature)
            for clause in clauses(placed.rule)
            if clause.head.signature == goal.signature
        ]
    found = list(rules.kept[key])
    for head in rules.plain_heads.get(goal.signature, ()) if ANONYMOUS in subterms(goal.arguments) else [atom]:
        found += [
            (placed, Clause(kind, as_atom(head), placed.rule.body, ())) for placed, kind in rules.plain_deriving(head)
        ]
    return found


def head_match(
    terms: Terms, head: Atom, goal: Atom, seed: Bindings | None = None
) -> tuple[Bindings, list[Comparison]] | None:
    """The values under which a head can be the goal, with the equations that they must meet. None if it cannot."""
    bindings = dict(seed or {})
    later: list[tuple[Term, str]] = []
    if head.signature == goal.signature and all(
        unify(terms, *pair, bindings, later) for pair in zip(head.arguments, goal.arguments)
    ):
        return bindings, [equation(*pair) for pair in later]
    return None


def _own(element: AggregateElement, body: Sequence[Literal]) -> AggregateElement:
    """The element with its variables renamed apart from those of the body's aggregates."""
    outer, wrapped = global_variables(body), AggregateLiteral(0, "", (), (element,))
    leaves: dict[Term, Term] = {
        Variable(n): Variable(n + "#") for n in variables(wrapped) if n not in outer and n[0] != "#"
    }
    return rewrite(wrapped, lambda term: replace(term, leaves)).elements[0]


def _choice(head: AggregateLiteral, body: tuple[Literal, ...], outer: Hoister) -> Iterator[Clause]:
    """The clauses of a choice or head aggregate: each element is a rule of its own."""
    checks = [*outer.equations, *outer.defined([term for _, term in head.guards])]
    for element in head.elements:
        terms, literal, condition = _own(element, body)
        for atom in positive([literal]):
            hoister = Hoister(outer.count)
            atom, condition = hoister.literal(atom), hoister.each(condition)
            if terms and head.function in ("#sum", "#sum+"):
                terms = (Operation("+", (terms[0], "0")), *terms[1:])
            yield Clause("choice", atom, body + condition, (*checks, *hoister.defined(terms), *hoister.equations))


def _disjunction(head: Disjunction, body: tuple[Literal, ...], outer: Hoister) -> Iterator[Clause]:
    """The clauses of a disjunction. A disjunct that is no atom must fail, so it joins the body, negated."""
    # clingo accepts `p(_)` as a disjunct, and derives no atom from it.
    written = [each for each in head.elements if not any(ANONYMOUS in subterms(a.arguments) for a in positive(each[0]))]
    elements = outer.outside(Disjunction(tuple(written))).elements
    checks: list[Literal] = [*outer.equations]
    for literals, condition in elements:
        if not positive(literals):
            opposite = tuple([negated(literal) for literal in literals])
            doubled = tuple([negated(negated(atom)) for atom in positive(condition)])
            body += opposite if not condition else ()
            checks += [Conditional(opposite, condition + doubled)] if condition else []
        elif condition:
            checks += [Conditional((each,), condition) for each in outer.defined(terms_of(literals[0]))]
        else:
            checks += outer.defined(terms_of(literals[0]))
    shared = tuple([e.literals[0] for e in elements if not e.condition])
    shared += tuple([each for each in body if isinstance(each, Atom | Comparison)])
    for branch, (literals, condition) in enumerate(elements):
        for atom in positive(literals):
            hoister = Hoister(outer.count)
            whole = _own(AggregateElement((), None, (*literals, atom, *condition)), body).condition
            own = hoister.each(whole[len(literals) + 1 :])
            before = len(hoister.equations)
            (derived,) = positive([hoister.literal(whole[len(literals)])])
            joint, together = None, []
            if len(literals) > 1 or len(hoister.equations) > before:
                joint = tuple(variables(*own))
                together = [_all_true(each, hoister.count) for each in whole[: len(literals)]]
            needs = (*checks, *together, *hoister.equations)
            yield Clause("disjunction", derived, body + own, needs, shared, branch, joint)


def _all_true(literal: Simple, count: int) -> Conditional:
    hoister = Hoister(count + 1000)
    return Conditional((hoister.literal(literal),), tuple(hoister.equations))
