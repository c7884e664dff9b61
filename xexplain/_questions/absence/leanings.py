"""Says which truth values of an atom can help a goal. Where both can, a letter must not say that a change would do.

`Predicates` is too coarse for that: it does not tell `decision(P,granted)` from `decision(P,refused)`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..._base import deadline
from ..._base.terms import Signature, term_of
from ..._program.rules import Placed, Rules, place
from ..._read.plain import pattern_of
from ..._read.syntax import AggregateLiteral, Atom, Conditional, Disjunction, Literal, atoms_of, head_elements
from ..._semantics.terms import ground_text

Shape = tuple[str | None, ...]
"""An atom's arguments, with None for those that are no constants."""
Wish = tuple[Signature, Shape, bool]
"""Some atoms, and a truth value by which they can help."""


class Leanings:
    """The wishes of a goal such as `p` or `not p`, of the constraints, and of all the rules below them."""

    def __init__(self, rules: Rules, goal: str) -> None:
        bodies = [x.rule.body for each in rules.statements() if each[0].kind == "constraint" for x in place(*each)]
        stack = [_wish(pattern_of(goal.removeprefix("not ")), not goal.startswith("not "))]
        stack += [wish for body in bodies for wish in _wishes(body, False)]
        self._shapes: dict[tuple[Signature, bool], set[Shape]] = {}
        while stack:
            predicate, shape, true = stack.pop()
            if shape not in (known := self._shapes.setdefault((predicate, true), set())):
                known.add(shape)
                deadline.check()
                atom = term_of(predicate[0], [each or "_" for each in shape])
                plain = rules.plain_heads.get(predicate, ()) if None in shape else [atom]
                deriving = [placed for each in plain for placed, _ in rules.plain_deriving(each)]
                for placed in (*rules.general_deriving(predicate), *deriving):
                    stack += _below(placed, predicate, shape, true)

    def helps(self, atom: str, true: bool) -> bool:
        """Whether some rule or constraint may need the atom to have that value."""
        predicate, shape, _ = _wish(pattern_of(atom), true)
        return any(_fit(shape, each) for each in self._shapes.get((predicate, true), ()))


def _below(placed: Placed, predicate: Signature, shape: Shape, true: bool) -> Iterator[Wish]:
    """What a rule wishes so that it derives such an atom, or does not."""
    head = placed.rule.head
    for atom, condition in head_elements(head):
        if atom.signature == predicate and _fit(shape, _wish(atom, true)[1]):
            yield from _wishes((*placed.rule.body, *condition), true)
            yield from _either(atoms_of(head) if isinstance(head, Disjunction) else ())


def _wishes(body: Iterable[Literal], holds: bool) -> Iterator[Wish]:
    """What can make some literals hold, or fail."""
    for literal in body:
        if isinstance(literal, Atom):
            yield _wish(literal, holds != (literal.sign == 1))
        elif isinstance(literal, Conditional):
            yield from _wishes(literal.literals, holds)
            yield from _wishes(literal.condition, not holds)
        elif isinstance(literal, AggregateLiteral) and literal.function in ("", "#count", "#sum+", "#max"):
            inside = [each for _, first, condition in literal.elements for each in (first, *condition) if each]
            for relation, _ in literal.guards:
                more = [relation[0] == ">"] if relation[0] in "<>" else [True, False]
                yield from (wish for each in more for wish in _wishes(inside, (each == holds) != (literal.sign == 1)))
        else:
            yield from _either(atoms_of(literal))


def _either(atoms: Iterable[Atom]) -> list[Wish]:
    return [_wish(atom, true) for atom in atoms for true in (True, False)]


def _wish(atom: Atom, true: bool) -> Wish:
    return atom.signature, tuple(map(ground_text, atom.arguments)), true


def _fit(one: Shape, other: Shape) -> bool:
    return all(None in pair or pair[0] == pair[1] for pair in zip(one, other))
