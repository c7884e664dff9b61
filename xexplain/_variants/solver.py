"""Makes every solve call that a question needs, on a Control that is ours.

Literals are the solver's own numbers. The literal 0 stands for an atom that cannot be true.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from math import gcd
from typing import Any

from clingo import Backend, Control, Model, TruthValue

from .._base import deadline, native
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.solve_call import SolveCall
from .._errors import Interrupted
from .._program.answer_set import AnswerSet
from .._program.costs import ExactCosts
from .._program.costs import Weights as Weights

GLANCE = 200
"""So many conflicts of the solver take too little time to be worth a thread that the deadline can stop."""

_PLAIN = {"opt_mode": "enum", "models": "1", "enum_mode": "auto", "project": "no", "solve_limit": "umax"}
_SCATTERED = {"sign_def": "rnd", "restart_on_model": "1", "save_progress": "0", "forget_on_step": "signs"}


class Undecided(Exception):
    """A solve call used up the effort that it was allowed."""


class TooHeavy(Exception):
    """Some weights add up to more than a weight constraint can hold."""


class Core(NamedTuple):
    """The result of a solve call without an answer set: assumed literals that cannot hold together."""

    literals: Sequence[int] = ()


class Solution(NamedTuple):
    """An answer set, as far as the call asked to keep it."""

    true: Sequence[int]
    """Those of the watched literals that hold."""
    cost: Sequence[int]
    """Under the objective of the call."""
    snapshot: AnswerSet | None = None


class Solver:
    """Solves one Control many times. Each call makes its own settings, so none depends on an earlier one."""

    def __init__(self, control: Control) -> None:
        self.control = control
        configuration: Any = control.configuration
        self.configuration = configuration
        self.calls = 0
        self.costs = ExactCosts(control)
        self._sealed = False
        self._settings: dict[str, str] = {}
        self._own_strategy = self._strategy = str(configuration.solver.opt_strategy)
        self._one_thread = str(configuration.solve.parallel_mode).partition(",")[0] == "1"
        self._objective: Sequence[Weights] | None = None
        """What has taken the place of the program's own objective."""
        self._bounds: dict[tuple[tuple[tuple[int, int], ...], int], int] = {}

    def solve(
        self,
        assume: Iterable[int] = (),
        watch: Iterable[int] = (),
        effort: int = 0,
        *,
        snapshot: bool = False,
        at_most: Sequence[int] = (),
    ) -> Solution | Core:
        """Some answer set in which the assumed literals hold, or some of them that exclude all.

        It is not optimised, but `at_most` bounds its cost. With an `effort`, so many conflicts raise `Undecided`.
        """
        deadline.check()
        self.calls += 1
        literals = self._assuming(assume)
        if 0 in literals:
            return Core([0])
        mode = ",".join(["enum", *map(str, at_most)]) if self._objective is None else "ignore"
        if self._one_thread and not snapshot and (found := self._glance(literals, watch, mode)) is not None:
            self._trust_failure()
            return found
        call = self._call(literals, opt_mode=mode, solve_limit=str(effort or "umax"))
        with closing(iter(call)) as models:
            for model in models:
                return self._solution(model, watch, snapshot)
        self._trust_failure()
        if not (call.result and call.result.unsatisfiable):
            raise Undecided
        return Core(call.core)

    def can_hold(self, assume: Iterable[int] = (), effort: int = 0) -> bool:
        """Whether some answer set has the literals."""
        return isinstance(self.solve(assume, (), effort), Solution)

    def possible(self, literals: Iterable[int], assume: Sequence[int] = (), effort: int = 0) -> Iterator[int]:
        """Those of the literals that hold in some answer set. Each call asks for any that is left."""
        left = dict.fromkeys(literals)
        while left:
            found = self.solve([*assume, self.either([each] for each in left)], left, effort)
            if isinstance(found, Core):
                return
            for each in found.true:
                del left[each]
                yield each

    def improving(
        self,
        objective: Sequence[Weights] | None,
        assume: Iterable[int] = (),
        watch: Collection[int] = (),
        *,
        snapshot: bool = False,
        strategy: str = "",
        most: int | None = None,
    ) -> Generator[Solution, None, None]:
        """Ever cheaper answer sets, of which the last is optimal. Without an objective it takes the program's own.

        Without a `strategy` it takes the user's. `most` is a value that is known to be reached.
        """
        literals = self._assuming(assume)
        if objective is not None:
            self.set_objective(objective)
        if literals and self.costs.has_several_levels:
            strategy = "bb"  # `usc` can loop for ever on several levels under assumptions
        mode = "opt" if most is None else f"opt,{most}"
        with closing(self._models(literals, strategy, opt_mode=mode, models="0")) as models:
            for model in models:
                yield self._solution(model, watch, snapshot)
                if not model.cost:
                    return

    def best(
        self, objective: Sequence[Weights], assume: Iterable[int] = (), watch: Collection[int] = ()
    ) -> Solution | None:
        """An optimal answer set, if there is any. Each level is solved from cores, with those above it held."""
        held = list(assume)
        try:
            for level in objective[:-1]:
                found = last(self.improving([level], held, strategy="usc"))
                if found is None:
                    return None
                held += self.at_most([level], found.cost or [0])
        except TooHeavy:
            return last(self.improving(objective, held, watch, strategy="bb"))
        return last(self.improving(objective[-1:], held, watch, strategy="usc"))

    def all_best(self, weights: Weights, most: int, watch: Collection[int]) -> Iterator[Solution]:
        """So many optimal answer sets, with snapshots; 0 is all. If it is stopped before the first, the best so far."""
        self.set_objective([weights])
        held = None
        try:
            for model in self._models(self._assuming(()), "usc", opt_mode="optN", models=str(most)):
                held = self._solution(model, watch, True)
                if model.optimality_proven or not model.cost:
                    yield held
                    held = None
        except Interrupted:
            yield from filter(None, [held])
            raise

    @property
    def preprocesses(self) -> bool:
        """Whether clingo's equivalence preprocessing is on. It is off for a program on which it may err."""
        return bool(self.configuration.asp.eq != "0")

    def consequences(self, kind: str, assume: Iterable[int] = ()) -> Iterator[list[Handle]]:
        """Ever better estimates of the shown atoms that are `brave` or `cautious` consequences. The last is exact."""
        for model in self._models(self._assuming(assume), opt_mode="ignore", models="0", enum_mode=kind):
            yield native.handles(model.symbols(shown=True))

    def scattered_consequences(self, kind: str, effort: int, assume: Iterable[int]) -> Iterator[list[Handle]]:
        """The same from answer sets that are far apart, so that few are needed. Past the effort it raises `Undecided`.

        clingo's next answer set is much like its last, and tells of only a few further atoms.
        """
        solver = self.configuration.solver
        before = {key: getattr(solver, key) for key in _SCATTERED}
        try:
            for key, value in _SCATTERED.items():
                setattr(solver, key, value)
            call = self._call(
                self._assuming(assume), opt_mode="ignore", models="0", enum_mode=kind, solve_limit=str(effort)
            )
            with closing(iter(call)) as models:
                for model in models:
                    yield native.handles(model.symbols(shown=True))
        finally:
            for key, value in before.items():
                setattr(solver, key, value)
        self._trust_failure()
        if not (call.result and call.result.exhausted):
            raise Undecided

    def count(self, most: int, project: str = "no") -> int:
        """How many answer sets there are, up to `most`, under one of clingo's modes of `--project`."""
        seen: set[object] = set()
        repeats = not self.preprocesses  # clingo 5.8 then gives some answer sets several times
        with closing(self._models(self._assuming(()), opt_mode="ignore", models="0", project=project)) as models:
            for model in models:
                seen.add(hash(tuple(native.handles(model.symbols(atoms=True)))) if repeats else model.number)
                if len(seen) == most:
                    break
        return len(seen)

    def false_alone(self, literals: Sequence[int], assume: Iterable[int], effort: int) -> set[int]:
        """Those literals that are the only false one of them in some answer set. Past the effort it misses some.

        One solve call lists these answer sets, which is far cheaper than a call for each.
        """
        found: set[int] = set()
        with self.backend() as backend:
            two, bits = backend.add_atom(), [backend.add_atom() for _ in range(len(literals).bit_length())]
            backend.add_weight_rule([two], 2, [(-each, 1) for each in literals])
            for number, literal in enumerate(literals, 1):  # the bits spell which one is false
                for place, bit in enumerate(bits):
                    if number >> place & 1:
                        backend.add_rule([bit], [-literal])
        with closing(self._models(self._assuming([*assume, -two]), models="0", solve_limit=str(effort))) as models:
            for model in models:
                literal = literals[sum(model.is_true(bit) << place for place, bit in enumerate(bits)) - 1]
                found.add(literal)
                model.context.add_clause([literal])
                if len(found) == len(literals):
                    break
        return found

    def either(self, conditions: Iterable[Sequence[int]]) -> int:
        """A new literal that holds if all the literals of one of the conditions do."""
        with self.backend() as backend:
            atom: int = backend.add_atom()
            for condition in conditions:
                backend.add_rule([atom], condition)
        return atom

    def at_most(self, sums: Sequence[Weights], bounds: Sequence[int]) -> list[int]:
        """For each sum, a literal that says that it is within its bound. Raises `TooHeavy`."""
        keys = [(tuple(weights), bound) for weights, bound in zip(sums, bounds)]
        if new := {key: _exceeding(*key) for key in keys if key not in self._bounds}:
            with self.backend() as backend:  # to open one takes long in a large program
                for key, (least, weights) in new.items():
                    self._bounds[key] = backend.add_atom()
                    backend.add_weight_rule([self._bounds[key]], least, weights)
        return [-self._bounds[key] for key in keys]

    def forbid(self, literals: Sequence[int]) -> None:
        """Rule out, for good, that these literals hold together."""
        with self.backend() as backend:
            backend.add_rule([], literals)

    def require(self, literals: Iterable[int]) -> None:
        """Make each of these literals hold for good, which lets the solver simplify the program."""
        with self.backend() as backend:
            for literal in literals:
                backend.add_rule([], [-literal])

    def prefer_true(self) -> None:
        """From now on try each atom as true first, which finds many brave consequences at once."""
        self.configuration.solver.sign_def = "pos"

    def set_objective(self, objective: Sequence[Weights]) -> None:
        """Put some levels, the highest first, in the place of the objective."""
        old = self._objective
        if old is None or len(old) != len(objective) or any(one is not other for one, other in zip(old, objective)):
            self.control.remove_minimize()
            self.costs.clear()
            self._objective = list(objective)
            if objective:
                with self.backend() as backend:
                    for index, weights in enumerate(objective):
                        backend.add_minimize(-index, weights)

    @contextmanager
    def backend(self) -> Iterator[Backend]:
        """The Control's backend. It ends with a false atom that the solver knows, above all the others.

        clingo 5.8 drops a rule that can never fire, such as `b :- a, not a.`, and then does not know of b. If b's
        number is above all that it knows, it gives that number to an auxiliary atom, and b takes on its truth.
        """
        with self.control.backend() as backend:
            yield backend
            backend.add_external(backend.add_atom(), TruthValue.Release)
        self._sealed = True

    def _assuming(self, assume: Iterable[int]) -> list[int]:
        """All that a call assumes."""
        return list(assume)

    def _trust_failure(self) -> None:
        """Raise if a call may have missed answer sets."""

    def _snapshot(self, model: Model) -> AnswerSet | None:
        return None

    def _solution(self, model: Model, watch: Iterable[int], snapshot: bool) -> Solution:
        true = native.true_among(model, watch)
        return Solution(true, self.costs.of(model), self._snapshot(model) if snapshot else None)

    def _prepare(self, strategy: str = "", **settings: str) -> None:
        if not self._sealed:
            with self.backend():
                pass
        for key, value in (_PLAIN | settings).items():
            if self._settings.get(key) != value:
                setattr(self.configuration.solve, key, value)
                self._settings[key] = value
        if (strategy := strategy or self._own_strategy) != self._strategy:
            self.configuration.solver.opt_strategy = self._strategy = strategy

    def _call(self, literals: Sequence[int], strategy: str = "", **settings: str) -> SolveCall:
        self._prepare(strategy, **settings)
        return SolveCall(self.control, literals)

    def _models(self, literals: Sequence[int], strategy: str = "", **settings: str) -> Generator[Model, None, None]:
        if 0 not in literals:
            yield from self._call(literals, strategy, **settings)
            self._trust_failure()

    def _glance(self, literals: Sequence[int], watch: Iterable[int], mode: str) -> Solution | Core | None:
        found: list[Solution | Core] = []

        def on_model(model: Model) -> bool:
            found.append(self._solution(model, watch, False))
            return False

        self._prepare(opt_mode=mode, solve_limit=str(GLANCE))
        result = self.control.solve(literals, on_model=on_model, on_core=lambda core: found.append(Core(core)))
        return found[0] if found else Core() if result.unsatisfiable else None


def last(solutions: Iterable[Solution]) -> Solution | None:
    return next(iter(deque(solutions, maxlen=1)), None)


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
