"""Tells a minimal conflict in steps that follow from each other (after Bogaerts, Gamba and Guns).

Each member in turn gives what follows from it alone. Where none gives more, the account splits into cases. Then only
the steps that the contradiction needs are kept, each with a minimal set of premises.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from ..._base.records import NamedTuple
from ..._findings.conflict import ConflictStep
from ..._variants.solver import Core, Solver, Undecided
from ..._variants.subsets import minimal
from .trials import EFFORT

MOST_MEMBERS = 40
MOST_ATOMS = 600
MOST_CASES = 3
"""A conflict with more members, with more atoms in them, or with cases nested deeper is told in one step."""

Known = dict[int, "_Step | None"]
"""Program literals, each with the step that gave it. One that is supposed or in the goal has none."""


class _Step(NamedTuple):
    number: int
    suppose: tuple[int, ...]
    known: Known
    members: Sequence[int]
    derives: int | None


def one_step(members: int, goal: Sequence[str]) -> tuple[ConflictStep, ...]:
    """The account that is true of any conflict."""
    return (ConflictStep((), tuple(goal), tuple(range(members)), None),)


def steps_of(
    solver: Solver, members: Mapping[int, Mapping[int, str]], goal: Mapping[int, str], calls: int
) -> tuple[ConflictStep, ...]:
    """The steps, if so many solve calls find them. `members` has each switch's open atoms, under their literals."""
    names = {literal: atom for atoms in members.values() for literal, atom in atoms.items()}
    if 1 < len(members) <= MOST_MEMBERS and len(names) <= MOST_ATOMS:
        names |= {-literal: f"not {atom}" for literal, atom in names.items()} | dict(goal)
        index = {switch: number for number, switch in enumerate(members)}
        try:
            return tuple(
                ConflictStep(
                    tuple(map(names.__getitem__, step.suppose)),
                    tuple(map(names.__getitem__, step.known)),
                    tuple(sorted(map(index.__getitem__, step.members))),
                    None if step.derives is None else names[step.derives],
                )
                for step in _StepFinder(solver, members, list(goal), calls).tell()
            )
        except Undecided:
            pass
    return one_step(len(members), list(goal.values()))


class _StepFinder:
    def __init__(self, solver: Solver, members: Mapping[int, Mapping[int, str]], goal: list[int], calls: int) -> None:
        self._solver, self._goal, self._last_call = solver, goal, solver.calls + calls
        self._atoms = {m: [a for a in atoms if a not in goal and -a not in goal] for m, atoms in members.items()}
        self._watched = list({abs(each) for some in (members, goal, *members.values()) for each in some})
        self._bits = {x: 1 << bit for bit, x in enumerate(sign * each for each in self._watched for sign in (1, -1))}
        self._models: list[int] = []
        """The literals of each answer set that has been seen, as bits. They answer most trials."""
        self._count = 0

    def tell(self) -> list[_Step]:
        """The goal comes in as late as it can, so that the account runs forwards to its opposite."""
        known: Known = {}
        members, goal = list(self._atoms), dict.fromkeys(self._goal)
        last = self._propagate((), known, members, goal) or self._refute((), {**known, **goal}, members)
        needed, stack = {}, [last]
        while stack:
            step = stack.pop()
            if step.number not in needed:
                needed[step.number] = step = self._with_fewest_premises(step)
                stack += filter(None, step.known.values())
        return [needed[number] for number in sorted(needed)]

    def _refute(self, suppose: tuple[int, ...], known: Known, members: Sequence[int]) -> _Step:
        """The step that ends a case."""
        while not (last := self._propagate(suppose, known, members, {})):
            members = minimal(members, lambda some: self._can_hold([*known, *some]))
            mentions = Counter(atom for each in members for atom in self._atoms[each])
            open_ = (a for a, _ in mentions.most_common() if all(self._can_hold([*known, x]) for x in (a, -a)))
            atom = next(open_, None) if len(members) > 2 else None
            if atom is None:
                return self._step(suppose, known, members, None)
            if len(suppose) == MOST_CASES:
                raise Undecided
            known[-atom] = self._refute((*suppose, atom), {**known, atom: None}, members)
        return last

    def _propagate(self, suppose: tuple[int, ...], known: Known, members: Sequence[int], goal: Known) -> _Step | None:
        """Add what single members give to what is known. Returns the last step, if one of them cannot hold."""
        size = -1
        while size < len(known):
            size = len(known)
            for member in members:
                if not self._can_hold([*known, *goal, member]):
                    return self._step(suppose, {**known, **goal}, [member], None)
                before = dict(known)
                for literal in [x for atom in self._atoms[member] if atom not in known for x in (atom, -atom)]:
                    if not self._can_hold([*before, member, -literal]) and self._can_hold([*before, -literal]):
                        known[literal] = self._step(suppose, before, [member], literal)
        return None

    def _step(self, suppose: tuple[int, ...], known: Known, members: Sequence[int], derives: int | None) -> _Step:
        self._count += 1
        return _Step(self._count, suppose, dict(known), members, derives)

    def _with_fewest_premises(self, step: _Step) -> _Step:
        """Premises that the step's own members speak of are preferred."""
        own = {atom for each in step.members for atom in self._atoms[each]}
        fixed = [*step.members, *([-step.derives] if step.derives else [])]
        ordered = sorted(step.known, key=lambda each: abs(each) not in own)
        premises = set(minimal(ordered, lambda some: self._can_hold([*fixed, *some])))
        return step._replace(known={each: source for each, source in step.known.items() if each in premises})

    def _can_hold(self, literals: Sequence[int]) -> bool:
        wanted = sum(map(self._bits.__getitem__, set(literals)))
        if any(model & wanted == wanted for model in reversed(self._models)):
            return True
        if not {-each for each in literals}.isdisjoint(literals):
            return False
        if self._solver.calls >= self._last_call:
            raise Undecided
        found = self._solver.solve(literals, self._watched, EFFORT)
        if not isinstance(found, Core):
            true = set(found.true)
            self._models.append(sum(self._bits[each if each in true else -each] for each in self._watched))
        return not isinstance(found, Core)
