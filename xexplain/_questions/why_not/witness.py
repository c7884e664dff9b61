"""Whether some answer set has an atom, and which of those differs least from a given one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..._base import native
from ..._base.native import Handle
from ..._base.terms import natural, parse, signature, split
from ..._errors import Interrupted
from ..._findings import Witness
from ..._program.answer_set import AnswerSet
from ..._program.rule_index import RuleIndex
from ..._read.syntax import ANONYMOUS, subterms
from ..._semantics.terms import Terms
from ..._trace.template import templates
from ..._variants.variant import Copy, Priced
from ..absence.blocked import pattern_of


def wanted(copy: Copy, atom: str) -> int:
    """A literal that says that the atom holds, or some match of it. 0 if none can."""
    pattern = pattern_of(atom)
    if ANONYMOUS not in subterms(pattern.arguments):
        symbol = parse(atom)
        return copy.literal(symbol) if symbol is not None else 0
    name, terms = copy.rename(pattern.name), Terms({})
    domain = native.domain(copy.control.symbolic_atoms, name.removeprefix("-"), len(pattern.arguments), name[0] != "-")
    texts = copy.spell(list(domain))
    literals = [
        x for text, x in zip(texts, domain.values()) if terms.match_all(pattern.arguments, split(text)[1], {}, [])
    ]
    if not literals:
        return 0
    with copy.control.backend() as backend:
        some: int = backend.add_atom()
        for literal in literals:
            backend.add_rule([some], [abs(literal)])
    return some


class Nearest(Copy):
    """Minimises the number of atoms that differ from an answer's."""

    _weights: dict[int, int] | None = None

    def witness(self, atom: str, answer: AnswerSet) -> Witness | None:
        """None if no answer set has the atom. If stopped after that is known, the nearest so far."""
        literal, assumed = wanted(self, atom), self.assumed()
        self.settings.solve.opt_mode = "ignore"
        best = self.first([*assumed, literal]) if literal and assumed is not None else None
        if best is None:
            return None
        nearest = True
        try:
            self._aim_at(answer.handles)
            self.settings.solve.opt_mode, self.settings.solve.models = "opt", 0
            self.settings.solver.opt_strategy, self.settings.solver.opt_usc_shrink = "usc", "bin"
            for model in self.search([*(assumed or ()), literal]):
                best = min(self.answer_set(model), best, key=lambda other: len({*other.handles} ^ {*answer.handles}))
                if not model.cost:
                    break
        except Interrupted:
            nearest = False
        add = sorted(best.atoms.keys() - answer.atoms.keys(), key=natural)
        remove = sorted(answer.atoms.keys() - best.atoms.keys(), key=natural)
        choices = [atom for atom in (*add, *remove) if _is_chosen(atom, self.rule_index)]
        return Witness(tuple(add), tuple(remove), tuple(choices), self._cost(best) if answer.cost else (), nearest)

    def _aim_at(self, handles: Sequence[Handle]) -> None:
        """Weights add up from one solve call to the next, so only their changes are stated."""
        true, old = set(handles), self._weights or {}
        self._weights = {literal: -1 if atom in true else 1 for atom, literal in self.domain.items() if literal > 0}
        changes = [(literal, weight - old.get(literal, 0)) for literal, weight in self._weights.items()]
        with self.control.backend() as backend:
            backend.add_minimize(0, [change for change in changes if change[1]])

    def _cost(self, other: AnswerSet) -> tuple[int, ...]:
        with self.monitor.reprieve(5):
            priced = self._priced.check(other.handles)
        return tuple(priced.cost) if priced else ()

    @cached_property
    def _priced(self) -> Priced:
        return Priced(self.rule_index, self.scenario, self.spell)


def _is_chosen(atom: str, rule_index: RuleIndex) -> bool:
    """Whether a choice, a disjunction or an `#external` has the atom's predicate in its head."""
    kinds = {plain.rule.kind for plain in rule_index.plain.get(atom, ())}
    for placed in rule_index.deriving(signature(atom)):
        kinds.update([placed.rule.kind, *[template.kind for template in templates(placed)]])
    return not kinds.isdisjoint(("choice", "disjunction", "external"))
