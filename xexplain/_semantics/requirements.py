"""Says what a rule requires of a model: a constraint, a choice's bounds, an edge, or the rule itself.

Each ground requirement gets an atom that is true where it is broken. To assume that atom false is to enforce it.
"""

from __future__ import annotations

from collections.abc import Sequence

from .._base.records import NamedTuple
from .._read.syntax import (
    ANONYMOUS,
    FALSE,
    AggregateElement,
    AggregateLiteral,
    Atom,
    Conditional,
    Disjunction,
    Head,
    Literal,
    Rule,
    Theory,
    choice,
    global_variables,
    head_elements,
    negated,
    positive,
    rewrite,
    subterms,
)
from .clauses import Hoister

ALWAYS_IN_FORCE = "dom", "nsum"
"""clingcon's `&dom` says which values there are, and it gets a `&nsum` wrong whose condition is left to the solver."""


class Guarded(NamedTuple):
    """A requirement with variables. Each set of their values is one ground requirement."""

    kind: str
    """`constraint`, `bound`, `edge`, `theory` (a rule with a theory atom for its head) or `rule`."""
    rule: Rule
    """The rule with `_`, intervals and @-calls replaced by variables, which `equations` define."""
    equations: tuple[Literal, ...]
    variables: tuple[str, ...]

    @property
    def is_left_out(self) -> bool:
        """Whether it is broken by leaving it out. A theory solver may read a constraint in a way of its own."""
        tests_theory = self.kind == "constraint" and any(isinstance(each, Theory) for each in self.rule.body)
        return tests_theory or self.kind in ("edge", "theory")

    @property
    def is_upper_bound(self) -> bool:
        """Whether it limits how much of a choice can be taken."""
        head = self.rule.head
        return isinstance(head, AggregateLiteral) and any(relation[0] != ">" for relation, _ in head.guards)


def guarded(rule: Rule, rules_too: bool, in_force: Sequence[str] = ALWAYS_IN_FORCE) -> Guarded | None:
    """What the rule requires, if anything. A rule that derives atoms counts only with `rules_too`."""
    head = rule.head
    if rule.kind == "external" or (isinstance(head, AggregateLiteral) and not head.guards):
        return None
    kind = "bound" if isinstance(head, AggregateLiteral) else "rule" if head_elements(head) else "constraint"
    if isinstance(head, Theory):
        kind = "theory"
    if (kind == "rule" and not rules_too) or (isinstance(head, Theory) and head.name.name in in_force):
        return None
    hoister = Hoister()
    body, extra = _hoisted(rule.body, hoister), tuple([hoister.term(term) for term in rule.extra])
    rule = Rule(rule.kind, hoister.outside(head), body, extra)
    variables = global_variables([*body, *hoister.equations])
    return Guarded("edge" if extra else kind, rule, tuple(hoister.equations), tuple(variables))


def _hoisted(body: Sequence[Literal], hoister: Hoister) -> tuple[Literal, ...]:
    """Where several atoms have `_`, it stays, or there would be a requirement for each combination of matches."""
    open_ = [atom for atom in positive(body) if ANONYMOUS in subterms(atom.arguments)]
    kept = open_ if len(open_) > 1 else []
    return tuple([rewrite(x, lambda t: hoister.term(t, False)) if x in kept else hoister.outside(x) for x in body])


def head_fails(head: Head) -> list[Literal]:
    """Body literals that hold exactly if the head does not."""
    if isinstance(head, AggregateLiteral):
        elements = head.elements
        if head.function:
            elements = tuple([AggregateElement(t, None, (literal, *c) if literal else c) for t, literal, c in elements])
        return [AggregateLiteral(1, head.function, head.guards, elements)]
    if isinstance(head, Disjunction):
        opposites = [Conditional(tuple(map(negated, literals)), condition) for literals, condition in head.elements]
        return [each if each.condition else each.literals[0] for each in opposites]
    assert not isinstance(head, Theory)
    return [] if head == FALSE else [negated(head)]


def breaking(requirement: Guarded, broken: Atom) -> Rule:
    """The rule that derives the atom of a broken requirement."""
    body = (*requirement.rule.body, *requirement.equations)
    if requirement.is_left_out:
        return Rule("rule", choice(broken), tuple([each for each in body if not isinstance(each, Theory)]))
    return Rule("rule", broken, (*body, *head_fails(requirement.rule.head)))


def remainder(requirement: Guarded, broken: Atom) -> Rule | None:
    """What is left of the rule: a choice without its bounds, or a rule or edge that applies unless it is broken."""
    rule = requirement.rule._replace(body=(*requirement.rule.body, *requirement.equations))
    if isinstance(rule.head, AggregateLiteral):
        defined = Hoister(10**6).defined([term for _, term in rule.head.guards])  # else the grounder drops the choice
        return rule._replace(head=rule.head._replace(guards=()), body=(*rule.body, *defined))
    if requirement.kind == "constraint" and not requirement.is_left_out:
        return None
    return rule._replace(body=(*rule.body, broken._replace(sign=1)))
