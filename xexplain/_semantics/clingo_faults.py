"""Finds the constructs on which clingo 5.8 can go wrong.

With a disjunction, its equivalence preprocessing gives models that are no answer sets, or loses some:
`a;b. a;c. 1{a;c} :- c.` loses {b,c}. It can also drop an `#edge` whose condition has equivalent literals, and so allow
a cycle. And it errs on a few cycles through the double negations that the grounder makes of `not not` and of
aggregates. No check of the models can notice a loss, so such programs are solved as with `--eq=0`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from .._base.terms import STRING
from .._program.rules import Rules
from .._read.source import Block, Statement
from .._read.syntax import AggregateLiteral, Atom, Conditional, Disjunction, Rule, atoms_of, derived, positive

_SEPARATORS = frozenset(";|:,")
_NOT_CONVEX = r":|!=\s*[#{]|\}\s*!="
_AUXILIARY = r"[:{]|not\s+not"


def has_disjunction_or_edge(rules: Rules) -> bool:
    """Whether one is written."""
    return any(map(_is_written, rules.program.blocks))


def may_get_disjunction(rules: Rules) -> bool:
    """Whether some recursion between predicates is not convex. Where that holds of atoms, the grounder makes one."""
    return _recurses(rules, _NOT_CONVEX, _not_convex)


def may_get_auxiliary_cycle(rules: Rules) -> bool:
    """Whether some recursion between predicates runs through an aggregate, a condition or `not not`."""
    return _recurses(rules, _AUXILIARY, _behind_auxiliary)


def _recurses(rules: Rules, sign: str, through: Callable[[Rule], Iterator[Atom]]) -> bool:
    """Whether a rule depends on its head through one of some atoms. Only a body that has the `sign` is parsed."""
    statements = [each for block in rules.blocks for each in block.statements if each.kind == "rule"]
    nested = [rule for each in statements if re.search(sign, each.code.partition(":-")[2]) for rule in each.rules]
    pairs = [(rule, atom) for rule in nested for atom in through(rule) if not rules.is_data(atom.name)]
    if not pairs:
        return False
    from .predicates import Predicates

    recursive = Predicates(rules).recursive
    return any(recursive(atom.signature, head) for rule, atom in pairs for head in derived(rule))


def _behind_auxiliary(rule: Rule) -> Iterator[Atom]:
    for literal in rule.body:
        if not isinstance(literal, Atom) or literal.sign == 2:
            yield from atoms_of(literal)


def with_recursive_conditions(rules: Rules) -> list[Statement]:
    """The rules in which a condition depends on the rule's own head. The grounder can lose their answer sets."""
    from .predicates import Predicates

    recursive, found = Predicates(rules).recursive, []
    for statement in dict.fromkeys([each for each, _ in rules.statements() if each.kind == "rule"]):
        for rule in statement.rules:
            own = rule.head.elements if isinstance(rule.head, Disjunction) else ()
            bounded = rule.head.elements if isinstance(rule.head, AggregateLiteral) and rule.head.guards else ()
            conditions = [each.condition for each in (*own, *rule.body) if isinstance(each, Conditional)]
            atoms = [atom for each in (*conditions, *[x.condition for x in bounded]) for atom in positive(each)]
            if any(recursive(atom.signature, head) for atom in atoms for head in derived(rule)):
                found.append(statement)
    return list(dict.fromkeys(found))


def _not_convex(rule: Rule) -> Iterator[Atom]:
    """The atoms of its body's conditions, and of the aggregates that can fail between two sets that meet them."""
    for literal in rule.body:
        if isinstance(literal, Conditional):
            yield from positive(literal.condition)
        elif isinstance(literal, AggregateLiteral) and (literal.function == "#sum" or "!=" in dict(literal.guards)):
            yield from positive(atoms_of(literal))


def _is_written(block: Block) -> bool:
    if "disjunction or edge" not in block.kept:
        rules = (rule for statement in block.statements if _may_be_disjunction(statement) for rule in statement.rules)
        edge = any(statement.kind == "edge" for statement in block.statements)
        block.kept["disjunction or edge"] = edge or any(isinstance(rule.head, Disjunction) for rule in rules)
    return bool(block.kept["disjunction or edge"])


def _may_be_disjunction(statement: Statement) -> bool:
    """Whether the head has a separator outside all brackets. To parse every rule would slow down large programs."""
    if statement.kind != "rule":
        return False
    code = statement.code
    head, removed = (re.sub(STRING, "", code) if '"' in code else code).partition(":-")[0], 1
    while removed and "{" not in head and not _SEPARATORS.isdisjoint(head):
        head, removed = re.subn(r"\([^()]*\)", "", head)
    return not removed
