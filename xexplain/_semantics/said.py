"""Holds what is said of an atom or of a rule's instance, and works out which of its values are muted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from .._base.records import NamedTuple
from .._base.terms import Signature
from .._graph import ELIDED, Aggregate, Condition, Element
from .._read.plain import pattern_of
from .._read.syntax import (
    AggregateLiteral,
    Atom,
    Comparison,
    Function,
    Literal,
    Simple,
    Term,
    Variable,
    atoms_of,
    names,
    replace,
    rewrite,
    variables,
)
from .terms import Bindings


class Said(NamedTuple):
    """What is said of an atom's being true, or false."""

    text: tuple[str, ...]
    muted: bool


class SaidRule(NamedTuple):
    """What is said of one instance of a rule."""

    text: tuple[str, ...] = ()
    body_muted: bool = False
    atoms: tuple[str, ...] = ()
    """The muted atoms among those that it names."""
    variables: tuple[str, ...] = ()
    """If there are any, the variables whose values neither its head nor a true atom that is not muted shows."""
    gathered: frozenset[Signature] = frozenset()
    """The predicates of the muted atoms that its aggregates and conditional literals range over."""

    def hides(self, used: Iterable[str]) -> bool:
        """Whether one of some variables has a muted value."""
        return any(name.rstrip("#") in self.variables for name in used)

    def public(self, bindings: Bindings) -> dict[str, str]:
        """The bindings that people may see."""
        return {name: value for name, value in bindings.items() if not self.hides([name])}

    def gives_away(self, literal: Literal, atoms: Iterable[str]) -> bool:
        """Whether to tell of one of its literals, which names those atoms, would tell something muted."""
        inner = () if isinstance(literal, Simple) else atoms_of(literal)
        hidden = self.hides(variables(literal)) or any(atom.signature in self.gathered for atom in inner)
        return self.body_muted or hidden or any(atom in self.atoms for atom in atoms)

    def conditions(self, sides: Iterable[tuple[Literal, Condition]], bindings: Bindings) -> list[Condition]:
        """The side conditions that people are told. A comparison stays, less its muted values: `… > 5000`."""
        from .._read.printer import Printer

        told = []
        for literal, condition in sides:
            if not self.gives_away(literal, [condition.literal.removeprefix("not ").removeprefix("not ")]):
                told.append(condition)
            elif isinstance(literal, Comparison):
                public = self.public(bindings)
                values: dict[Term, Term] = {Variable(name): public.get(name, ELIDED) for name in variables(literal)}
                text = Printer().comparison(rewrite(literal, partial(replace, leaves=values)))
                told.append(Condition(text, text))
        return told

    def element(self, record: Element, terms: Sequence[Term], conditions: Iterable[Condition]) -> Element:
        """An aggregate's element without what is muted. Its tuple goes with any muted atom that is true."""
        atoms = tuple([atom for atom in record.atoms if atom not in self.atoms])
        hidden = len(atoms) < len(record.atoms) or self.hides(names(terms))
        return Element(ELIDED if hidden else record.terms, atoms, tuple(map(str, conditions)), record.used)

    def aggregate(self, literal: AggregateLiteral, record: Aggregate, elements: Sequence[Element]) -> Aggregate:
        """An aggregate with those elements. If a tuple is muted, so is the value, unless a public guard equals it."""
        guards = zip(literal.guards, record.bounds)
        bounds = [f"{relation} {ELIDED}" if self.hides(names([term])) else text for (relation, term), text in guards]
        muted = f"= {ELIDED}" in bounds or any(each.terms == ELIDED for each in elements)
        value = ELIDED if muted and f"= {record.value}" not in bounds else record.value
        told = tuple([each for each in elements if each.atoms or each.terms != ELIDED])
        return record._replace(value=value, bounds=tuple(bounds), elements=told)


def asked_part(head: Atom, goal: str) -> Atom:
    """A head with only those arguments that a goal fixes. For a `_` the body finds the value, which may be muted."""
    fixed = [term for term, value in zip(head.arguments, pattern_of(goal).arguments) if isinstance(value, str)]
    return head._replace(arguments=tuple(fixed))


def spelled_out(literal: Literal) -> Iterator[str]:
    """The variables whose values can be read off an atom. Those of `p(X+Y)` cannot."""
    return plain_variables(literal.arguments if isinstance(literal, Atom) else ())


def plain_variables(terms: Iterable[Term]) -> Iterator[str]:
    for term in terms:
        if isinstance(term, Variable):
            yield term.name.rstrip("#")
        elif isinstance(term, Function):
            yield from plain_variables(term.arguments)


def hiding(said: SaidRule, body: Sequence[Literal], hidden: Iterable[str]) -> SaidRule:
    """Mute these variables, less those that the body computes from the others."""
    while True:
        said = said._replace(variables=tuple(dict.fromkeys(hidden)))
        computed = {name for each in body for name in _computed(each, said)}
        if said.body_muted or computed.isdisjoint(said.variables):
            return said
        hidden = [name for name in said.variables if name not in computed]


def _computed(literal: Literal, said: SaidRule) -> Iterator[str]:
    """The variables to which an equation or an aggregate gives a value that owes nothing to a muted atom."""
    if isinstance(literal, Comparison) and literal.operators == ("=",) and not literal.sign:
        for one, other in (literal.terms, literal.terms[::-1]):
            yield from () if said.hides(names([other])) else plain_variables([one])
    elif isinstance(literal, AggregateLiteral) and not (
        literal.sign or said.gives_away(literal._replace(guards=()), ())
    ):
        yield from plain_variables([term for relation, term in literal.guards if relation == "="])
