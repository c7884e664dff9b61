"""Finds the labelling λ of a stable model's first explanation, without tracing the other supports.

The predicates are taken from the ground up, a stratum of mutually recursive ones at a time. A constant that the query
passes down, as the 1 of `reach(1,200)`, keeps a stratum to the atoms that have it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from itertools import filterfalse
from threading import RLock

from .._base import deadline, progress
from .._base.components import components
from .._base.records import NamedTuple
from .._base.terms import Signature, signature, split
from .._program.answer_set import AnswerSet
from .._trace.code import NEVER, Declined
from .._trace.simple import FactOrigin, external_support, ground_support
from .._trace.support import Support
from .._trace.tables import Tables
from .._trace.template import Template, templates_of
from .stratum import Demand, Stratum, admits, passed_down, widen

MOST_TRIGGERS, MOST_LITERALS = 100, 40
"""Each new atom is tried in every recursive premise of its predicate, each with a plan for the whole body."""
_SETTING_UP = 400
"""About how many atoms could be proved in the time that it takes to begin a stratum."""


class Definition(NamedTuple):
    """All that derives the true atoms of one predicate."""

    templates: Sequence[Template]
    ground: Sequence[Support]
    """Its externals and variable-free rules."""
    needed: Sequence[Signature]
    """The predicates of the premises. Without any, every atom is a leaf."""
    disjunctive: bool


class Levels(dict[str, Support]):
    """The first label of every true atom, each found when it is asked for. It holds those that are known so far.

    `prove` must have accepted an atom, or one above it. Another answer's levels can be `base`, which then answers for
    the predicates that are the same in both from the ground up. `traced` gives a label that no plan finds.
    """

    def __init__(self, answer: AnswerSet, lock: RLock, traced: Callable[[str], Support], base: Levels | None) -> None:
        self.tables = Tables(answer)
        self.disjunctive = False
        """Whether a disjunction has been met."""
        self._answer, self._lock, self._traced, self._base = answer, lock, traced, base
        self._facts, self._index = FactOrigin(answer.rules), answer.rules
        self._is_data = cache(answer.rules.is_data)
        self._definitions: dict[Signature, Definition] = {}
        self._plain_facts: dict[Signature, list[Support]] = {}
        self._strata: dict[Signature, list[Stratum]] = {}
        self._spent: Counter[Signature] = Counter()
        self._borrowed: dict[Signature, bool] = {}
        self._fired: dict[str, str] = {}
        self._declined: set[Signature] = set()

    def prove(self, roots: Sequence[str]) -> bool:
        """Label the roots, and say whether that worked. If not, the tracer must answer."""
        open_ = self._unlabelled(roots)
        with deadline.holding(self._lock), progress.stage("trace"):
            try:
                declined = self._declined and self._declined.intersection(map(signature, open_))
                return not declined and self._prove(open_)
            except BaseException as error:
                for levels in (self, self if self._base is None else self._base):
                    levels._strata.clear()  # one may have stopped in the middle of a level
                if not isinstance(error, Declined | RecursionError):
                    raise
                self._declined.update(self._definitions)
                return False

    def __missing__(self, atom: str) -> Support:
        if self._is_data(atom.partition("(")[0]):
            self[atom] = support = self._facts.first(atom)
            return support
        if atom not in self._answer.atoms:
            raise KeyError(atom)
        if self._base is not None and self._borrowed.get(signature(atom)):
            return self._base[atom]
        return self[atom] if self.prove([atom]) else self._traced(atom)

    def __contains__(self, atom: object) -> bool:
        return atom in self._answer.atoms

    def get(self, atom: str) -> Support | None:  # type: ignore[override]
        return self[atom] if atom in self._answer.atoms else None

    def _unlabelled(self, atoms: Sequence[str]) -> list[str]:
        return list(filterfalse(super().__contains__, atoms))

    def _prove(self, atoms: Sequence[str]) -> bool:
        if len(atoms) > _SETTING_UP:  # they are unlikely to share a constant
            names = {atom.partition("(")[0] for atom in atoms}
            whole: dict[Signature, Demand] = {
                each: (None,) * each[1] for each in self._answer.spans if each[0] in names
            }
            for stratum in self._build(whole).values():
                stratum.depth(None)
            atoms = self._unlabelled(atoms)
        demands: dict[Signature, Demand] = {}
        atoms = [a for a in atoms if not (a in self._index.facts and self._is_data(a.partition("(")[0]))]
        for name, arguments in map(split, atoms):
            widen(demands, (name, len(arguments)), tuple(arguments))
        strata = self._build(demands)
        for atom in atoms:
            if strata[predicate := signature(atom)].depth(atom) >= NEVER:
                return False
            if self._base is not None and self._borrowed[predicate]:
                self[atom] = self._base[atom]
        return True

    def _definition(self, predicate: Signature) -> Definition:
        if predicate not in self._definitions:
            answer, index, atoms = self._answer, self._index, self._answer.size(predicate)
            templates = templates_of(index, predicate) if atoms else []
            plain = [atom for atom in index.plain_heads.get(predicate, ()) if atom in answer.atoms]
            ground = [s for atom in plain for each in index.plain[atom] if (s := ground_support(atom, *each, answer))]
            needed = {other for each in templates for other in each.needed}
            needed.update([signature(premise) for each in ground for premise in each.premises])
            ground += [external_support(atom, answer) for atom in self._externals.get(predicate, ())]
            disjunctive = any(each.kind == "disjunction" for each in (*templates, *[s.origin for s in ground]))
            self._definitions[predicate] = Definition(templates, ground, sorted(needed), disjunctive)
        return self._definitions[predicate]

    @cached_property
    def _externals(self) -> dict[Signature, list[str]]:
        found: dict[Signature, list[str]] = {}
        for atom in self._answer.externals:
            found.setdefault(signature(atom), []).append(atom)
        return found

    def _stated(self, predicate: Signature) -> list[Support]:
        """The plain facts of a predicate that rules may derive too."""
        if predicate not in self._plain_facts:
            atoms = self._answer.of(predicate) if self._index.facts and not self._index.is_data(predicate[0]) else ()
            self._plain_facts[predicate] = list(map(self._facts.first, filter(self._index.facts.__contains__, atoms)))
        return self._plain_facts[predicate]

    def _lower(self, predicate: Signature) -> list[Signature]:
        """The premises' predicates that must be proved first. The others have only leaves, which can wait."""
        needed = self._definition(predicate).needed
        return [each for each in needed if self._definition(each).needed or self._definition(each).disjunctive]

    def _build(self, demands: dict[Signature, Demand]) -> dict[Signature, Stratum]:
        """Strata that admit what is demanded. Those that no earlier query has left are begun, and all below them."""
        strata = {each: found for each, demand in demands.items() if (found := self._admitting(each, demand))}
        groups, new = components([each for each in demands if each not in strata], self._lower), []
        for group in groups if self._base is not None else ():
            if group[0] not in self._borrowed:
                self._borrowed.update(dict.fromkeys(group, self._is_alike(group)))
        for group in reversed(groups):
            wanted = [each for each in group if each in demands]
            kept = [self._admitting(each, demands[each]) for each in wanted]
            if self._base is not None and self._borrowed[group[0]]:
                strata.update(self._base._build({each: demands[each] for each in wanted}))
            elif all(kept):
                strata.update(zip(wanted, filter(None, kept)))
            else:
                self._pass_down(group, demands)
                new.append(group)
        if not all(map(self._is_covered, new)):
            raise Declined
        for group in reversed(new):
            deadline.check()
            strata.update(dict.fromkeys(group, self._begin(group, demands, strata)))
        return strata

    def _is_covered(self, group: list[Signature]) -> bool:
        """Whether the rules are few and short enough, with no theory atom and no element that may be recursive."""
        templates, inside = [template for each in group for template in self._definition(each).templates], set(group)
        triggers = Counter([atom.signature for each in templates for atom in each.premises if atom.signature in inside])
        return max(triggers.values(), default=0) <= MOST_TRIGGERS and not any(
            each.theories or len(each.clause.body) > MOST_LITERALS or inside & {atom.signature for atom in each.inner}
            for each in templates
        )

    def _admitting(self, predicate: Signature, demand: Demand) -> Stratum | None:
        for stratum in reversed(self._strata.get(predicate, ())):
            if admits(stratum.demands[predicate], demand):
                return stratum
        return None

    def _is_alike(self, group: list[Signature]) -> bool:
        """Whether the predicates' rules see the same atoms in the base's answer, and likewise all below them."""
        assert self._base is not None
        ours, theirs = self._answer, self._base._answer
        seen = {*group, *[other for p in group for each in self._definition(p).templates for other in each.mentioned]}
        return (
            all(ours.shares(each, theirs) for each in seen)
            and self._index.plain_predicates.isdisjoint(group)
            and not any(self._definition(each).disjunctive for each in group)
            and all(other in group or self._borrowed[other] for each in group for other in self._lower(each))
        )

    def _pass_down(self, group: list[Signature], demands: dict[Signature, Demand]) -> None:
        """Extend the demands on a stratum to its premises. One that has been begun too often is now proved whole."""
        if any(self._spent[each] > 4 * _SETTING_UP + self._answer.size(each) for each in group):
            demands.update({each: (None,) * each[1] for each in group})
        stack, inside = [each for each in group if each in demands], set(group)
        for name, arguments in [split(p) for each in group for s in self._definition(each).ground for p in s.premises]:
            predicate = name, len(arguments)
            stack += [predicate] * (widen(demands, predicate, tuple(arguments)) and predicate in inside)
        while stack:
            predicate = stack.pop()
            for template in self._definition(predicate).templates:
                for other, demand in passed_down(template, demands[predicate]):
                    stack += [other] * (widen(demands, other, demand) and other in inside)

    def _begin(
        self, group: list[Signature], demands: Mapping[Signature, Demand], strata: Mapping[Signature, Stratum]
    ) -> Stratum:
        definitions, inside = [self._definition(each) for each in group], set(group)
        lower = {other: strata[other] for each in group for other in self._lower(each) if other not in inside}
        for other in {other for each in definitions for template in each.templates for other in template.needed}:
            if other in lower:
                lower[other].depth(None)
        below = {other: each.depths for other, each in lower.items()}
        disjunctive = any(each.disjunctive for each in definitions)
        labels: dict[str, Support] = {} if disjunctive else self
        recursive = not inside.isdisjoint(definitions[0].needed)
        stratum = Stratum(self.tables, {each: demands[each] for each in group}, below, labels, recursive)
        for predicate, (templates, ground, _, _) in zip(group, definitions):
            for template in templates:
                stratum.add_rule(template)
            ground = [*ground, *self._stated(predicate)]
            if any(demands[predicate]):
                ground = [support for support in ground if admits(demands[predicate], split(support.head)[1])]
            for support in ground:
                premises = [(atom, signature(atom)) for atom in support.premises]
                depths = [lower[p].depth(atom) if p in lower else 1 for atom, p in premises if p not in inside]
                stratum.add_support(support, max(depths, default=0), [atom for atom, p in premises if p in inside])
        stratum.close()
        if disjunctive:
            stratum.depth(None)
            self._claim(labels)
        for each in group:
            self._strata.setdefault(each, []).append(stratum)
            earlier, sifted = self._strata[each][-2:-1], len(self._definition(each).ground)
            self._spent[each] += _SETTING_UP + sifted + sum(len(before.depths) for before in earlier)
        return stratum

    def _claim(self, labels: Mapping[str, Support]) -> None:
        """Adopt labels, unless two disjuncts want one of them: who gets it then depends on the query."""
        self.disjunctive = True
        for support in [each for each in labels.values() if each.origin.kind == "disjunction"]:
            branch = support.origin.branch(support)
            if self._fired.setdefault(support.origin.label(support), branch) != branch:
                raise Declined
        self.update(labels)
