"""Rewrites a program so that it has an answer set for whatever values some inputs take, and perhaps others.

If it has none that meets a goal, then no values of those inputs meet it, however wide their ranges are. This is
abstraction by omission (Saribatur and Eiter), applied to arguments. A rule that reads an omitted argument becomes a
choice, and keeps only the part of its body that does not. With any score,

    ok(P) :- score(P,S), S >= 620, adult(P).     becomes     { ok(P) } :- score(P,_), adult(P).
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from ..._base.terms import Signature, signature, split, term_of
from ..._read.source import Block, Statement
from ..._read.syntax import (
    ANONYMOUS,
    Atom,
    Comparison,
    Literal,
    Operation,
    Rule,
    Term,
    Variable,
    atoms_of,
    choice,
    global_variables,
    head_elements,
    mentioned,
    positive,
    subterms,
    variables,
)
from ..._semantics.goals import Goal, GoalLiteral
from ..._semantics.predicates import complement
from ..._variants.variant import Rewrite, Variant
from .dependence import DependentPart, assigned_sums
from .inputs import Input


class Abstracted(Rewrite):
    """The inputs have any values. `part` is what depends on them."""

    def __init__(self, inputs: Collection[Input], part: DependentPart) -> None:
        self._part = part
        self._absent = [each.atom for each in inputs if not each.true]
        self._omitted = {(signature(each.atom), each.path[0]) for each in inputs if each.path}
        """The arguments whose values are not known."""
        self._blurred = {signature(each.atom) for each in inputs}
        """The predicates whose atoms are not those of the edited program. Of them only a positive use is kept."""
        size = -1
        while size != len(self._omitted):
            size = len(self._omitted)
            for rule in filter(self._is_touched, part.rules):
                for atom, _, bound in self._choices(rule):
                    places = [at for at, term in enumerate(atom.arguments) if not _is_known(term, bound)]
                    self._omitted.update((atom.signature, at) for at in places)
            self._blurred.update(predicate for predicate, _ in self._omitted)

    @property
    def is_sound(self) -> bool:
        """Not so if a blurred atom could clash with its classical negation."""
        return self._part.is_plain and self._part.predicates.isdisjoint(map(complement, self._blurred))

    def goal(self, goal: Goal) -> Goal:
        """What is left of a goal."""
        kept = [each for each in goal if each.true or signature(each.atom) not in self._blurred]
        return tuple(each if each.compared else GoalLiteral(self._blanked(each.atom), each.true) for each in kept)

    def before(self, variant: Variant) -> Iterable[str]:
        return [f"{atom}." for atom in self._absent]

    def touches(self, statement: Statement) -> bool:
        return statement in self._part.statements

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterator[Rule]:
        if rule not in self._part.rules or not self._is_touched(rule):
            yield rule
            return
        for atom, body, _ in self._choices(rule):
            yield Rule("rule", choice(self._omit(atom, f"{variant.prefix}any")), body)

    def _choices(self, rule: Rule) -> Iterator[tuple[Atom, tuple[Literal, ...], set[str]]]:
        """Each atom of the head, with the literals that it still needs and the variables that those bind."""
        for atom, condition in head_elements(rule.head):
            literals = (*rule.body, *condition)
            atoms = [self._omit(each, ANONYMOUS) for each in positive(literals)]
            bound = {name for each in atoms for term in each.arguments for name in _binds(term)}
            needed = [
                each._replace(arguments=tuple([t if _is_bound(t, bound) else ANONYMOUS for t in each.arguments]))
                for each in atoms
            ]
            unbound = set(global_variables(literals)) - bound
            tests = [
                each
                for each in literals
                if not positive([each]) and unbound.isdisjoint(variables(each)) and self._is_exact(each)
                if not condition or isinstance(each, Atom | Comparison)  # others could lose their local variables
            ]
            yield atom, (*needed, *tests), bound

    def _is_touched(self, rule: Rule) -> bool:
        """A sum over atoms that have become choices is omitted too: it would have a value for each subset."""
        read = {atom.signature for each in assigned_sums([rule]) for atom in atoms_of(each)}
        return bool(self._blurred.intersection(mentioned(rule)) or self._part.predicates & read)

    def _is_exact(self, literal: Literal) -> bool:
        return self._blurred.isdisjoint(atom.signature for atom in atoms_of(literal))

    def _omit(self, atom: Atom, stand_in: Term) -> Atom:
        terms = [stand_in if (atom.signature, at) in self._omitted else term for at, term in enumerate(atom.arguments)]
        return atom._replace(arguments=tuple(terms))

    def _blanked(self, atom: str) -> str:
        name, arguments = split(atom)
        predicate: Signature = name, len(arguments)
        return term_of(name, ["_" if (predicate, at) in self._omitted else term for at, term in enumerate(arguments)])


def _binds(term: Term) -> list[str]:
    """The variables that a term binds, if it has no arithmetic."""
    parts = subterms([term])
    plain = not any(isinstance(each, Operation) for each in parts)
    return [each.name for each in parts if isinstance(each, Variable) and each != ANONYMOUS] if plain else []


def _is_bound(term: Term, bound: set[str]) -> bool:
    """Whether a term may stay in a positive atom of the body."""
    parts = subterms([term])
    plain = not any(isinstance(each, Operation) for each in parts)
    return plain or all(each.name in bound for each in parts if isinstance(each, Variable))


def _is_known(term: Term, bound: set[str]) -> bool:
    """Whether an argument of a head may stay. One that is computed could grow for ever, once its bound is dropped."""
    if isinstance(term, Variable):
        return term.name in bound
    return not any(isinstance(each, Variable) for each in subterms([term]))
