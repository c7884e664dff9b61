"""A question's context in, the program's answer sets out, as a space that can be searched by cost and by nearness."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property
from math import gcd
from weakref import WeakKeyDictionary

from clingo import Model, Observer

from ..._base import native
from ..._base.native import Handle
from ..._base.options import Options
from ..._base.records import NamedTuple
from ..._base.solve_call import SolveCall
from ..._base.terms import STRING, parse, quote
from ..._program.answer_set import AnswerSet
from ..._read.source import Block, Statement
from ..._read.syntax import Aggregate, Atom, Disjunction, Function, Rule, Theory
from ..._semantics.clauses import clauses
from ..._variants.variant import Opaque, Rewrite, Undecided, Variant
from ..context import Context
from ..cost import cost_items, exact_cost

Weights = Sequence[tuple[int, int]]
"""Literals with their weights. Its value in an answer set is the sum over those that hold."""


class TooHeavy(Exception):
    """Some weights add up to more than a weight constraint can hold."""


class _Ledger(Observer):
    """What the grounder has said of one variant's objective and projection, and the bounds that were added since."""

    def __init__(self) -> None:
        self.levels: dict[int, list[tuple[int, int]]] = {}
        self.projected: set[int] | None = None
        self.grounding = True
        self.chosen: dict[Handle, int] = {}
        self.bounds: dict[tuple[tuple[tuple[int, int], ...], int], int] = {}

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        if self.grounding:
            self.levels.setdefault(priority, []).extend(each for each in literals if each[1])

    def project(self, atoms: Sequence[int]) -> None:
        self.projected = {*(self.projected or ()), *atoms}


_LEDGERS: WeakKeyDictionary[Variant, _Ledger] = WeakKeyDictionary()


class _Searchable(Rewrite):
    """The objective is noted, and each atom that a choice or a disjunction can derive gets a mark, which is false."""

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
        for clause in clauses(rule) if isinstance(rule.head, Aggregate | Disjunction) else ():
            _, name, arguments = clause.head
            term = Function(name, arguments) if arguments else quote(name)  # a bare name could be that of a constant
            body = tuple([each for each in (*clause.body, *clause.checks) if not isinstance(each, Theory)])
            yield Rule("external", Atom(0, f"{variant.prefix}chosen", (term,)), body, ("release",))

    def before(self, variant: Variant) -> Iterable[str]:
        _LEDGERS[variant] = _Ledger()
        variant.control.register_observer(_LEDGERS[variant])
        return ()


class Found(NamedTuple):
    """An answer set that a search has found, with its cost."""

    answer: AnswerSet
    true: frozenset[Handle]

    @property
    def cost(self) -> tuple[int, ...]:
        return tuple(self.answer.cost)


class Space:
    """The answer sets of the program, seen from the one that is asked about.

    The solver is given one level of the objective at a time. The levels above it are held by assumptions, so that one
    grounding serves every goal.
    """

    def __init__(self, variant: Variant, answer: AnswerSet, options: Options) -> None:
        self.variant, self.answer = variant, answer
        self.true = frozenset(answer.handles)
        ledger = self._ledger = _LEDGERS[variant]
        if ledger.grounding:
            ledger.grounding, ledger.chosen = False, self._marked()
            variant.control.remove_minimize()
        self._strategy = str(variant.configuration.solver.opt_strategy)
        self.levels: list[Weights] = [ledger.levels[each] for each in sorted(ledger.levels, reverse=True)]
        """The objective, the highest priority first. It is empty if the user's solver ignored it."""
        self.levels = self.levels if answer.cost else []
        self._wide = any(sum(abs(weight) for _, weight in level) >= 2**31 for level in self.levels)
        self.cost = exact_cost(answer, cost_items(answer, options)) if self._wide else tuple(answer.cost)
        """That of the answer."""
        free = [symbol for symbol, value in answer.scenario.externals.items() if value is None]
        externals = {native.handle(each): variant.domain.literals.get(native.handle(each), 0) for each in free}
        self.chosen: dict[Handle, int] = {**ledger.chosen, **externals}
        """The chosen atoms, with their literals as `Variant.domain` has them."""
        self.projected = ledger.projected
        """The literals of the atoms that `#project` names, if there is such a statement."""
        self.core: set[int] = set()
        """If the latest call found nothing, some of its assumed literals that cannot hold together."""

    def _marked(self) -> dict[Handle, int]:
        variant = self.variant
        marks = native.members(variant.control.symbolic_atoms, f"{variant.prefix}chosen", 1, True)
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

    def at_most(self, sums: Sequence[Weights], bounds: Sequence[int]) -> list[int]:
        """For each sum, a literal that says that it is within its bound. Raises `TooHeavy`."""
        known, keys = self._ledger.bounds, [(tuple(weights), bound) for weights, bound in zip(sums, bounds)]
        if new := {key: _exceeding(*key) for key in keys if key not in known}:
            with self.variant.backend() as backend:  # to open one takes long in a large program
                for key, (least, weights) in new.items():
                    known[key] = backend.add_atom()
                    backend.add_weight_rule([known[key]], least, weights)
        return [-known[key] for key in keys]

    def solve(self, assume: Iterable[int], effort: int = 0) -> Found | None:
        """Some answer set in which the literals hold. With an `effort`, so many conflicts raise `Undecided`."""
        with self._call(assume, "ignore", effort) as call:
            for model in call:
                return self._found(model)
        return None

    def possible(self, assume: Iterable[int]) -> bool:
        with self._call(assume, "ignore") as call:
            return any(True for _ in call)

    def improving(
        self, objective: Sequence[Weights], assume: Iterable[int], strategy: str = "", most: int | None = None
    ) -> Generator[Found, None, None]:
        """Ever better answer sets. The last one is optimal.

        Without a `strategy` it takes the user's. Several levels are only given to branch and bound. `most` is a value
        that is known to be reached.
        """
        self.variant.control.remove_minimize()
        with self.variant.backend() as backend:
            for index, weights in enumerate(objective):
                backend.add_minimize(-index, weights)
        solver = self.variant.configuration.solver
        solver.opt_strategy = "bb" if len(objective) > 1 else strategy or self._strategy
        own = objective[0] if len(objective) == 1 and not self._wide else None
        try:
            with self._call(assume, "opt" if most is None else f"opt,{most}") as call:
                for model in call:
                    yield self._found(model, own)
        finally:
            solver.opt_strategy = self._strategy

    @contextmanager
    def _call(self, assume: Iterable[int], mode: str, effort: int = 0) -> Iterator[Iterator[Model]]:
        literals, settings = self.variant.assumptions(assume), self.variant.configuration.solve
        settings.opt_mode, settings.models, settings.solve_limit = mode, int(mode == "ignore"), str(effort or "umax")
        self.core = set()

        def models() -> Generator[Model, None, None]:
            if literals is not None:
                call = SolveCall(self.variant.control, literals)
                yield from call
                if call.result is None or call.result.unknown:
                    raise Undecided
                self.core = set(call.core)

        with closing(models()) as found:
            yield found

    def _found(self, model: Model, optimised: Weights | None = None) -> Found:
        answer, holds = self.variant.answer_set(model), model.is_true
        answer.cost = tuple(
            model.cost[0] if level is optimised else sum(weight for each, weight in level if holds(each))
            for level in self.levels
        )
        return Found(answer, frozenset(answer.handles))


@contextmanager
def space_of(context: Context) -> Iterator[Space]:
    """The space around the answer that is asked about, for this question alone while it is inside."""
    with context.variant(_Searchable()) as variant:
        yield Space(variant, context.answer, context.options)


def floor(weights: Weights) -> int:
    """The least value that the weights could have."""
    return sum(weight for _, weight in weights if weight < 0)


def _exceeding(weights: Weights, bound: int) -> tuple[int, Weights]:
    """The body of a weight rule that holds if the value is above the bound, in the smallest positive numbers."""
    unit = gcd(*[weight for _, weight in weights]) or 1
    least = max((bound - floor(weights)) // unit + 1, 0)
    terms = [(literal if weight > 0 else -literal, min(abs(weight) // unit, least)) for literal, weight in weights]
    if max(least, sum(weight for _, weight in terms)) >= 2**31:
        raise TooHeavy
    return least, terms
