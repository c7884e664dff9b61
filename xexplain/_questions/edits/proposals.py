"""Solves an edited program: the solver proposes edits, and where costs matter each proposal is tested."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence

import clingo

from ..._program.answer_set import AnswerSet
from ..._variants.solver import Solution, Weights, last
from ..._variants.values import at_most_cost, least_cost
from ..._variants.variant import Variant
from .inputs import Input


class EditedProgram:
    """One edited program, grounded. With `levels`, the program's objective, only its optimal answer sets count.

    The solver cannot look for edits under which an answer set is optimal. So it proposes edits under which some answer
    set meets the goal, and those that fail the test are ruled out one by one.
    """

    def __init__(
        self,
        variant: Variant,
        switches: dict[Input, int],
        goal: Sequence[int],
        levels: Sequence[Weights] = (),
        theory: bool = False,
        anew: Callable[[Collection[Input]], EditedProgram] | None = None,
    ) -> None:
        """With `theory`, the theory solver's own objective ranks above the levels.

        If only a grounding of its own can judge a proposal, `anew` gives that.
        """
        self._anew = anew
        self.variant, self.goal, self._levels, self._theory = variant, goal, levels, theory
        self.optimises = bool(levels or theory or anew)
        self._proposing: list[int] = []
        """What is ruled out for proposals is so only under this literal."""
        if self.optimises:
            variant.ground_aside([f"{{ {variant.prefix}proposing }}."])
            self._proposing = [variant.literal(clingo.Function(f"{variant.prefix}proposing"))]
        self.switches = switches
        """For each open input, the literal that leaves it as it is."""

    def assuming(self, kept: Iterable[Input]) -> list[int]:
        return [*self.goal, *self._proposing, *[self.switches[each] for each in kept if each in self.switches]]

    def flipped(self, off: Iterable[int]) -> dict[Input, int]:
        """The open inputs whose switches these are, each with its other value."""
        switches = set(off)
        return {each: 1 - each.now for each, literal in self.switches.items() if literal in switches}

    def solve(self, kept: Sequence[Input], *also: int) -> dict[Input, int] | list[Input]:
        """Edits of the other open inputs that meet the goal, or else some of the `kept` that alone rule it out."""
        assumed, watched = [*also, *self.assuming(kept)], [-each for each in self.switches.values()]
        while isinstance(found := self.variant.solve(assumed, watched), Solution):
            if self.accepts(flips := self.flipped([-each for each in found.true])):
                return flips
        core = set(found.literals)
        return [each for each in kept if self.switches.get(each) in core]

    def accepts(self, flips: Collection[Input]) -> bool:
        """Whether a proposal stands. If not, it is never made again."""
        if not self.optimises or (self.answer(flips) if self._anew else self._optimum(self._fixed(flips))) is not None:
            return True
        self.rule_out([-literal if each in flips else literal for each, literal in self.switches.items()])
        return False

    def rule_out(self, literals: Sequence[int]) -> None:
        """No later proposal has all these literals."""
        self.variant.forbid([*self._proposing, *literals])

    def answer(self, flips: Collection[Input] = ()) -> AnswerSet | None:
        """An answer set that counts and meets the goal, with just these of the open inputs flipped."""
        if self._anew:
            return self._anew(flips).answer()
        fixed = self._fixed(flips)
        paid = self._optimum(fixed) if self.optimises else []
        return None if paid is None else self.variant.some_answer([*fixed, *self.goal, *paid])

    def _fixed(self, flips: Collection[Input]) -> list[int]:
        """To give up an assumption is not to assume its opposite."""
        flipped = [-literal for each, literal in self.switches.items() if each in flips and each.kind != "assumption"]
        return [*flipped, *[literal for each, literal in self.switches.items() if each not in flips]]

    def _optimum(self, fixed: Sequence[int]) -> list[int] | None:
        """What an optimal answer set that meets the goal makes of the objective's literals, if there is one."""
        if 0 in self.goal:
            return None
        held = at_most_cost(self.variant, least_cost(self.variant, fixed)) if self._theory else []
        fixed = [*fixed, *held]
        objective = [*self._levels, *filter(None, [[(-each, 1) for each in self.goal]])]
        watched = [sign * each for level in objective for each, _ in level for sign in (1, -1)]
        if any(sum(abs(weight) for _, weight in level) >= 2**31 for level in self._levels):
            found = last(self.variant.improving(objective, fixed, watched, strategy="bb"))  # it needs no cost
        else:
            found = self.variant.best(objective, fixed, watched)
        return [*held, *found.true] if found and set(found.true).issuperset(self.goal) else None
