"""One query's part of the support graph: the ways to prove each atom, and a first explanation."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice

from .._base import deadline, progress
from .._base.components import components
from .._errors import XexplainError
from .._trace.simple import External
from .._trace.support import Support
from .._trace.tracer import Tracer
from .construct import RANK, Construction
from .recursion import Recursive, recursive_supports

Labelling = Mapping[str, Support]


class Unfounded(XexplainError):
    """Some true atoms have no proof, so the model is not one of the kind that it was taken for."""

    atoms: Sequence[str] = ()


class Labels(dict[str, Support]):
    """A labelling that leaves out the plain facts which nothing waits for, and gives them when asked."""

    def __init__(self, tracer: Tracer) -> None:
        self._supports, self._rule_index = tracer.supports, tracer.answer.rule_index

    def __missing__(self, atom: str) -> Support:
        return self._supports[atom][0]

    def __contains__(self, atom: object) -> bool:
        is_fact = atom in self._rule_index.facts
        return super().__contains__(atom) or (is_fact and self._rule_index.is_data(str(atom).partition("(")[0]))


class Memory:
    """The labels that no query can change: those with no disjunction, repair or unproved atom below them."""

    def __init__(self, tracer: Tracer) -> None:
        self.labels = Labels(tracer)
        self.depths: dict[str, int] = {}


def cone(
    roots: Iterable[str], supports: Mapping[str, Sequence[Support]], known: Mapping[str, int], facts: bool = True
) -> tuple[list[str], dict[str, int]]:
    """The atoms that some proof of the roots might use, down to the known ones, and those known ones."""
    seen = dict.fromkeys(roots)
    atoms, boundary, queue = [], {}, list(seen)
    for atom in queue:
        if atom in known:
            boundary[atom] = known[atom]
            continue
        atoms.append(atom)
        for support in supports[atom]:
            for premise in support.premises if facts else support.waits:
                if premise not in seen:
                    seen[premise] = None
                    queue.append(premise)
    return atoms, boundary


class Problem:
    """`cyclic` asks for support graphs that need not be acyclic."""

    def __init__(
        self, tracer: Tracer, roots: Sequence[str], cyclic: bool = False, memory: Memory | None = None
    ) -> None:
        self.answer = tracer.answer
        self.roots = roots
        self.cyclic = cyclic
        self.local = self.answer.stable is not False
        """Whether any proof of the roots extends to the whole model, as it does for a stable one."""
        self.constructed = True
        self.disjunctive = False
        self.repaired = False
        self._scope = roots if self.local else self.answer.texts
        self._afresh = not tracer.supports
        tracer.trace(self._scope)
        self.supports: Mapping[str, Sequence[Support]] = tracer.supports
        self._tracer, self._memory = tracer, memory or Memory(tracer)
        self._circular: dict[int, Recursive] = {}
        with progress.stage("construct"):
            self.first = self._first()

    def _first(self) -> Labelling:
        memory = self._memory
        known: dict[str, int] = {}
        if self._afresh:  # all that has been traced was traced for these roots
            atoms = list(self.supports)
        else:
            atoms, known = cone(self._scope, self.supports, memory.depths, facts=False)
        recursive = recursive_supports(atoms, self.supports)
        while True:
            built = Construction(atoms, self.supports, {**recursive, **self._circular}, known).run()
            self.disjunctive = built.disjunctive
            if not built.disjunctive and not self.repaired and len(built.labels) == len(atoms):
                memory.labels.update(built.labels)
                memory.depths.update(built.depths)
                labels = memory.labels
            else:
                labels = Labels(self._tracer)
                labels.update(memory.labels)
                labels.update(built.labels)
            stalled = [] if len(built.labels) == len(atoms) else [atom for atom in atoms if atom not in labels]
            if stalled and self._adopt_foreign(stalled):
                continue
            if not stalled or self._complete(labels):
                return labels
            searched = self._search() if built.disjunctive or self.cyclic else None
            if searched is not None:
                self.constructed = False
                return searched
            if not self._break_cycles(stalled, recursive, built):
                error = Unfounded(f"internal error: no proof was found for {stalled[0]}")
                error.atoms = stalled
                raise error

    def _complete(self, labels: Labelling) -> bool:
        """Whether the labels prove the roots, though they leave some alternatives unproved."""
        seen, stack = set(), list(self._scope)
        while stack:
            atom = stack.pop()
            if atom not in labels:
                return False
            if atom not in seen:
                seen.add(atom)
                stack += labels[atom].premises
        return True

    def _search(self) -> Labelling | None:
        from .solver import any_labelling

        return any_labelling(self)

    def _replace(self, atom: str, supports: Sequence[Support]) -> None:
        if not self.repaired:
            self.supports = ChainMap({}, self.supports)  # type: ignore[arg-type]
        self.supports[atom] = supports  # type: ignore[index]
        self.repaired = True
        self.__dict__.pop("atoms", None)
        self.__dict__.pop("recursive", None)

    def _lowest(self, stalled: Sequence[str]) -> list[list[str]]:
        """The components of the stalled atoms, lowest first."""
        among = set(stalled)
        return components(stalled, lambda a: [p for s in self.supports[a] for p in s.premises if p in among])

    def _adopt_foreign(self, stalled: Sequence[str]) -> bool:
        """An unproved atom that reached the Control another way is a leaf."""
        if not self.answer.rule_index.program.shared:
            return False
        foreign = [atom for atom in stalled if not self.supports[atom]]
        foreign = foreign or [a for each in self._lowest(stalled) for a in each if self.answer.foreign(a)][:1]
        for atom in foreign:
            self._leaf(atom)
        return bool(foreign)

    def _leaf(self, atom: str) -> None:
        self._replace(atom, [Support(0, "", atom, (), (), External()), *self.supports[atom]])

    def _break_cycles(self, stalled: Sequence[str], recursive: Mapping[int, Recursive], built: Construction) -> bool:
        """Mark as circular a step that waits only for its recursive aggregates, in the lowest place that has one."""
        groups = self._lowest(stalled)
        blocked: set[str] = set()
        for group in groups:
            supports = sorted([support for atom in group for support in self.supports[atom]], key=RANK)
            steps = [recursive[id(each)] for each in supports if id(each) in recursive and built.free(each)]
            steps = [step for step in steps if all(atom in built.depths for atom in step.required)]
            if any(premise in blocked for support in supports for premise in support.premises):
                blocked.update(group)
            elif steps:
                blocked.update(group)
                self._replace(steps[0].support.head, [steps[0].support])
                self._circular[id(steps[0].support)] = steps[0].as_circular()
        if not blocked and self.answer.rule_index.program.shared:
            self._leaf(groups[0][0])
            return True
        return bool(blocked) or (self.local and self._admit_loop(groups[0], built))

    def _admit_loop(self, group: Sequence[str], built: Construction) -> bool:
        """On a few recursive conditions clingo accepts an unfounded loop. That is shown for what it is."""
        supports = [support for atom in group for support in self.supports[atom] if built.free(support)]
        if not supports or any(id(support) in self._circular for support in supports):
            return False
        support = min(supports, key=RANK)
        self._replace(support.head, [support])
        self._circular[id(support)] = Recursive(support, [p for p in support.waits if p not in group], ()).as_circular()
        return True

    @cached_property
    def atoms(self) -> list[str]:
        return cone(self._scope, self.supports, {})[0]

    @cached_property
    def recursive(self) -> dict[int, Recursive]:
        return {**recursive_supports(self.atoms, self.supports), **self._circular}

    def least_depths(self) -> Mapping[str, int]:
        """A lower bound for each atom: its depth if a disjunction could fire twice."""
        return Construction(self.atoms, self.supports, self.recursive, {}, exclusive=False).run().depths

    def ways(self, first: Labelling, most: int | None = None) -> tuple[dict[str, list[Support]], bool]:
        """The distinct ways to prove each atom, and whether that is all of them.

        A recursive aggregate can have astronomically many, so `most` takes only that many of each, beside the first.
        """
        ways, whole, recursive = {}, True, self.recursive
        for count, atom in enumerate(self.atoms):
            if not count % 1024:
                deadline.check()
            supports = self.supports[atom]
            if len(supports) == 1 and id(supports[0]) not in recursive:
                ways[atom] = [supports[0]]
                continue
            distinct = {identity(first[atom]): first[atom]} if atom in first else {}
            for support in sorted(supports, key=RANK):
                alternatives = recursive[id(support)].alternatives() if id(support) in recursive else iter([support])
                for alternative in islice(alternatives, most):
                    deadline.check()
                    distinct.setdefault(identity(alternative), alternative)
                whole &= next(alternatives, None) is None
            ways[atom] = list(distinct.values())
        return ways, whole


def identity(support: Support) -> tuple[str, frozenset[str]]:
    """Equal graphs count once."""
    return support.origin.instance(support), frozenset(support.premises)


def disjunctions(ways: Mapping[str, Sequence[Support]]) -> list[list[tuple[str, Support]]]:
    """The labels that more than one disjunct could use, each as its supports with their disjuncts."""
    groups: dict[str, list[tuple[str, Support]]] = {}
    for supports in ways.values():
        for support in supports:
            if support.origin.kind == "disjunction":
                groups.setdefault(support.origin.instance(support), []).append(
                    (support.origin.branch(support), support)
                )
    return [group for group in groups.values() if len({branch for branch, _ in group}) > 1]
