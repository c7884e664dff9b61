"""Finds the recursive rules that can keep grounding from ending, and tries them for `--check`."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from clingo import Number, Symbol

from ..._base.records import NamedTuple
from ..._base.terms import Signature, slashed, term_of
from ..._findings.hints import Hint
from ..._program.functions import GroundingContext
from ..._program.rules import Rules
from ..._read.printer import Printer
from ..._read.syntax import (
    Atom,
    Comparison,
    Function,
    Operation,
    Simple,
    Term,
    Variable,
    head_elements,
    names,
    positive,
    subterms,
    variables,
)
from ..._semantics.voice import Voice
from ..._variants.grounding import DryRun, shallow_text
from .survey import ParsedStatement, Survey, Suspicion, joined
from .telling import told

_SMALL_LOOP = 4
"""In a loop of more predicates, only a rule that feeds itself is taken to be unbounded."""


MOST_ATOMS = 50_000
"""For `--check`: a predicate that nothing bounds is taken to be endless once it has this many atoms."""
_RECENT = 200


class Maker(NamedTuple):
    """A recursive rule that puts a term in its head which its body does not have."""

    written: ParsedStatement
    predicate: Signature
    endless: str
    """The term that takes a new value each time, if nothing in the rule bounds it."""
    held: bool
    """Whether atoms from outside the loop hold it to finitely many values, whatever the data is."""


def makers(survey: Survey) -> Iterator[Maker]:
    loops = {predicate: loop for loop in survey.loops for predicate in loop}
    for written in survey.statements:
        for rule in written.rules:
            for head, condition in head_elements(rule.head):
                body, loop = joined([*rule.body, *condition]), loops[head.signature]
                inner = [atom for atom in positive(body) if atom.signature in loop]
                if made := _made(head, inner, body):
                    bounded = _bounded(inner, body)
                    free = all(_is_free(*pair, inner, bounded) for pair in made.items())
                    feeds = len(loop) <= _SMALL_LOOP or any(_fits(head, atom) for atom in inner)
                    listed = set(variables(*[atom for atom in positive(body) if atom not in inner]))
                    held = not any(_is_free(*pair, inner, listed) for pair in made.items())
                    term = Printer().term(next(iter(made.values()))) * (free and feeds)
                    yield Maker(written, head.signature, term, held and "@" not in written.statement.code)


def may_run_away(survey: Survey, predicates: Iterable[Signature]) -> bool:
    """Whether further atoms of the predicates could close a cycle, along which a rule would be grounded for ever."""
    loose = {each.predicate for each in makers(survey) if not each.held}
    return bool(loose) and not loose.isdisjoint(survey.predicates.above(predicates))


def _equations(body: Sequence[Simple]) -> list[Comparison]:
    return [each for each in body if isinstance(each, Comparison) and each.operators == ("=",)]


def _made(head: Atom, inner: Sequence[Atom], body: Sequence[Simple]) -> dict[Term, Term]:
    """The head's arguments that are built from the recursive atoms' values, each with the term that builds it."""
    computed: dict[Term, Term] = {}
    for left, right in [each.terms for each in _equations(body)]:
        computed.update({one: other for one, other in ((left, right), (right, left)) if isinstance(one, Variable)})
    given, fed = {term for atom in inner for term in atom.arguments}, set(variables(*inner))
    made = {term: computed.get(term, term) for term in head.arguments if term not in given}
    return {term: source for term, source in made.items() if not fed.isdisjoint(names([source]))}


def _bounded(inner: Sequence[Atom], body: Sequence[Simple]) -> set[str]:
    """The variables that an interval, an inequality or an atom from outside the loop holds to finitely many values."""
    limits = [each for each in positive(body) if each not in inner]
    comparisons = [each for each in body if isinstance(each, Comparison)]
    orders = [x for x in comparisons if x.operators not in (("=",), ("!=",)) or any(t[0] == ".." for t in x.terms)]
    return set(variables(*limits, *orders))


def _is_free(term: Term, source: Term, inner: Sequence[Atom], bounded: set[str]) -> bool:
    """Whether a head's argument can be larger than what it is built from, and is not bounded."""
    given = [argument for atom in inner for argument in atom.arguments]
    fed = set(names([source])).intersection(names(given))
    if fed <= bounded or (isinstance(term, Variable) and term.name in bounded):
        return False
    if isinstance(source, Variable):
        return source.name in names([each for each in subterms(given) if isinstance(each, Operation)])
    operators = {each.operator for each in subterms([source]) if isinstance(each, Operation) and each.arguments[1:]}
    if operators:
        return operators <= {"+", "-", "*", "**"}
    return any(_depth(name, [source]) > _depth(name, given) for name in fed - bounded)


def _depth(name: str, terms: Sequence[Term]) -> int:
    """How deep a variable lies in some terms, at most."""
    level, deepest, depth = list(terms), 0, 0
    while level:
        deepest = depth if Variable(name) in level else deepest
        level, depth = [inner for term in level if isinstance(term, Function) for inner in term.arguments], depth + 1
    return deepest


def _fits(head: Atom, atom: Atom) -> bool:
    """Whether no constant or function name at the top of their arguments keeps the two atoms apart."""
    tags = [
        [t if isinstance(t, str) else t.name if isinstance(t, Function) else None for t in a.arguments]
        for a in (head, atom)
    ]
    return head.signature == atom.signature and all(None in pair or pair[0] == pair[1] for pair in zip(*tags))


def _growing(rules: Sequence[Maker], latest: Mapping[Signature, str]) -> list[Hint]:
    """The rules that make the predicates which were seen to grow. `latest` has an atom of each, if one prints."""
    seen = [each for each in rules if each.predicate in latest]
    return [
        Hint("growing", *each.written.place, "seen", slashed(each.predicate), each.endless)._replace(
            atoms=tuple(filter(None, [latest[each.predicate]]))
        )
        for each in [each for each in seen if each.endless] or seen
    ]


def still_growing(rules: Rules, latest: Mapping[Signature, str], voice: Voice) -> tuple[Hint, ...]:
    """The hints for a grounding that was stopped while these predicates gained atoms."""
    found = _growing(list(makers(Survey(rules))), latest) if latest else []
    return told(map(Suspicion, found), rules.program, voice)


def endless(survey: Survey) -> list[Hint]:
    """The rules that nothing bounds, if a trial shows that their predicates grow very large."""
    suspects = [each for each in makers(survey) if each.endless and each.written.block in survey.grounded]
    if not suspects:
        return []
    predicates, most = (
        list(dict.fromkeys(each.predicate for each in suspects)),
        MOST_ATOMS + 2 * len(survey.rules.facts),
    )
    counts: Counter[int] = Counter()
    recent: deque[tuple[int, Symbol]] = deque(maxlen=_RECENT)
    gained = f"{survey.rules.prefix}gained"

    def call(name: str, *arguments: Symbol) -> Sequence[Symbol]:
        """The user's own functions are not called: that could have effects."""
        if name != gained:
            return []
        counts[number := arguments[0].number] += 1
        recent.append((number, arguments[1]))
        if counts[number] > most:
            raise RuntimeError("stopped")
        return [Number(0)]

    atoms = [term_of(name, [f"X{place}" for place in range(arity)]) for name, arity in predicates]
    watching = " ".join(f"{atom} :- {atom}, @{gained}({number},{atom}) = 1." for number, atom in enumerate(atoms))
    with suppress(RuntimeError):
        DryRun(survey.rules, lambda each: each.code).ground(lambda _: GroundingContext(call), watching)
    if max(counts.values(), default=0) <= most:
        return []
    return _growing(suspects, {predicates[number]: shallow_text(atom) for number, atom in dict(recent).items()})
