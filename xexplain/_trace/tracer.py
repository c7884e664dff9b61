"""Finds the supports of the queried atoms, and of all that they rest on, on demand."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from .._base import deadline, progress
from .._base.components import components
from .._base.terms import Signature, signature
from .._program.answer_set import AnswerSet
from .instantiator import Instantiator
from .simple import FactOrigin, external_support, ground_support
from .support import Support, SupportMap
from .template import Template, templates_of

GUARD_FROM = 400
"""With fewer derived atoms than this below a query, tracing them all is quicker than guarding."""
MAX_ROUNDS = 12
"""Plain rules and traced ones can alternate all the way down a proof. After this many turns, all is traced."""


class _Traced(dict[str, list[Support]]):
    """The supports found so far. Plain facts that nothing waits for are looked up when they are asked for."""

    def __init__(self, facts: FactOrigin) -> None:
        self._facts = facts

    def __missing__(self, atom: str) -> list[Support]:
        found = self[atom] = self._facts.supports(atom)
        return found


class Tracer:
    """Implements `Supports` with clingo's grounder, whose observer collects the instances of tracing rules.

    Another answer's tracer can be `base`. It answers for the predicates that are the same in both, from the
    ground up, so that what does not vary is traced once.
    """

    def __init__(self, answer: AnswerSet, base: Tracer | None = None) -> None:
        self.answer = answer
        self._base = base
        self._facts = FactOrigin(answer.rules)
        self.supports: dict[str, list[Support]] = _Traced(self._facts)
        self._restart()

    def _restart(self) -> None:
        self._instantiator = Instantiator(self.answer)
        self._templates: dict[Signature, list[Template]] = {}
        self._guarded: set[Signature] = set()
        self._borrowed: set[Signature] = set()

    def of(self, atoms: Sequence[str]) -> SupportMap:
        """The supports of just these atoms. The grounder finds their whole cone on the way."""
        found = self.cone(atoms)
        return {atom: found[atom] for atom in atoms}

    def cone(self, roots: Iterable[str]) -> SupportMap:
        pending = [atom for atom in roots if atom not in self.supports]
        if not pending:
            return self.supports
        size, rounds = len(self.supports), 0
        with progress.stage("trace"):
            try:
                while pending:
                    deadline.check()
                    rounds += 1
                    self._prepare(pending, everything=rounds > MAX_ROUNDS)
                    pending = self._walk(pending)
            except BaseException:  # drop the atoms whose premises may not have been reached
                while len(self.supports) > size:
                    self.supports.popitem()
                self._restart()
                raise
        return self.supports

    def _templates_of(self, predicate: Signature) -> list[Template]:
        return templates_of(self.answer.rules, predicate) if self.answer.size(predicate) else []

    def _prepare(self, pending: Sequence[str], everything: bool) -> None:
        """Have the grounder find the rule instances of the pending atoms."""
        answer, general = self.answer, self.answer.rules.general
        seeds: dict[Signature, list[str]] = {}
        for name, atoms in groupby(pending, lambda atom: atom.partition("(")[0]):
            if name.removeprefix("-") in general:
                for atom in atoms:
                    seeds.setdefault(signature(atom), []).append(atom)
        opened = self._open(answer.spans if everything else seeds)
        if sum(answer.size(each) for each in opened if self._templates[each]) >= GUARD_FROM:
            self._guarded.update(each for each in opened if self._instantiator.can_guard(self._templates[each]))
        whole = [each for each in opened if each not in self._guarded]
        dense = self._guarded if everything else self._guarded & seeds.keys()
        whole += sorted(p for p in dense if everything or (GUARD_FROM and 2 * len(seeds[p]) > answer.size(p)))
        self._guarded.difference_update(whole)
        self._instantiator.whole([template for each in whole for template in self._templates[each]])
        seeds = {predicate: atoms for predicate, atoms in seeds.items() if predicate in self._guarded}
        if seeds:
            reached = components(seeds, lambda predicate: sorted(self._needed(predicate) & self._guarded))
            self._instantiator.guarded({each: self._templates[each] for group in reached for each in group}, seeds)

    def _needed(self, predicate: Signature) -> set[Signature]:
        return {other for template in self._templates[predicate] for other in template.needed}

    def _open(self, predicates: Collection[Signature]) -> list[Signature]:
        """Translate the rules of the predicates and those below them. Returns the new predicates, unless borrowed."""
        opened, stack = [], [each for each in predicates if each not in self._templates]
        while stack:
            predicate = stack.pop()
            if predicate not in self._templates:
                self._templates[predicate] = self._templates_of(predicate)
                opened.append(predicate)
                stack += sorted(self._needed(predicate))
        if self._base:
            self._borrow(opened)
        return [predicate for predicate in opened if predicate not in self._borrowed]

    def _borrow(self, opened: Sequence[Signature]) -> None:
        """Leave to the base the predicates whose rules see the same atoms there, and likewise all below them."""
        assert self._base
        ours, theirs, fresh = self.answer, self._base.answer, set(opened)
        by_plain_rules = ours.rules.plain_predicates
        for component in components(opened, lambda predicate: self._needed(predicate) & fresh):
            found = [template for predicate in component for template in self._templates[predicate]]
            seen = {*component, *[other for template in found for other in template.mentioned]}
            if (
                by_plain_rules.isdisjoint(component)
                and not any(template.theories for template in found)
                and all(self._needed(predicate) <= {*self._borrowed, *component} for predicate in component)
                and all(ours.shares(each, theirs) for each in seen)
            ):
                self._borrowed.update(component)

    def _walk(self, pending: Sequence[str]) -> list[str]:
        """Close the pending atoms and all that is ready below them. Returns the atoms that must wait a round."""
        answer, supports, instantiator = self.answer, self.supports, self._instantiator
        rules, externals = answer.rules, answer.externals
        facts, plain, guarded = rules.facts, rules.plain, self._guarded
        waiting: dict[str, None] = {}
        lent: list[str] = []
        stack, closed = list(pending), len(pending) == len(answer.handles) and not guarded
        while stack:
            atom = stack.pop()
            if atom in supports:
                continue
            if self._borrowed and signature(atom) in self._borrowed:
                lent.append(atom)
                continue
            found = supports[atom] = instantiator.take(atom)
            for support in () if closed else found:
                if guarded and support.origin in instantiator.unguarded:
                    self._sort(support.waits, stack, waiting)
                else:
                    stack += support.waits
            if atom in facts:
                found += self._facts.supports(atom)
            if atom in plain:
                for rule in plain[atom]:
                    if ground := ground_support(atom, *rule, answer):
                        found.append(ground)
                        self._sort(ground.premises, stack, waiting)
            if atom in externals:
                found.append(external_support(atom, answer))
            if not len(supports) % 4096:
                deadline.check()
        self._copy(lent)
        return [atom for atom in waiting if atom not in supports]

    def _sort(self, premises: Iterable[str], ready: list[str], waiting: dict[str, None]) -> None:
        """File premises that no guard passed on: as ready if their whole predicate is traced, else as waiting."""
        general = self.answer.rules.general
        for atom in premises:
            if atom in self.supports:
                continue
            if atom.partition("(")[0].removeprefix("-") in general:
                predicate = signature(atom)
                if predicate in self._guarded or predicate not in self._templates:
                    waiting[atom] = None
                    continue
            ready.append(atom)

    def _copy(self, atoms: list[str]) -> None:
        if self._base and atoms:
            self._base.cone(atoms)
            while atoms:
                atom = atoms.pop()
                if atom not in self.supports:
                    self.supports[atom] = found = self._base.supports[atom]
                    atoms += [premise for support in found for premise in support.waits]
