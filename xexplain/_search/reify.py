"""Writes the facts that the encodings of x(P) read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from clingo import Symbol

from .._base import native
from .._base.terms import parse, quote
from .._graph import Node
from .._trace.support import Key, Support, SupportMap
from .problem import Problem


class Reification:
    """A problem as the input of x(P). Labels are numbers; so are atoms, unless an extension needs their terms."""

    def __init__(self, problem: Problem, ways: SupportMap, terms: bool) -> None:
        self._problem = problem
        self._ways = ways
        self.symbols: list[Symbol] = []
        """Atoms that the language cannot spell. The facts ask for them with `@_xatom(N)`."""
        self._name = {atom: self._term(atom) if terms else str(number) for number, atom in enumerate(ways)}
        self.labels: list[list[Support]] = []
        self._label_of: dict[tuple[Key, tuple[str, ...]], int] = {}
        shared: dict[tuple[str, tuple[str, ...]], int] = {}
        for supports in ways.values():
            for support in supports:
                label = len(self.labels)
                if support.origin.kind == "disjunction" and support.circular is None:
                    label = shared.setdefault((support.origin.label(support), tuple(support.premises)), label)
                if label == len(self.labels):
                    self.labels.append([])
                self.labels[label].append(support)
                self._label_of[support.key, tuple(support.premises)] = label
        self._terms = terms

    def _term(self, atom: str) -> str:
        answer = self._problem.answer
        if answer.rules.program.shared or answer.rules.functions.results:
            symbol = native.symbol(answer.atoms[atom])
            if parse(atom) != symbol:
                self.symbols.append(symbol)
                return f"@_xatom({len(self.symbols) - 1})"
        return atom

    def support(self, label: Symbol, atom: Symbol) -> Support:
        """The support behind an `f(L,A)`."""
        supports = self.labels[label.number]
        if len(supports) == 1:
            return supports[0]
        text = str(atom)
        return next(each for each in supports if (each.head if self._terms else self._name[each.head]) == text)

    def _pair(self, support: Support) -> str:
        return f"{self._label_of[support.key, tuple(support.premises)]},{self._name[support.head]}"

    def rules(self, new: Collection[Support]) -> Iterator[str]:
        name = self._name
        yield "".join([f"as({term})." for term in name.values()])
        yield "".join([f"query({name[atom]})." for atom in self._problem.roots])
        yield f"sup(0..{len(self.labels) - 1})."
        for label, supports in enumerate(self.labels):
            for support in supports:
                yield f"head({label},{name[support.head]})."
            for premise in supports[0].premises:
                yield f"pos({label},{name[premise]})."
            for premise in supports[0].circular or ():
                yield f"_xlate({label},{name[premise]})."
        for number, contest in enumerate(self._problem.contests(self._ways)):
            pairs = [(disjunct, self._pair(way)) for disjuncts, way in contest for disjunct in sorted(disjuncts)]
            numbers = {disjunct: index for index, (disjunct, _) in enumerate(pairs)}
            yield from (f"_xdisjunct({number},{numbers[disjunct]},{pair})." for disjunct, pair in pairs)
        for atom, ways in self._ways.items():
            if atom in self._problem.first:
                yield f"_xfirst({self._pair(ways[0])})."
        yield from (f"_xnew({self._pair(support)})." for support in new)

    def rest_of_answer(self) -> Iterator[str]:
        return (f"as({self._term(atom)})." for atom in self._problem.answer.texts if atom not in self._name)

    def kinds(self) -> Iterator[str]:
        for label, (support, *_) in enumerate(self.labels):
            yield f"kind({label},{support.origin.kind if support.circular is None else 'circular'})."

    def sources(self, node: Callable[[Support], Node]) -> Iterator[str]:
        for label, (support, *_) in enumerate(self.labels):
            step = node(support)
            yield f"name({label},{quote(_text(step.label))})."
            if step.file is not None:
                yield f"source({label},{quote(_text(step.file))},{step.line})."

    def numbers(self, numbered: Callable[[Support], int]) -> Iterator[str]:
        return (f"_xnumber({self._pair(each)},{numbered(each)})." for supports in self.labels for each in supports)

    def depths(self, horizon: int) -> Iterator[str]:
        yield f"_xhorizon({horizon})."
        least = self._problem.least_depths()
        yield from (f"_xleast({term},{least.get(atom, 1)})." for atom, term in self._name.items())

    def texts(self, node: Callable[[Support], Node], traced: Collection[str]) -> Iterator[str]:
        """What each label would print. `traced` are the kinds that print their atom."""
        numbers: dict[tuple[frozenset[str], bool], int] = {}
        for supports in self.labels:
            for support in supports:
                step, pair = node(support), self._pair(support)
                printed = frozenset(step.text), step.kind in traced
                if any(printed):
                    yield f"_xsays({pair},{numbers.setdefault(printed, len(numbers))})."
                else:
                    yield f"_xsilent({pair})."
                yield f"_xcuts({pair})." * step.muted_body + f"_xmuted({self._name[step.atom]})." * step.muted


def _text(name: str) -> str:
    """A file name need not be UTF-8."""
    return name.encode(errors="replace").decode()
