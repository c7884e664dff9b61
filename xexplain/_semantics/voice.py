"""Decides what the annotations say of atoms and of rule instances, and what is muted. Every question asks here.

A result holds everything, with marks on what is muted. JSON and facts write it all, and the formats for people leave
out what is marked. An author's own sentence is printed as written, even if it names a muted value.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from .._base.records import NamedTuple
from .._base.terms import STRING, Signature, split, unquote
from .._graph import Node
from .._program.atoms import Atoms
from .._program.rules import Placed
from .._read.source import Statement
from .._read.syntax import (
    AggregateLiteral,
    Atom,
    Literal,
    Rule,
    Term,
    atoms_of,
    equation,
    global_variables,
    head_elements,
    mentioned,
    positive,
    substitute,
    variables,
    with_atoms,
)
from .body import Evaluator
from .patterns import resolved
from .terms import Bindings, Candidates

if TYPE_CHECKING:
    from .._read.annotations import Annotation, Pattern


MUTED_ATOM = Atom(0, "…", ())


class Said(NamedTuple):
    """What is said of an atom's being true, or false."""

    text: tuple[str, ...]
    muted: bool


class SaidRule(NamedTuple):
    """What is said of one instance of a rule."""

    text: tuple[str, ...] = ()
    body_muted: bool = False
    atoms: tuple[str, ...] = ()
    """The muted atoms among those that it names."""
    variables: tuple[str, ...] = ()
    """If there are any, the variables whose values neither its head nor a true atom that is not muted shows."""

    def gives_away(self, literal: Literal, atoms: Iterable[str]) -> bool:
        """Whether to tell of one of its literals, which names those atoms, would tell something muted."""
        names = global_variables([literal]) if isinstance(literal, AggregateLiteral) else variables(literal)
        hidden = any(name.rstrip("#") in self.variables for name in names)
        return self.body_muted or hidden or any(atom in self.atoms for atom in atoms)


def sentence(text: str, arguments: Sequence[str]) -> str:
    """The text with the next argument for each `%`. Spare arguments are dropped, and a spare `%` stays."""
    pieces = unquote(text).split("%", len(arguments))
    return pieces[0] + "".join([_spoken(value) + piece for value, piece in zip(arguments, pieces[1:])])


def _spoken(value: str) -> str:
    """A value in a sentence. A false atom can have `_` for any value, which is no word."""
    if value[0] == '"' or "_" not in value:
        return unquote(value)
    return re.sub(rf"({STRING})|(?<![\w'])_(?![\w'])", lambda match: match[1] or "anything", value)


class Voice:
    """A program's annotations, and the patterns that one question mutes, with their conditions read from some atoms.

    Where there is no answer set, `atoms` are those that are true whatever is chosen, and `possible` those that can be.
    What either would mute is muted.
    """

    def __init__(self, atoms: Atoms, mute: Iterable[str] = (), possible: Atoms | None = None) -> None:
        self.atoms = atoms
        self._evaluator = Evaluator(atoms)
        self._evaluators = [self._evaluator, Evaluator(possible)] if possible else [self._evaluator]
        annotations = atoms.rules.annotations
        self._trace = annotations.get("trace", {})
        self._trace_not = annotations.get("trace_not", {})
        self._mute = {predicate: list(patterns) for predicate, patterns in annotations.get("mute", {}).items()}
        for pattern in [each for text in mute for each in resolved(text, atoms.rules.constants)]:
            self._mute.setdefault(pattern.atom.signature, []).append(pattern)
        self._indexes: dict[int, Candidates[Pattern]] = {}
        self.concerns_atoms = bool(self._trace or self._mute)
        """Whether some true atom may have a sentence, or be muted."""

    def text(self, atom: str, true: bool = True) -> tuple[str, ...]:
        """The sentences of an atom's being true, from `%!trace`, or false, from `%!trace_not`."""
        found = self._instances(self._trace if true else self._trace_not, atom, self._evaluator)
        return tuple(dict.fromkeys([text for pattern, local in found for text in self._fill(pattern.terms, local)]))

    def muted(self, atom: str) -> bool:
        return any(True for each in self._evaluators for _ in self._instances(self._mute, atom, each))

    def atom(self, atom: str, true: bool | None = None) -> Said:
        """By default, of the atom as it is."""
        return Said(self.text(atom, bool(self.atoms.truth(atom)) if true is None else true), self.muted(atom))

    def literals(self, literals: Iterable[str]) -> tuple[dict[str, tuple[str, ...]], frozenset[str]]:
        """The sentences of literals such as `a` and `not b`, and the muted ones among their atoms."""
        atoms = {each: each.removeprefix("not ") for each in literals} if self.concerns_atoms or self._trace_not else {}
        sentences = {literal: text for literal, atom in atoms.items() if (text := self.text(atom, atom == literal))}
        return sentences, frozenset(filter(self.muted, atoms.values()))

    def step(self, node: Node) -> Node:
        """A step of a proof, with the sentences of its atom after those of its rule, and marked if that is muted."""
        text, muted = self.atom(node.atom, True)
        return node._replace(text=tuple(dict.fromkeys([*node.text, *text])), muted=muted)

    def of_rule(self, sentence: Annotation | None, values: Mapping[Term, Term], bindings: Bindings) -> tuple[str, ...]:
        """What a `%!trace_rule` says of an instance. `values` are the rule's constants and parameters."""
        named = {name.rstrip("#"): value for name, value in bindings.items() if name[0] != "#"} if sentence else {}
        for evaluator in self._evaluators:
            found = _attached(sentence, values, named, evaluator)
            if texts := [text for terms, local in found for text in self._fill(terms, local)]:
                return tuple(dict.fromkeys(texts))
        return ()

    def mutes_body(self, statement: Statement, values: Mapping[Term, Term], bindings: Bindings) -> bool:
        return any(True for each in self._evaluators for _ in _attached(statement.mute_body, values, bindings, each))

    def concerns(self, statement: Statement) -> bool:
        """Whether anything may be said of the statement's instances or their atoms, or be muted."""
        return bool(self.concerns_atoms or self._trace_not or statement.sentence or statement.mute_body)

    def may_mute(self, statement: Statement) -> bool:
        """Whether some instance of the statement may have a muted atom or body, so that its code is not quoted."""
        predicates = [each for rule in statement.rules for each in mentioned(rule)] if self._mute else ()
        return bool(statement.mute_body) or any(each in self._mute for each in predicates)

    def instance(
        self,
        placed: Placed,
        bindings: Bindings,
        shown: Iterable[tuple[Literal, str]],
        body: Iterable[str] = (),
        head: Iterable[tuple[Literal, str]] = (),
    ) -> SaidRule:
        """`shown` are its true body atoms with their literals, `body` the others that it names, and `head` its own."""
        statement, values = placed.statement, placed.values
        text = self.of_rule(statement.sentence, values, bindings)
        whole = self.mutes_body(statement, values, bindings)
        if not (whole or self._mute):
            return SaidRule(text)
        shown, head = list(shown), list(head)
        own = [atom for _, atom in head]
        atoms = dict.fromkeys([*[atom for _, atom in shown], *own, *body])
        muted = tuple([atom for atom in atoms if self.muted(atom) or (whole and atom not in own)])
        public = {name.rstrip("#") for each, atom in (*head, *shown) if atom not in muted for name in variables(each)}
        hidden = [name.rstrip("#") for name in bindings if name.rstrip("#") not in public] if muted or whole else []
        return SaidRule(text, whole, muted, tuple(dict.fromkeys(hidden)))

    def written(self, placed: Placed, bindings: Bindings) -> tuple[SaidRule, Rule]:
        """The same for an instance that is to be quoted, with its rule less the muted atoms."""
        rule, named = placed.rule, partial(self._evaluator.named, bindings=bindings)
        if not (self._mute or placed.statement.mute_body):
            return self.instance(placed, bindings, ()), rule
        heads = [atom for atom, _ in head_elements(rule.head)]
        shown, head = ([(each, atom) for each in some for atom in named(each)] for some in (positive(rule.body), heads))
        every = [atom for node in (rule.head, *rule.body) for each in atoms_of(node) for atom in named(each)]
        said = self.instance(placed, bindings, shown, every, head)

        def hide(atom: Atom) -> Atom:
            return MUTED_ATOM._replace(sign=atom.sign) if any(each in said.atoms for each in named(atom)) else atom

        body = (MUTED_ATOM,) if said.body_muted and rule.body else tuple([with_atoms(each, hide) for each in rule.body])
        return said, rule._replace(head=with_atoms(rule.head, hide), body=body)

    def _instances(
        self, patterns: Mapping[Signature, Sequence[Pattern]], atom: str, evaluator: Evaluator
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
                yield from ((pattern, local) for local in evaluator.solutions(condition, bindings))

    def _fill(self, terms: Sequence[Term], bindings: Bindings) -> list[str]:
        """The sentences of a text and its arguments. None if one has no value, as in another choice element."""
        choices = [self._evaluator.known(term, bindings) or () for term in terms]
        return [sentence(text, arguments) for text, *arguments in product(*choices)]


def _attached(
    annotation: Annotation | None, values: Mapping[Term, Term], bindings: Bindings, evaluator: Evaluator
) -> Iterator[tuple[Sequence[Term], Bindings]]:
    for pattern in annotation.patterns if annotation else ():
        rule = substitute(pattern.rule, values)
        yield from ((rule.extra, local) for local in evaluator.solutions(rule.body, bindings))
