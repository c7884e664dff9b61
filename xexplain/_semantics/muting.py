"""Decides which atoms and bodies are muted, and where source text spells a muted atom."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from .._base.terms import NAME, STRING, Signature, split
from .._graph import ELIDED
from .._program.atoms import Atoms
from .._read.plain import plain_facts, with_constants
from .._read.source import Statement
from .._read.syntax import (
    Rule,
    Term,
    Variable,
    atoms_of,
    derived,
    equation,
    global_variables,
    mentioned,
    names,
    positive,
    substitute,
    variables,
)
from .body import Evaluator
from .patterns import resolved
from .said import SaidRule, hiding, plain_variables, spelled_out
from .terms import Bindings, Candidates

if TYPE_CHECKING:
    from .._read.annotations import Annotation, Pattern


M = TypeVar("M", bound="Muting")
_VALUE = rf"[(,;]\s*(?:-?\d+|{STRING}|{NAME})\s*(?:[,;)]|\.\.)"
_VARIABLE = r"(?<![\w'])[_']*(?:[A-Z]|_(?!\w))"


class Muting:
    """The patterns that a program and one question mute, with their conditions read from some atoms.

    Where there is no answer set, `atoms` are those that are true whatever is chosen, and `possible` those that can be.
    What either would mute is muted. If `mute` is None, nothing is muted, whatever the annotations say.
    """

    def __init__(self, atoms: Atoms, mute: Iterable[str] | None = (), possible: Atoms | None = None) -> None:
        self.atoms = atoms
        self._evaluator = Evaluator(atoms)
        self._evaluators = [self._evaluator, Evaluator(possible)] if possible else [self._evaluator]
        annotations = atoms.rules.annotations
        self._unmuted = mute is None
        own = {} if mute is None else annotations.get("mute", {})
        self._mute = {predicate: list(patterns) for predicate, patterns in own.items()}
        for pattern in [each for text in mute or () for each in resolved(text, atoms.rules.constants)]:
            self._mute.setdefault(pattern.atom.signature, []).append(pattern)
        self._may_mute: dict[Statement, bool] = {}
        self._indexes: dict[int, Candidates[Pattern]] = {}

    @property
    def mutes(self) -> bool:
        """Whether any atom or body may be muted."""
        rules = self.atoms.rules
        if "mutes a body" not in rules.kept:
            rules.kept["mutes a body"] = any(each.mute_body for block in rules.blocks for each in block.statements)
        return bool(self._mute) or (rules.kept["mutes a body"] and not self._unmuted)

    def muted(self, atom: str) -> bool:
        return any(True for each in self._evaluators for _ in self._instances(self._mute, atom, each))

    def computes_muted(self, rule: Rule) -> bool:
        """Whether the rule may make muted atoms out of its own text alone, as `pay(bo,S) :- S = 7000.` does."""
        return bool(rule.body) and len(mentioned(rule)) == 1 and any(each in self._mute for each in derived(rule))

    def mutes_all(self, predicate: Signature) -> bool:
        """Whether a pattern without a condition matches every atom of the predicate."""
        patterns = [each.atom for each in self._mute.get(predicate, ()) if not each.condition]
        return any(all(isinstance(term, Variable) for term in each.arguments) for each in patterns)

    def only_below_muted(
        self, public: Iterable[Signature], deriving: Mapping[Signature, Sequence[tuple[Statement, Rule]]]
    ) -> set[Signature]:
        """The predicates that some rules lead to only by way of muted bodies, or of predicates that are muted whole."""
        uses = [
            (head, bool(statement.mute_body) or self.mutes_all(head), {*mentioned(rule)} - {head})
            for head, rules in deriving.items()
            for statement, rule in rules
        ]
        seen, hidden = set(public), set[Signature]()
        while more := {each for head, muted, used in uses if head in seen and not muted for each in used} - seen:
            seen |= more
        while more := {each for head, muted, used in uses if muted or head in hidden for each in used} - seen - hidden:
            hidden |= more
        return hidden

    def for_any_answer(self: M) -> M:
        """Mute what any answer set may mute, by dropping each condition that plain facts do not decide."""
        is_data = self.atoms.rules.is_data
        for patterns in self._mute.values():
            for index, each in enumerate(patterns):
                if not all(is_data(atom.name) for literal in each.condition for atom in atoms_of(literal)):
                    patterns[index] = each._replace(condition=())
        return self

    def spelled(self, code: str) -> Iterator[tuple[int, int]]:
        """Where some source text spells a muted atom, or gives a value to an atom that may be one."""
        predicates = "|".join(sorted({name for name, _ in self._mute}))
        rules = self.atoms.rules
        parameters = {name for block in rules.blocks for name in block.part.parameters} if predicates else set()
        for match in re.finditer(rf"(?<![\w'])(?:{predicates})(?![\w'])", code) if predicates else ():
            end = end_of_atom(code, match.end())
            text, arguments = code[match.start() : end], code[match.end() : end]
            if atoms := [] if parameters.intersection(re.findall(NAME, arguments)) else plain_facts(f"{text}."):
                muted = any(self.muted(with_constants(atom, rules.constants) or atom) for atom in atoms)
            else:
                muted = bool(re.search(_VALUE, arguments) or not re.search(_VARIABLE, arguments))
            if muted:
                yield match.start(), end

    def quoted(self, code: str) -> str:
        """Some source text without the muted atoms that it spells."""
        for start, end in reversed(list(self.spelled(code))):
            code = code[:start] + ELIDED + code[end:]
        return code

    def mutes_body(self, statement: Statement, values: Mapping[Term, Term], bindings: Bindings) -> bool:
        annotation = None if self._unmuted else statement.mute_body
        return any(True for each in self._evaluators for _ in attached(annotation, values, bindings, each))

    def may_mute(self, statement: Statement) -> bool:
        """Whether some instance of the statement may have a muted atom or body, so that its code is not quoted."""
        if statement not in self._may_mute:
            predicates = [each for rule in statement.rules for each in mentioned(rule)] if self._mute else ()
            body = bool(statement.mute_body) and not self._unmuted
            self._may_mute[statement] = body or any(each in self._mute for each in predicates)
        return self._may_mute[statement]

    def told_values(self, statement: Statement, head: bool = False) -> Iterator[tuple[str, Signature]]:
        """Each variable of the sentence, or of the `head`, whose value comes from muted atoms, with their predicate.

        A first argument that the head has too only says whom the sentence is about.
        """
        terms = [term for each in statement.sentence.patterns for term in each.terms] if statement.sentence else ()
        for rule in statement.rules:
            told = variables(rule.head) if head else names(terms)
            muted = [atom for each in rule.body for atom in positive(atoms_of(each)) if atom.signature in self._mute]
            if muted and not any(map(self.mutes_all, derived(rule))):
                public = {name for atom in positive(rule.body) if atom not in muted for name in spelled_out(atom)}
                public |= {*plain_variables([term for atom in muted for term in atom.arguments[:-1][:1]])} & {
                    *variables(rule.head)
                }
                said = SaidRule(gathered=frozenset([atom.signature for atom in muted]))
                said = hiding(said, rule.body, [name for name in global_variables(rule.body) if name not in public])
                for name in [each for each in told if each in said.variables]:
                    yield name, next((atom for atom in muted if name in variables(atom)), muted[0]).signature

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


def end_of_atom(code: str, at: int) -> int:
    """Where the arguments end that follow a name. Those that are never closed end with their line."""
    depth = 0
    if re.compile(r"\s*\(").match(code, at):
        for token in re.compile(rf"{STRING}|%.*|[()]").finditer(code, at):
            depth += {"(": 1, ")": -1}.get(token[0], 0)
            if not depth:
                return token.end()
        return (code + "\n").index("\n", at)
    return at


def attached(
    annotation: Annotation | None, values: Mapping[Term, Term], bindings: Bindings, evaluator: Evaluator
) -> Iterator[tuple[Sequence[Term], Bindings]]:
    for pattern in annotation.patterns if annotation else ():
        rule = substitute(pattern.rule, values)
        yield from ((rule.extra, local) for local in evaluator.solutions(rule.body, bindings))
