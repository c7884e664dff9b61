"""Turns the `#minimize` of a file in `encodings/`, with the user's extensions, into an objective for a solver.

The encoding is grounded in a Control of its own, so its predicates cannot clash with the program's. Its externals
stand for literals of the solver, and whatever rules an extension has are copied there.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from clingo import Control, Number

from .._base import native
from .._base.encodings import encoding
from .._base.native import Handle
from .._base.records import NamedTuple
from .._base.terms import quiet
from .._program.costs import ObjectiveLevels
from .._search.extensions import Extensions
from .solver import Solver, Weights


class Objective(NamedTuple):
    """What a solver is to minimise."""

    levels: Mapping[int, Weights]
    """By priority, the highest first."""
    extended: bool = False
    """Whether an extension has a say in it."""
    derived: Sequence[int] = ()
    """The atoms that the extension's rules have become."""


class _LevelsAndRules(ObjectiveLevels):
    def __init__(self) -> None:
        super().__init__()
        self.rules: dict[int, list[tuple[int, Weights]]] = {}
        """Under each head, the bodies as weight constraints."""

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.weight_rule(choice, head, len(body), [(each, 1) for each in body])

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.rules.setdefault(head[0], []).append((lower_bound, body))


class ObjectiveEncoding:
    """One of those encodings. Give it its facts, and then `ground` it."""

    def __init__(self, name: str, extensions: tuple[Extensions, str] | None = None) -> None:
        """The extensions come with the program's constants that they use."""
        self._name = name
        self._extensions = extensions if extensions and name in extensions[0].objectives else None
        self._observer = _LevelsAndRules() if self._extensions else ObjectiveLevels()
        self._control = Control(logger=self._extensions[0].messages if self._extensions else quiet)
        self._control.register_observer(self._observer, replace=True)

    def mentions(self, *names: str) -> bool:
        """Whether an extension may need the facts of one of these predicates."""
        return bool(self._extensions and not self._extensions[0].names.isdisjoint(names))

    def state(self, name: str, arguments: Iterable[Handle]) -> None:
        """Add the fact `name(A)` for each argument."""
        self._control.add(f"#defined {name}/1.")
        native.add_facts(self._control, native.applied(name, arguments))

    def state_rows(self, name: str, arity: int, rows: Iterable[Sequence[object]]) -> None:
        """Add a fact for each row of terms, which are given as clingo spells them."""
        facts = [f"{name}({','.join(map(str, row))})." for row in rows]
        self._control.add(self._name, [], "\n".join([f"#defined {name}/{arity}.", *facts]))

    def ground(self, solver: Solver, external: str, literals: Mapping[Handle, int]) -> Objective:
        """The objective, where `external(A)` stands for the solver's literal under A."""
        control = self._control
        control.add(encoding(self._name))
        if self._extensions:
            self._extensions[0].ground(control, self._extensions[1], self._name)
        else:
            control.ground([(self._name, [])])
        ours = native.literals(control.symbolic_atoms, native.applied(external, literals))
        theirs = dict(zip(ours, literals.values()))
        if isinstance(self._observer, _LevelsAndRules):
            _copy_rules(self._observer, solver, theirs)
        places = {atom: place for place, atom in enumerate(theirs)}

        def level(weights: Weights) -> Weights:
            in_order = sorted(weights, key=lambda each: places[abs(each[0])])
            return [(theirs[each] if each > 0 else -theirs[-each], weight) for each, weight in in_order]

        levels = {priority: level(each) for priority, each in self._observer.levels().items()}
        return Objective(levels, bool(self._extensions), list(theirs.values())[len(ours) :])


def numbered(literals: Sequence[int]) -> dict[Handle, int]:
    """The literals under the numbers from 0 on."""
    return {native.handle(Number(number)): literal for number, literal in enumerate(literals)}


def _copy_rules(ground: _LevelsAndRules, solver: Solver, theirs: dict[int, int]) -> None:
    """Give the solver the rules that the levels depend on, and add their atoms to `theirs`."""
    waiting = [abs(each) for weights in ground.levels().values() for each, _ in weights]
    new = []
    with solver.backend() as backend:
        for atom in waiting:
            if atom not in theirs:
                theirs[atom] = backend.add_atom()
                new.append(atom)
                waiting += [abs(each) for _, body in ground.rules.get(atom, ()) for each, _ in body]
        for atom in new:
            for bound, body in ground.rules.get(atom, ()):
                literals = [(theirs[each] if each > 0 else -theirs[-each], weight) for each, weight in body]
                backend.add_weight_rule([theirs[atom]], bound, literals)
