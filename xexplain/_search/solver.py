"""Solves x(P) in the second Control, which gives one explanation for each answer set, on demand."""

from __future__ import annotations

import time
from collections import ChainMap
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from clingo import Control, Model, Number

from .._base import deadline, progress
from .._base.encodings import encoding
from .._base.records import NamedTuple
from .._base.solve_call import SolveCall
from .._base.terms import quiet
from .._errors import Interrupted
from .._graph import Node, premises_first
from .._program.functions import GroundingContext
from .._trace.support import Support, SupportMap
from .problem import Labelling, Problem, identity
from .reify import Reification

if TYPE_CHECKING:
    from .extensions import Extensions

TOP_PRIORITY = 2**31 - 1
FIRST_ALTERNATIVES = 16
_SHOW_ALL = "#show _xchange(L,A) : _xlabel(L,A)."
_SOMETHING_NEW = "#defined _xnew/2. :- #false : f(L,A), _xnew(L,A)."


class Goal(NamedTuple):
    """Which explanations are wanted: the preferences, the extensions, and what makes two of them distinct."""

    prefer: Sequence[str] = ()
    extensions: Extensions | None = None
    constants: str = ""
    traced: Collection[str] | None = None
    """To tell explanations apart by their text, the kinds of node that print their atom."""
    node: Callable[[Support], Node] | None = None
    whole: bool = False
    """Whether to report the label of every atom, and not only of those that the query reaches."""
    budget: float = 0
    """The seconds that the search for an optimum may take. 0 is no limit."""
    numbered: Callable[[Support], int] | None = None
    """To look for the most labels that have not been shown, the number of each support's label."""


class SolvedLabelling(NamedTuple):
    changes: dict[str, Support]
    """Where the explanation differs from the first."""
    cost: tuple[int, ...] = ()
    proven: bool = True
    """False if the budget ended before it was known to be optimal."""


def any_labelling(problem: Problem) -> Labelling | None:
    """One explanation, for a problem that the construction cannot finish."""
    ways, _ = problem.ways()
    solver = ExplainingControl(problem, ways, Goal(whole=True))
    return next((found.changes for found in solver.models()), None)


def explanations(problem: Problem, goal: Goal, optimum: SolvedLabelling | None = None) -> Iterator[SolvedLabelling]:
    """Every explanation that the goal allows. Without preferences or extensions, the problem's first comes first.

    If an `optimum` is known already, those that cost the same are listed.
    """
    if optimum and goal.prefer:
        with progress.stage("search"):
            solver = ExplainingControl(problem, problem.ways()[0], goal, horizon=optimum.cost[0])
        yield from solver.costing(optimum.cost)
        return
    if goal.prefer or goal.extensions:
        yield from _optimal(problem, goal)
        return
    # Alternatives of recursive aggregates come in growing batches, each asked for something that the last lacked.
    most = FIRST_ALTERNATIVES if goal.traced is None and problem.local else None
    seen: set[tuple[str, object]] | None = None
    while True:
        with progress.stage("search"):
            ways, whole = problem.ways(most)
            supports = [support for each in ways.values() for support in each]
            new = None if seen is None else [each for each in supports if (each.head, identity(each)) not in seen]
            solver = ExplainingControl(problem, ways, goal, new=new)
        yield from solver.models()
        if whole or most is None:
            return
        seen, most = {(s.head, identity(s)) for s in supports}, most * 8


def _optimal(problem: Problem, goal: Goal) -> Iterator[SolvedLabelling]:
    with progress.stage("search"):
        ways, _ = problem.ways()
        horizon = len(ways)
        if "depth" in goal.prefer:  # any explanation that is best by the earlier criteria bounds the depth
            earlier = goal._replace(prefer=goal.prefer[: goal.prefer.index("depth")], traced=None)
            some: SolvedLabelling | None = SolvedLabelling({})
            if earlier.prefer or earlier.extensions:
                solver = ExplainingControl(problem, ways, earlier, horizon=horizon)
                some = solver.best() if earlier.prefer else next(solver.models(), None)
            if some is None:
                return
            horizon = depth(problem.roots, ChainMap(some.changes, problem.first))  # type: ignore[arg-type]
        solver = ExplainingControl(problem, ways, goal, horizon=horizon)
        best = solver.best()
    if best is not None:
        yield best
        yield from solver.equally_good() if best.proven else ()


def depth(roots: Sequence[str], labels: Labelling) -> int:
    """The number of nodes on the longest path. A circular step's late premises start paths of their own."""
    ordered = {atom: _waited(labels[atom]) for atom in premises_first(roots, labels)}
    depths: dict[str, int] = {}
    for atom in premises_first(ordered, ordered):
        depths[atom] = 1 + max([depths[premise] for premise in ordered[atom].premises], default=0)
    return max(depths.values(), default=0)


def _waited(support: Support) -> Support:
    late = support.circular
    return support._replace(premises=[atom for atom in support.premises if atom not in late]) if late else support


class ExplainingControl:
    """A Control with x(P,I) grounded for one problem. With `new`, an explanation must use one of those supports."""

    def __init__(
        self, problem: Problem, ways: SupportMap, goal: Goal, horizon: int = 0, new: Collection[Support] | None = None
    ) -> None:
        self._goal = goal
        extensions = goal.extensions
        self._facts = facts = Reification(problem, ways, terms=extensions is not None)
        logger = extensions.messages if extensions else quiet
        self._control = control = Control(["0", "--heuristic=Domain"], logger=logger)
        configuration: Any = control.configuration
        self._configuration, configuration.solve.opt_mode = configuration, "ignore"
        self._projects = goal.traced is not None or extensions is not None or not problem.local
        self._best: tuple[Sequence[int], object] | None = None
        used = extensions.names if extensions else set()
        text = [*facts.rules(new or ()), "_xkeep." * bool(problem.first and problem.constructed)]
        text += facts.rest_of_answer() if "as" in used and problem.local else ()
        text += facts.kinds() if goal.prefer or "kind" in used else ()
        text += facts.depths(horizon) if "depth" in goal.prefer or "_xleast" in used else ()
        if goal.node:
            text += facts.sources(goal.node) if used & {"name", "source"} else ()
            text += facts.numbers(goal.numbered) if goal.numbered else ()
            text += () if goal.traced is None else facts.texts(goal.node, goal.traced)
        control.add("facts", [], "\n".join(text))
        control.ground([("facts", [])], GroundingContext(lambda _, number: [facts.symbols[number.number]]))
        deadline.check()
        control.add("\n".join([*self._encodings(problem), _SHOW_ALL * goal.whole, _SOMETHING_NEW * (new is not None)]))
        if extensions:
            extensions.ground(control, goal.constants)
        else:
            control.ground([("base", [])])
        progress.tally("search", "labels", len(facts.labels))

    def _encodings(self, problem: Problem) -> Iterator[str]:
        yield from map(encoding, ["explain", "steer", "stable" if problem.local else "justified"])
        if problem.cyclic:
            yield encoding("supported")
        for level, name in enumerate(self._goal.prefer):
            yield encoding(name).replace("@0", f"@{TOP_PRIORITY - level}")
        if self._goal.numbered:
            yield encoding("diverse")
        yield "#project f/2." if self._goal.traced is None else encoding("distinct")

    def _found(self, model: Model) -> tuple[SolvedLabelling, object]:
        """The explanation in a model, and what tells it from others."""
        shown = [symbol for symbol in model.symbols(shown=True) if symbol.type.name == "Function"]
        changes = [symbol for symbol in shown if symbol.name == "_xchange"]
        supports = [self._facts.support(*symbol.arguments) for symbol in changes]
        levels = dict(zip(model.priority, model.cost))
        if self._goal.numbered:
            levels.pop(-TOP_PRIORITY, None)
        cost = [levels.pop(TOP_PRIORITY - level, 0) for level in range(len(self._goal.prefer))]
        key = changes if self._goal.traced is None else [each for each in shown if each.name in ("_xedge", "_xtext")]
        return SolvedLabelling({support.head: support for support in supports}, (*cost, *levels.values())), set(key)

    def models(self) -> Iterator[SolvedLabelling]:
        self._configuration.solve.project = "project" if self._projects else "no"
        skip = self._best and self._best[1]
        if self._goal.traced is not None:
            if skip is None:
                with closing(self._search()) as steered:
                    first, skip = next(steered, (None, None))
                if first is None:
                    return
                yield first
            self._control.ground([("_xothers", [])])
        yield from (found for found, key in self._search() if key != skip)

    def _search(self) -> Generator[tuple[SolvedLabelling, object], None, None]:
        with closing(iter(SolveCall(self._control))) as models:
            while True:
                with progress.stage("search"):
                    found = next(map(self._found, models), None)
                if found is None:
                    return
                yield found

    def best(self) -> SolvedLabelling | None:
        """An optimum, or the best within the budget. Projection is off: it could hide an explanation's best answer set.

        To work up from cores proves an optimum soonest, but gives nothing before. So it has half of the budget, and
        to improve on one explanation after another has the rest.
        """
        self._configuration.solve.opt_mode = "opt"
        budget, best = self._goal.budget, None
        end = time.monotonic() + budget
        for strategy in ("usc", "bb"):
            self._configuration.solver.opt_strategy = strategy
            turn, last = end - budget / 2 * (strategy == "usc"), None
            try:
                with closing(iter(SolveCall(self._control))) as models:
                    while last is None or last[0]:
                        bounded = budget and (best or strategy == "usc")
                        with deadline.limit(max(turn - time.monotonic(), 1e-9) if bounded else None):
                            model = next(models, None)
                        if model is None:
                            break
                        last = model.cost, *self._found(model)
                        best = last if best is None or last[0] < best[0] else best
            except Interrupted:
                deadline.check()
                continue
            self._best = last and (last[0], last[2])
            return last and last[1]
        return best and best[1]._replace(proven=False)

    def equally_good(self) -> Iterator[SolvedLabelling]:
        """The other optimal explanations."""
        assert self._best
        return self.costing(self._best[0])

    def costing(self, cost: Sequence[int]) -> Iterator[SolvedLabelling]:
        """The explanations that cost no more."""
        self._configuration.solve.opt_mode = ",".join(["enum", *map(str, cost)])
        self._configuration.solver.opt_strategy = "bb"
        return self.models()

    def mark_shown(self, labels: Iterable[int]) -> None:
        """Say that these labels are no longer novel."""
        self._control.ground([("_xshown", [Number(label)]) for label in sorted(labels)])
