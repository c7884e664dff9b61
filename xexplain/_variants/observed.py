"""Cuts a variant's answer sets down to the observed atoms: the shown ones, or those that match some patterns."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from .._base import native
from .._base.terms import natural, signature
from .._program.answer_set import AnswerSet, ProgramState
from .._semantics.goals import GoalLiteral
from .._semantics.patterns import patterns_of, select
from .rewrites import Costs, Shown, ShownConditions
from .solver import Solution
from .variant import Rewrite, Variant


class Observed(Variant):
    """A variant that has a literal for each observed atom or term that can hold."""

    def __init__(self, state: ProgramState, patterns: Sequence[str], *rewrites: Rewrite) -> None:
        output = ShownConditions()
        super().__init__(state, Shown(), Costs(), *rewrites, observer=output)
        shown = dict(zip(self.spell(list(output.conditions)), output.conditions.items()))
        conditions = {text: own for text, (_, own) in shown.items() if not text.startswith(self.prefix)}
        if patterns:
            handles: list[native.Handle] = []
            for predicate in {each.atom.signature for text in patterns for each in patterns_of(text)}:
                atoms = self.domain.members(predicate)
                terms = [handle for text, (handle, _) in shown.items() if signature(text) == predicate]
                handles += dict.fromkeys([*atoms, *terms])
                for text, literal in zip(self.spell(list(atoms)), atoms.values()):
                    conditions[text] = [*conditions.get(text, ()), [literal] if literal > 0 else []]
            matching = select(AnswerSet(self.rules, self.spell, handles), patterns, False).roots
            conditions = {text: conditions[text] for text in matching}
        self.observed: dict[str, int] = {}
        with self.backend() as backend:
            self.true: int = backend.add_atom()
            backend.add_rule([self.true])
            for text in sorted(conditions, key=natural):
                first, *others = distinct = list(dict.fromkeys(map(tuple, conditions[text])))
                if not others and len(first) < 2:
                    self.observed[text] = first[0] if first else self.true
                else:
                    self.observed[text] = backend.add_atom()
                    for condition in distinct:
                        backend.add_rule([self.observed[text]], condition)

    def exactly(self, atoms: Collection[str]) -> dict[GoalLiteral, int]:
        """What to assume so that just these observed atoms hold, the true ones first. 0 is one that cannot."""
        true = {GoalLiteral(atom): self.observed.get(atom, 0) for atom in sorted(atoms, key=natural)}
        false = {atom: -literal for atom, literal in self.observed.items() if GoalLiteral(atom) not in true}
        return true | {GoalLiteral(atom, False): literal for atom, literal in false.items()}

    def seen(self, solution: Solution) -> tuple[str, ...]:
        """The observed atoms of a solution, whose call has watched them."""
        true = set(solution.true)
        return tuple([atom for atom, literal in self.observed.items() if literal in true])
