"""Applies patterns and annotations to the atoms of an answer set."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING

from .._base.terms import STRING, Signature, split, unquote
from .._program.atoms import Atoms
from .._read.source import Statement
from .._read.syntax import Term, equation, substitute
from .body import Evaluator
from .terms import Bindings, Candidates

if TYPE_CHECKING:
    from .._read.annotations import Annotation, Pattern


def sentence(text: str, arguments: Sequence[str]) -> str:
    """The text with the next argument for each `%`. Spare arguments are dropped, and a spare `%` stays."""
    pieces = unquote(text).split("%", len(arguments))
    return pieces[0] + "".join([_spoken(value) + piece for value, piece in zip(arguments, pieces[1:])])


def _spoken(value: str) -> str:
    """A value in a sentence. A false atom can have `_` for any value, which is no word."""
    if value[0] == '"' or "_" not in value:
        return unquote(value)
    return re.sub(rf"({STRING})|(?<![\w'])_(?![\w'])", lambda match: match[1] or "anything", value)


class Sentences:
    """Says which sentences a program's annotations give to atoms and rules in one answer set, and what they mute."""

    def __init__(self, answer: Atoms, mute: Iterable[Pattern] = ()) -> None:
        self.answer = answer
        self._evaluator = Evaluator(answer)
        annotations = answer.rules.annotations
        self._trace = annotations.get("trace", {})
        self._trace_not = annotations.get("trace_not", {})
        self._mute = {predicate: list(patterns) for predicate, patterns in annotations.get("mute", {}).items()}
        for pattern in mute:
            self._mute.setdefault(pattern.atom.signature, []).append(pattern)
        self._indexes: dict[int, Candidates[Pattern]] = {}
        self.muted_predicates = self._mute.keys()
        """The predicates of which some atoms may be muted."""
        self.concern_atoms = bool(self._trace or self._mute)

    def of_atom(self, atom: str) -> list[str]:
        return self._say(self._trace, atom)

    def of_false(self, atom: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._say(self._trace_not, atom)))

    def muted(self, atom: str) -> bool:
        return any(True for _ in self._instances(self._mute, atom))

    def of_rule(self, statement: Statement, values: Mapping[Term, Term], bindings: Bindings) -> list[str]:
        """The sentences of a rule's instance. `values` are its constants and parameters."""
        return [
            text
            for terms, local in self._attached(statement.sentence, values, bindings)
            for text in self._fill(terms, local)
        ]

    def mutes_body(self, statement: Statement, values: Mapping[Term, Term], bindings: Bindings) -> bool:
        return any(True for _ in self._attached(statement.mute_body, values, bindings))

    def _attached(
        self, annotation: Annotation | None, values: Mapping[Term, Term], bindings: Bindings
    ) -> Iterator[tuple[Sequence[Term], Bindings]]:
        for pattern in annotation.patterns if annotation else ():
            rule = substitute(pattern.rule, values)
            yield from ((rule.extra, local) for local in self._evaluator.solutions(rule.body, bindings))

    def _say(self, patterns: Mapping[Signature, Sequence[Pattern]], atom: str) -> list[str]:
        return [text for pattern, local in self._instances(patterns, atom) for text in self._fill(pattern.terms, local)]

    def _instances(
        self, patterns: Mapping[Signature, Sequence[Pattern]], atom: str
    ) -> Iterator[tuple[Pattern, Bindings]]:
        if not patterns:
            return
        name, arguments = split(atom)
        listed = patterns.get((name, len(arguments)), ())
        if len(listed) > 8:
            if id(listed) not in self._indexes:
                self._indexes[id(listed)] = Candidates((each.atom.arguments, each) for each in listed)
            listed = self._indexes[id(listed)].of(arguments)
        for pattern in listed:
            bindings: dict[str, str] = {}
            later: list[tuple[Term, str]] = []
            if self._evaluator.match_all(pattern.atom.arguments, arguments, bindings, later):
                condition = [*[equation(*pair) for pair in later], *pattern.condition]
                yield from ((pattern, local) for local in self._evaluator.solutions(condition, bindings))

    def _fill(self, terms: Sequence[Term], bindings: Bindings) -> list[str]:
        """The sentences of a text and its arguments. None if one has no value, as in another choice element."""
        choices = [self._evaluator.known(term, bindings) or () for term in terms]
        return [sentence(text, arguments) for text, *arguments in product(*choices)]
