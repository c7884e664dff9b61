"""An answer set and some of its atoms in, their explanations out."""

from __future__ import annotations

import threading
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from .._base import deadline, progress
from .._base.options import Options
from .._graph import Explanation, Node, View, premises_first
from .._program.answer_set import AnswerSet
from .._semantics.patterns import Query, resolved
from .._semantics.sentences import Sentences
from .._trace.support import Support, SupportMap
from .._trace.tracer import Tracer
from .first import Labels, solved
from .problem import Labelling, Problem

if TYPE_CHECKING:
    from .extensions import Extensions
    from .levels import Levels
    from .solver import Goal

PLANS_FROM = 100
"""From so many true atoms on, the first explanation is found by join plans, and only its own supports are kept."""
MOSTLY_PLAIN = 0.5
"""Where variable-free rules derive more than this share of the atoms, there is little for plans to do."""
_KINDS = {"none": (), "facts": ("fact",), "all": ("fact", "rule", "choice", "disjunction", "external", "circular")}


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
        self.sentences = Sentences(answer)
        self._lock: threading.RLock = base._lock if base else threading.RLock()
        self._tracer: Tracer = Tracer(answer, base._tracer if base else None)
        self._cyclic, self._extensions, self._base = cyclic, extensions, base
        self._settled = Labels(answer, self._tracer.cone(()))
        self._problem: Problem | None = None
        alike = base and not (base.sentences.concern_atoms or answer.rule_index.annotations_test_answer)
        self._nodes: dict[str, tuple[Support, Node]] = base._nodes if base and alike else {}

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
        return levels if levels is not None and levels.prove(roots) else self.problem(roots).first

    @cached_property
    def _levels(self) -> Levels | None:
        """The first labels by join plans, if they cover the answer set and it is large enough for them to pay."""
        answer, index = self.answer, self.answer.rule_index
        if len(answer.handles) < PLANS_FROM or len(index.plain) > MOSTLY_PLAIN * len(answer.handles):
            return None
        if self._cyclic or answer.stable is False or index.shared or answer.staged:
            return None
        from .levels import Levels

        base = self._base._levels if self._base else None
        return Levels(answer, self._lock, lambda atom: self.problem([atom]).first[atom], base)

    def first(self, roots: Sequence[str], options: Options) -> Explanation:
        """The first explanation of the roots, whatever the options prefer."""
        return self._graph(Query(roots, True), self.labels(roots), options)

    def explanations(self, query: Query, options: Options) -> Iterator[Explanation]:
        """Every explanation that the options allow, each found when it is asked for."""
        direct = options.engine == "auto" and not options.extensions and not options.prefer
        if direct:
            yield self._graph(query, self.labels(query.roots), options)
        problem = self.problem(query.roots)
        for changes, cost in islice(self._labellings(problem, options), direct, None):
            labels = ChainMap(changes, problem.first) if changes else problem.first  # type: ignore[arg-type]
            yield self._graph(query, labels, options, cost)

    def count(self, query: Query, options: Options) -> int:
        """The number of explanations that `explanations` would give."""
        from .count import count

        problem = self.problem(query.roots)
        with progress.stage("count"):
            plain = not (options.prefer or options.extensions or options.distinct == "text")
            total = count(problem) if plain else None
            if total is None:
                total = 0
                for total, _ in enumerate(self._labellings(problem, options), 1):
                    progress.report(f"{total:,} so far")
            return total

    def _labellings(self, problem: Problem, options: Options) -> Iterator[tuple[dict[str, Support], Sequence[int]]]:
        """Each labelling, as its changes to the first, with its cost.

        Theorem 1's construction gives the first one, where that is known to be what x(P) would give.
        """
        direct = options.engine == "auto" and not options.extensions and not options.prefer
        if direct:
            yield {}, ()
            if not problem.recursive and all(len(problem.supports[atom]) == 1 for atom in problem.atoms):
                return
        from . import solver

        shallowest = (options.engine, options.prefer, options.extensions) == ("auto", ("depth",), ())
        if shallowest and options.distinct != "text" and not (problem.disjunctive or problem.repaired):
            direct = True
            yield {}, (solver.depth(problem.roots, problem.first),)
        for found in solver.explanations(problem, self._goal(options)):
            if found.changes or not direct:
                yield found

    def _goal(self, options: Options) -> Goal:
        from .solver import Goal

        load = self._extensions if options.extensions else None
        extensions, constants = load(options.extensions) if load else (None, "")
        traced = _KINDS[self.view(options).auto_tracing] if options.distinct == "text" else None
        mute = self.muting(options)
        return Goal(options.prefer, extensions, constants, traced, lambda support: mute(self.node(support)))

    def view(self, options: Options, asked: bool = True) -> View:
        auto = options.auto_tracing or (
            "none" if options.annotated_only or self.answer.rule_index.has_sentences else "all"
        )
        return View(options.depth, auto, asked, options.full)

    def muting(self, options: Options) -> Callable[[Node], Node]:
        """A function that marks a node as muted if one question's options say so."""
        constants = self.answer.rule_index.constants
        own = Sentences(self.answer, [pattern for text in options.mute for pattern in resolved(text, constants)])
        return lambda node: node._replace(muted=True) if options.mute and own.muted(node.atom) else node

    def _graph(self, query: Query, labels: Labelling, options: Options, cost: Sequence[int] = ()) -> Explanation:
        with progress.stage("graph"):
            kept, nodes = self._nodes, []
            for atom in premises_first(query.roots, labels):
                support, known = labels[atom], kept.get(atom)
                if known is None or known[0] is not support:
                    kept[atom] = known = support, self.node(support)
                    if not len(kept) % 4096:
                        deadline.check()
                nodes.append(known[1])
            progress.tally("graph", "nodes", len(nodes))
            muted = map(self.muting(options), nodes) if options.mute else nodes
            return Explanation(query.roots, muted, cost, self.view(options, query.asked))

    def node(self, support: Support) -> Node:
        """The support as a step of a proof, with what the program's annotations say of it."""
        sentences = self.sentences
        node = support.origin.node(support, sentences)
        if not sentences.concern_atoms:
            return node
        text = tuple(dict.fromkeys([*node.text, *sentences.of_atom(node.atom)]))
        return node._replace(text=text, muted=sentences.muted(node.atom))
