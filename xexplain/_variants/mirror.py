"""Evaluates one ground program inside another's solver, so that one solve call can ask for an answer set that it lacks.

The evaluation leaves nothing open. Each choice of the other program is made by a literal of ours, so it follows from
our answer set, and it *fails* unless it is an answer set with the same observed atoms. If it cannot fail, the other
program has all our answer sets. If it fails, other choices may still do.

Rules that both programs have are not added again, so only those that differ cost the solver anything.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from clingo import Backend, TruthValue

from .._base import deadline
from .._base.components import components
from .._base.records import NamedTuple
from .._program.answer_set import ProgramState
from .observed import Observed
from .slices import GroundProgram
from .solver import Weights
from .variant import Rewrite, Variant


class GroundBody(NamedTuple):
    """A rule for one atom."""

    literals: tuple[int, ...]
    choice: bool = False
    bound: int | None = None
    weights: tuple[int, ...] = ()
    """With a `bound`, one for each literal."""


Definition = frozenset[GroundBody]


class _Recording(GroundProgram, Rewrite):
    """Notes the ground rules of a variant."""

    def before(self, variant: Variant) -> Iterable[str]:
        variant.observe(self)
        return ()

    def definitions(self) -> tuple[dict[int, list[GroundBody]], set[int], bool]:
        """The rules of each atom, with the constraints under 0 and disjunctions shifted; the atoms of which those do
        not say all; and whether there are edges or theory atoms.
        """
        found: dict[int, list[GroundBody]] = {}
        unclear: set[int] = set()
        for choice, head, body in self._whole.rules:
            for atom in head or [0] * (not choice):
                others = () if choice else [-each for each in head if each != atom]
                found.setdefault(atom, []).append(GroundBody(tuple(sorted({*body, *others})), choice))
        for choice, head, bound, pairs in self._whole.weight_rules:
            unclear.update(head if choice or len(head) > 1 else ())
            found.setdefault(head[0] if head else 0, []).append(_weighted(bound, pairs))
        for atom, value in dict(self._whole.externals).items():
            if value in (TruthValue.True_, TruthValue.Free):
                unclear.update([atom] * (atom in found))
                found[atom] = [GroundBody((), value == TruthValue.Free)]
        return found, unclear, self._foreign


def _weighted(bound: int, pairs: Weights) -> GroundBody:
    ordered = sorted(pairs)
    return GroundBody(tuple([each for each, _ in ordered]), False, bound, tuple([weight for _, weight in ordered]))


def _over(body: GroundBody, literals: Sequence[int]) -> GroundBody:
    """The body with other literals in the places of its own."""
    if body.bound is None:
        return GroundBody(tuple(sorted(set(literals))), body.choice)
    return _weighted(body.bound, list(zip(literals, body.weights)))


class Mirrored(Observed):
    """A variant whose ground rules are known, so that it can evaluate another's or be evaluated."""

    def __init__(self, state: ProgramState, patterns: Sequence[str], *rewrites: Rewrite) -> None:
        recording = _Recording()
        super().__init__(state, patterns, recording, *rewrites)
        self.definitions, self._unclear, foreign = recording.definitions()
        self.evaluable = not (self._unclear or foreign)
        self._disjunctive = recording.disjunctive
        self._defined: dict[Definition, int] = {}
        self._merged: dict[int, int] = {}
        self._merge()

    def _merge(self) -> None:
        """Of the grounder's own atoms that have the same rules, use only one. Then each definition names one atom."""
        named, merged = {*self.domain.literals.values(), *self.observed.values(), self.true}, self._merged
        changed = list(self.definitions)
        while changed:
            deadline.check()
            new = set()
            for atom in filter(None, changed):
                bodies = self.definitions[atom]
                if atom not in self._unclear and not any(each.choice for each in bodies):
                    first = self._defined.setdefault(frozenset(bodies), atom)
                    if first != atom and atom not in named and atom not in merged and self._one(first) != atom:
                        merged[atom] = first
                        new |= {atom, -atom}
            changed = [
                a for a, bodies in self.definitions.items() if not all(new.isdisjoint(b.literals) for b in bodies)
            ]
            for atom in changed:
                self.definitions[atom] = [
                    _over(each, [*map(self._one, each.literals)]) for each in self.definitions[atom]
                ]
        self._defined = {definition: self._one(atom) for definition, atom in self._defined.items()}
        self.levels = {at: [(self._one(each), weight) for each, weight in level] for at, level in self.levels.items()}

    def _one(self, literal: int) -> int:
        """The literal that stands for all that are defined as this one is."""
        while abs(literal) in self._merged:
            literal = self._merged[literal] if literal > 0 else -self._merged[-literal]
        return literal

    def free(self) -> int:
        """A new literal that may hold or not."""
        with self.backend() as backend:
            atom: int = backend.add_atom()
            backend.add_rule([atom], choice=True)
        return atom

    def namesakes(self, other: Mirrored) -> dict[int, int]:
        """For each of the other's atoms that we have too, our literal."""
        ours = self.domain.literals
        pairs = [(theirs, ours[atom]) for atom, theirs in other.domain.literals.items() if atom in ours]
        return {theirs: literal if literal > 0 else self.true for theirs, literal in pairs if theirs > 0}

    def evaluate(
        self, other: Mirrored, alike: Mapping[int, int], choices: Mapping[int, int]
    ) -> tuple[int, Callable[[int], int]]:
        """A literal that says that the evaluation fails, and a function from the other's literals to ours.

        `alike` has our literals that some of its atoms are expected to equal, and `choices` those that make its other
        choices. One that is in neither is not made.
        """
        texts = dict.fromkeys([*self.observed, *other.observed])
        pairs = [(other.observed.get(each, -other.true), self.observed.get(each, -self.true)) for each in texts]
        with self.backend() as backend:
            evaluation = _Evaluation(self, other, backend, {**alike, **_implied(other, pairs, self.true)}, choices)
            return evaluation.failure(pairs), evaluation.value


def _implied(other: Mirrored, pairs: Iterable[tuple[int, int]], true: int) -> dict[int, int]:
    """Our literal for each of its observed atoms, and for each hidden one that an observed one only repeats."""
    found, stack = {other.true: true}, list(pairs)
    while stack:
        theirs, ours = stack.pop()
        if abs(theirs) not in found:
            found[abs(theirs)] = ours = ours if theirs > 0 else -ours
            bodies = other.definitions.get(abs(theirs), ())
            if len(bodies) == 1 and bodies[0] == GroundBody(bodies[0].literals[:1]):
                stack += [(each, ours) for each in bodies[0].literals]
    return found


class _Evaluation:
    """Adds the other program's rules, one component at a time. An atom with a *guess* is read as that literal by the
    rules above it and under `not`, and the evaluation fails unless its own rules agree.
    """

    def __init__(
        self, ours: Mirrored, theirs: Mirrored, backend: Backend, guesses: dict[int, int], choices: Mapping[int, int]
    ) -> None:
        self._ours, self._rules, self._backend, self._true = ours, theirs.definitions, backend, ours.true
        self._values, self._choices = guesses, choices
        self._failures: list[GroundBody] = []

    def value(self, literal: int) -> int:
        found = self._values.get(abs(literal), -self._true)
        return found if literal > 0 else -found

    def failure(self, observed: Iterable[tuple[int, int]]) -> int:
        def needed(atom: int) -> list[int]:
            literals = [each for body in self._rules.get(atom, ()) for each in body.literals]
            return [abs(each) for each in literals if each > 0 or -each not in self._values]

        for number, group in enumerate(components(filter(None, [*self._rules, *self._values]), needed)):
            if not number % 1024:
                deadline.check()
            self._add(group)
        for theirs, ours in observed:
            self._expect(self.value(theirs), ours)
        constraints = self._translated(0, {}).difference(self._ours.definitions.get(0, ()))
        return self._atom(constraints.union(self._failures))

    def _add(self, group: Sequence[int]) -> None:
        ours, values, inside = self._ours, self._values, set(group)
        literals = {each for atom in group for body in self._rules.get(atom, ()) for each in body.literals}
        for atom in [each for each in group if -each in literals]:
            values.setdefault(atom, self._choices.get(atom, -self._true))
        recursive = not inside.isdisjoint(literals)
        if not (recursive and ours._disjunctive) and all(map(self._is_ours, group)):
            return
        own = {atom: self._backend.add_atom() for atom in group} if recursive else {}
        derived = {}
        for atom in group:
            chosen = values.get(atom) or self._choices.get(atom, -self._true)
            bodies = [(b._replace(choice=False), [chosen] * b.choice) for b in self._translated(atom, own)]
            definition = frozenset(filter(None, [self._conjunction([*b.literals, *c]) if c else b for b, c in bodies]))
            derived[atom] = self._define(own[atom], definition) if recursive else self._atom(definition)
        for atom, literal in derived.items():
            self._expect(literal, values.setdefault(atom, literal))

    def _is_ours(self, atom: int) -> bool:
        """Whether its guess is an atom of ours with the same rules."""
        guess = self._values.get(atom, 0)
        if guess <= 0 or guess in self._ours._unclear:
            return False
        return self._translated(atom, {}) == frozenset(self._ours.definitions.get(guess, ()))

    def _translated(self, atom: int, own: Mapping[int, int]) -> Definition:
        """Its rules over our literals, with `own` for the positive atoms of its component."""
        found = []
        for body in self._rules.get(atom, ()):
            literals = [own.get(each) or self.value(each) for each in body.literals]
            if body.bound is not None:
                found.append(_over(body, literals))
            elif -self._true not in literals:
                found.append(_over(body, [each for each in literals if each != self._true]))
        return frozenset(found)

    def _conjunction(self, literals: Sequence[int]) -> GroundBody | None:
        return None if -self._true in literals else GroundBody(tuple(sorted({*literals} - {self._true})))

    def _expect(self, one: int, other: int) -> None:
        if one != other:
            self._failures += filter(None, [self._conjunction([one, -other]), self._conjunction([-one, other])])

    def _atom(self, definition: Definition) -> int:
        """A literal that holds if one of the bodies does. An atom that is defined so already is taken."""
        known, first = self._ours._defined, next(iter(definition), None)
        if first is None or GroundBody(()) in definition:
            return self._true if first else -self._true
        if definition not in known:
            if len(definition) == 1 and first == GroundBody(first.literals[:1]):
                return first.literals[0]
            known[definition] = self._define(self._backend.add_atom(), definition)
        return known[definition]

    def _define(self, atom: int, definition: Definition) -> int:
        for body in definition:
            if body.bound is None:
                self._backend.add_rule([atom], body.literals)
            else:
                self._backend.add_weight_rule([atom], body.bound, list(zip(body.literals, body.weights)))
        return atom
