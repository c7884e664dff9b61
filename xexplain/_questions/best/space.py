"""Holds a program's answer sets so that they can be searched by cost, and by nearness to one of them."""

from __future__ import annotations

import re
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property

from clingo import Observer

from ..._base import native
from ..._base.native import Handle
from ..._base.records import NamedTuple
from ..._base.terms import STRING, parse, quote
from ..._program.answer_set import AnswerSet
from ..._read.source import Block, Statement
from ..._read.syntax import AggregateLiteral, Atom, Disjunction, Function, Rule, Theory
from ..._semantics.clauses import clauses
from ..._variants.objectives import Objective, ObjectiveEncoding
from ..._variants.solver import Core, Solution, Weights
from ..._variants.variant import Opaque, Rewrite, Variant
from ..context import Context

OF_CHOICES = -1
"""The level of `encodings/nearest.lp` that counts the changed choices."""


class _Projection(Observer):
    """Notes the atoms that `#project` names."""

    def __init__(self) -> None:
        self.atoms: set[int] | None = None

    def project(self, atoms: Sequence[int]) -> None:
        self.atoms = {*(self.atoms or ()), *atoms}


class Searchable(Rewrite):
    """The directives stay, and each atom that a choice or a disjunction can derive gets a mark, which is false."""

    shows = True

    def keeps(self, statement: Statement) -> bool:
        return True

    def touches(self, statement: Statement) -> bool:
        head = re.sub(STRING, "", statement.code).partition(":-")[0]
        while "(" in head and (shorter := re.sub(r"\([^()]*\)", "", head)) != head:
            head = shorter
        return statement.kind == "rule" and bool(re.search("[{;|:,]", head))

    def rules(self, variant: Variant, rule: Rule, statement: Statement, block: Block) -> Iterable[Rule]:
        yield rule
        for clause in clauses(rule) if isinstance(rule.head, AggregateLiteral | Disjunction) else ():
            _, name, arguments = clause.head
            term = Function(name, arguments) if arguments else quote(name)  # a bare name could be that of a constant
            body = tuple([each for each in (*clause.body, *clause.checks) if not isinstance(each, Theory)])
            yield Rule("external", Atom(0, f"{variant.prefix}chosen", (term,)), body, ("release",))

    def before(self, variant: Variant) -> Iterable[str]:
        variant.observe(variant.kept.setdefault(_Projection, _Projection()))
        return ()


class PricedAnswer(NamedTuple):
    """An answer set that a search has found, with its cost."""

    answer: AnswerSet
    true: frozenset[Handle]
    cost: tuple[int, ...]
    derived: Collection[int] = ()
    """The true atoms among those that an extension of `nearest.lp` derives."""
    paid: Sequence[int] = ()
    """Its cost under the objective of the search that found it."""


class AnswerSpace:
    """The answer sets of the program, seen from the one that is asked about.

    The solver is given one level of the objective at a time. The levels above it are held by assumptions, so that one
    grounding serves every goal.
    """

    def __init__(self, variant: Variant, context: Context, origin: frozenset[Handle] | None = None) -> None:
        """With an `origin`, nearness is measured from those true atoms, and not from the answer's."""
        answer = context.answer
        self.variant, self.answer, self._extensions = variant, answer, context.extensions
        self.true = frozenset(answer.handles) if origin is None else origin
        if Searchable not in variant.kept:
            variant.kept[Searchable] = self._marked(), variant.costs.is_wide
            variant.set_objective(())
        marked, self._wide = variant.kept[Searchable]
        self.objective: list[Weights] = list(variant.levels.values())
        """The program's objective, the highest priority first."""
        self.levels = self.objective if answer.cost else []
        """The same, unless the user's solver ignored it."""
        self.cost = tuple(answer.cost)
        """The answer's cost."""
        free = [symbol for symbol, value in answer.scenario.externals.items() if value is None]
        externals = {native.handle(each): variant.domain.literals.get(native.handle(each), 0) for each in free}
        self.chosen: dict[Handle, int] = {**marked, **externals}
        """The chosen atoms, with their literals as `Variant.domain` has them."""
        self.projected: set[int] | None = variant.kept[_Projection].atoms
        """The literals of the atoms that `#project` names, if there is such a statement."""
        self.derived = self.nearness.derived if self._extensions else ()
        """The literals that `nearness` reads beside the program's atoms."""

    def _marked(self) -> dict[Handle, int]:
        variant = self.variant
        marks = variant.domain.declared((f"{variant.prefix}chosen", 1))
        terms = [native.symbol(mark).arguments[0] for mark in marks]
        atoms = [parse(term.string) if term.type.name == "String" else term for term in terms]
        handles = [native.handle(atom) for atom in atoms if atom is not None]
        return {each: variant.domain.literals[each] for each in handles if each in variant.domain.literals}

    def check(self, costs: bool = True) -> None:
        """Raise `Opaque` unless the answer, and with `costs` its cost, come from the rules that we know."""
        answer = self.answer
        if answer.rules.program.shared and answer.stable is not False and not self.variant.check(answer.handles):
            raise Opaque("this answer rests on rules or atoms that did not go through the explainer")
        if costs and not self.priced:
            raise Opaque("a part of the objective did not go through the explainer")

    @property
    def priced(self) -> bool:
        """Whether costs in this space can be compared with the answer's."""
        return len(self.levels) == len(self.answer.cost)

    def as_here(self, atoms: dict[Handle, int]) -> list[int]:
        """For each of these atoms but the facts, the literal that the answer makes true."""
        return [literal if atom in self.true else -literal for atom, literal in atoms.items() if literal > 0]

    @cached_property
    def choices(self) -> list[int]:
        """The literals by which the answer settles the chosen atoms, the true atoms first."""
        return sorted(self.as_here(self.chosen), key=lambda literal: literal < 0)

    @cached_property
    def nearness(self) -> Objective:
        """`encodings/nearest.lp`, seen from the answer. The variant keeps the latest."""
        key, kept = (self.true, self.chosen, self._extensions), self.variant.kept.get(Objective)
        if kept is None or kept[0] != key:
            kept = self.variant.kept[Objective] = key, self.ranked(self.variant.domain.literals, self.chosen)
        objective: Objective = kept[1]
        return objective

    def ranked(self, atoms: dict[Handle, int], chosen: Iterable[Handle]) -> Objective:
        """`encodings/nearest.lp` over some atoms, which come with their literals."""
        open_ = {atom: literal for atom, literal in atoms.items() if literal > 0}
        ranking = ObjectiveEncoding("nearest", self._extensions)
        ranking.state("open", open_)
        ranking.state("chosen", chosen)
        if ranking.mentions("as"):
            ranking.state("as", self.true)
        changed = {atom: -literal for atom, literal in zip(open_, self.as_here(open_))}
        return ranking.ground(self.variant, "changed", changed)

    def value(self, level: Weights, found: PricedAnswer) -> int:
        """What an answer set pays at one level of `nearness`."""
        literals = self.variant.domain.literals
        true = {*map(literals.get, found.true), *found.derived}
        return sum([weight for literal, weight in level if (abs(literal) in true) == (literal > 0)])

    def solve(self, assume: Iterable[int], effort: int = 0) -> PricedAnswer | Core:
        """Some answer set in which the literals hold. With an `effort`, so many conflicts raise `Undecided`."""
        found = self.variant.solve(assume, self._watched(None), effort, snapshot=True)
        return found if isinstance(found, Core) else self._found(found, None)

    def improving(
        self, objective: Sequence[Weights], assume: Iterable[int], strategy: str = "", most: int | None = None
    ) -> Generator[PricedAnswer, None, None]:
        """Ever better answer sets, as `Solver.improving` gives them."""
        own = objective[0] if len(objective) == 1 and objective[0] and not self._wide else None
        solutions = self.variant.improving(
            objective, assume, self._watched(own), snapshot=True, strategy=strategy, most=most
        )
        with closing(solutions):
            for each in solutions:
                yield self._found(each, own)

    def _watched(self, optimised: Weights | None) -> list[int]:
        return [*[each for level in self.levels if level is not optimised for each, _ in level], *self.derived]

    def _found(self, solution: Solution, optimised: Weights | None) -> PricedAnswer:
        answer, true = solution.snapshot, set(solution.true)
        assert answer
        answer.cost = tuple(
            solution.cost[0] if level is optimised else sum(weight for each, weight in level if each in true)
            for level in self.levels
        )
        return PricedAnswer(
            answer, frozenset(answer.handles), answer.cost, true.intersection(self.derived), solution.cost
        )


@contextmanager
def space_of(context: Context, origin: frozenset[Handle] | None = None) -> Iterator[AnswerSpace]:
    """The space around the answer that is asked about, for this question alone while it is inside."""
    with context.variant(Searchable()) as variant:
        yield AnswerSpace(variant, context, origin)
