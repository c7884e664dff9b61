"""Finds the minimal sets of inputs to edit for a goal, and the minimal sets that rule it out.

Each kind is the other's minimal hitting sets. Both come lazily, and raise `Interrupted` when the budget is spent.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import TypeVar

from ..._base import deadline
from ..._base.terms import signature
from ..._errors import Interrupted
from ..._findings.edits import Coverage
from ..._program.answer_set import AnswerSet
from ..._read.plain import pattern_of
from ..._semantics.goals import Goal
from ..._semantics.predicates import Predicates
from ..._variants.goals import goal_literals
from ..._variants.objectives import Objective, ObjectiveEncoding, numbered
from ..._variants.rewrites import TooLarge
from ..._variants.solver import Solver
from ..._variants.subsets import SubsetTest, corrections, marco, minimal
from ..._variants.variant import Opaque
from ..context import Context
from .dependence import seeks_optimum
from .inputs import Input, Inputs, Values
from .numbers import NumberSearch, Tightened
from .reach import Reach
from .scan import Scanner
from .stretches import stretches
from .switching import Clock, Switching, switching
from .trial import Editor

T = TypeVar("T")
Group = tuple[Input, ...]
"""Inputs that are edited or left together: one input, or all those of one fact."""


class EditSearch:
    """One question's search, within one budget."""

    def __init__(self, context: Context, inputs: Inputs, goal: Goal) -> None:
        self.inputs, self.goal, self._extensions = inputs, goal, context.extensions
        state, program = inputs.state, inputs.state.rules.program
        settled = Predicates(state.rules, state.scenario).settled
        theory = program.theory
        priced = (bool(theory.objective) or theory.states_objective) and program.solve_option("opt_mode") != "ignore"
        self.optimal = (seeks_optimum(state) or priced) and not all(
            not each.compared and settled(signature(each.atom)) for each in goal
        )
        """Whether only optimal answer sets count. That makes no difference to a goal that all meet or none does."""
        self._stepwise = program.incmode or callable(program.functions.namespace.get("main"))
        self._editor, self.clock = Editor(inputs, self.optimal), Clock(context.budget)
        self._scanner = Scanner(self._editor, goal)
        self.numbers = NumberSearch(self._scanner, self.clock)
        self._gaps: list[str] = []
        self._searched = len(inputs.all)
        self._opaque: str | None = None
        self._started = False
        for pattern in (pattern_of(each.atom) for each in goal if not each.compared):
            if pattern.signature not in inputs.predicates:
                inputs.state.rules.program.messages.warn(f"warning: {inputs.why_nothing(pattern)}")
        self._unsatisfiable = self._editor.is_large and context.snapshotter.unsatisfiable()

    @property
    def coverage(self) -> Coverage:
        """How far the search has come, given that it has no further result."""
        inputs, undecided = len(self.inputs.all), self._started and bool(self._reach.undecided)
        switching = vars(self).get("_switching")  # without one, nothing had to be edited
        steps = bool(self._stepwise and switching and (switching.switched or not self._editor.horizons))
        steps |= self._editor.unfinished
        gaps = [*["inputs"] * (self._searched < inputs), *self._gaps[-1:], *["ranges"] * undecided, *["steps"] * steps]
        return Coverage(next(iter(gaps), None), inputs, self._searched, self.inputs.named, self._opaque)

    def within_budget(self, results: Iterator[T]) -> Iterator[T]:
        """The results that come before the budget ends. `coverage` then says so."""
        try:
            while True:
                with self.clock.running():
                    found = next(results, None)
                if found is None:
                    return
                yield found
        except Interrupted:
            self._gaps.append("budget")
        except TooLarge:
            self._gaps.append("grounding")
        except Opaque as error:
            self._gaps.append("opaque")
            self._opaque = str(error)

    @cached_property
    def as_it_is(self) -> AnswerSet | None:
        """An answer set of the unedited program that meets the goal."""
        return self.answer(self.goal)

    def answer(self, goal: Goal) -> AnswerSet | None:
        """The same for another goal."""
        if (self.optimal and goal) or self._editor.bounded:
            return self._editor.trial({}, goal).answer()
        return self.inputs.unedited.some_answer(goal_literals(self.inputs.unedited, goal))

    def confirmed(self, values: Values) -> AnswerSet | None:
        """An answer set that meets the goal, of the program with just these edits."""
        if not values:
            return self.as_it_is
        if found := self._scanner.answers.get(frozenset(values.items())):
            return found
        if self._editor.is_large and not (self._switching.scanned or self.inputs.externals or self._stepwise):
            found = self._switching.trial.answer(values)
        else:
            found = self._editor.trial(values, self.goal).answer()
        if found is None:
            self._gaps.append("steps" if self._stepwise else "unconfirmed")
        return found

    def stretches(self, values: Values) -> Iterator[Tightened]:
        """The ways that edit the same inputs as this one. If there are too many values to try, only the nearest."""
        if not any(each.path for each in values):
            return iter([Tightened(values)])
        turns = any(each.kind == "constant" for each in values)  # then one value alone may take the whole budget
        nearest = self.numbers.tightened(values, bounds=False) if turns else Tightened(values)
        with suppress(TooLarge, Interrupted), self.clock.share(1 / 2 if turns else 1):
            if self.is_minimal(values) and (found := stretches(values, self._scanner, self.clock)):
                return found
        deadline.check()
        self._gaps.append("ranges")
        return iter([nearest if nearest.unproven else self.numbers.tightened(nearest.values)])

    def is_minimal(self, edited: Iterable[Input]) -> bool:
        """Whether every smaller set of these inputs is known not to do."""
        return not (self._started and any(map(frozenset(edited).__gt__, self._reach.undecided)))

    def ways(self, by_fact: bool = False) -> Iterator[Values]:
        """Edits of each minimal set of inputs that can meet the goal, in the order of `encodings/edits.lp`."""
        if not self._unsatisfiable and self.as_it_is is not None:
            yield {}
        elif not self._switching.scanned:
            yield from self._fewest_flips()
        else:
            groups, reach = self._groups(by_fact), self._reach

            def can_edit(kept: Sequence[Group]) -> bool:
                return reach.edits(self._others(kept)) is not None

            for is_core, edited in marco(groups, can_edit, self._core, partial(self._objective, groups)):
                if not is_core:
                    yield reach.edits([each for group in edited for each in group]) or {}

    def reasons(self) -> Iterator[list[Group]]:
        """Each minimal set of facts, externals and assumptions that, left as they are, rule the goal out."""
        if not self._unsatisfiable and self.as_it_is is not None:
            return
        reach = self._reach

        def is_open(kept: Sequence[Group]) -> bool:
            return not reach.is_refuted(self._others(kept))

        def shrunk(kept: Sequence[Group]) -> Sequence[Group]:
            if not self._switching.scanned:
                return minimal(self._core(kept, True), is_open)
            test = SubsetTest[Group](lambda some: None if is_open(some) else self._core(some), halves=False)
            return minimal(self._core(kept)[::-1], test)

        if self._searched == len(self.inputs.all):  # else a reason would lack the inputs that were left out
            yield from (found for is_core, found in marco(self._groups(True), is_open, shrunk) if is_core)

    def _fewest_flips(self) -> Iterator[Values]:
        """Where the solver has every input, it minimises the edits itself."""
        trial = self._switching.trial
        switches = list(trial.switches.values())
        objective = self._objective([(each,) for each in trial.switches], trial.variant, [-each for each in switches])
        if not trial.optimises:
            yield from map(trial.flipped, corrections(trial.variant, switches, objective, trial.goal))
            return

        def are_too_few(free: Sequence[Input]) -> bool:
            return isinstance(trial.solve([each for each in trial.switches if each not in free]), list)

        levels = list(objective.levels.values())
        while found := trial.variant.best(levels, trial.assuming(()), [-each for each in switches]):
            if trial.accepts(flips := trial.flipped([-each for each in found.true])):
                edited = minimal(list(flips), are_too_few) if objective.extended else flips
                yield {each: flips[each] for each in edited}
                trial.rule_out([-trial.switches[each] for each in edited])

    def _objective(self, groups: Sequence[Group], solver: Solver, literals: Sequence[int]) -> Objective:
        """`encodings/edits.lp`, where each literal says that its group is edited."""
        ranking, edited = ObjectiveEncoding("edits", self._extensions), numbered(literals)
        ranking.state("input", edited)
        if ranking.mentions("fact"):
            ranking.state("fact", self.inputs.unedited.domain.facts)
        if ranking.mentions("atom", "kind"):
            ranking.state_rows("atom", 2, enumerate([group[0].atom for group in groups]))
            ranking.state_rows("kind", 2, [(n, each.edit) for n, group in enumerate(groups) for each in group])
        return ranking.ground(solver, "edited", edited)

    @property
    def is_ranked(self) -> bool:
        """Whether an extension orders the ways."""
        return bool(self._extensions and "edits" in self._extensions[0].objectives)

    def _core(self, kept: Sequence[Group], rough: bool = False) -> list[Group]:
        core = self._reach.core(self._others(kept), rough)
        return [group for group in kept if not core.isdisjoint(group)]

    def _others(self, kept: Sequence[Group]) -> frozenset[Input]:
        return self._covered.difference(*kept)

    def _groups(self, by_fact: bool) -> list[Group]:
        groups: dict[object, list[Input]] = {}
        for each in self.inputs.all:
            if each in self._covered:
                groups.setdefault(each[:3] if by_fact else each, []).append(each)
        return [tuple(group) for group in groups.values()]

    @cached_property
    def _switching(self) -> Switching:
        found = switching(self.inputs.all, self._scanner, self.clock)
        self._searched = len(found.switched) + len(found.scanned)
        return found

    @cached_property
    def _covered(self) -> frozenset[Input]:
        return frozenset([*self._switching.switched, *self._switching.scanned])

    @cached_property
    def _reach(self) -> Reach:
        reach = Reach(self._scanner, self._switching, self.clock)
        self._started = True
        return reach
