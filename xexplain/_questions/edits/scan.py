"""Tries many combinations of values against a goal, in growing batches."""

from __future__ import annotations

import time
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice

import clingo

from ..._base import deadline, native, progress
from ..._base.records import NamedTuple
from ..._base.terms import Signature, signature
from ..._errors import Interrupted
from ..._program.answer_set import AnswerSet
from ..._semantics.goals import Goal
from ..._semantics.predicates import Predicates
from ..._variants.rewrites import TooLarge
from ..._variants.solver import Undecided
from .abstraction import Abstracted
from .dependence import DependentPart
from .facts import may_move
from .inputs import Input, Values, constants_after, facts_after, with_argument
from .nearest import NearestValue
from .proposals import EditedProgram
from .trial import Editor
from .worlds import Worlds, atoms_by_world

FIRST_BATCH, LARGEST_BATCH = 32, 2048
BATCH_SECONDS = 0.25
"""Batches grow while one takes less than this."""
FIRST_SECONDS, FIRST_GROUNDINGS = 1, 3
"""A constant's value is at first solved for so many seconds, or for so many times as long as it took to ground."""
KEPT_SECONDS = 0.1
"""If it took longer to ground, its answer set is kept, which might not be found again in time."""


class Setting(NamedTuple):
    """What holds in every combination of a scan."""

    values: Mapping[Input, int] = {}
    open: Sequence[Input] = ()
    """The inputs that are left to the solver."""
    kept: Sequence[Input] = ()
    """Those of them that it must leave as they are."""
    omitted: frozenset[Input] = frozenset()
    """The inputs that are abstracted. With any, a combination that is said to work may not."""

    @property
    def key(self) -> Hashable:
        """Within one search, the open inputs are all the switched ones or none."""
        return frozenset(self.values.items()), bool(self.open), frozenset(self.kept), self.omitted


class Batch(NamedTuple):
    """The outcome for some combinations."""

    tried: Sequence[Values]
    working: Sequence[Values]
    core: Collection[Input] = ()
    """If none works, some of the kept inputs that are enough for that."""


class Scanner:
    """Tries values of some inputs of one program against one goal. Its methods can raise `TooLarge`."""

    def __init__(self, editor: Editor, goal: Goal) -> None:
        self.editor, self.goal, self.graph = editor, goal, Predicates(editor.state.rules)
        self._parts: dict[frozenset[Signature], DependentPart] = {}
        self._abstractions: dict[frozenset[Input], Abstracted] = {}
        self._outcomes: dict[Hashable, dict[Input, int] | list[Input]] = {}
        self._searches: dict[tuple[Hashable, Input], NearestValue] = {}
        self.answers: dict[frozenset[tuple[Input, int]], AnswerSet] = {}
        """For some edits, the answer set that showed them to work."""

    def part(self, inputs: Iterable[Input]) -> DependentPart:
        """What depends on the inputs."""
        predicates = frozenset(signature(each.atom) for each in inputs)
        if predicates not in self._parts:
            self._parts[predicates] = DependentPart(self.editor.state, self.graph, predicates)
        return self._parts[predicates]

    def can_omit(self, inputs: Collection[Input]) -> bool:
        return all(each.kind != "constant" for each in inputs) and self._abstracted(frozenset(inputs)).is_sound

    def _abstracted(self, inputs: frozenset[Input]) -> Abstracted:
        if inputs not in self._abstractions:
            self._abstractions[inputs] = Abstracted(inputs, self.part(inputs))
        return self._abstractions[inputs]

    def trial(self, setting: Setting, worlds: Sequence[Values] = ()) -> EditedProgram:
        """The program in a setting, and perhaps with a world for each of some combinations."""
        goal, more = self.goal, []
        if setting.omitted:
            more = [self._abstracted(setting.omitted)]
            goal = more[0].goal(goal)
        if not worlds:
            return self.editor.trial(setting.values, goal, setting.open, *more)
        atoms = {each.atom for each in worlds[0]}
        common = {each: value for each, value in setting.values.items() if each.atom in atoms}
        facts = [filter(None, facts_after({**common, **world}).values()) for world in worlds]
        copies = Worlds(facts, self.part(worlds[0]), tuple([each for each in goal if not each.compared]))
        compared = tuple([each for each in goal if each.compared])  # no theory atom depends on a world
        return self.editor.without(atoms, setting.values, compared, setting.open, *more, copies)

    def solve(self, setting: Setting, patience: int = 0) -> dict[Input, int] | list[Input]:
        """As `EditedProgram.solve`, but remembered if a constant changes. Past a `patience` it raises `Undecided`."""
        if not constants_after(setting.values):
            return self.trial(setting).solve(setting.kept)
        if (key := setting.key) not in self._outcomes:
            start, trial = time.monotonic(), self.trial(setting)
            seconds = time.monotonic() - start
            try:
                with deadline.limit(patience * max(FIRST_SECONDS, FIRST_GROUNDINGS * seconds)):
                    if setting.open or setting.omitted or seconds < KEPT_SECONDS:
                        self._outcomes[key] = trial.solve(setting.kept)
                    elif answer := trial.answer():
                        self._outcomes[key], self.answers[frozenset(setting.values.items())] = {}, answer
                    else:
                        self._outcomes[key] = []
            except Interrupted:
                deadline.check()
                raise Undecided from None
        return self._outcomes[key]

    def nearest(self, setting: Setting, constant: Input) -> NearestValue:
        """The search among the values of one constant, with all that it has found so far."""

        def works(value: int, patience: int) -> bool | None:
            progress.report(f"trying {with_argument(constant.atom, constant.path, value)}")
            try:
                found = self.solve(setting._replace(values={**setting.values, constant: value}), patience)
            except TooLarge:
                return None
            return not isinstance(found, list)

        return self._searches.setdefault((setting.key, constant), NearestValue(constant, works))

    def scan(self, setting: Setting, inputs: Sequence[Input], rows: Iterable[Sequence[int]]) -> Iterator[Batch]:
        """Try each row, which has a value for each of the inputs."""
        constants = [each for each in inputs if each.kind == "constant"]
        if 0 < len(constants) < len(inputs):
            yield from self._by_constants(setting, inputs, rows)
            return
        together = bool(inputs) and not constants and self.part(inputs).is_plain
        if together and constants_after(setting.values):
            together = not any(may_move(each.atom, self.editor.state.rules) for each in inputs)
        rest, size, done = iter(rows), FIRST_BATCH if together else 1, 0
        while worlds := [dict(zip(inputs, row)) for row in islice(rest, size)]:
            start = time.process_time()
            try:
                batches = [self._together(setting, worlds) if together else self._alone(setting, worlds[0])]
            except TooLarge:
                if not together:
                    raise
                together, size = False, 1
                yield from (self._alone(setting, world) for world in worlds)
                continue
            if together and time.process_time() - start < BATCH_SECONDS:
                size = min(size * 4, LARGEST_BATCH)
            done += len(worlds)
            progress.report(f"{done:,} values tried")
            for batch in batches:
                is_proposal = together and self.editor.minds_costs and batch.working and not setting.omitted
                yield from self._tested(setting, batch) if is_proposal else [batch]

    def _by_constants(
        self, setting: Setting, inputs: Sequence[Input], rows: Iterable[Sequence[int]]
    ) -> Iterator[Batch]:
        """Of the next rows, those that agree on the constants are tried together."""
        rest, others = iter(rows), [each for each in inputs if each.kind != "constant"]
        while worlds := [dict(zip(inputs, row)) for row in islice(rest, LARGEST_BATCH)]:
            groups: dict[tuple[tuple[Input, int], ...], list[list[int]]] = {}
            for world in worlds:
                constants = tuple(each for each in world.items() if each[0].kind == "constant")
                groups.setdefault(constants, []).append([world[each] for each in others])
            for constants, own in groups.items():
                first = dict.fromkeys(inputs, 0) | dict(constants)  # so that each world has the order of the inputs
                for batch in self.scan(setting._replace(values={**setting.values, **dict(constants)}), others, own):
                    tried, working = ([first | dict(each) for each in some] for some in (batch.tried, batch.working))
                    yield Batch(tried, working, batch.core)

    def _tested(self, setting: Setting, batch: Batch) -> Iterator[Batch]:
        """Worlds know nothing of costs, so each that works there is tried again by itself."""
        working = set(map(id, batch.working))
        for world in batch.tried:
            yield self._alone(setting, world) if id(world) in working else Batch([world], [], setting.kept)

    def effects(self, number: Input, edits: Values, values: Iterable[int]) -> Iterator[dict[int, Hashable]]:
        """Batches of one number's values, each with all that it passes on to the rest of the program, if that is known.

        Two values with the same effect work alike, whatever the other numbers among the edits are.
        """
        if any(each.kind == "constant" for each in edits):
            return
        part = self.part([number])
        shared = [self.part([each]).reached_by(each.atom) for each in edits if each.path and each != number]
        inner = set(filter(self.graph.settled, part.predicates.difference(*shared)))
        outlets = part.outlets(number.atom, inner, [signature(each.atom) for each in self.goal])
        if not part.is_plain or signature(number.atom) not in inner - outlets:
            return
        setting, rest = Setting({each: value for each, value in edits.items() if each != number}), iter(values)
        size = FIRST_BATCH
        while some := list(islice(rest, size)):
            start = time.process_time()
            atoms = atoms_by_world(self.trial(setting, [{number: value} for value in some]).variant, outlets)
            if atoms is None:
                return
            size = min(size * 4, LARGEST_BATCH) if time.process_time() - start < BATCH_SECONDS else size
            yield {value: frozenset(atoms.get(world, ())) for world, value in enumerate(some, 1)}

    def _alone(self, setting: Setting, world: Values) -> Batch:
        found = self.solve(setting._replace(values={**setting.values, **world}))
        return Batch([world], [], found) if isinstance(found, list) else Batch([world], [world])

    def _together(self, setting: Setting, worlds: Sequence[Values]) -> Batch:
        """The worlds that work are the brave consequences. Preferring true atoms finds most of them at once."""
        trial = self.trial(setting, worlds)
        variant = trial.variant
        variant.prefer_true()
        found = trial.solve(setting.kept, variant.literal(clingo.Function(f"{variant.prefix}some")))
        if isinstance(found, list):
            return Batch(worlds, [], found)
        *_, active = variant.consequences("brave", trial.assuming(setting.kept))
        numbers = sorted(int(atom.partition("(")[2][:-1]) for atoms in native.spell(active) for atom in atoms)
        return Batch(worlds, [worlds[number - 1] for number in numbers])
