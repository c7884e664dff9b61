"""A blocked instance in, how firmly each of its failed literals rules it out. Only the firmest are followed down."""

from __future__ import annotations

from enum import IntEnum

from ..._base.terms import Signature, signature, split
from ..._findings.absence import Failure
from ..._read.syntax import Atom, Literal, Operation, atoms_of, subterms, variables
from .blocked import Attempt
from .scope import Scope


class Grade(IntEnum):
    DOMAIN = 0
    """A missing fact with a value that no true atom of the instance has, such as `time(0)`."""
    SETTLED = 1
    """It fails whatever is chosen."""
    RECURSIVE = 2
    """So does this one, but it only repeats the question: it is an atom of the head's own recursion."""
    OPEN = 3
    """Other choices might mend it."""
    UNKNOWN = 4
    """A theory atom that was never grounded."""


def grades(attempt: Attempt, scope: Scope) -> list[Grade]:
    """The grade of each failure."""
    return [_grade(attempt, *pair, scope) for pair in zip(attempt.literals, attempt.blocked.failed)]


def _grade(attempt: Attempt, literal: Literal, failure: Failure, scope: Scope) -> Grade:
    assert attempt.head
    if not failure.decisive:
        return Grade.UNKNOWN
    if choosers(attempt, literal, scope):
        return Grade.OPEN
    if failure.kind != "missing" or failure.conditional:
        settled = failure.kind != "theory" and all(
            scope.predicates.settled(each.signature) for each in atoms_of(literal)
        )
        return Grade.SETTLED if settled else Grade.OPEN
    predicate = signature(failure.subject)
    if scope.possible(failure.subject):
        return Grade.OPEN
    if scope.predicates.recursive(attempt.head.signature, predicate):
        return Grade.RECURSIVE
    known = {"_", *[value for atom in attempt.blocked.given for value in split(atom)[1]]}
    foreign = not known.issuperset(split(failure.subject)[1])
    return Grade.DOMAIN if foreign and scope.predicates.is_data(predicate) else Grade.SETTLED


def choosers(attempt: Attempt, literal: Literal, scope: Scope) -> list[Literal]:
    """The true body atoms that gave the literal a value which other choices would replace."""
    assert attempt.head
    names = set(variables(literal)).difference(variables(attempt.head))
    found: list[Literal] = []
    for other, atom in attempt.instance.given if names else ():
        if isinstance(other, Atom) and names.intersection(variables(other)):
            names.difference_update(variables(other))
            found += [] if scope.predicates.settled(other.signature) or scope.certain(atom) else [other]
    return found


def wanders(attempt: Attempt, scope: Scope) -> bool:
    """Whether the instance waits for an atom of its own recursion that cannot exist, and whose values it computes.

    To follow that would lead from `at(5,3)` to `at(4,2)` and on below time 0. While no atom of the predicate can exist,
    the cause is where the recursion should start, so it is followed for as long as true atoms vouch for the values.
    """
    head = attempt.head
    assert head
    for literal, failure in zip(attempt.literals, attempt.blocked.failed):
        if failure.kind == "missing" and isinstance(literal, Atom) and _computed(attempt, head, literal):
            predicate: Signature = literal.signature
            if scope.predicates.recursive(head.signature, predicate) and not scope.possible(failure.subject):
                return scope.inhabited(predicate) or not attempt.blocked.given
    return False


def _computed(attempt: Attempt, head: Atom, literal: Atom) -> bool:
    if any(isinstance(term, Operation) for term in subterms([*head.arguments, *literal.arguments])):
        return True
    matched = variables(head, *[other for other, _ in attempt.instance.given])
    return any(name in attempt.instance.bindings and name not in matched for name in variables(literal))
