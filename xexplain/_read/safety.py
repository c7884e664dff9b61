"""Which variables of an annotation nothing binds. The grounder does this for rules, but never sees annotations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .syntax import (
    ANONYMOUS,
    AggregateLiteral,
    Atom,
    Comparison,
    Function,
    Literal,
    Operation,
    Term,
    Variable,
    global_variables,
    names,
    subterms,
)


def matchable(term: Term) -> list[str]:
    """The variables that get a value when the term is matched against one: those in no hard arithmetic."""
    found, stack = [], [term]
    while stack:
        top = stack.pop()
        if isinstance(top, Variable):
            found.append(top.name)
        elif isinstance(top, Function):
            stack += top.arguments
        elif isinstance(top, Operation) and top.operator in ("+", "-", "*"):
            open_ = [argument for argument in top.arguments if names([argument]) or argument == ANONYMOUS]
            stack += open_ if len(open_) == 1 else []
    return found


def unsafe(terms: Sequence[Term], body: Sequence[Literal], known: Iterable[str]) -> list[str]:
    """The variables of the terms and the body that neither the body binds nor are known."""
    bound = set(known)
    size = -1
    while size != len(bound):
        size = len(bound)
        for literal in body:
            if isinstance(literal, Atom) and not literal.sign:
                bound.update(*map(matchable, literal.arguments))
            elif isinstance(literal, AggregateLiteral) and not literal.sign:
                bound.update(*[matchable(term) for operator, term in literal.guards if operator == "="])
            elif isinstance(literal, Comparison) and not literal.sign:
                for operator, left, right in zip(literal.operators, literal.terms, literal.terms[1:]):
                    for one, other in ((left, right), (right, left)):
                        if operator == "=" and bound.issuperset(names([one])):
                            bound.update(matchable(other))
    anonymous = ["_"] if ANONYMOUS in subterms(terms) else []
    return [name for name in [*names(terms), *global_variables(body)] if name not in bound] + anonymous
