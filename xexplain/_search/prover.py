"""Runs the stages for one answer set, and keeps what they found for the next question."""

from __future__ import annotations

import threading
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from .._base.options import Options
from .._graph import Explanation, Node, View, premises_first
from .._program.answer_set import AnswerSet
from .._semantics.patterns import Query, resolved
from .._semantics.sentences import Sentences
from .._trace.support import Support
from .._trace.tracer import Tracer
from .problem import Labelling, Memory, Problem

if TYPE_CHECKING:
    from .extensions import Extensions
    from .solver import Found, Goal

_KINDS = {"none": (), "facts": ("fact",), "all": ("fact", "rule", "choice", "disjunction", "external", "circular")}


class Prover:
    def __init__(
        self,
        answer: AnswerSet,
        options: Options,
        extensions: Callable[[Sequence[str]], tuple[Extensions, str]] | None,
        base: Prover | None = None,
    ) -> None:
        self.answer = answer
        self.lock: threading.RLock = base.lock if base else threading.RLock()
        """Held while the kept results change. Answers that share a base share it."""
        self.tracer: Tracer = Tracer(answer, base.tracer if base else None)
        mute = [pattern for text in options.mute for pattern in resolved(text, answer.rule_index.constants)]
        self.sentences = Sentences(answer, mute)
        self._monitor = answer.rule_index.program.monitor
        self._extensions = extensions
        self._cyclic = options.semantics == "supported"
        self._memory = Memory(self.tracer)
        self._problem: Problem | None = None
        alike = base and not (mute or base.sentences.concern_atoms or answer.rule_index.annotations_test_answer)
        self._nodes: dict[str, tuple[Support, Node]] = base._nodes if base and alike else {}

    def problem(self, roots: Sequence[str]) -> Problem:
        with self.lock:
            if self._problem is None or self._problem.roots != roots:
                self._problem = Problem(self.tracer, roots, self._cyclic, self._memory)
            return self._problem

    def view(self, options: Options, asked: bool = True) -> View:
        auto = options.auto_tracing or ("none" if self.answer.rule_index.has_sentences else "all")
        return View(options.depth, auto, asked)

    def explanations(self, query: Query, options: Options) -> Iterator[Explanation]:
        problem, view = self.problem(query.roots), self.view(options, query.asked)
        for changes, cost in self._labellings(problem, options):
            labels = ChainMap(changes, problem.first) if changes else problem.first  # type: ignore[arg-type]
            yield self.graph(query.roots, labels, view, cost)

    def count(self, query: Query, options: Options) -> int:
        from .count import count

        problem = self.problem(query.roots)
        with self._monitor.stage("count"):
            plain = not (options.prefer or options.extensions or options.distinct == "text")
            total = count(problem) if plain else None
            if total is None:
                total = 0
                for total, _ in enumerate(self._labellings(problem, options), 1):
                    self._monitor.detail = f"{total:,} so far"
            return total

    def _labellings(self, problem: Problem, options: Options) -> Iterator[tuple[dict[str, Support], Sequence[int]]]:
        """The construction gives the first one, where it is known to be what the encoding would give."""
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
        found: Found
        for found in solver.explanations(problem, self._goal(options)):
            if found.changes or not direct:
                yield found

    def _goal(self, options: Options) -> Goal:
        from .solver import Goal

        extensions, constants = (
            self._extensions(options.extensions) if options.extensions and self._extensions else (None, "")
        )
        traced = _KINDS[self.view(options).auto_tracing] if options.distinct == "text" else None
        return Goal(options.prefer, extensions, constants, traced, self.node)

    def graph(self, roots: Sequence[str], labels: Labelling, view: View, cost: Sequence[int] = ()) -> Explanation:
        with self._monitor.stage("graph"):
            kept, nodes = self._nodes, []
            for atom in premises_first(roots, labels):
                support, known = labels[atom], kept.get(atom)
                if known is None or known[0] is not support:
                    kept[atom] = known = support, self.node(support)
                    if not len(kept) % 4096:
                        self._monitor.check()
                nodes.append(known[1])
            self._monitor.tally("graph", "nodes", len(nodes))
            return Explanation(roots, nodes, cost, view)

    def node(self, support: Support) -> Node:
        sentences = self.sentences
        node = support.origin.node(support, sentences)
        if not sentences.concern_atoms:
            return node
        text = tuple(dict.fromkeys([*node.text, *sentences.of_atom(node.atom)]))
        return node._replace(text=text, muted=sentences.muted(node.atom))
