"""Finds the explanations of some atoms of one answer set."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from .._base import deadline, progress
from .._base.options import Options
from .._base.terms import decimal
from .._errors import Interrupted
from .._graph import Count, Explanation, Node, View, premises_first
from .._program.answer_set import AnswerSet
from .._semantics.patterns import Query
from .._semantics.voice import Voice
from .._trace.support import Support, SupportMap, Supports, nodes_of
from .._trace.tracer import Tracer
from .first import Labels, is_convex, solved
from .problem import Labelling, Problem

if TYPE_CHECKING:
    from .extensions import Extensions
    from .levels import Levels
    from .solver import Goal

PLANS_FROM = 100
"""From so many true atoms on, the first explanation is found by join plans, and only its own supports are kept.

Each plan must be compiled, so past five rules the number grows with them, up to ten times this.
"""
MOSTLY_PLAIN = 0.5
"""Where variable-free rules derive more than this share of the atoms, there is little for plans to do."""
_Kept = tuple[dict[str, tuple[Support, Node]], list[tuple[list[Support], list[Node]]]]
_KINDS = {"none": (), "facts": ("fact",), "all": ("fact", "rule", "choice", "disjunction", "external", "circular")}


class _Changed(dict[str, Support]):
    """A labelling that has the first one's label for every atom that it does not list."""

    def __init__(self, labels: Labelling, first: Labelling) -> None:
        super().__init__(labels)
        self._first = first

    def __missing__(self, atom: str) -> Support:
        return self._first[atom]


class Prover:
    """Finds the explanations of one answer set, and keeps its supports and labels for the next question.

    What it keeps depends on no option. `cyclic` asks for support graphs that need not be acyclic. The prover of another
    answer set of the program can be `base`, which lends what is the same in both. Threads may share a prover: they wait
    for each other only while supports are traced and the first labels are found.
    """

    def __init__(
        self,
        answer: AnswerSet,
        cyclic: bool = False,
        extensions: Callable[[Sequence[str]], tuple[Extensions, str]] | None = None,
        base: Prover | None = None,
    ) -> None:
        self.answer = answer
        self.voice = Voice(answer)
        self._lock: threading.RLock = base._lock if base else threading.RLock()
        self._tracer: Tracer = Tracer(answer, base._tracer if base else None)
        self._cyclic, self._extensions, self._base = cyclic, extensions, base
        self._settled = Labels(answer, self._tracer.cone(()))
        self._problem: Problem | None = None
        alike = base and not (base.voice.concerns_atoms or answer.rules.annotations_test_answer)
        self._nodes: _Kept = base._nodes if base and alike else ({}, [])

    def supports(self, atoms: Sequence[str]) -> SupportMap:
        """SUP(P,I,p) for each of these true atoms, and for every premise below them."""
        with deadline.holding(self._lock):
            return self._tracer.cone(atoms)

    def problem(self, roots: Sequence[str]) -> Problem:
        with deadline.holding(self._lock):
            if self._problem is None or self._problem.roots != roots:
                self._problem = solved(self.answer, self._tracer, roots, self._cyclic, self._settled)
            return self._problem

    def labels(self, roots: Sequence[str]) -> Labelling:
        """The labelling λ of the first explanation. Raises `Unfounded` if the roots have none."""
        levels = self._levels
        if levels is not None and levels.prove(roots) and (not levels.disjunctive or is_convex(self.answer)):
            return levels
        return self.problem(roots).first

    @cached_property
    def _levels(self) -> Levels | None:
        """The first labels by join plans, if they cover the answer set and it is large enough for them to pay."""
        answer, index = self.answer, self.answer.rules
        rules = sum(map(len, index.general.values()))
        if len(answer.handles) < PLANS_FROM * min(max(1, rules / 5), 10):
            return None
        if len(index.plain) > MOSTLY_PLAIN * len(answer.handles):
            return None
        if self._cyclic or answer.stable is False or index.shared or answer.staged:
            return None
        from .levels import Levels

        base = self._base._levels if self._base else None
        return Levels(answer, self._lock, lambda atom: self.problem([atom]).first[atom], base)

    def first(self, roots: Sequence[str], options: Options) -> Explanation:
        """The first explanation of the roots, whatever the options prefer."""
        return self._graph(Query(roots, True), self.labels(roots), options)

    def explanations(self, query: Query, options: Options, budget: float = 0) -> Iterator[Explanation]:
        """Every explanation that the options allow, each found when asked for. An optimum has `budget` seconds."""
        roots, direct = query.roots, options.engine == "auto" and not options.extensions and not options.prefer
        first = self.labels(roots) if direct else self.problem(roots).first
        if direct:
            yield self._graph(query, first, options)
        shown = premises_first(roots, first)
        for changes, cost, proven in islice(self._labellings(roots, options, budget), direct, None):
            labels = _Changed(shown, first)
            labels.update(changes)
            yield self._graph(query, labels, options, cost, proven)

    def count(self, query: Query, options: Options, budget: float = 0) -> Count:
        """The number of explanations that `explanations` would give without `diverse`, or bounds on it."""
        from .count import bounds, count

        problem, listed = self.problem(query.roots), 0
        plain = not (options.prefer or options.extensions or options.distinct == "text")
        with progress.stage("count"):
            try:
                with deadline.limit(budget):
                    total = count(problem, budget) if plain else None
                    if total is None:
                        for listed, _ in enumerate(self._labellings(query.roots, options._replace(diverse=False)), 1):
                            progress.report(f"{listed:,} so far")
                    return Count(decimal(listed if total is None else total))
            except Interrupted:
                deadline.check()
            least, most = bounds(problem)
            least = max(listed, least if plain else not options.extensions)
            return Count(None, decimal(int(least)), None if most is None else decimal(most))

    def _labellings(
        self, roots: Sequence[str], options: Options, budget: float = 0
    ) -> Iterator[tuple[dict[str, Support], Sequence[int], bool]]:
        """Each labelling, as its changes to the first, with its cost and whether that is known to be the least."""
        levels, auto = self._levels, options.engine == "auto"
        plain = auto and not (options.extensions or options.prefer or options.diverse or options.distinct == "text")
        if plain and levels is not None and levels.prove(roots) and not levels.disjunctive:
            from .neighbourhood import others

            yield {}, (), True
            yield from ((changes, (), True) for changes in others(self.answer, roots, levels, self._supports_of))
            return
        from .further import labellings

        problem, goal = self.problem(roots), self._goal(options, budget)
        for found in labellings(problem, goal, auto):
            yield found
            if options.diverse:
                from .further import diverse

                yield from diverse(problem, goal, found)
                return

    def _supports_of(self, atoms: Sequence[str]) -> SupportMap:
        with deadline.holding(self._lock):
            return self._planned.of(atoms)

    @cached_property
    def _planned(self) -> Supports:
        from .._trace.planned import Planned

        assert self._levels is not None
        return Planned(self._levels.tables, self._tracer)

    def _goal(self, options: Options, budget: float) -> Goal:
        from .solver import Goal

        load = self._extensions if options.extensions else None
        extensions, constants = load(options.extensions) if load else (None, "")
        traced = _KINDS[self.view(options).auto_tracing] if options.distinct == "text" else None
        mute = self.muting(options)
        return Goal(options.prefer, extensions, constants, traced, lambda each: mute(self.node(each)), budget=budget)

    def view(self, options: Options, asked: bool = True) -> View:
        auto = options.auto_tracing or ("none" if options.annotated_only or self.answer.rules.has_sentences else "all")
        mutes = not options.unmute and bool(options.mute or self.voice.mutes)
        return View(options.depth, auto, asked, options.full, mutes)

    def muting(self, options: Options) -> Callable[..., Node]:
        """A function that gives a node the marks of one question. With its support, it also marks the values."""
        own = Voice(self.answer, options.muting)

        def marked(node: Node, support: Support | None = None) -> Node:
            if options.unmute:
                return node._replace(muted=False, muted_body=False)
            if node.muted or (options.mute and own.muted(node.atom)):
                return node._replace(muted=True)
            deadline.check()
            public = support and support.origin.public(node, support, own)
            return node._replace(public=public) if public else node

        return marked

    def _graph(
        self, query: Query, labels: Labelling, options: Options, cost: Sequence[int] = (), proven: bool = True
    ) -> Explanation:
        with progress.stage("graph"):
            supports, view = list(premises_first(query.roots, labels).values()), self.view(options, query.asked)
            nodes = self._nodes_of(supports)
            progress.tally("graph", "nodes", len(nodes))
            muted = map(self.muting(options), nodes, supports) if view.mutes or options.unmute else nodes
            return Explanation(query.roots, muted, cost, view, proven=proven)

    def _nodes_of(self, supports: list[Support]) -> list[Node]:
        """The supports' nodes. Those of earlier graphs are used again, but indexed only once there is a later one."""
        kept, unindexed = self._nodes
        with suppress(IndexError):
            earlier, nodes = unindexed.pop()
            kept.update(zip([support.head for support in earlier], zip(earlier, nodes)))
        if not kept:
            unindexed.append((supports, nodes := self._new_nodes(supports)))
            return nodes
        known = [kept.get(support.head) for support in supports]
        new = [support for support, pair in zip(supports, known) if pair is None or pair[0] is not support]
        unindexed.append((new, nodes := self._new_nodes(new)))
        made = iter(nodes)
        return [pair[1] if pair and pair[0] is support else next(made) for support, pair in zip(supports, known)]

    def _new_nodes(self, supports: Sequence[Support]) -> list[Node]:
        nodes = nodes_of(supports, self.voice)
        return list(map(self._annotated, nodes)) if self.voice.concerns_atoms else nodes

    def node(self, support: Support) -> Node:
        """The support as a step of a proof, with what the program's annotations say of it."""
        node = support.origin.node(support, self.voice)
        return self._annotated(node) if self.voice.concerns_atoms else node

    def _annotated(self, node: Node) -> Node:
        deadline.check()
        return self.voice.step(node)
