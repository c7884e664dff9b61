"""Theorem 1's construction on the source rules of some mutually recursive predicates, level by level.

It gives the labels that `construct.py` would pick among all the supports: least depth, then the earlier rule, then
the smaller bindings. But it keeps only the best instance for each atom, and goes no deeper than it is asked to.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from .._base import deadline, progress
from .._base.terms import Signature, split
from .._read.syntax import Function, Variable, subterms, terms_of
from .._semantics.body import Evaluator
from .._semantics.terms import ground_text
from .._trace.code import NEVER, listed
from .._trace.planned import add_body, completed, support_of
from .._trace.plans import JoinPlan, Reading
from .._trace.support import Support
from .._trace.tables import Index, IndexShape, Row, Step, Tables
from .._trace.template import Template
from .construct import RANK

Demand = tuple[str | None, ...]
"""The value that each argument of a predicate has in all the atoms that are needed, or None where they differ."""


def admits(demand: Demand, values: Sequence[str | None]) -> bool:
    return all(own is None or own == value for own, value in zip(demand, values))


def widen(demands: dict[Signature, Demand], predicate: Signature, demand: Demand) -> bool:
    """Add to what is demanded of a predicate, and say whether that was new."""
    old = demands.get(predicate)
    demands[predicate] = demand if old is None else tuple([a if a == b else None for a, b in zip(old, demand)])
    return demands[predicate] != old


def passed_down(template: Template, demand: Demand) -> Iterable[tuple[Signature, Demand]]:
    """What a demand on a rule's head demands of each atom that can be a premise."""
    values = {term: value for term, value in zip(template.clause.head.arguments, demand) if isinstance(term, Variable)}
    for atom in (*template.premises, *template.inner):
        yield (
            atom.signature,
            tuple([values.get(t) if isinstance(t, Variable) else ground_text(t) for t in atom.arguments]),
        )


class Stratum:
    """Proves the atoms that `demands` admit, and puts each one's support in `labels`.

    `below` has the depths of the lower predicates, but for those whose atoms are all leaves.
    """

    def __init__(
        self,
        tables: Tables,
        demands: Mapping[Signature, Demand],
        below: Mapping[Signature, Mapping[str, int]],
        labels: dict[str, Support],
        recursive: bool,
    ) -> None:
        self.demands = demands
        self.depths: dict[str, int] = {}
        self._tables, self._below, self._labels = tables, below, labels
        self._evaluator = Evaluator(tables.answer)
        self._level, self._recursive = 0, recursive
        self._offers: dict[str, Support] = {}
        """The best support so far of each atom whose level has not come yet."""
        self._due: dict[int, dict[Signature, list[Row]]] = defaultdict(partial(defaultdict, list))
        self._steps: dict[Signature, list[Step]] = {predicate: [] for predicate in demands}
        self._indexes: dict[tuple[Signature, IndexShape, bool], Index] = {}
        self._waiting: dict[str, list[tuple[Support, int, Sequence[str]]]] = {}
        self._late: Counter[Signature] = Counter()

    def add_rule(self, template: Template) -> None:
        """Find the instances of a rule that is not recursive, or have them found as its premises are proved."""
        inner = [number for number, atom in enumerate(template.premises) if atom.signature in self.demands]
        for number in inner:
            plan, predicate = self._plan(template, number), template.premises[number].signature
            self._steps[predicate].insert(len(self._steps[predicate]) - self._late[predicate], plan)
        if not inner:
            self._plan(template, None)([()], 1 if template.premises else 0)

    def add_support(self, support: Support, depth: int, inner: Sequence[str]) -> None:
        """Offer a ground support once its `inner` premises are proved. The deepest of the others has that depth."""
        for premise in inner:
            if self.depths.get(premise, NEVER) > self._level:
                self._waiting.setdefault(premise, []).append((support, depth, inner))
                return
        head, depth = support.head, max(depth, self._level) + 1
        if depth < (known := self.depths.get(head, NEVER)):
            if self._recursive:
                name, arguments = split(head)
                self._due[depth][name, len(arguments)].append((head, *arguments))
            self.depths[head], self._offers[head] = depth, support
        elif depth == known < NEVER and RANK(support) < RANK(self._offers[head]):
            self._offers[head] = support

    def close(self) -> None:
        """All the rules have been added. Unless they are recursive, the best offers are the labels."""
        if not self._recursive:
            offers, self._offers = self._offers, {}
            offers.update([(atom, completed(each, self._evaluator)) for atom, each in offers.items() if each[6]])
            self._labels.update(offers)

    def depth(self, atom: str | None) -> int:
        """Go on until the atom is labelled, or with None until all are. Returns the atom's depth."""
        depths, offers, due, labels, waiting = self.depths, self._offers, self._due, self._labels, self._waiting
        level, work = self._level or min(due, default=1) - 1, 0
        while due and (atom is None or depths.get(atom, NEVER) > level + 1):
            if work > 1000:
                work = 0
                deadline.check()
            self._level = level = level + 1
            for predicate, rows in due.pop(level, {}).items():
                fresh = []
                for row in rows:
                    if support := offers.pop(row[0], None):
                        labels[row[0]] = completed(support, self._evaluator) if support[6] else support
                        fresh.append(row)
                for step in self._steps[predicate]:
                    step(fresh, level)
                for row in fresh if waiting else ():
                    for each in waiting.pop(row[0], ()):
                        self.add_support(*each)
                work += len(fresh) + 10
        if atom in offers and atom:
            labels[atom] = completed(offers[atom], self._evaluator) if offers[atom].bags else offers[atom]
        return depths.get(atom or "", NEVER)

    def _growing(self, predicate: Signature, late: bool, shape: IndexShape) -> Index:
        """A `late` index gets a level's atoms after the plans have, so that no instance is found twice."""
        if (predicate, shape, late) not in self._indexes:
            index = self._indexes[predicate, shape, late] = defaultdict(list)
            steps = self._steps[predicate]
            steps.insert(len(steps) * late, self._tables.filler(shape, index))
            self._late[predicate] += late
        return self._indexes[predicate, shape, late]

    def _reading(self, template: Template, trigger: int, number: int, predicate: Signature) -> Reading:
        if predicate not in self.demands:
            return Reading(self._below.get(predicate))
        late = number > trigger and predicate == template.premises[trigger].signature
        return Reading(self.depths, partial(self._growing, predicate, late))

    def _plan(self, template: Template, trigger: int | None) -> Callable[..., None]:
        """The function that takes new atoms of one premise, and offers each instance that they complete."""
        join, head = JoinPlan(self._tables, template), template.clause.head
        code = join.code
        terms = () if trigger is None else template.premises[trigger].arguments
        arguments = [code.fresh() for _ in terms]
        code.loop("_" if trigger is None else listed(["atom", *arguments]), "rows")
        if trigger is not None:
            join.atoms[trigger] = "atom"
        join.take(terms, arguments)
        for term, value in zip(head.arguments, self.demands[head.signature]):
            if value is not None:
                join.take([term], [code.constant(value)])
        add_body(join, template, partial(self._reading, template, trigger or 0), _idle(template))
        if template.kind in ("choice", "disjunction"):
            join.add_atom(head)
        join.write()
        values = [code.value(term) for term in head.arguments]
        code.bound.update(zip(values, values))
        code.line(f"head = {code.spelling(head._replace(arguments=tuple(map(Variable, values))))}")
        code.line("level = depth + 1")
        for depth in join.depths:
            code.line(f"if {depth} >= level: level = {depth} + 1")
        depths, offers = code.constant(self.depths), code.constant(self._offers)
        code.line(f"known = {depths}.get(head, NEVER)")
        code.unless("known < level")
        code.line(f"detail = {join.detail(template.variables)}")
        code.line("if known == level:")
        code.line(f" if {offers}[head][:2] <= ({code.constant(template.order)}, detail): continue")
        code.line(f"elif head in {code.constant(self._tables.answer.atoms)}:")
        code.line(f" {depths}[head] = level")
        if self._recursive:
            due, row = code.constant(self._due), listed(["head", *values])
            code.line(f" {due}[level][{code.constant(head.signature)}].append({row})")
        code.line("else: continue")
        code.line(f"{offers}[head] = {support_of(join, template, 'detail')}")
        progress.tally("trace", "join plans", 1)
        return code.function("rows, depth")


def _idle(template: Template) -> list[str]:
    """The variables that occur only once, as `_` does. Where a body has several, their product is not gone through."""
    if len(template.premises) < 2:
        return []
    clause = template.clause
    terms = subterms([term for each in (clause.head, *clause.body, *clause.checks) for term in terms_of(each)])
    uses = Counter([term.name for term in terms if isinstance(term, Variable)])
    plain = [term for atom in template.premises for term in atom.arguments]
    for term in plain:
        plain += term.arguments if isinstance(term, Function) else ()
    return [term.name for term in plain if isinstance(term, Variable) and uses[term.name] == 1]
